#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "programs.hpp"

namespace llec::test {
namespace {

std::string from_base64(const std::string& text) {
  const std::string digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string bytes;
  std::size_t bits = 0;
  int held = 0;
  for (const char digit : text.substr(0, text.find('='))) {
    bits = bits << 6U | digits.find(digit);
    held += 6;
    if (held >= 8) bytes += static_cast<char>(bits >> (held -= 8));
  }
  return bytes;
}

std::vector<Picture> pictures_in(const std::string& markup) {
  std::vector<Picture> pictures;
  for (const std::string& text : between(markup, "data:image/png;base64,", "'")) {
    pictures.push_back(picture_in(from_base64(text)));
  }
  return pictures;
}

/// The markup that each subspace's button shows, in the buttons' order.
std::vector<std::string> subspace_views(const std::string& page) {
  std::vector<std::string> views = between(page, "<section ", "</section>");
  REQUIRE_THAT(views.back(), mentions("id='view-all'"));
  views.pop_back();
  return views;
}

std::string page_of(const Picture& picture, Arguments arguments = {}) {
  arguments.insert(arguments.begin(), {LLEC_EXPLAIN, save("in.png", png_of(picture)), "-f"});
  succeed(arguments);
  return load("in-llec.html");
}

Rgba color_of_hex(const std::string& digits) {
  const int value = std::stoi(digits, nullptr, 16);
  return rgba(value >> 16, value >> 8 & 255, value & 255);
}

constexpr const char* awkward_name = "<script>&'\"|\xff.png";

}  // namespace

TEST_CASE("llec-explain's page shows the image, its result, and each pixel in one subspace") {
  const Scratch scratch;
  const Picture original = gradient(24);
  Arguments arguments = GENERATE(Arguments{}, Arguments{"--colors", "8"}, Arguments{"--paper"},
                                 Arguments{"--dimensions", "1"});
  arguments.insert(arguments.begin(), {LLEC_EXPLAIN, save("in.png", png_of(original)), "--plot",
                                       "plot.svg", "--subspaces", "1000"});
  succeed(arguments);
  const std::string page = load("in-llec.html");
  CHECK_THAT(page, mentions(load("plot.svg")));
  // All pictures are elements but the faded copy, which is a background.
  CHECK(between(page, "src='", ":") ==
        std::vector<std::string>(pictures_in(page).size() - 1, "data"));
  CHECK(between(page, "url(", ":") == std::vector<std::string>{"'data"});
  for (const std::string& target : between(page, "href='", "'")) CHECK(target == "#backdrop");

  const std::vector<Picture> pictures = pictures_in(page);
  REQUIRE(pictures.size() > 6);
  CHECK(pictures[0] == original);
  CHECK(number_after(page, "255, is ") ==
        Approx(squared_error(original, pictures[1])).margin(0.051));
  CHECK(between(page, "<code>#", "<").size() == color_count(pictures[1]));

  const std::vector<std::string> captions = between(page, "</b>", "%");
  // The others: original, result, all subspaces together, the faded copy and the error map.
  REQUIRE(captions.size() == pictures.size() - 5);
  std::vector<int> times_taken(original.pixels.size());
  for (std::size_t peel = 0; peel < captions.size(); ++peel) {
    double taken = 0;
    for (std::size_t i = 0; i < times_taken.size(); ++i) {
      if (pictures[2 + peel].pixels[i] != original.pixels[i]) continue;
      ++times_taken[i];
      ++taken;
    }
    CHECK(number_after(captions[peel], ", ") == Approx(100 * taken / (24 * 24)).margin(0.051));
  }
  CHECK(times_taken == std::vector<int>(times_taken.size(), 1));
}

TEST_CASE("each of llec-explain's buttons shows its own subspace, the largest first") {
  const Scratch scratch;
  const std::string page = page_of(gradient(24), {"--colors", GENERATE("8", "256")});
  const std::vector<std::string> buttons = between(page, "name='subspace' id='pick-", "'");
  REQUIRE(buttons.size() > 8);
  CHECK(std::set<std::string>(buttons.begin(), buttons.end()).size() == buttons.size());
  CHECK(between(page, "<section id='view-", "'") == buttons);
  for (const std::string& id : buttons) {
    CHECK(between(page, "(#pick-" + id + ":checked) #view-", " ") == std::vector<std::string>{id});
  }
  CHECK(between(page, "' checked>", "<").size() == 1);
  CHECK_THAT(page, mentions("id='pick-" + buttons.front() + "' checked>"));
  std::vector<double> shares;
  for (const std::string& view : subspace_views(page)) shares.push_back(number_after(view, ", "));
  CHECK(std::is_sorted(shares.rbegin(), shares.rend()));
  CHECK(page.size() < 2000 * buttons.size() + 150000);
}

TEST_CASE("llec-explain lists the subspaces that it does not picture") {
  const Scratch scratch;
  const std::vector<std::string> all = subspace_views(page_of(gradient(24)));
  const int most = GENERATE(0, 2);
  const std::string page = page_of(gradient(24), {"--subspaces", std::to_string(most)});
  CHECK(subspace_views(page) == std::vector<std::string>(all.begin(), all.begin() + most));
  CHECK(number_after(page, "<summary>") == static_cast<double>(all.size()) - most);
}

TEST_CASE("a picked subspace's dots and swatches have its pixels' colours, and are in the frame") {
  const Scratch scratch;
  // With so few colours, each is a landmark.
  const std::string page = page_of(gradient(20), GENERATE(Arguments{}, Arguments{"--paper"}));
  for (const std::string& view : subspace_views(page)) {
    const Picture taken = pictures_in(view).at(0);
    for (const char* color_mark : {"background:#", "fill='#"}) {
      const std::vector<std::string> colors = between(view, color_mark, "'");
      CHECK(!colors.empty());
      for (const std::string& color : colors) {
        CHECK(std::count(taken.pixels.begin(), taken.pixels.end(), color_of_hex(color)) > 0);
      }
    }
    double left = 0, top = 0, width = 0, height = 0;
    std::istringstream(between(view, "viewBox='", "'").at(0)) >> left >> top >> width >> height;
    for (const std::string& circle : between(view, "<circle", ">")) {
      CHECK(std::abs(number_after(circle, "cx='") - left - width / 2) < width / 2);
      CHECK(std::abs(number_after(circle, "cy='") - top - height / 2) < height / 2);
    }
  }
}

TEST_CASE("llec-explain shows the shades of one material in order, and on their line") {
  const Scratch scratch;
  const Picture shades = paint(80, 1, [](int x, int) { return rgba(3 * x, 2 * x, x); });
  for (const std::string& view : subspace_views(page_of(shades, {"--dimensions", "1"}))) {
    const std::vector<std::string> strip = between(view, "background:#", "'");
    CHECK((std::is_sorted(strip.begin(), strip.end()) ||
           std::is_sorted(strip.rbegin(), strip.rend())));
    if (strip.size() == 1) continue;
    const std::string line = between(view, " d='", "'").at(0);
    const double from = number_after(line, "M");
    const double to = number_after(line, "L");
    for (const std::string& circle : between(view, "<circle", ">")) {
      CHECK(std::abs(number_after(circle, "cx='") - (from + to) / 2) <=
            std::abs(to - from) / 2 + 0.11);
      CHECK(number_after(circle, "cy='") == number_after(line, " "));
    }
  }
}

TEST_CASE("with the paper's procedure, the subspaces' mean colours are the result") {
  const Scratch scratch;
  const std::string page = page_of(gradient(24), {"--paper"});
  CHECK(pictures_in(between(page, "id='view-all'", "</section>").at(0)).at(0) ==
        pictures_in(page).at(1));
}

TEST_CASE("llec-explain's words follow the options") {
  const Scratch scratch;
  CHECK_THAT(page_of(gradient(40)),
             mentions("Locally linear embedding</em> (LLE)") && mentions("Linde–Buzo–Gray") &&
                 mentions("512 landmarks") && mentions("4 nearest neighbours") &&
                 mentions("fits a line") && !mentions("split or merged") && !mentions("No LBG"));
  CHECK_THAT(
      page_of(gradient(40), {"--landmarks", "99", "--neighbors", "7", "--dimensions", "3",
                             "--subspace-dimensions", "2", "--colors", "5", "--space", "oklab"}),
      mentions("99 landmarks") && mentions("7 nearest neighbours") && mentions("in 3 dimensions") &&
          mentions("fits a plane") && mentions("split or merged") && mentions("Oklab"));
  CHECK_THAT(page_of(gradient(24), {"--paper"}),
             mentions("No LBG rounds") && !mentions("landmark"));
}

TEST_CASE("llec-explain takes images that leave nothing to embed") {
  const Scratch scratch;
  const Picture flat = paint(GENERATE(1, 5), 1, [](int, int) { return rgba(9, 80, 200); });
  succeed({LLEC_EXPLAIN, save("in.png", png_of(flat))});
  const std::string page = load("in-llec.html");
  CHECK(pictures_in(page).at(1) == flat);
  CHECK_THAT(page, mentions("nothing had to be embedded"));
}

TEST_CASE("llec-explain shrinks by averaging") {
  const Scratch scratch;
  save("in.png", png_of(paint(300, 240, [](int x, int) { return rgba(x % 2 * 200, 10, 20); })));
  check_refusal({LLEC_EXPLAIN, "in.png", "--paper"}, 4, "--shrink");
  succeed({LLEC_EXPLAIN, "in.png", "--paper", "--shrink", "10"});
  CHECK(pictures_in(load("in-llec.html")).at(0) ==
        paint(10, 8, [](int, int) { return rgba(100, 10, 20); }));
}

TEST_CASE("llec-explain spares its input") {
  const Scratch scratch;
  const std::string file = png_of(gradient(8));
  fs::create_symlink(save("in.png", file), "link");
  check_refusal({LLEC_EXPLAIN, "in.png", "-f", "-o", "link"}, 4, "is an input");
  check_refusal({LLEC_EXPLAIN, "in.png", "-f", "--plot", "./in.png"}, 4, "is an input");
  check_refusal({LLEC_EXPLAIN, "in.png", "-f", "-o", "a", "--plot", "./a"}, 4, "twice");
  check_refusal({LLEC_EXPLAIN, "in.png", "-o", save("old.html", "old")}, 15, "--force");
  check_refusal({LLEC_EXPLAIN, "old.html"}, 25, "old.html: not a PNG");
  check_refusal({LLEC_EXPLAIN, "in.png", "in.png"}, 4, "one input");
  CHECK(load("in.png") == file);
}

TEST_CASE("file names stay text in pages, plots and tables") {
  const Scratch scratch;
  save(awkward_name, png_of(gradient(8)));
  succeed({LLEC_EXPLAIN, awkward_name, "-o", "page.html"});
  const std::string table = succeed({LLEC_PAPER, "tolerances", awkward_name, "-o", "."});
  for (const std::string& markup : {load("page.html"), load("tolerances.svg")}) {
    CHECK_THAT(markup, mentions("&#60;script&#62;&#38;&#39;&#34;|\\x"));
    CHECK_THAT(markup, !mentions("<script") && !mentions("\xff"));
  }
  CHECK_THAT(table, mentions("| \\<script\\>\\&'\"\\|"));
}

TEST_CASE("llec-paper writes the tables and plots of every experiment") {
  const Scratch scratch;
  const Picture original = gradient(20);
  const std::string printed =
      succeed({LLEC_PAPER, "all", save("in.png", png_of(original)), "-o", "a/b"});
  std::string written;
  for (const std::string name :
       {"torus", "illumination", "tolerances", "seed-rules", "starts", "ablation"}) {
    written += load("a/b/" + name + ".md");
    CHECK(io::starts_with(load("a/b/" + name + ".svg"), "<svg"));
  }
  CHECK(printed == written);

  // A picture's DE is its error, but for the rounding of the centres to 8 bits.
  for (const char* plot : {"a/b/tolerances.svg", "a/b/seed-rules.svg", "a/b/starts.svg"}) {
    const std::vector<Picture> pictures = pictures_in(load(plot));
    const std::vector<std::string> errors = between(load(plot), " DE ", "<");
    REQUIRE(errors.size() >= 3);
    REQUIRE(pictures.size() == errors.size() + 1);
    for (std::size_t i = 0; i < errors.size(); ++i) {
      CHECK(std::stod(errors[i]) == Approx(squared_error(original, pictures[i + 1])).margin(1.3));
    }
  }
}

TEST_CASE("the ablation's rare-colour error is the 99.9th percentile") {
  const Scratch scratch;
  // 32 common colours take the entries. 1% of the pixels lie 3 away, and just under or over 0.1%
  // lie 5 away.
  const int far_pixels = GENERATE(3, 4);
  save("in.png", png_of(paint(32, 100, [far_pixels](int x, int y) {
         const int offset = y == 0 ? 3 : y == 1 && x < far_pixels ? 5 : 0;
         return rgba(x % 4 * 60, x / 4 % 4 * 60, x / 16 * 60 + offset);
       })));
  const std::string row =
      between(succeed({LLEC_PAPER, "ablation", "in.png"}), "| Swaps and LBG | LLEC", "\n").at(0);
  const std::vector<std::string> cells = between(row, "| ", "|");
  CHECK(std::stod(cells.at(0)) == Approx((32 * 9 + far_pixels * 25) / 3200.0).margin(0.0051));
  CHECK(std::stod(cells.at(2)) == (far_pixels == 3 ? 3 : 5));
}

TEST_CASE("llec-paper refuses what it would ignore or destroy") {
  const Scratch scratch;
  save("starts.svg", png_of(gradient(8)));
  check_refusal({LLEC_PAPER}, 4, "name an experiment");
  check_refusal({LLEC_PAPER, "sphere"}, 4, "one of torus");
  check_refusal({LLEC_PAPER, "ablation"}, 4, "one image or more");
  check_refusal({LLEC_PAPER, "torus", "starts.svg"}, 4, "no images");
  check_refusal({LLEC_PAPER, "torus", "--neighbors", "5"}, 4, "--neighbors is for the ablation");
  check_refusal({LLEC_PAPER, "starts", "starts.svg", "-f", "-o", "."}, 4, "is an input");
  check_refusal({LLEC_PAPER, "torus", "-o", "starts.svg"}, 16, "starts.svg");
}

TEST_CASE("each example program has help, and knows its flags") {
  const Scratch scratch;
  const std::string program = GENERATE(as<std::string>(), LLEC_CLUSTER, LLEC_EXPLAIN, LLEC_PAPER);
  CHECK_THAT(succeed({program, "--help"}),
             mentions("Usage: " + fs::path(program).filename().string()));
  check_refusal({program, "--colour"}, 4, "unknown option --colour");
  check_refusal({program, "--output=", "in"}, 4, "lacks its value");
}

}  // namespace llec::test
