#include <cmath>
#include <set>
#include <utility>

#include <llec/manifold/valley.hpp>
#include <support/catch.hpp>

#include "manifolds.hpp"

// The cluster tree: the evidence of its merges, and its cuts.
namespace manifolds {
namespace {

/// `count` independent points, from the depth `near` to `far`.
llec::detail::Bank bank_between(double near, double far, double count) {
  const llec::detail::Tally half{count / 2, count / 2, count / 2, 0};
  return {{near, far}, {half, half}};
}

/// Points a step of 1 apart from 0 to 2 `size`, with a gap of so many steps in the middle.
llec::Result<double> fit_broken_line(Index size, double gap) {
  Points line = Eigen::RowVectorXd::LinSpaced(2 * size, 0, static_cast<double>(2 * size - 1));
  line.rightCols(size).array() += gap - 1;
  return fit_manifolds(line + 0.2 * point_sets::uniform(1, 2 * size, 1), 2);
}

/// Three far triples of groups. Point i is in triple i % 3, and in group i % 9.
Points nested_groups(std::uint64_t seed) {
  Points points = point_sets::normal(2, 9 * 50, seed);
  for (Index i = 0; i < points.cols(); ++i) {
    points.col(i) += Eigen::Vector2d(150 * (i % 3), 12 * (i % 9 / 3));
  }
  return points;
}

Index different_pairs(const Eigen::VectorXi& first, const Eigen::VectorXi& second) {
  std::set<std::pair<int, int>> pairs;
  for (Index i = 0; i < first.size(); ++i) pairs.emplace(first[i], second[i]);
  return static_cast<Index>(pairs.size());
}

}  // namespace

TEST_CASE("a shortfall is in standard deviations") {
  // The normal approximation to the binomial, and the chance 2^-20 of no event in twenty.
  CHECK(llec::detail::shortfall(4900, 5100, 0.5) == Approx(100 / 50.0).epsilon(1e-3));
  CHECK(llec::detail::shortfall(5100, 4900, 0.5) == Approx(-2).epsilon(1e-3));
  CHECK(llec::detail::shortfall(0, 20, 0.5) == Approx(std::sqrt(2 * 20 * std::log(2))));
}

TEST_CASE("an empty gap's evidence is the exact chance that no point falls into it") {
  namespace tuned = llec::detail::tuned;
  const double count = GENERATE(10.0, 20.0, 60.0);
  const double gap = GENERATE(0.5, 1.0, 2.0);
  // The weaker side decides. It is 1 wide, and the other has as many points in half of that.
  const double evidence = llec::detail::valley_evidence(
      bank_between(gap, gap + 0.5, count), bank_between(gap, gap + 1, count), 2 * count);
  const double chance = std::pow(1 / (1 + tuned::valley_depth * gap), count);
  // The boundary could have been in two places.
  const double deviations = evidence + tuned::search_penalty * std::sqrt(2 * std::log(2));
  const auto tail = [](double z) { return std::erfc(z / std::sqrt(2)) / 2; };
  CHECK(tail(deviations + 0.2) < chance);
  CHECK(tail(deviations - 0.2) > chance);
}

TEST_CASE("the tree records no evidence in an even line, and more as a gap in it widens") {
  CHECK(fit_broken_line(100, 1).tree.merge_of(2).evidence < 0);
  double narrower = 1;
  for (const double gap : {10, 30}) {
    const llec::Result<double> result = fit_broken_line(100, gap);
    CHECK(are_runs(result.labels, {100, 100}));
    CHECK(result.tree.proved_count() == 2);
    CHECK(result.tree.merge_of(2).evidence > narrower);
    narrower = result.tree.merge_of(2).evidence;
  }
}

TEST_CASE("a score is the silhouette times the modularity") {
  // Within a unit interval, the mean distance from x is (x^2 + (1 - x)^2) / 2.
  double silhouette = 0;
  for (int i = 0; i < 1000; ++i) {
    const double x = (i + 0.5) / 1000;
    silhouette += (1 - (x * x + (1 - x) * (1 - x)) / 2 / (x + 1.5)) / 1000;
  }
  // Two equal clusters that no link joins have the modularity 1 / 2.
  CHECK(fit_broken_line(200, 200).tree.merge_of(2).score == Approx(silhouette / 2).epsilon(0.01));
}

TEST_CASE("levels are nested cuts of the tree, and hold groups within groups") {
  const Points points = nested_groups(2);
  const llec::Result<double> result = fit_manifolds(points, 0);
  const Points others = nested_groups(3);
  REQUIRE(result.levels.size() <= 8);
  Eigen::VectorXi coarser = Eigen::VectorXi::Zero(points.cols());
  int true_levels = 0;
  for (std::size_t place = 0; place < result.levels.size(); ++place) {
    const llec::Level& level = result.levels[place];
    CHECK(level.count > coarser.maxCoeff() + 1);
    CHECK(different_pairs(coarser, level.labels) == level.count);
    CHECK(level.is_proved == (level.count <= 9));
    CHECK(result.predict(points, place) == level.labels);
    CHECK((level.labels == result.labels) == (static_cast<Index>(place) == result.best_level));
    if (level.count == 3 || level.count == 9) {
      CHECK(misplaced(result.predict(others, place), level.count) == 0);
      CHECK(fit_manifolds(points, static_cast<int>(level.count)).labels == level.labels);
      ++true_levels;
    }
    coarser = level.labels;
  }
  CHECK(true_levels == 2);
  CHECK(result.count_caveat().empty());

  const llec::ClusterTree& tree = result.tree;
  for (Index count = 2; count <= tree.leaf_count(); ++count) {
    CHECK(different_pairs(tree.cut(count - 1), tree.cut(count)) == count);
  }
  CHECK_THROWS_WITH(tree.cut(tree.leaf_count() + 1), mentions("the number of leaves"));
  CHECK_THROWS_WITH(result.predict(points, 8), mentions("level is 8"));
  CHECK_THROWS_WITH(llec::Pipeline<double>().fit(points).predict(points, 0), mentions("manifold"));
}

TEST_CASE("a given count repeats the level with that count, also in a small table") {
  const Points points = point_sets::normal(4, 50, 6);
  for (const llec::Level& level : fit_manifolds(points, 0).levels) {
    if (level.count > 12) break;
    CHECK(fit_manifolds(points, static_cast<int>(level.count)).labels == level.labels);
  }
}

TEST_CASE("no level has a cluster below the least size, and one of just that size stays") {
  const Points points = beside(blob_grid(2, 2, 150, 12, 4), blob_at(0, 60, 20, 1, 5));
  llec::Options options = manifold_options(0);
  options.manifold.least_size = GENERATE(20, 21);
  options.manifold.noise = true;
  const bool stays = options.manifold.least_size == 20;
  const Eigen::VectorXi marked = llec::Pipeline<double>(options).fit(points).labels;
  CHECK(marked.tail(20).maxCoeff() == (stays ? marked[300] : llec::noise_label));
  options.manifold.noise = false;
  const llec::Result<double> result = llec::Pipeline<double>(options).fit(points);
  CHECK(result.centers.cols() == (stays ? 3 : 2));
  for (const llec::Level& level : result.levels) {
    for (int label = 0; label < level.count; ++label) {
      CHECK((level.labels.array() == label).count() >= (stays ? 20 : 21));
    }
  }
}

}  // namespace manifolds
