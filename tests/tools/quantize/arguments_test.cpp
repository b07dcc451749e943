#include <fcntl.h>

#include <llec/core/version.hpp>

#include "tool.hpp"

namespace llec::test {
namespace {

TEST_CASE("the answers to --help and --version go to standard output") {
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
      {{"--palette", "p.ase"}, ".gpl"},
      {{"--palette", "p.gpl", "other.png"}, "--shared-palette"},
      {{"-o", "out.png", "other.png"}, "--output"},
      {{"-o", "out.png", "--ext", ".x"}, "--ext"},
      {{"-o", ""}, "--output"},
      {{"--ext=", "other.png"}, "--ext"},
      {{"--report", "-o", "-"}, "--report"},
      {{"--report", "-o", "/dev/stdout"}, "--report"},
      {{"--q"}, "--quality or --quiet"},
      {{"--no"}, "--no-force or --nofs"},
      {{"--t", "4"}, "--threads"},
      {{"-forc"}, "--force"},
      {{"-out", "x.png"}, "--output"},
      {{"-o", "--force"}, "lacks its value"},
      {{"--floyd", "1.5"}, "--floyd"},
      {{"--floyd", "50%"}, "--floyd"},
      {{"--ext", ".png", "-f", "--strip", "1"}, "--colors 1"},
      {{"--output-dir", "out", "-o", "x.png"}, "--output-dir"},
      {{"--output-dir", "out", "-"}, "standard input"},
      {{"--optimize", "--map", "in.png"}, "--optimize excludes --map"},
      {{"--lossless", "16"}, "--lossless excludes"},
      {{"--lossless", "-Q", "80"}, "--quality"},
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

TEST_CASE("pngquant's spellings mean what the full flags mean") {
  const std::vector<std::pair<Arguments, Arguments>> synonyms{
      {{"-nofs"}, {"--nofs"}},
      {{"-ordered"}, {"--nofs"}},
      {{"--nof"}, {"--nofs"}},
      {{"-speed", "11"}, {"--speed", "11"}},
      {{"--sp=11"}, {"--speed", "11"}},
      {{"--loss", "70"}, {"--lossy", "70"}},
      {{"--spa", "rgb"}, {"--space", "rgb"}},
      {{"--qual=0-20"}, {"--quality", "0-20"}},
      {{"--floyd", "0"}, {"--nofs"}},
      {{"-floyd", ".5"}, {"--floyd=0.5"}},
      {{"--floyd", "1"}, {}},
      {{"--floyd", "16"}, {"16"}},
      {{"-fs", "16"}, {"16"}},
      {{"-fs", "11"}, {"--speed", "11"}},
      {{"--iebug", "-noverbose", "-noquiet"}, {}}};
  const std::string file = png_of(gradient(24));
  const std::string usual = converted(file);
  for (const auto& [spelling, full] : synonyms) {
    CAPTURE(spelling);
    const std::string png = converted(file, spelling);
    CHECK((png == converted(file, full)));
    CHECK((png == usual) == full.empty());
  }
}

TEST_CASE("a one-dash word is a flag, and a value is never one") {
  const Scratch scratch;
  save("in.png", png_of(gradient(4)));
  save("in-force", "old");
  succeed({"-force", "-ext", "-force", "in.png"});
  CHECK(picture_in(load("in-force")) == gradient(4));
  succeed({"-fo", "-nofs", "in.png"});
  succeed({"-oout.png", "in.png"});
  succeed({"-output", "x.png", "in.png"});
  CHECK(listing() == Names{"in.png", "in-force", "-nofs", "out.png", "x.png"});
}

TEST_CASE("the last of --force and --no-force counts") {
  const Scratch scratch;
  save("in.png", png_of(gradient(4)));
  save("in-llec.png", "old");
  CHECK(run({"-f", "--no-force", "in.png"}).code == 15);
  CHECK(run({"-force", "-noforce", "in.png"}).code == 15);
  CHECK(run({"-fs", "in.png"}).code == 15);
  CHECK(run({"--no-force", "-f", "in.png"}).code == 0);
  CHECK(run({"-ff", "in.png"}).code == 0);
}

TEST_CASE("a command line that may mean something else gets a warning") {
  const std::string file = png_of(gradient(4));
  const Finished single = run({"--strip", "1", "-"}, file);
  CHECK(color_count(picture_in(single.out)) == 1);
  CHECK_THAT(single.err, mentions("--strip takes no value"));
  CHECK(run({"1", "--strip", "-"}, file).err.empty());
  CHECK(run({"-s", "3", "1", "-"}, file).err.empty());
  CHECK_THAT(run({"-fs", "8", "-"}, file).err, mentions("--force --speed 8"));
  CHECK_THAT(run({"--iebug", "-"}, file).err, mentions("no effect"));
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
