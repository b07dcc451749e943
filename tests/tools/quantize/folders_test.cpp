// Folders as input, the folder that mirrors them, and timestamps.

#include <sys/stat.h>

#include <chrono>

#include "tool.hpp"

namespace llec::test {
namespace {

void save_image(const fs::path& path, int side = 4) {
  fs::create_directories(fs::absolute(path).parent_path());
  save(path, png_of(gradient(side)));
}

TEST_CASE("the output folder mirrors the images of a folder") {
  const Scratch scratch;
  save_image("in/a.png", 3);
  save_image("in/sub/deep/a.JPG", 5);
  save_image("in/.git/hidden.png");
  save("in/._a.png", "a resource fork");
  save("in/notes.txt", "text");
  fs::create_directory_symlink("..", "in/sub/up");
  REQUIRE(mkfifo("in/pipe.png", 0600) == 0);
  const Finished finished = run({"--output-dir", "new/out", "in/"});
  CHECK(finished.code == 0);
  CHECK_THAT(finished.err, mentions("left out notes.txt and 2 more"));
  CHECK(files_below("new/out") == Names{"a.png", "sub/deep/a.png"});
  CHECK(picture_in(load("new/out/a.png")) == gradient(3));
  CHECK(picture_in(load("new/out/sub/deep/a.png")) == gradient(5));
}

TEST_CASE("among several inputs a folder keeps its name, and a file loses its path") {
  const Scratch scratch;
  for (const char* path : {"icons/16/a.png", "32/a.png", "far/b.png"}) save_image(path);
  succeed({"--output-dir", "out", "--ext", "-8.png", "icons/16/", "32", "far/b.png"});
  CHECK(files_below("out") == Names{"16/a-8.png", "32/a-8.png", "b-8.png"});
  CHECK_THAT(run({"--output-dir", "out", "32", "far"}).err, mentions("both a count and a file"));
}

TEST_CASE("an output folder inside the input is not read on the next run") {
  const Scratch scratch;
  save_image("in/a.png");
  succeed({"--output-dir", "in/out", "in"});
  succeed({"-f", "--output-dir", "./in/out/", "in"});
  CHECK(files_below("in") == Names{"a.png", "out/a.png"});
}

TEST_CASE("a folder is changed in place only on request, and no image replaces another") {
  const Scratch scratch;
  save_image("in/a.png");
  CHECK(run({"2", "-f", "--ext", ".png", "in"}).code == 2);
  CHECK(run({"2", "--output-dir", "in", "in"}).code == 15);
  CHECK(picture_in(load("in/a.png")) == gradient(4));
  save_image("in/a.jpg", 5);
  CHECK(run({"2", "-f", "--output-dir", "in", "in"}).code == 15);
  const Picture result = picture_in(load("in/a.png"));
  CHECK(result.width == 4);
  CHECK(color_count(result) == 2);
}

TEST_CASE("a folder that cannot be used is named") {
  const Scratch scratch;
  fs::create_directory("empty");
  const Finished empty = run({"--output-dir", "out", "empty"});
  CHECK(empty.code == 1);
  CHECK_THAT(empty.err, mentions("empty"));
  save_image("in/a.png");
  save_image("in/b.png");
  const Finished blocked = run({"--output-dir", save("file", "text"), "in"});
  CHECK(blocked.code == 16);
  CHECK_THAT(blocked.err, mentions("file: cannot be a folder"));
  CHECK_THAT(run({"--output-dir", "out", "--palette", "p.gpl", "in"}).err,
             mentions("--shared-palette"));
  CHECK(listing() == Names{"empty", "in", "file"});
}

TEST_CASE("with --keep-timestamps a result has its input's time, in place too") {
  const Scratch scratch;
  save_image("a.png");
  fs::last_write_time("a.png", fs::last_write_time("a.png") - std::chrono::hours(1000));
  const fs::file_time_type old = fs::last_write_time("a.png");
  succeed({"-o", "fresh.png", "a.png"});
  CHECK((fs::last_write_time("fresh.png") > old));
  succeed({"--keep-timestamps", "a.png"});
  CHECK((fs::last_write_time("a-llec.png") == old));
  succeed({"2", "--keep-timestamps", "-f", "--ext", ".png", "a.png"});
  CHECK(color_count(picture_in(load("a.png"))) == 2);
  CHECK((fs::last_write_time("a.png") == old));
}

}  // namespace
}  // namespace llec::test
