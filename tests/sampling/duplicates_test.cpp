#include <limits>
#include <map>
#include <vector>

#include <llec/sampling/duplicates.hpp>

#include <support/catch.hpp>
#include <support/point_sets.hpp>

TEMPLATE_TEST_CASE("distinct points equal those of an ordered map", "", float, double) {
  const llec::Index dimension = GENERATE(1, 3, 11);
  const llec::Matrix<TestType> points =
      point_sets::quantized(dimension, 1500, 2, 1).cast<TestType>();
  const llec::Vector<TestType> weights = point_sets::quantized(1500, 1, 9, 2).cast<TestType>();

  std::map<std::vector<TestType>, int> seen;
  Eigen::VectorXi index_of(points.cols());
  llec::Vector<double> sums = llec::Vector<double>::Zero(points.cols());
  for (llec::Index i = 0; i < points.cols(); ++i) {
    const std::vector<TestType> key(points.col(i).begin(), points.col(i).end());
    index_of[i] = seen.emplace(key, static_cast<int>(seen.size())).first->second;
    sums[index_of[i]] += weights[i];
  }

  const auto distinct = llec::distinct_points(points, weights);
  REQUIRE(distinct.points.cols() == static_cast<llec::Index>(seen.size()));
  CHECK(distinct.index_of == index_of);
  CHECK(distinct.weights == sums.head(distinct.points.cols()));
  CHECK(llec::detail::pick_columns<TestType>(distinct.points, index_of) == points);
}

TEST_CASE("minus zero equals zero, and rows outside a block are ignored") {
  Eigen::Matrix<float, 2, 3> points;
  points << 0.0F, -0.0F, std::numeric_limits<float>::denorm_min(), 1, 2, 3;
  const auto distinct = llec::distinct_points(points.topRows(1));
  REQUIRE(distinct.weights.size() == 2);
  CHECK(distinct.weights == Eigen::Vector2d(2, 1));
}

TEST_CASE("distinct_points names what is wrong with its input") {
  llec::Matrix<double> points = point_sets::uniform(2, 3, 1);
  CHECK_THROWS_WITH(llec::distinct_points(points.leftCols(0)), mentions("empty"));
  CHECK_THROWS_WITH(llec::distinct_points(points, Eigen::Vector2d(1, 1)), mentions("weights.size"));
  CHECK_THROWS_WITH(llec::distinct_points(points, Eigen::Vector3d(1, -1, 1)),
                    mentions("weights(1)"));
  points(1, 2) = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_WITH(llec::distinct_points(points), mentions("points(1, 2) is NaN"));
}
