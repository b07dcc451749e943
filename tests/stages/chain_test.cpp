// The public stages, chained by hand as docs/api.md shows, against the facade.
#include <llec/llec.hpp>
#include <support/catch.hpp>
#include <support/shapes.hpp>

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
  // With many copies; large enough to be thinned in parts; wide and flat, for principal axes.
  const Floats points =
      GENERATE(as<point_sets::Points>(), point_sets::quantized(3, 3000, 12, 1) * 977,
               point_sets::normal(2, 40000, 2) * 1e-9, point_sets::flat_blobs(1500, 9, 0.004, 3))
          .cast<float>();
  const llec::Vector<float> weights = point_sets::uniform(points.cols(), 1, 4).cast<float>() * 7;
  llec::Options options;
  options.clusters = 7;
  options.seed = 5;
  options.sampling.drawn_per_cluster = 0;  // The chain samples all the points.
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

TEST_CASE("the stages of manifold mode, chained, give exactly what fit gives") {
  const Floats points = point_sets::rings(3000, 3, 0.05, 1).cast<float>();
  const llec::Vector<float> weights = point_sets::uniform(3000, 1, 2).cast<float>() * 7;
  llec::Options options;
  options.mode = llec::Mode::manifold;
  options.manifold.landmarks = 900;

  const auto sample = llec::select_manifold_sample(points, weights, 0, options.manifold);
  const auto graph = llec::find_neighbors(sample.points, llec::with_outer_neighbors({}));
  const auto affinity = llec::manifold_affinity(sample.points, sample.weights, graph);
  const llec::Index many = llec::piece_count(sample, 50);
  const auto spectrum = llec::affinity_spectrum(affinity, 100);
  const Eigen::VectorXi pieces =
      llec::cut_into_pieces(llec::cluster_coordinates(spectrum, many), sample.weights, 2 * many);
  const llec::ClusterTree tree = llec::build_cluster_tree(sample, affinity, pieces);
  const llec::Index count = tree.best_count;
  const llec::Matrix<double> coordinates = llec::cluster_coordinates(spectrum, count);
  const llec::Labeling all = llec::label_points(sample, affinity, tree.cut(count), points, 4);

  const llec::Result<float> result = llec::Pipeline<float>(options).fit(points, weights);
  CHECK(count == 3);
  CHECK(tree.leaves == result.tree.leaves);
  CHECK(coordinates == result.summary.trace.coordinates);
  CHECK(all.labels == result.labels);
  CHECK(all.confidence == result.confidence);

  // The stages that `fit` does not run find the rings too.
  const Eigen::VectorXi merged = llec::merge_pieces(sample, affinity, pieces, 50);
  const llec::Segmentation lines = llec::fit_lines(coordinates, sample.weights, count);
  CHECK(merged == tree.cut(3));
  CHECK(llec::count_clusters(affinity, spectrum, sample.weights) == 3);
  CHECK(!llec::is_better_proved(sample, affinity, merged, lines.labels));
  CHECK(llec::vote_labels(sample.points, lines.labels, points, 4) == result.labels);

  // Halving a ring in place of parting two leaves a boundary without a valley.
  Eigen::VectorXi halved = merged;
  for (llec::Index i = 0; i < halved.size(); ++i) {
    halved[i] = merged[i] == 2 ? 1 + (sample.points(0, i) > 0) : 0;
  }
  CHECK(llec::is_better_proved(sample, affinity, merged, halved));
  CHECK_THROWS_WITH(llec::merge_pieces(sample, affinity, pieces, 0), mentions("most is 0"));
  CHECK_THROWS_WITH(llec::merge_pieces(sample, affinity, 2 * merged, 3), mentions("a label is 4"));
  CHECK_THROWS_WITH(llec::label_points(sample, affinity, merged.head(5), points, 4),
                    mentions("labels.size() is 5"));
}

TEST_CASE("an affinity's spectrum has the residuals and the trace that it must") {
  const llec::Index size = GENERATE(20, 150);
  const point_sets::Points points = point_sets::blobs(3, size, 5, 0.01, 3);
  const auto graph = llec::find_neighbors(points, llec::with_outer_neighbors({}));
  auto affinity = llec::manifold_affinity(points, llec::Vector<double>::Ones(size), graph);
  point_sets::Points laplacian = -affinity;
  const llec::Vector<double> scales = (-laplacian.rowwise().sum()).cwiseSqrt().cwiseInverse();
  laplacian = scales.asDiagonal() * laplacian * scales.asDiagonal();
  laplacian.diagonal().array() += 1;

  // All the pairs come from the dense solver, and the first few of the larger set from Lanczos.
  const llec::Eigenpairs all = llec::affinity_spectrum(affinity, size);
  const llec::Eigenpairs few = llec::affinity_spectrum(affinity, 8);
  CHECK(all.values.sum() == Approx(laplacian.trace()));
  CHECK((few.values - all.values.head(8)).norm() < 1e-9);
  CHECK((laplacian.lazyProduct(few.vectors) - few.vectors * few.values.asDiagonal()).norm() < 1e-6);
  CHECK(few.vectors.transpose().lazyProduct(few.vectors).isIdentity(1e-6));

  CHECK_THROWS_WITH(llec::cluster_coordinates(few, 9), mentions("clusters is 9"));
  CHECK_THROWS_WITH(llec::affinity_spectrum(affinity, 0), mentions("count is 0"));
  affinity.valuePtr()[0] += 1;
  CHECK_THROWS_WITH(llec::affinity_spectrum(affinity, 2), mentions("its mirror image"));
}

TEST_CASE("representatives keep a set's density, and take a heavy point once") {
  const Floats points = point_sets::uniform(1, 10000, 4).array().square().cast<float>();
  llec::Vector<float> weights = llec::Vector<float>::Ones(10000);
  weights[0] = 9999;
  const auto sample = llec::select_representatives(points, weights, 101);
  REQUIRE(sample.points.cols() == 101);
  llec::Index heavy = 0;
  CHECK(sample.weights.maxCoeff(&heavy) == Approx(0.5));
  CHECK(sample.points(0, heavy) == points(0, 0));
  CHECK(std::abs((sample.points.array() < 0.25F).count() - 50) <= 3);
}
