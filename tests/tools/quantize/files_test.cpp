// Where results go, and what is left when something fails.

#include <sys/resource.h>
#include <sys/stat.h>

#include <sstream>

#include <nlohmann/json.hpp>

#include "tool.hpp"

namespace llec::test {
namespace {

std::string small_png(int side = 6) {
  return png_of(gradient(side));
}

TEST_CASE("standard output, by any name, gets the image") {
  const Scratch scratch;
  const std::string file = png_of(gradient());
  const std::string png = succeed({"16", "-"}, file);
  CHECK(color_count(picture_in(png)) == 16);
  CHECK((succeed({"16"}, file) == png));
  save("in.png", file);
  for (const char* name : {"-", "/dev/stdout"})
    CHECK((succeed({"16", "-o", name, "in.png"}) == png));
  CHECK(succeed({"-o", "/dev/null", "in.png"}).empty());
  CHECK(listing() == Names{"in.png"});
}

TEST_CASE("an existing file is replaced only with --force") {
  const Scratch scratch;
  save("out.png", "keep");
  const Finished refused = run({"-o", "out.png", "-"}, small_png());
  CHECK(refused.code == 15);
  CHECK_THAT(refused.err, mentions("out.png") && mentions("--force"));
  CHECK(load("out.png") == "keep");
  succeed({"-f", "-o", "out.png", "-"}, small_png());
  CHECK(picture_in(load("out.png")) == gradient(6));
}

TEST_CASE("in place, a link stays a link and a read-only file stays read-only") {
  const Scratch scratch;
  fs::permissions(save("real.png", png_of(gradient())), fs::perms{0440});
  fs::create_symlink("real.png", "link.png");
  succeed({"--ext", ".png", "--force", "4", "link.png", "real.png"});
  CHECK(fs::is_symlink("link.png"));
  CHECK(fs::status("real.png").permissions() == fs::perms{0440});
  CHECK(color_count(picture_in(load("real.png"))) == 4);
}

TEST_CASE("a failed write in place keeps the original") {
  const Scratch scratch;
  save("in.png", png_of(gradient()));
  const Finished finished = run({"--ext", ".png", "--force", "in.png"}, "", [] {
    const rlimit limit{512, 512};
    setrlimit(RLIMIT_FSIZE, &limit);
  });
  CHECK(finished.code == 16);
  CHECK((load("in.png") == png_of(gradient())));
  CHECK(listing() == Names{"in.png"});
}

#if defined(__linux__) && defined(NDEBUG)  // Sanitizers take terabytes of addresses.
TEST_CASE("a limit on addresses that is high enough never fails") {
  const std::string photo = png_of(gradient(1100));
  const auto resource = GENERATE(RLIMIT_AS, RLIMIT_DATA);
  const char* const threads = GENERATE("2", "32");  // Their stacks count too.
  for (const rlim_t megabytes : {80U, 90U, 100U, 120U, 280U, 300U}) {
    CAPTURE(threads, megabytes);
    CHECK(run({"--threads", threads, "16", "-"}, photo, [&] {
            const rlimit limit{megabytes << 20U, megabytes << 20U};
            setrlimit(resource, &limit);
          }).code == 0);
  }
}
#endif

TEST_CASE("an interrupt leaves every file whole and nothing else") {
  for (const int signal : {SIGINT, SIGTERM}) {
    const Scratch scratch;
    Arguments arguments{"-f", "--ext", ".png"};
    for (int i = 0; i < 200; ++i)
      arguments.push_back(save(std::to_string(i) + ".png", small_png()));
    // Nobody writes to this pipe, so the run cannot end before the signal.
    REQUIRE(mkfifo("pipe", 0600) == 0);
    arguments.emplace_back("pipe");
    const Names before = listing();
    Process process(arguments, "", nullptr);
    for (int wait = 0; wait < 100'000 && load("5.png") == small_png(); ++wait) usleep(200);
    process.send(signal);
    CHECK(process.wait().code == -signal);
    CHECK(listing() == before);
    for (int i = 0; i < 200; ++i)
      REQUIRE(picture_in(load(std::to_string(i) + ".png")) == gradient(6));
  }
}

TEST_CASE("a closed pipe or stream is a write error") {
  const Finished broken = run({"-"}, small_png(), [] {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) == 0 && close(ends[0]) == 0) dup2(ends[1], STDOUT_FILENO);
  });
  CHECK(broken.code == 16);
  CHECK_THAT(broken.err, mentions("standard output"));
  CHECK(run({"-"}, small_png(), [] { close(STDOUT_FILENO); }).code == 16);
}

TEST_CASE("one failure does not stop the rest, and reports come in order") {
  const Scratch scratch;
  const Finished finished =
      run({"--report", "--threads", "4", save("slow.png", png_of(gradient(100))),
           save("bad.png", "junk"), "absent.png", save("quick.png", small_png())});
  CHECK(finished.code == 2);
  CHECK_THAT(finished.err, mentions("bad.png") && mentions("absent.png"));
  CHECK(listing() == Names{"slow.png", "bad.png", "quick.png", "slow-llec.png", "quick-llec.png"});
  std::vector<int> statuses;
  std::istringstream lines(finished.out);
  for (std::string line; std::getline(lines, line);) {
    statuses.push_back(nlohmann::json::parse(line).at("status").get<int>());
  }
  CHECK(statuses == std::vector{0, 25, 2, 0});
  CHECK(run({"-o", "absent/out.png", "quick.png"}).code == 16);
}

TEST_CASE("two inputs never write one file, nor over each other") {
  const Scratch scratch;
  save("a.ppm", "P5 1 1 255 a");
  save("a.png", small_png());
  const Finished twins = run({"-f", "a.png", "./a.ppm"});
  CHECK(twins.code == 15);
  CHECK_THAT(twins.err, mentions("a.ppm") && mentions("a.png"));
  CHECK(picture_in(load("a-llec.png")) == gradient(6));

  CHECK(run({"-f", "--ext", ".png", "a.ppm", "a.png"}).code == 15);
  CHECK(picture_in(load("a.png")) == gradient(6));
  CHECK(run({"-f", "--palette", "./a.png", "a.png"}).code == 4);
}

TEST_CASE("a skipped file is not written, and on standard output is passed on") {
  const Scratch scratch;
  const std::string tiny = "P5 1 1 255 a";
  const std::string rich = png_of(gradient());
  CHECK(run({"--skip-if-larger", save("tiny", tiny)}).code == 98);
  CHECK(run({"2", "-Q", "90-100", save("rich", rich)}).code == 99);
  CHECK(run({"--skip-if-larger", "absent", "tiny"}).code == 2);
  CHECK(listing() == Names{"tiny", "rich"});

  const Finished larger = run({"--skip-if-larger", "-"}, tiny);
  CHECK((larger.code == 98 && larger.out == tiny));
  const Finished poor = run({"2", "-Q", "90-", "-o", "-", "rich"});
  CHECK((poor.code == 99 && poor.out == rich));
  CHECK(succeed({"2", "--skip-if-larger", "-"}, rich).size() < rich.size());
}

TEST_CASE("any file name works and stays text in the report") {
  const Scratch scratch;
  for (const std::string name :
       {"a b", "it's \"x\"", "写真", "[a,b]", "line\nbreak", "$(x) \\ %s"}) {
    const std::string report = succeed({"--report", save(name, small_png())});
    CHECK(nlohmann::json::parse(report).at("input").get<std::string>() == name);
    CHECK(fs::exists(name + "-llec.png"));
  }
  succeed({"--", save("-f.png", small_png())});
  CHECK(fs::exists("-f-llec.png"));
  CHECK_THAT(run({"\x1B[2J"}).err, mentions("\\x1b[2J"));
}

#ifdef __linux__
TEST_CASE("a name that is not UTF-8 works and leaves the report valid") {
  const Scratch scratch;
  const std::string report = succeed({"--report", save("caf\xE9.png", small_png())});
  CHECK(nlohmann::json::parse(report).at("input").get<std::string>() == "caf\xEF\xBF\xBD.png");
  CHECK(fs::exists("caf\xE9-llec.png"));
}
#endif

TEST_CASE("a file named like a count is not mistaken for one") {
  const Scratch scratch;
  save("16", png_of(gradient()));
  save("b.png", png_of(gradient()));
  const auto colors_of_16 = [](Arguments arguments) {
    arguments.insert(arguments.begin(), {"-f", "--nofs"});
    succeed(arguments);
    return color_count(picture_in(load("16-llec.png")));
  };
  CHECK(colors_of_16({"16"}) == 256);
  CHECK(colors_of_16({"--colors", "4", "16", "b.png"}) == 4);
  CHECK(colors_of_16({"16", "--", "16"}) == 16);
  CHECK_THAT(run({"16", "b.png"}).err, mentions("both a count and a file"));
}

TEST_CASE("short work prints nothing unless asked") {
  CHECK(run({"-"}, png_of(noise(64))).err.empty());
  CHECK_THAT(run({"-v", "-"}, small_png()).err, mentions("36 colours"));
}

}  // namespace
}  // namespace llec::test
