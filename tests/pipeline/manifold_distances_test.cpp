#include <algorithm>
#include <numeric>
#include <vector>

#include <support/catch.hpp>

#include "manifolds.hpp"

// Manifold clustering from distances alone.
namespace manifolds {
namespace {

/// City-block distances, with a column for each of `points`.
Points distances_to(const Points& known, const Points& points) {
  Points distances(known.cols(), points.cols());
  for (Index j = 0; j < points.cols(); ++j) {
    for (Index i = 0; i < known.cols(); ++i) {
      distances(i, j) = (known.col(i) - points.col(j)).lpNorm<1>();
    }
  }
  return distances;
}

/// The least `count` of each column, farthest first.
llec::DistanceGraph nearest_of(const Points& distances, int count) {
  const auto size = static_cast<int>(distances.cols());
  llec::DistanceGraph graph{{Eigen::VectorXi(size + 1), Eigen::VectorXi(size * count)},
                            llec::Vector<double>(size * count)};
  std::vector<int> order(static_cast<std::size_t>(distances.rows()));
  std::iota(order.begin(), order.end(), 0);
  int edge = graph.neighbors.offsets[0] = 0;
  for (int point = 0; point < size; ++point) {
    std::partial_sort(order.begin(), order.begin() + count, order.end(),
                      [&](int a, int b) { return distances(a, point) < distances(b, point); });
    for (auto other = order.rend() - count; other != order.rend(); ++other, ++edge) {
      graph.neighbors.indices[edge] = *other;
      graph.lengths[edge] = distances(*other, point);
    }
    graph.neighbors.offsets[point + 1] = edge;
  }
  return graph;
}

}  // namespace

TEST_CASE("a matrix of distances or a graph gives the moons, and labels new points") {
  const Points moons = point_sets::moons(400, 0.05, 1);
  const double scale = GENERATE(1e-150, 1e150);
  const Points distances = scale * distances_to(moons, moons);
  const Points others = scale * distances_to(moons, point_sets::moons(50, 0.05, 2));
  llec::Options options;
  options.manifold.landmarks = scale < 1 ? 4096 : 120;  // Fewer than the points: they form cells.
  const llec::Pipeline<double> pipeline(options);
  for (const llec::Result<double>& result :
       {pipeline.fit_distances(distances), pipeline.fit_graph(nearest_of(distances, 11))}) {
    CHECK(misplaced(result.labels, 2) == 0);
    CHECK(result.centers.cols() == 2);
    CHECK(result.predict(distances) == result.labels);
    CHECK(result.predict(others) == result.labels.head(50));
    CHECK(result.predict_with_confidence(nearest_of(others, 5)).labels == result.labels.head(50));
    CHECK_THROWS_WITH(result.predict(moons), mentions("distances.rows() is 2"));
  }
}

TEST_CASE("a cloud is one cluster by its distances too") {
  const Points cloud = point_sets::normal(GENERATE(2, 5), 150, 3);
  const llec::Pipeline<double> pipeline;
  CHECK(pipeline.fit_distances(distances_to(cloud, cloud)).labels.isZero());
  CHECK(pipeline.fit_graph(nearest_of(distances_to(cloud, cloud), 11)).labels.isZero());
}

TEST_CASE("the copies in a rounded cloud are no clusters, but a far pile is one") {
  const Points cloud = (1.5 * point_sets::normal(2, 600, GENERATE(6U, 7U))).array().round();
  const Points points = beside(cloud, Points::Constant(2, 30, 100));
  const auto result = llec::Pipeline<double>().fit_distances(distances_to(points, points));
  CHECK(result.centers.cols() == 2);
  CHECK(are_runs(result.labels, {600, 30}));
}

TEST_CASE("points at distance 0 are copies, and one without weight follows its neighbours") {
  const Points blobs = blob_grid(3, 2, 30, 20, 4);
  const Points twice = blobs.replicate(1, 2);
  llec::Vector<double> weights = llec::Vector<double>::Ones(180);
  weights.head(6).setZero();
  const auto result = llec::Pipeline<double>().fit_distances(distances_to(twice, twice), weights);
  CHECK(result.summary.distinct_points == 90);
  CHECK(misplaced(result.labels, 3) == 0);
  for (const Index size : {1, 5}) {
    CHECK(llec::Pipeline<double>().fit_distances(Points::Zero(size, size)).labels.isZero());
  }
}

TEST_CASE("bad distances are named") {
  const Points points = point_sets::normal(2, 20, 5);
  const Points distances = distances_to(points, points);
  const llec::Pipeline<double> pipeline;
  CHECK_THROWS_WITH(pipeline.fit_distances(points), mentions("equal distances.cols(), 20"));
  CHECK_THROWS_WITH(pipeline.fit_distances(-distances), mentions("must be at least 0"));
  CHECK_THROWS_WITH(pipeline.fit_distances(Points((-distances).array().exp())),
                    mentions("not similarities"));
  Points half = distances;
  for (Index j = 0; j < 20; ++j) half.col(j).head(j).setZero();
  CHECK_THROWS_WITH(pipeline.fit_distances(half), mentions("a distance that is left out"));
  CHECK_THROWS_WITH(pipeline.fit_graph(nearest_of(distances, 2)), mentions("more neighbours"));
  llec::DistanceGraph graph = nearest_of(distances, 4);
  CHECK_THROWS_WITH(fit_manifolds(points, 2).predict_with_confidence(graph),
                    mentions("only after a fit to distances"));
  graph.neighbors.indices[3] = 20;
  CHECK_THROWS_WITH(pipeline.fit_graph(graph), mentions("a neighbour is 20"));
  graph.lengths.resize(3);
  CHECK_THROWS_WITH(pipeline.fit_graph(graph), mentions("graph.lengths.size() is 3"));
  graph.neighbors.offsets[1] = 99;
  CHECK_THROWS_WITH(pipeline.fit_graph(graph), mentions("offsets must rise"));
}

}  // namespace manifolds
