#include <set>

#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/shapes.hpp>

#include "manifolds.hpp"

namespace manifolds {

TEMPLATE_TEST_CASE("manifold mode parts moons and rings, and finds their number", "", float,
                   double) {
  const auto [shape, count] = GENERATE(std::pair(point_sets::moons(500, 0.06, 1), 2),
                                       std::pair(point_sets::rings(2400, 3, 0.07, 2), 3));
  const llec::Matrix<TestType> points = shape.template cast<TestType>();
  const auto result = llec::Pipeline<TestType>(manifold_options(count)).fit(points);
  CHECK(misplaced(result.labels, count) == 0);
  CHECK(result.predict(points) == result.labels);
  CHECK(llec::Pipeline<TestType>(manifold_options(0)).fit(points).labels == result.labels);

  llec::Options by_centers;
  by_centers.clusters = count;
  CHECK(misplaced(llec::Pipeline<TestType>(by_centers).fit(points).labels, count) > 100);
}

TEST_CASE("manifold mode's variants part moons too, at any scale") {
  llec::Options options = manifold_options(2);
  options.manifold.links = GENERATE(llec::Links::reconstruction, llec::Links::equal);
  options.manifold.reading = GENERATE(llec::Reading::lbg, llec::Reading::peeling);
  const Points points = point_sets::moons(300, 0.05, 3) * GENERATE(1e-150, 1e150);
  CHECK(misplaced(llec::Pipeline<double>(options).fit(points).labels, 2) == 0);
}

TEST_CASE("each cluster lies along a line through the origin, and its centre is its mean") {
  const Points points = point_sets::rings(600, 2, 0.05, 4);
  const llec::Result<double> result = fit_manifolds(points, 2);
  const llec::Trace& trace = result.summary.trace;
  double least_cosine = 1;
  for (Index i = 0; i < trace.coordinates.cols(); ++i) {
    const auto line = static_cast<std::size_t>(trace.segmentation.labels[i]);
    least_cosine = std::min(least_cosine, trace.coordinates.col(i).normalized().dot(
                                              trace.segmentation.subspaces[line].basis.col(0)));
  }
  CHECK(least_cosine > 0.99);
  Eigen::Vector2d mean = Eigen::Vector2d::Zero();
  for (Index i = 0; i < 600; i += 2) mean += points.col(i) / 300;
  CHECK((result.centers.col(result.labels[0]) - mean).norm() < 1e-12);
  CHECK(result.distortion == Approx((1 + 4) / 2.0).epsilon(0.02));
}

TEST_CASE("landmarks stand for a large set, on any threads, and new points follow them") {
  const Points points = point_sets::moons(20000, 0.06, 5);
  llec::Options options = manifold_options(2);
  options.manifold.landmarks = 700;
  options.threads = 1;
  const llec::Result<double> result = llec::Pipeline<double>(options).fit(points);
  CHECK(result.summary.landmarks == 700);
  CHECK(result.summary.distinct_points == 20000);
  CHECK(misplaced(result.labels, 2) <= 2);
  const Eigen::VectorXi others = result.predict(point_sets::moons(400, 0.06, 6));
  CHECK(misplaced(others, 2) == 0);
  CHECK(others[0] == result.labels[0]);
  CHECK_THROWS_WITH(result.predict(Points::Zero(3, 1)), mentions("has 3 rows"));
  options.threads = 3;
  CHECK(llec::Pipeline<double>(options).fit(points).labels == result.labels);
}

TEST_CASE("in manifold mode a weight acts as copies, and a light bridge joins nothing") {
  const Points moons = point_sets::moons(300, 0.05, 7);
  Points bridge = Points::Ones(2, 150);
  bridge.row(1) = Eigen::RowVectorXd::LinSpaced(150, -0.5, 0);
  const Points points = beside(moons, bridge);
  llec::Vector<double> weights = llec::Vector<double>::Constant(450, GENERATE(0.0, 1e-5));
  weights.head(300).setOnes();
  const llec::Pipeline<double> pipeline(manifold_options(2));
  CHECK(misplaced(pipeline.fit(points, weights).labels.head(300), 2) <= 3);

  weights.head(100).setConstant(2);
  CHECK(pipeline.fit(beside(moons, moons.leftCols(100))).summary.trace.coordinates ==
        pipeline.fit(moons, weights.head(300)).summary.trace.coordinates);
}

TEST_CASE("outliers, alone or in pairs, take no cluster from blobs that touch") {
  Points blobs = point_sets::normal(2, 600, 8);
  for (Index i = 0; i < 600; i += 2) blobs(0, i) += 6;
  Points outliers(2, 4);
  outliers << 1e9, -40, 3, 3.1, 0, 25, 90, 90;
  CHECK(misplaced(fit_manifolds(beside(blobs, outliers), 2).labels.head(600), 2) <= 6);
}

TEST_CASE("of more components than clusters, the nearest stay together") {
  Points points = point_sets::normal(2, 12 * 30, 9) * 0.05;
  for (Index i = 0; i < points.cols(); ++i) {
    points.col(i) += Eigen::Vector2d(10 * (i % 3), i % 12 / 3);
  }
  CHECK(misplaced(fit_manifolds(points, 3).labels, 3) == 0);
  CHECK(misplaced(fit_manifolds(points, 0).labels, 12) == 0);
  llec::Options few = manifold_options(0);
  few.manifold.most_clusters = 3;
  CHECK(misplaced(llec::Pipeline<double>(few).fit(points).labels, 3) == 0);
}

TEST_CASE("manifold mode finds one cluster in one blob, and many in many dimensions") {
  CHECK(fit_manifolds(point_sets::normal(5, 500, 10), 0).centers.cols() == 1);
  CHECK(misplaced(fit_manifolds(point_sets::blobs(60, 400, 8, 0.1, 11), 0).labels, 8) == 0);
}

TEST_CASE("manifold mode compares directions under the spectral angle") {
  Points points = Points::Constant(3, 400, 4);
  points.topRows(2) = point_sets::moons(400, 0.05, 12);
  points *= (point_sets::uniform(400, 1, 13).array() + 0.01).matrix().asDiagonal();
  llec::Options options = manifold_options(2);
  options.metric = llec::Metric::spectral_angle;
  const auto result = llec::Pipeline<double>(options).fit(beside(points, Points::Zero(3, 1)));
  CHECK(misplaced(result.labels.head(400), 2) == 0);
  CHECK(result.predict(points * 1000) == result.labels.head(400));
  CHECK(result.centers.col(0).norm() == Approx(1));
}

TEST_CASE("manifold mode gives as many clusters as few distinct points allow") {
  const int distinct = GENERATE(1, 2, 3, 7, 45);
  const int clusters = GENERATE(1, 2, 7);
  const Points points = point_sets::lattice(7).leftCols(distinct).replicate(1, 3);
  const llec::Result<double> result = fit_manifolds(points, clusters);
  const std::set<int> used(result.labels.begin(), result.labels.end());
  CHECK(static_cast<int>(used.size()) == std::min(distinct, clusters));
  CHECK(result.centers.cols() == std::min(distinct, clusters));
  CHECK(result.labels.head(distinct) == result.labels.tail(distinct));
  if (distinct <= 3) CHECK(fit_manifolds(points, 0).centers.cols() == 1);
}

TEST_CASE("manifold mode runs stages of your own") {
  const Points points = point_sets::moons(200, 0.05, 14);
  const auto splits_at_zero = [&](const llec::Options& options) {
    const Eigen::VectorXi labels = llec::Pipeline<double>(options).fit(points).labels;
    return ((labels.array() == labels[0]).transpose() == (points.row(1).array() * points(1, 0) > 0))
        .all();
  };
  llec::Options options = manifold_options(2);
  options.stages.neighbors = [](const auto& landmarks, const auto& embedding, const auto&) {
    CHECK(embedding.neighbors == 10);
    const auto count = static_cast<int>(landmarks.cols());
    llec::NeighborGraph stars{Eigen::VectorXi::LinSpaced(count + 1, 0, count),
                              Eigen::VectorXi(count)};
    for (int i = 0; i < count; ++i) {
      int& hub = stars.indices[i] = 0;
      while (hub == i || landmarks(1, hub) * landmarks(1, i) < 0) ++hub;
    }
    return stars;
  };
  CHECK(splits_at_zero(options));

  options.stages = {};
  options.stages.embedding = [](const auto& landmarks, const auto&, const auto&) {
    return Points(landmarks.bottomRows(1));
  };
  CHECK(splits_at_zero(options));
  options.clusters = 0;
  CHECK_THROWS_WITH(options.validate(), mentions("stages.embedding"));
  options.stages.segmentation = [](const auto& coordinates, const auto&, auto, const auto&) {
    return Eigen::VectorXi((coordinates.array() > 0).transpose().template cast<int>());
  };
  CHECK(splits_at_zero(options));
}

TEST_CASE("manifold mode names the options that it cannot follow, and can be cancelled") {
  llec::Options options = manifold_options(513);
  CHECK_THROWS_WITH(options.validate(), mentions("clusters is 513"));
  options.clusters = 2;
  options.start = llec::Start::splitting;
  CHECK_THROWS_WITH(options.validate(), mentions("be llec in manifold mode"));
  options.procedure = llec::Procedure::paper;
  CHECK_THROWS_WITH(options.validate(), mentions("procedure is paper"));
  options.manifold.landmarks = 0;
  CHECK_THROWS_WITH(options.validate(), mentions("manifold.landmarks is 0"));

  options = manifold_options(2);
  const llec::Stage stage = GENERATE(llec::Stage::neighbors, llec::Stage::eigensolve);
  options.progress = [stage](const llec::Progress& progress) { return progress.stage != stage; };
  CHECK_THROWS_AS(llec::Pipeline<double>(options).fit(point_sets::moons(100, 0.05, 15)),
                  llec::Cancelled);
}

}  // namespace manifolds
