#include <llec/sampling/landmarks.hpp>
#include <llec/sampling/ordering.hpp>
#include <support/catch.hpp>
#include <support/point_sets.hpp>

using llec::Index;
using point_sets::Points;

TEST_CASE("each landmark is the weighted mean of its run") {
  const Index dimension = GENERATE(1, 3, 20);
  const Index count = GENERATE(1, 37, 999, 2000);
  const Points points = point_sets::uniform(dimension, 1000, 1);
  const llec::Vector<double> weights = point_sets::uniform(1000, 1, 2);
  const auto landmarks = llec::select_landmarks(points, weights, count);
  REQUIRE(landmarks.points.cols() == std::min<Index>(count, 1000));
  Index begin = 0;
  for (Index i = 0; i < landmarks.points.cols(); ++i) {
    const auto run = weights.segment(begin, landmarks.ends[i] - begin);
    REQUIRE(landmarks.weights[i] == Approx(run.sum()));
    REQUIRE(
        landmarks.points.col(i).isApprox(points.middleCols(begin, run.size()) * run / run.sum()));
    begin = landmarks.ends[i];
  }
  CHECK(begin == 1000);
}

TEST_CASE("a large set condensed part by part keeps its weight, mean and rare point") {
  Points points = point_sets::normal(3, 40001, 4) * 0.05;
  points.col(20000) << 3, 3, 0;
  const llec::Vector<double> weights = point_sets::uniform(40001, 1, 5);
  const auto runs = llec::select_landmarks(points, weights, 300, {3});
  REQUIRE(runs.points.cols() == 300);
  CHECK(runs.ends[299] == 40001);
  CHECK(runs.weights.head(200).sum() == Approx(weights.head(runs.ends[199]).sum()));
  CHECK(runs.weights.sum() == Approx(weights.sum()));
  CHECK((runs.points * runs.weights).isApprox(points * weights, 1e-9));
  CHECK((runs.points.colwise() - points.col(20000)).colwise().norm().minCoeff() == 0);
  CHECK(runs.points == llec::select_landmarks(points, weights, 300, {1}).points);
}

TEST_CASE("a rare point stays a landmark among heavy ones") {
  Points points = point_sets::normal(3, 20000, 3) * 0.05;
  points.col(0) << 1, 1, 0;
  const Points ordered = llec::detail::pick_columns<double>(points, llec::spatial_order(points));
  const llec::Vector<double> weights =
      (ordered.colwise().norm().array() > 1).select(1, 50 * Eigen::RowVectorXd::Ones(20000));
  const auto landmarks = llec::select_landmarks(ordered, weights, 200);
  CHECK((landmarks.points.colwise() - points.col(0)).colwise().norm().minCoeff() == 0);
  CHECK_THROWS_WITH(llec::select_landmarks(ordered, weights, 0), mentions("count is 0"));
}
