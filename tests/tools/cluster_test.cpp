#include <algorithm>
#include <cmath>
#include <limits>

#include <common/tables/csv.hpp>
#include <common/tables/npy.hpp>
#include <support/shapes.hpp>

#include "programs.hpp"

namespace llec::test {
namespace {

using Values = std::vector<double>;

std::string save_array(const std::string& path, const io::Shape& shape, const Values& values) {
  return save(path, io::encode_npy(shape, values.data()));
}

/// 12 x 15 pixels of 6 bands: three materials in stripes of columns, brighter down the rows.
Values save_shaded_cube() {
  Values cube;
  Values materials;
  for (int pixel = 0; pixel < 12 * 15; ++pixel) {
    const int row = pixel / 15;
    const int material = pixel % 15 / 5;
    materials.push_back(material);
    for (int band = 0; band < 6; ++band) {
      cube.push_back((1 + row) *
                     ((band / 2 == material ? 1.4 : 1) + 0.01 * std::sin(pixel * band)));
    }
  }
  save_array("cube.npy", {12, 15, 6}, cube);
  save_array("truth.npy", {12, 15}, materials);
  return materials;
}

/// From the four kinds of pairs, counted one by one.
double rand_index_by_pairs(const Values& a, const Values& b) {
  double both = 0;
  double only_a = 0;
  double only_b = 0;
  double neither = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      ++(a[i] == a[j] ? (b[i] == b[j] ? both : only_a) : (b[i] == b[j] ? only_b : neither));
    }
  }
  return 2 * (both * neither - only_a * only_b) /
         ((both + only_a) * (only_a + neither) + (both + only_b) * (only_b + neither));
}

constexpr const char* rand_field = "\"adjusted_rand_index\": ";

}  // namespace

TEST_CASE("llec-cluster puts the shades of a material together by angle") {
  const Scratch scratch;
  const Values materials = save_shaded_cube();
  succeed({LLEC_CLUSTER, "cube.npy", "-k", "3", "--angle", "--embed"});
  const auto labels = io::read_npy<double>("cube-llec-labels.npy");
  CHECK(labels.shape == io::Shape{12, 15});
  CHECK(rand_index_by_pairs(labels.values, materials) == 1);
  CHECK(io::read_npy<double>("cube-llec-embedding.npy").shape == io::Shape{12, 15, 2});

  const auto centers = io::read_npy<double>("cube-llec-centers.npy");
  REQUIRE(centers.shape == io::Shape{3, 6});
  const auto first = static_cast<std::size_t>(labels.values[0]) * 6;
  CHECK(centers.values[first] / centers.values[first + 5] == Approx(1.4).epsilon(0.02));

  const io::Image map = io::read_image("cube-llec-labels.png");
  const Picture picture = picture_of(map.view());
  CHECK(color_count(picture) == 3);
  CHECK(picture == paint(15, 12, [&](int x, int y) {
          return map.palette.at(
              static_cast<std::size_t>(labels.values[static_cast<std::size_t>(15 * y + x)]));
        }));
}

TEST_CASE("llec-cluster reports the adjusted Rand index of a poor clustering") {
  const Scratch scratch;
  const Values materials = save_shaded_cube();
  const std::string report = succeed({LLEC_CLUSTER, "cube.npy", "-k", "9", "--truth", "truth.npy"});
  const double expected =
      rand_index_by_pairs(io::read_npy<double>("cube-llec-labels.npy").values, materials);
  CHECK(expected < 0.5);
  CHECK(number_after(report, rand_field) == Approx(expected).margin(1e-9));
}

TEST_CASE("llec-cluster unrolls a spiral") {
  const Scratch scratch;
  Values spiral;
  for (int i = 0; i < 200; ++i) {
    const double angle = 3 + i / 20.0;
    spiral.insert(spiral.end(), {angle * std::cos(angle), angle * std::sin(angle)});
  }
  save_array("in.npy", {200, 2}, spiral);
  succeed({LLEC_CLUSTER, "in.npy", "--embed-only", "--dimensions", "1", "-o", "out"});
  CHECK(listing() == Names{"in.npy", "out-embedding.npy"});
  const auto [shape, along] = io::read_npy<double>("out-embedding.npy");
  const bool in_order =
      std::is_sorted(along.begin(), along.end()) || std::is_sorted(along.rbegin(), along.rend());
  const bool as_expected = shape == io::Shape{200, 1} && along.front() != along.back();
  CHECK(in_order);
  CHECK(as_expected);
}

TEST_CASE("llec-cluster parts the moons of a spreadsheet, and answers in its style") {
  const Scratch scratch;
  const point_sets::Points moons = point_sets::moons(300, 0.05, 1);
  std::string text = "\xEF\xBB\xBFwho;<x>;y;note\r\n";
  for (Index i = 0; i < moons.cols(); ++i) {
    text += "p" + std::to_string(i) + ";" + std::to_string(moons(0, i)) + ";" +
            std::to_string(moons(1, i)) + ";fine\r\n";
  }
  std::replace(text.begin(), text.end(), '.', ',');
  const Finished finished =
      run({LLEC_CLUSTER, save("in.csv", text), "--manifold", "--embed", "--plot", "plot.svg"});
  REQUIRE(finished.code == 0);
  CHECK(finished.err == "llec-cluster: \"note\" is not numbers, and is left out\n");
  CHECK_THAT(finished.out, mentions("\"columns\": [") && mentions("\"clusters\": 2"));

  CHECK(io::starts_with(load("in-llec-labels.csv"), "\xEF\xBB\xBFwho;label\np0;"));
  const io::CsvTable labels = io::decode_csv(load("in-llec-labels.csv"));
  REQUIRE(labels.rows() == 300);
  CHECK(point_sets::misplaced(Vector<double>::Map(labels.values.data(), 300).cast<int>(), 2) == 0);
  const io::CsvTable centers = io::decode_csv(load("in-llec-centers.csv"), {{}, {}, "label", {}});
  CHECK(centers.values[1] + centers.values[3] == Approx(0.5).margin(0.1));
  CHECK(io::decode_csv(load("in-llec-embedding.csv")).names == labels.names);
  CHECK_THAT(load("plot.svg"), mentions("&#60;x&#62;") && !mentions("<x>"));

  succeed({LLEC_CLUSTER, "in.csv", "-k", "2", "--ignore", "y", "--plot", "plain.svg", "-o", "b"});
  CHECK_THAT(load("plain.svg"), mentions("The embedding"));
  CHECK(io::decode_csv(load("b-centers.csv")).headings.back() == "<x>");
}

TEST_CASE("llec-cluster names a column that outweighs the rest, and can standardise it") {
  const Scratch scratch;
  std::string text = "kind,x,y,pay,fixed\n";
  for (int i = 0; i < 40; ++i) {
    text += (i % 2 == 0 ? "cat,1,2," : "dog,3,7,") + std::to_string(1000 + i / 2 * 100) + ",0.1\n";
  }
  Arguments arguments{LLEC_CLUSTER, save("in.csv", text), "-k", "2", "--truth", "kind", "-f"};
  const Finished raw = run(arguments);
  CHECK_THAT(raw.err, mentions("\"pay\" holds 99%") && mentions("--standardize"));
  CHECK(number_after(raw.out, rand_field) < 0.1);

  arguments.push_back("--standardize");
  CHECK(number_after(succeed(arguments), rand_field) == 1);
  const auto centers = [] {
    return io::decode_csv(load("in-llec-centers.csv"), {{}, {}, "label", {}}).values;
  };
  const Values plain = centers();
  CHECK(std::max(plain[1], plain[5]) == Approx(7));
  CHECK(plain[2] == Approx(1950));
  CHECK(plain[3] == 0.1);

  arguments.push_back("--angle");
  succeed(arguments);
  const Values directions = centers();
  CHECK(Vector<double>::Map(directions.data(), 4).norm() == Approx(1));
  CHECK(directions[2] > 0.99);

  save_array("a.npy", {3, 2}, {1, 100, 2, 300, 1, 900});
  CHECK_THAT(run({LLEC_CLUSTER, "a.npy", "-k", "2"}).err, mentions("feature 2 holds"));
  CHECK(run({LLEC_CLUSTER, "a.npy", "-k", "2", "-f", "-q"}).err.empty());
}

TEST_CASE("llec-cluster keeps the place of a skipped row or pixel") {
  const Scratch scratch;
  std::string text = "who,x,y,class\ngap,NA,1,0\nunknown,1.5,1.5,\n";
  for (int i = 0; i < 30; ++i) {
    text += "p," + std::to_string(i % 2 * 9 + std::sin(i)) + "," +
            std::to_string(i % 2 * 9 + std::cos(i)) + "," + std::to_string(i % 2) + "\n";
  }
  check_refusal({LLEC_CLUSTER, save("in.csv", text), "--truth", "4"}, 25, "--skip-incomplete");
  const std::string report = succeed(
      {LLEC_CLUSTER, "in.csv", "-k", "2", "--truth", "4", "--embed", "--skip-incomplete", "-q"});
  CHECK_THAT(report, mentions("\"points\": 31, \"features\": 2") && mentions("\"skipped\": 1"));
  CHECK(number_after(report, rand_field) == 1);
  CHECK(io::starts_with(load("in-llec-labels.csv"), "who,label\ngap,\nunknown,"));
  CHECK(io::starts_with(load("in-llec-embedding.csv"), "who,y1,y2\ngap,,\nunknown,"));

  save_shaded_cube();
  Values cube = io::read_npy<double>("cube.npy").values;
  cube[6] = std::nan("");
  save_array("cube.npy", {12, 15, 6}, cube);
  CHECK(number_after(succeed({LLEC_CLUSTER, "cube.npy", "-k", "3", "--angle", "--embed", "-q",
                              "--skip-incomplete", "--truth", "truth.npy"}),
                     rand_field) == 1);
  CHECK(io::read_npy<double>("cube-llec-labels.npy").values[1] == -1);
  CHECK(std::isnan(io::read_npy<double>("cube-llec-embedding.npy").values[2]));
  CHECK(picture_in(load("cube-llec-labels.png")).pixels[1].a == 0);
}

TEST_CASE("llec-cluster tells noise from a skipped row, and says how sure it is") {
  const Scratch scratch;
  const point_sets::Points moons = point_sets::moons(300, 0.05, 1);
  std::string text = "x,y\n40,40\nNA,1\n";
  for (Index i = 0; i < moons.cols(); ++i) {
    text += std::to_string(moons(0, i)) + "," + std::to_string(moons(1, i)) + "\n";
  }
  const std::string report = succeed({LLEC_CLUSTER, save("in.csv", text), "--manifold", "--noise",
                                      "--confidence", "--skip-incomplete", "-q"});
  CHECK(number_after(report, "\"clusters\": ") == 2);
  CHECK(number_after(report, "\"noise\": ") == Approx(3).margin(2));
  CHECK(io::starts_with(load("in-llec-labels.csv"), "label\n-1\n\"\"\n"));
  CHECK(io::starts_with(load("in-llec-confidence.csv"), "confidence\n0\n\"\"\n"));
  check_refusal({LLEC_CLUSTER, "in.csv", "--noise"}, 4, "--manifold");
  const Finished limited = run(
      {LLEC_CLUSTER, "in.csv", "--manifold", "--most-clusters", "1", "--skip-incomplete", "-f"});
  CHECK_THAT(limited.err, mentions("--most-clusters"));
}

TEST_CASE("llec-cluster lists, writes and draws the levels, and doubts one cluster") {
  const Scratch scratch;
  // Two far pairs of groups.
  point_sets::Points points = point_sets::normal(2, 200, 1);
  std::string text = "x,y\nNA,1\n";
  for (Index i = 0; i < points.cols(); ++i) {
    points(0, i) += (i % 2 == 0 ? 0 : 200) + (i % 4 < 2 ? 0 : 15);
    text += std::to_string(points(0, i)) + "," + std::to_string(points(1, i)) + "\n";
  }
  const Finished listed = run({LLEC_CLUSTER, save("in.csv", text), "--manifold", "--levels",
                               "--skip-incomplete", "--plot", "tree.svg"});
  CHECK_THAT(listed.err, mentions("yes  100 100\n") && mentions("yes  50 50 50 50\n"));
  CHECK_THAT(listed.out, mentions(R"("proved": true, "best_level": 2, "levels": [{"clusters": 2)"));
  CHECK(io::starts_with(load("in-llec-levels.csv"), "k2,k3,k4,"));
  CHECK_THAT(load("in-llec-levels.csv"), mentions("\n,,,"));
  CHECK_THAT(load("tree.svg"), mentions(">4 clusters, score 0."));

  save_array("in.npy", {200, 2}, {points.data(), points.data() + points.size()});
  succeed({LLEC_CLUSTER, "in.npy", "--manifold", "--levels"});
  const auto levels = io::read_npy<double>("in-llec-levels.npy");
  REQUIRE(levels.shape == io::Shape{200, 8});
  const point_sets::Points by_level = point_sets::Points::Map(levels.values.data(), 8, 200);
  CHECK(point_sets::misplaced(by_level.row(0).transpose().cast<int>(), 2) == 0);
  CHECK(point_sets::misplaced(by_level.row(2).transpose().cast<int>(), 4) == 0);

  const auto with = [](const char* flag, const char* value) {
    return run({LLEC_CLUSTER, "in.npy", "--manifold", "-f", flag, value});
  };
  CHECK(number_after(with("--least-size", "51").out, "\"clusters\": ") == 2);
  CHECK(number_after(with("--noise-strength", "5").out, "\"noise\": ") > 50);
  const point_sets::Points blob = point_sets::normal(2, 100, 2);
  save_array("in.npy", {100, 2}, {blob.data(), blob.data() + blob.size()});
  CHECK_THAT(with("--proved-only", "-f").err, mentions("only one cluster; the next level"));
  check_refusal({LLEC_CLUSTER, "in.npy", "--manifold", "--noise-strength", "0"}, 4, "0.1 to 10");
}

TEST_CASE("llec-cluster embeds with enough neighbours to lay a bent sheet flat") {
  const Scratch scratch;
  const point_sets::Points flat = point_sets::uniform(2, 800, 1) * 4;
  Values sheet;
  for (Index i = 0; i < flat.cols(); ++i) {
    sheet.insert(sheet.end(), {std::cos(flat(0, i)), std::sin(flat(0, i)), flat(1, i)});
  }
  succeed({LLEC_CLUSTER, save_array("in.npy", {800, 3}, sheet), "--embed-only", "--method",
           "modified"});
  const Values found = io::read_npy<double>("in-llec-embedding.npy").values;
  const point_sets::Points centered = flat.colwise() - flat.rowwise().mean();
  // The coordinates are uncorrelated and of variance 1, so this is the variance that they explain.
  const point_sets::Points covariance =
      centered.lazyProduct(point_sets::Points::Map(found.data(), 2, 800).transpose()) / 800;
  CHECK(covariance.squaredNorm() > 0.99 * centered.squaredNorm() / 800);

  const auto embedded = [](const char* flag, const char* value) {
    succeed({LLEC_CLUSTER, "in.npy", "--embed-only", "-f", flag, value});
    return load("in-llec-embedding.npy");
  };
  CHECK(embedded("--seed", "0") == embedded("--neighbors", "10"));
  check_refusal({LLEC_CLUSTER, "in.npy", "--method", "modified"}, 4, "--embed");
}

TEST_CASE("llec-cluster gives a fill value in a float32 array a cluster, and finds the rest") {
  const Scratch scratch;
  const std::vector<float> points{0, 0.5F, 10, 10.5F, 20, 20.5F, 9.97e36F};
  const Arguments arguments{LLEC_CLUSTER, save("in.npy", io::encode_npy({7, 1}, points.data())),
                            "-k",         "4",
                            "--truth",    save_array("truth.npy", {7}, {0, 0, 1, 1, 2, 2, 3})};
  CHECK(number_after(succeed(arguments), rand_field) == 1);
}

TEST_CASE("llec-cluster answers in float64 for a float32 array of any scale") {
  const Scratch scratch;
  const double scale = GENERATE(1.0, 1e30, 1e-30);
  const Arguments flags = GENERATE(Arguments{"--embed"}, Arguments{"--embed", "--standardize"},
                                   Arguments{"--embed", "--manifold", "--confidence"});
  CAPTURE(scale, flags);
  const point_sets::Points noise = point_sets::uniform(2, 200, 1);
  std::vector<float> points;
  Values groups;
  for (Index i = 0; i < noise.cols(); ++i) {
    groups.push_back(static_cast<double>(i % 2));
    for (const double x : noise.col(i))
      points.push_back(static_cast<float>(scale * (x + 5 + 9 * groups.back())));
  }
  points[3] = std::numeric_limits<float>::quiet_NaN();
  Arguments arguments{LLEC_CLUSTER, save("in.npy", io::encode_npy({200, 2}, points.data())),
                      "-k",         "2",
                      "--truth",    save_array("truth.npy", {200}, groups),
                      "--plot",     "in.svg"};
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  check_refusal(arguments, 25, "the value at (1, 1) is NaN");
  arguments.push_back("--skip-incomplete");
  CHECK(number_after(succeed(arguments), rand_field) == 1);

  double sum = 0;
  for (std::size_t i = 0; i < points.size(); i += 4) sum += double{points[i]};
  const Values labels = io::read_npy<double>("in-llec-labels.npy").values;
  const Values centers = io::read_npy<double>("in-llec-centers.npy").values;
  CHECK(labels[1] == -1);
  CHECK(centers.at(2 * static_cast<std::size_t>(labels[0])) / sum == Approx(0.01).epsilon(1e-5));
  CHECK_THAT(load("in-llec-centers.npy"), mentions("'<f8'"));
  CHECK_THAT(load("in-llec-embedding.npy"), mentions("'<f8'") && mentions("(200, 2, )"));
}

TEST_CASE("llec-cluster reads gzipped tables and arrays") {
  const Scratch scratch;
  succeed({"gzip", save("t.csv", "x,y\n1,2\n4,3\n9,9\n"), save_array("a.npy", {2, 1}, {1, 2})});
  succeed({LLEC_CLUSTER, "t.csv.gz", "-k", "1"});
  succeed({LLEC_CLUSTER, "a.npy.gz", "-k", "1"});
  CHECK(load("t-llec-labels.csv") == "label\n0\n0\n0\n");
  CHECK(io::read_npy<double>("a-llec-centers.npy").values == Values{1.5});
  check_refusal({LLEC_CLUSTER, save("cut", load("t.csv.gz").substr(0, 25))}, 25,
                "cut: the gzip data is truncated");
}

TEST_CASE("llec-cluster names what is wrong with a table or its flags") {
  const Scratch scratch;
  check_refusal({LLEC_CLUSTER, save("gap.tsv", "x\ty\n1\t2\n3\t\n4\t5\n")}, 25,
                "gap.tsv: row 3, column 2 (\"y\") is empty");
  check_refusal({LLEC_CLUSTER, "gap.tsv", "--plot", "a.png"}, 4, ".svg");
  check_refusal({LLEC_CLUSTER, "gap.tsv", "--links", "equal"}, 4, "--manifold");
  check_refusal({LLEC_CLUSTER, "gap.tsv", "--manifold", "--paper"}, 4, "--paper");
  check_refusal({LLEC_CLUSTER, save_array("a.npy", {1, 1}, {1}), "--header"}, 4, "tables");
}

TEST_CASE("llec-cluster names what is wrong with an array") {
  const Scratch scratch;
  save_shaded_cube();
  const auto refuses = [](const std::string& file, const std::string& cause) {
    check_refusal({LLEC_CLUSTER, file}, 25, file + ": " + cause);
  };
  refuses(save("text.npy", "1, 2, 3\n4, 5, 6\n"), "not a");
  check_refusal({LLEC_CLUSTER, save("short.npy", load("cube.npy").substr(0, 500))}, 25,
                "truncated");
  refuses(save_array("flat.npy", {3}, {1, 2, 3}), "the shape is (3,)");
  refuses(save_array("empty.npy", {3, 0}, {0}), "the shape is (3, 0)");
  refuses(save_array("nan.npy", {2, 3}, {1, 2, 3, 4, 5, std::numeric_limits<double>::quiet_NaN()}),
          "the value at (1, 2) is NaN");
  check_refusal({LLEC_CLUSTER, "cube.npy", "--truth", "flat.npy"}, 25, "(12, 15)");
  check_refusal({LLEC_CLUSTER, "absent.npy"}, 2, "absent.npy");
  check_refusal({LLEC_CLUSTER, "cube.npy", "--mixing", "0.5"}, 4, "--angle");
  check_refusal({LLEC_CLUSTER, "cube.npy", "--angle", "--mixing", "1"}, 4, "mixing is 1");
}

TEST_CASE("llec-cluster replaces an output only on request, and an input never") {
  const Scratch scratch;
  save_shaded_cube();
  fs::rename("truth.npy", "a-labels.npy");
  const std::string truth = load("a-labels.npy");
  check_refusal({LLEC_CLUSTER, "cube.npy", "--truth", "a-labels.npy", "-f", "-o", "a"}, 4,
                "is an input");
  check_refusal({LLEC_CLUSTER, "cube.npy", "-o", "a"}, 15, "--force");
  CHECK(load("a-labels.npy") == truth);
  succeed({LLEC_CLUSTER, "cube.npy", "-f", "-o", "a"});
  CHECK(load("a-labels.npy") != truth);
}

TEST_CASE("llec-cluster finds the materials of Samson and Jasper Ridge") {
  const std::optional<std::string> data = data_dir_or_skip();
  if (!data) return;
  const std::string folder = fs::absolute(*data) / "hyperspectral";
  const Scratch scratch;
  const auto median_index = [&folder](const std::string& name, const std::string& classes) {
    const std::string stem = folder + "/" + name;
    Values indices;
    for (const char* seed : {"0", "1", "2", "3", "4"}) {
      indices.push_back(
          number_after(succeed({LLEC_CLUSTER, stem + ".npy", "--truth", stem + "_labels.npy", "-k",
                                classes, "--angle", "--seed", seed, "-f", "-o", "out"}),
                       rand_field));
    }
    std::sort(indices.begin(), indices.end());
    return indices[2];
  };
  CHECK(median_index("samson", "3") >= 0.90);
  CHECK(median_index("jasper", "4") >= 0.75);
}

}  // namespace llec::test
