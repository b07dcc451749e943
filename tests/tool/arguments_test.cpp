#include <fcntl.h>

#include <llec/core/version.hpp>

#include "tool.hpp"

namespace llec::test {
namespace {

TEST_CASE("--help and --version go to standard output") {
  CHECK_THAT(succeed({"--help"}), mentions("Examples:") && mentions("--skip-if-larger"));
  CHECK_THAT(succeed({"--version"}), mentions(version_string));
}

TEST_CASE("without a file the tool does not wait for standard input") {
  CHECK(run({}).code == 1);
  CHECK(run({"--force"}).code == 1);
}

TEST_CASE("a bad argument is named and nothing is written") {
  const Scratch scratch;
  save("in.png", png_of(gradient(4)));
  const std::vector<std::pair<Arguments, std::string>> cases{
      {{"--bogus"}, "--bogus"},
      {{"0"}, "colour count"},
      {{"257"}, "257"},
      {{"--colors", "1e2"}, "--colors"},
      {{"--speed", "12"}, "--speed"},
      {{"--floyd=1.5"}, "--floyd"},
      {{"--floyd=0,5"}, "--floyd"},
      {{"-Q", "90-10"}, "--quality"},
      {{"-Q", "high"}, "--quality"},
      {{"--seed", "-1"}, "--seed"},
      {{"--tolerance", "nan"}, "--tolerance"},
      {{"--tolerance", "0"}, "tolerance is 0"},
      {{"--space", "lab"}, "oklab, rgb"},
      {{"--keep", "red"}, "--keep"},
      {{"2", "--keep", "#111,#222,#333"}, "--keep"},
      {{"--map", "in.png", "4"}, "--map"},
      {{"--map", "in.png", "--shared-palette"}, "--map"},
      {{"--palette", "p.txt"}, ".gpl"},
      {{"--palette", "p.gpl", "other.png"}, "--shared-palette"},
      {{"-o", "out.png", "other.png"}, "--output"},
      {{"-o", "out.png", "--ext", ".x"}, "--ext"},
      {{"-o", ""}, "--output"},
      {{"--ext=", "other.png"}, "--ext"},
      {{"--report", "-o", "-"}, "--report"},
      {{"--report", "-o", "/dev/stdout"}, "--report"},
      {{"-", "-"}, "once"}};
  for (const auto& [flags, subject] : cases) {
    Arguments arguments = flags;
    arguments.emplace_back("in.png");
    CAPTURE(arguments);
    const Finished finished = run(arguments);
    CHECK(finished.code == 4);
    CHECK_THAT(finished.err, mentions(subject));
    CHECK(listing() == Names{"in.png"});
  }
}

TEST_CASE("an image is not written to a terminal") {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
  REQUIRE((terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0));
  const Finished finished = run({"-"}, png_of(gradient(2)), [terminal] {
    dup2(open(ptsname(terminal), O_WRONLY | O_NOCTTY), STDOUT_FILENO);
  });
  close(terminal);
  CHECK(finished.code == 4);
  CHECK_THAT(finished.err, mentions("terminal"));
}

}  // namespace
}  // namespace llec::test
