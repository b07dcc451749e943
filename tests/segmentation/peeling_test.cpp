#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include <Eigen/Eigenvalues>

#include <llec/segmentation/peeling.hpp>

#include <support/catch.hpp>
#include <support/point_sets.hpp>

namespace {

using llec::Index;
using llec::SeedRule;
using point_sets::Points;

const std::vector<SeedRule> all_rules{SeedRule::random, SeedRule::fullest_ball,
                                      SeedRule::nearest_bth_neighbor, SeedRule::most_linear_ball};

/// The paper's definitions, computed afresh from the remaining points each time.
struct Literal {
  const Points& coordinates;
  llec::SegmentationOptions options;
  std::vector<int> left;

  [[nodiscard]] Points ball(Index center) const {
    Points inside(coordinates.rows(), coordinates.cols());
    Index count = 0;
    for (const int i : left) {
      if ((coordinates.col(i) - coordinates.col(center)).norm() < options.ball_radius) {
        inside.col(count++) = coordinates.col(i);
      }
    }
    return inside.leftCols(count);
  }

  static Points scatter(const Points& ball) {
    const Points centered = ball.colwise() - ball.rowwise().mean();
    return centered.lazyProduct(centered.transpose());
  }

  /// The seed is the first point with the least.
  [[nodiscard]] double score(Index center) const {
    if (options.seed_rule == SeedRule::nearest_bth_neighbor) {
      std::vector<double> distances;
      distances.reserve(left.size());
      for (const int i : left)
        distances.push_back((coordinates.col(i) - coordinates.col(center)).squaredNorm());
      std::sort(distances.begin(), distances.end());
      const auto b = static_cast<std::size_t>(options.seed_neighbor);
      return distances[std::min(left.size() > b ? b : (left.size() + 1) / 2, left.size() - 1)];
    }
    const Points inside = ball(center);
    if (options.seed_rule == SeedRule::fullest_ball) return -static_cast<double>(inside.cols());
    if (inside.cols() <= options.subspace_dimensions + 1) return 1;
    const llec::Vector<double> values =
        Eigen::SelfAdjointEigenSolver<Points>(scatter(inside)).eigenvalues();
    const Index last_kept = values.size() - options.subspace_dimensions;
    return values[last_kept - 1] / values[last_kept];
  }
};

}  // namespace

TEST_CASE("each peel follows the paper's definitions") {
  const auto shape = GENERATE(std::pair(2, 1), std::pair(3, 1), std::pair(4, 2));
  const auto rule = GENERATE(
      std::pair(SeedRule::random, 1), std::pair(SeedRule::fullest_ball, 1),
      std::pair(SeedRule::most_linear_ball, 1), std::pair(SeedRule::nearest_bth_neighbor, 1),
      std::pair(SeedRule::nearest_bth_neighbor, 4), std::pair(SeedRule::nearest_bth_neighbor, 25));
  // Whole numbers make ties, which the ratio of singular values would only break by rounding.
  const bool ties = rule.first != SeedRule::most_linear_ball;
  const Points coordinates = ties ? point_sets::quantized(shape.first, 90, 9, 1)
                                  : Points(9 * point_sets::uniform(shape.first, 90, 1));
  const Points colors = point_sets::uniform(shape.first + 1, 90, 2);
  const llec::SegmentationOptions options{1.37, 0.3, 3.7, 2, shape.second, rule.first, rule.second};
  const llec::Segmentation result = llec::segment_subspaces(coordinates, colors, options);

  Literal literal{coordinates, options, std::vector<int>(90)};
  std::iota(literal.left.begin(), literal.left.end(), 0);
  int label = 0;
  for (const llec::Subspace& subspace : result.subspaces) {
    REQUIRE(result.labels[subspace.seed] == label);
    if (rule.first != SeedRule::random) {
      const double chosen = literal.score(subspace.seed);
      CHECK(std::all_of(literal.left.begin(), literal.left.end(), [&](int i) {
        return ties && i < subspace.seed ? literal.score(i) > chosen
                                         : literal.score(i) > chosen - 1e-9;
      }));
    }
    const Points ball = literal.ball(subspace.seed);
    const Points scatter = Literal::scatter(ball);
    const Points projector = subspace.basis.lazyProduct(subspace.basis.transpose());
    CHECK((subspace.origin - ball.rowwise().mean()).norm() < 1e-12);
    CHECK(projector.trace() == Approx(shape.second));
    const double most =
        Eigen::SelfAdjointEigenSolver<Points>(scatter).eigenvalues().tail(shape.second).sum();
    CHECK(projector.cwiseProduct(scatter).sum() == Approx(most).margin(1e-9));

    std::vector<int> kept;
    for (const int i : literal.left) {
      const llec::Vector<double> offset = coordinates.col(i) - subspace.origin;
      const bool taken =
          i == subspace.seed || ((offset - projector.lazyProduct(offset)).norm() < 1.37 &&
                                 (colors.col(i) - colors.col(subspace.seed)).norm() < 0.6);
      REQUIRE((result.labels[i] == label) == taken);
      if (!taken) kept.push_back(i);
    }
    CHECK(static_cast<std::size_t>(subspace.size) == literal.left.size() - kept.size());
    literal.left = kept;
    ++label;
  }
  CHECK(literal.left.empty());
}

TEMPLATE_TEST_CASE("planted crossing lines and planes are recovered", "", float, double) {
  const int m = GENERATE(1, 2);
  const Index count = 1200;
  // Flat f lacks axis f of a tilted frame, so that the two cross at the origin.
  const Points frame =
      Eigen::SelfAdjointEigenSolver<Points>(point_sets::normal(m + 1, m + 1, 1)).eigenvectors();
  // They are densest away from the crossing, where a ball holds only one of them.
  Points flat =
      (point_sets::uniform(m + 1, count, 2) + point_sets::uniform(m + 1, count, 4)).array() - 0.3;
  for (Index i = 0; i < count; ++i) flat(i % 2, i) = 0;
  const Points noisy = frame.lazyProduct(flat) + 0.004 * point_sets::normal(m + 1, count, 3);
  const llec::Matrix<TestType>& coordinates = noisy.cast<TestType>();

  llec::SegmentationOptions options{0.04, 0.4, 0.35, 0, m};
  const llec::Matrix<TestType> colors = llec::Matrix<TestType>::Zero(3, count);
  options.seed_rule = GENERATE(from_range(all_rules));
  const llec::Segmentation result = llec::segment_subspaces(coordinates, colors, options);
  for (Index f = 0; f < 2; ++f) {
    Index best = 0;
    int label = 0;
    for (const llec::Subspace& subspace : result.subspaces) {
      Index own = 0;
      for (Index i = f; i < count; i += 2) own += result.labels[i] == label;
      ++label;
      const bool parallel = subspace.basis.transpose().lazyProduct(frame.col(f)).norm() < 0.1;
      if (parallel && 10 * own > 9 * subspace.size) best = std::max(best, own);
    }
    CAPTURE(m, options.seed_rule, f);
    CHECK(best > 540);
  }
}

TEST_CASE("degenerate sets are one subspace") {
  llec::SegmentationOptions options;
  options.seed_rule = GENERATE(from_range(all_rules));
  const Points equal = Points::Constant(GENERATE(1, 2, 3), GENERATE(1, 2, 200), 7);
  CHECK(llec::segment_subspaces(equal, equal, options).subspaces.size() == 1);

  options.subspace_dimensions = 5;
  const Points spread = 100 * point_sets::normal(equal.rows(), equal.cols(), 1);
  const llec::Segmentation result = llec::segment_subspaces(spread, equal, options);
  REQUIRE(result.subspaces.size() == 1);
  CHECK(result.subspaces[0].basis == Points::Identity(equal.rows(), equal.rows()));
}

TEST_CASE("the labels depend on neither threads nor the colours' scale and offset") {
  const Points coordinates = point_sets::normal(2, 1600, 1);
  const Points colors = point_sets::quantized(3, 1600, 256, 2);
  llec::SegmentationOptions options{1, 0.7};
  options.seed_rule = GENERATE(from_range(all_rules));
  const Eigen::VectorXi labels =
      llec::segment_subspaces(coordinates, colors, options, 5, {1}).labels;
  const Points moved = (colors.array() + 1e9) * GENERATE(1e-200, 1e200);
  CHECK(llec::segment_subspaces(coordinates, moved, options, 5, {3}).labels == labels);
  CHECK((llec::segment_subspaces(coordinates, colors, options, 6).labels == labels) ==
        (options.seed_rule != SeedRule::random));
}

TEST_CASE("segmentation names what is wrong with its input and can be cancelled") {
  Points points = point_sets::uniform(2, 50, 1);
  const auto segment = [&](const llec::SegmentationOptions& options) {
    return llec::segment_subspaces(points, points, options);
  };
  CHECK_THROWS_WITH(segment({0}), mentions("subspace_tolerance is 0"));
  CHECK_THROWS_WITH(segment({1, -1}), mentions("color_tolerance is -1"));
  CHECK_THROWS_WITH(segment({1, 1, -1}), mentions("ball_radius is -1"));
  CHECK_THROWS_WITH(segment({1, 1, 0, -1}), mentions("color_unit is -1"));
  CHECK_THROWS_WITH(segment({1, 1, 0, 0, 0}), mentions("subspace_dimensions is 0"));
  CHECK_THROWS_WITH(segment({1, 1, 0, 0, 1, SeedRule::random, 0}), mentions("seed_neighbor is 0"));
  CHECK_THROWS_WITH(llec::segment_subspaces(points, Points(points.leftCols(9))),
                    mentions("coordinates.cols() is 50"));
  const auto stop = [](const llec::Progress& at) { return at.fraction == 0; };
  CHECK_THROWS_AS(llec::segment_subspaces(points, points, {}, 0, {1, stop}), llec::Cancelled);
  points(0, 4) = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_WITH(segment({}), mentions("coordinates(0, 4) is NaN"));
}
