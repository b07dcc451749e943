// The public stages, chained by hand as docs/api.md shows, against the facade.
#include <llec/llec.hpp>
#include <support/catch.hpp>
#include <support/point_sets.hpp>

namespace {

using Floats = llec::Matrix<float>;

struct Chained {
  Floats centers;
  Eigen::VectorXi labels;
  Floats coordinates;
  bool in_principal_axes;
};

Chained chain_stages(const Floats& points, const llec::Vector<float>& weights,
                     const llec::Options& options) {
  const int count = options.clusters;
  const auto sample = llec::sample_points(points, weights, count, options.sampling);
  const Floats& landmarks = sample.landmarks.points;

  const auto graph = llec::find_neighbors(landmarks, options.embedding);
  const auto w = llec::reconstruction_weights(landmarks, graph, options.embedding);
  const auto embedded =
      llec::embedding_coordinates(landmarks, w, options.embedding, llec::EmbeddingPurpose::seeding);
  const auto subspaces = llec::segment_for_count(embedded.coordinates, landmarks, count,
                                                 options.segmentation, options.seed);

  llec::Centers centers{llec::subspace_means(subspaces, landmarks, sample.landmarks.weights)};
  llec::Random random(options.seed);
  llec::PreparedPoints<float> coarse(sample.coarse.points, sample.coarse.weights);
  centers = llec::resize_centers(coarse, centers, count, random);
  centers = llec::swap_centers(coarse, centers, options.refinement, random);

  centers.positions = sample.lift(centers.positions);
  llec::PreparedPoints<float> all(points, sample.columns, sample.weights);
  centers = llec::polish_centers(all, centers, options.refinement).centers;
  Eigen::VectorXi labels = sample.place_of;
  for (int& label : labels) label = all.labels()[label];
  return {centers.positions.cast<float>(), labels, embedded.coordinates, sample.axes.size() > 0};
}

}  // namespace

TEST_CASE("the public stages, chained, give exactly what fit gives") {
  // With many copies; large enough to be thinned in parts; wide enough for principal axes.
  const Floats points =
      GENERATE(as<point_sets::Points>(), point_sets::quantized(3, 3000, 12, 1) * 977,
               point_sets::normal(2, 40000, 2) * 1e-9, point_sets::blobs(80, 1500, 9, 0.004, 3))
          .cast<float>();
  const llec::Vector<float> weights = point_sets::uniform(points.cols(), 1, 4).cast<float>() * 7;
  llec::Options options;
  options.clusters = 7;
  options.seed = 5;
  const Chained chained = chain_stages(points, weights, options);
  const llec::Result<float> result = llec::Pipeline<float>(options).fit(points, weights);
  CHECK(chained.in_principal_axes == (points.rows() == 80));
  CHECK(chained.coordinates.cast<double>() == result.summary.trace.coordinates);
  CHECK(chained.centers == result.centers);
  CHECK(chained.labels == result.labels);
}

TEST_CASE("the stages name what is wrong with what they are handed") {
  const Floats points = point_sets::uniform(3, 20, 1).cast<float>();
  const llec::Vector<float> weights = llec::Vector<float>::Ones(20);
  auto w = llec::reconstruction_weights(points, llec::find_neighbors(points));
  w.valuePtr()[0] += 1;
  CHECK_THROWS_WITH(llec::embedding_coordinates(points, w), mentions("row 0 of weights sums to 2"));

  const llec::Segmentation unlabelled{Eigen::VectorXi::Ones(20), {llec::Subspace{}}};
  CHECK_THROWS_WITH(llec::subspace_means(unlabelled, points, weights), mentions("a label is 1"));
  CHECK_THROWS_WITH(llec::PreparedPoints<float>(points, Eigen::VectorXi::Constant(20, 20), weights),
                    mentions("a listed column is 20"));

  llec::PreparedPoints<float> prepared(points, weights);
  llec::Random random(0);
  const llec::Matrix<double> three = points.leftCols(3).cast<double>();
  CHECK_THROWS_WITH(llec::resize_centers(prepared, {three, 2}, 1, random), mentions("count is 1"));
  CHECK_THROWS_WITH(llec::polish_centers(prepared, {three, 4}), mentions("centers.pinned is 4"));
  CHECK_THROWS_WITH(llec::polish_centers(prepared, {three * 1e20}), mentions("below 1e15"));
}
