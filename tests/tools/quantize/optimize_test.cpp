// --optimize: whole mirrors, second runs, and the same bytes as llec::shrink.

#include <sys/stat.h>

#include <map>

#include <llec/shrink.hpp>

#include "tool.hpp"

namespace llec::test {
namespace {

std::string animation() {
  return png_of(gradient(), chunk("acTL", big_endian(2, 4) + big_endian(0, 4)));
}

/// Returns the files that must come through as they are.
std::map<std::string, std::string> make_site() {
  std::map<std::string, std::string> others{{"style.css", "body {}"},
                                            {"empty.png", ""},
                                            {"img/photo.jpg", "\xFF\xD8\xFF\xE0"},
                                            {"img/really-a-gif.png", "GIF89a"},
                                            {"img/spinner.png", animation()},
                                            {"img/texture.bin", png_of(gradient())},
                                            {".cache/hidden.png", png_of(gradient())},
                                            {"film.mp4", random_bytes(200'000, 1)}};
  for (const char* folder : {"site/img", "site/.cache", "site/nothing"})
    fs::create_directories(folder);
  for (const auto& [name, bytes] : others) save("site/" + name, bytes);
  save("site/img/photo.PNG", png_of(waves(false)));
  save("site/ramp.png", png_of(computed_gradient()));
  fs::permissions("site/style.css", fs::perms::owner_all);
  fs::create_symlink("img/photo.PNG", "site/alias.png");
  fs::create_directory_symlink("img", "site/pictures");
  fs::create_symlink("gone", "site/dangling");
  return others;
}

/// A file that is written again is a new one.
std::map<std::string, ino_t> file_numbers(const fs::path& folder) {
  std::map<std::string, ino_t> numbers;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    struct stat status {};
    REQUIRE(lstat(entry.path().c_str(), &status) == 0);
    numbers[entry.path().lexically_relative(folder)] = status.st_ino;
  }
  return numbers;
}

TEST_CASE("a mirror is whole, and a second run rewrites nothing") {
  const Scratch scratch;
  const std::map<std::string, std::string> others = make_site();
  const Names names = files_below("site");
  const std::string out = GENERATE("out", "site");
  Arguments arguments{"--optimize", "--output-dir", out, "site"};
  if (out == "site") arguments.emplace_back("-f");
  const std::size_t before = fs::file_size("site/img/photo.PNG") + fs::file_size("site/ramp.png");
  const Finished finished = run(arguments);
  CHECK(finished.code == 0);

  CHECK(files_below(out) == names);
  for (const auto& [name, bytes] : others) CHECK((load(fs::path(out) / name) == bytes));
  CHECK(fs::is_empty(out + "/nothing"));
  CHECK(fs::status(out + "/style.css").permissions() == fs::perms::owner_all);
  CHECK(fs::read_symlink(out + "/alias.png") == "img/photo.PNG");
  CHECK(fs::read_symlink(out + "/pictures") == "img");
  CHECK(picture_in(load(out + "/ramp.png")) == computed_gradient());
  const std::size_t after =
      fs::file_size(out + "/img/photo.PNG") + fs::file_size(out + "/ramp.png");
  CHECK(after < before / 3);
  CHECK(std::count(finished.err.begin(), finished.err.end(), '\n') == 1);
  CHECK_THAT(finished.err,
             mentions("3 PNGs, " + std::to_string(before + animation().size()) + " to " +
                      std::to_string(after + animation().size()) + " bytes") &&
                 mentions("1 quantized, 1 recompressed, 1 unchanged; 10 other files unchanged"));

  const auto numbers = file_numbers(out);
  succeed(arguments);
  CHECK(file_numbers(out) == numbers);
}

TEST_CASE("a mirror's file that differs is replaced only on request") {
  const Scratch scratch;
  make_site();
  succeed({"--optimize", "--output-dir", "out", "site"});
  const std::string name = GENERATE("out/style.css", "out/ramp.png", "out/dangling");
  fs::remove(name);
  save(name, "edited");
  CHECK(run({"--optimize", "--output-dir", "out", "site"}).code == 15);
  CHECK(load(name) == "edited");
  succeed({"--optimize", "-f", "--output-dir", "out", "site"});
  CHECK((fs::is_symlink(name) || load(name) != "edited"));
}

TEST_CASE("a link that leads out of the folder still leads to the same in the mirror") {
  const Scratch scratch;
  for (const char* folder : {"site", "fonts"}) fs::create_directory(folder);
  save("fonts/a.txt", "text");
  fs::create_directory_symlink("../fonts", "site/fonts");
  fs::create_symlink("../fonts/a.txt", "site/a.txt");
  succeed({"--optimize", "--output-dir", "deep/out", "site"});
  CHECK(load("deep/out/fonts/a.txt") == "text");
  CHECK(load("deep/out/a.txt") == "text");
}

TEST_CASE("a link that leads inside by any way leads inside the mirror") {
  const Scratch scratch;
  fs::create_directories("site/a/b");
  fs::create_directory_symlink(fs::absolute("site/a/b"), "site/a/absolute");
  fs::create_directory_symlink("../site/a", "site/around");
  succeed({"--optimize", "--output-dir", "out", "site"});
  CHECK(fs::read_symlink("out/a/absolute") == "b");
  CHECK(fs::read_symlink("out/around") == "a");
}

TEST_CASE("nothing is written through a link of an earlier run, or one that leads out") {
  const Scratch scratch;
  for (const char* folder : {"site", "shared"}) fs::create_directory(folder);
  const std::string original = png_of(waves(false));
  save("shared/y.png", original);
  save("site/x.png", original);
  fs::create_directory_symlink("../shared", "site/img");
  fs::create_symlink("x.png", "site/alias.png");
  fs::create_symlink("../shared/y.png", "site/outer.png");
  succeed({"--optimize", "-f", "--output-dir", "site", "site"});
  succeed({"--optimize", "-f", "--ext", ".png", "--output-dir", "site", "site"});
  CHECK(fs::is_symlink("site/outer.png"));
  succeed({"--optimize", "--output-dir", "out", "site"});

  for (const char* link : {"site/img", "site/alias.png"}) fs::remove(link);
  fs::create_directory("site/img");
  for (const char* name : {"site/img/y.png", "site/img/z.png", "site/alias.png"})
    save(name, png_of(gradient(4)));
  const Finished refused = run({"--optimize", "--output-dir", "out", "site"});
  CHECK(refused.code == 15);
  CHECK_THAT(refused.err, mentions("out/img is a link"));
  succeed({"--optimize", "-f", "--output-dir", "out", "site"});
  CHECK(files_below("shared") == Names{"y.png"});
  CHECK((load("shared/y.png") == original));
  CHECK((load("out/x.png") == load("site/x.png")));
  for (const char* name : {"out/img/y.png", "out/img/z.png", "out/alias.png"})
    CHECK(picture_in(load(name)) == gradient(4));
}

TEST_CASE("what is private stays so in the mirror") {
  const Scratch scratch;
  fs::create_directories("site/drafts/empty");
  fs::permissions(save("site/drafts/a.png", png_of(gradient())), fs::perms{0600});
  for (const char* folder : {"site", "site/drafts", "site/drafts/empty"})
    fs::permissions(folder, fs::perms::owner_all);
  succeed(
      {"--optimize", "--output-dir", GENERATE("deep/out", "deep/out/"), GENERATE("site", "site/")});
  CHECK(fs::status("deep/out/drafts/a.png").permissions() == fs::perms{0600});
  for (const char* folder : {"deep/out", "deep/out/drafts", "deep/out/drafts/empty"})
    CHECK(fs::status(folder).permissions() == fs::perms::owner_all);
}

TEST_CASE("an animation says that it stands in the way of a flag") {
  CHECK_THAT(run({"--optimize", "--strip", "-"}, animation()).err, mentions("keeps its metadata"));
  CHECK_THAT(run({"--optimize", "--max-bytes", "99", "-"}, animation()).err,
             mentions("as it is animated"));
}

TEST_CASE("a PNG that fails is named, and copied as it is") {
  const Scratch scratch;
  fs::create_directory("site");
  const std::string cut = png_of(gradient()).substr(0, 100);
  save("site/cut.png", cut);
  const Finished finished = run({"--optimize", "--output-dir", "out", "site"});
  CHECK(finished.code == 25);
  CHECK_THAT(finished.err, mentions("cut.png: truncated") && mentions("1 failed"));
  CHECK(load("out/cut.png") == cut);
}

TEST_CASE("another format is never converted, and passes through a pipe") {
  const Scratch scratch;
  const std::string picture = std::string("P5 1 1 255\n") + 'x';
  succeed({"--optimize", "-f", "--ext", ".png", save("a.pgm", picture)});
  CHECK(listing() == Names{"a.pgm"});
  CHECK(converted(picture, {"--optimize"}) == picture);
  CHECK_THAT(run({"--optimize", "-o", "a.png", "a.pgm"}).err, mentions("is no PNG"));
}

TEST_CASE("the tool gives the bytes of llec::shrink") {
  const Picture picture = GENERATE(waves(false), waves(true), noise(20), computed_gradient());
  const std::string file = png_of(picture);
  const auto check = [&](const Arguments& flags, const ShrinkOptions& options) {
    CAPTURE(picture.width, flags);
    const std::vector<std::uint8_t> bytes = shrink(file, options).bytes;
    CHECK((converted(file, flags) == std::string(bytes.begin(), bytes.end())));
  };
  check({"--optimize"}, {});
  check({"--optimize", "-Q", "60-80"}, {0, 80, 60});
  check({"--optimize", "--lossy", "30", "--nofs", "9"}, {9, 100, 0, 0, 30.0, 0.0});
  ShrinkOptions options;
  options.optimize = false;
  check({}, options);
  options.lossless = true;
  check({"--lossless"}, options);
}

TEST_CASE("without --optimize, results that grew get one warning that names it") {
  const Scratch scratch;
  const std::string small = converted(png_of(computed_gradient()), {"--lossless"});
  const Finished finished =
      run({save("a.png", small), save("b.png", small), save("c.png", png_of(waves(false)))});
  CHECK(finished.code == 0);
  CHECK(finished.err ==
        "llec-quantize: warning: the results of a.png and 1 more are larger than their inputs; "
        "with --optimize no file grows\n");
  CHECK(run({"-f", "c.png"}).err.empty());
  CHECK(run({"-f", "-q", "a.png"}).err.empty());
}

TEST_CASE("the report says what was done to each file") {
  const Scratch scratch;
  make_site();
  const std::string report = succeed({"--optimize", "--report", "--output-dir", "out", "site"});
  for (const auto& [name, action] : {std::pair("ramp.png", "recompressed"),
                                     {"img/photo.PNG", "quantized"},
                                     {"img/spinner.png", "unchanged"},
                                     {"style.css", "copied"}}) {
    CHECK_THAT(report,
               mentions(std::string("out/") + name + R"(", "status": 0, "action": ")" + action));
  }
}

}  // namespace
}  // namespace llec::test
