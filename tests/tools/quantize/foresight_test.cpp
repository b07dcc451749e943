// What the tool notices before it is too late.

#include <sys/resource.h>
#ifdef __linux__
#include <sys/inotify.h>
#endif

#include <array>

#include "tool.hpp"

namespace llec::test {
namespace {

TEST_CASE("a PNG under another format's name gets one warning") {
  const Scratch scratch;
  const std::string file = png_of(gradient(6));
  CHECK_THAT(run({"-o", "out.GIF", save("a.png", file)}).err, mentions("out.GIF will be a PNG"));
  const std::string several = run({"--ext", ".jpg", "a.png", save("b.png", file)}).err;
  CHECK(several.find("will be a PNG") != std::string::npos);
  CHECK(several.find("will be a PNG") == several.rfind("will be a PNG"));
  for (const char* name : {"out.png", "out.tmp", "out"})
    CHECK_THAT(run({"-o", name, "a.png"}).err, !mentions("will be a PNG"));
}

TEST_CASE("no original is replaced if the palette cannot be saved") {
  const Scratch scratch;
  const std::string file = png_of(noise(20));
  fs::create_directory("folder.gpl");
  const auto [palette, code] = GENERATE(std::pair("absent/p.gpl", 16), std::pair("folder.gpl", 16),
                                        std::pair("alpha.act", 4));
  Arguments arguments{"16", "--palette", palette, "-f", "--ext", ".png", save("a.png", file)};
  if (GENERATE(false, true))
    arguments.insert(arguments.end(), {"--shared-palette", save("b.png", file)});
  CHECK(run(arguments).code == code);
  CHECK((load("a.png") == file));
}

TEST_CASE("the palette may go into a folder that is made for the images, and as a colour table") {
  const Scratch scratch;
  succeed({"16", "--alpha-threshold", "128", "--palette", "new/p.act", "--output-dir", "new/images",
           save("a.png", png_of(noise(20)))});
  CHECK(files_below("new") == Names{"p.act", "images/a.png"});
}

TEST_CASE("a background makes the picture opaque, with a given palette too") {
  const Scratch scratch;
  const Picture shadow = paint(2, 1, [](int x, int) { return rgba(0, 0, 0, 51 * x); });
  const std::vector<Rgba> expected{rgba(255, 255, 255), rgba(204, 204, 204)};
  CHECK(quantized(shadow, {"--background", "white"}).pixels == expected);
  CHECK(quantized(shadow, {"--background", "#fff", "--map", save("p.hex", "ffffff\ncccccc\n")})
            .pixels == expected);
  CHECK_THAT(run({"--background", "#ffffff80", "-"}).err, mentions("opaque"));
  CHECK_THAT(run({"--lossless", "--alpha-threshold", "9", "-"}).err, mentions("excludes"));
}

TEST_CASE("the newer flags leave the older ones their abbreviations") {
  const Scratch scratch;
  CHECK(run({"--ba", "0.3", "--keep-", "--kee", "#123456", save("a.png", png_of(gradient(6)))})
            .code == 0);
}

TEST_CASE("what is no image is refused by its first bytes") {
  const Scratch scratch;
  // It never ends.
  CHECK(run({"-o", "out.png", "/dev/zero"}).code == 25);
  CHECK(run({"--palette-only", "/dev/zero"}).code == 25);
  CHECK(run({"--map", "/dev/zero", "-"}, png_of(gradient(6))).code == 25);
}

#ifdef __linux__
TEST_CASE("a file that is saved again during its conversion in place is left alone") {
  const Scratch scratch;
  const std::string old_file = png_of(noise(700));
  const int watcher = inotify_init1(IN_CLOEXEC);
  REQUIRE(inotify_add_watch(watcher, save("a.png", old_file).c_str(), IN_CLOSE_NOWRITE) >= 0);
  Process process({"-s", "1", "-f", "--ext", ".png", "a.png"}, "", nullptr);
  std::array<char, 4096> event{};
  CHECK(read(watcher, event.data(), event.size()) > 0);  // The tool has read it.
  process.send(SIGSTOP);
  close(watcher);
  const bool was_in_time = load("a.png") == old_file;
  save("a.png", "newer");
  process.send(SIGCONT);
  const Finished finished = process.wait();
  CHECK(load("a.png") == "newer");
  CHECK(listing() == Names{"a.png"});
  if (was_in_time)
    CHECK((finished.code == 15 && finished.err.find("was changed") != std::string::npos));
}
#endif

#if defined(__linux__) && defined(NDEBUG)  // Sanitizers take terabytes of addresses.
TEST_CASE("files that run out of memory together are converted alone, and reported in order") {
  const Scratch scratch;
  const std::string file = png_of(noise(500));
  Arguments arguments{"--threads", "12", "-v", "-s", "11", "--output-dir", "out", "16"};
  for (char name = 'a'; name < 'm'; ++name)
    arguments.push_back(save({name, '.', 'p', 'n', 'g'}, file));
  const Finished finished = run(arguments, "", [] {
    const rlimit limit{70U << 20U, 70U << 20U};
    setrlimit(RLIMIT_AS, &limit);
  });
  CAPTURE(finished.err);
  REQUIRE(finished.code == 0);
  std::size_t before = 0;
  for (char name = 'a'; name < 'm'; ++name) {
    const std::string path = std::string("out/") + name + ".png";
    CHECK((load(path) == load("out/a.png")));
    CHECK(std::exchange(before, finished.err.find(path)) < finished.err.find(path));
  }
}
#endif

}  // namespace
}  // namespace llec::test
