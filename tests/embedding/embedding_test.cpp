// The one file of this folder that compiles the eigensolvers.
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include <llec/embedding/locally_linear.hpp>
#include <llec/pipeline.hpp>

#include <support/catch.hpp>
#include <support/instruction_sets.hpp>
#include <support/point_sets.hpp>

namespace {

using llec::Index;
using point_sets::Points;
using DenseSolver = Eigen::SelfAdjointEigenSolver<Points>;

template <class Scalar>
llec::Embedding<Scalar> embed(const llec::MatrixRef<Scalar>& points,
                              const llec::EmbeddingOptions& embedding, bool by_angle = false,
                              int threads = 0, llec::Options options = {}) {
  options.embedding = embedding;
  options.metric = by_angle ? llec::Metric::spectral_angle : llec::Metric::euclidean;
  options.threads = threads;
  return llec::Pipeline<Scalar>(options).embed(points);
}

Eigen::SparseMatrix<double, Eigen::RowMajor> weights_of(const Points& points, int k = 4) {
  return llec::reconstruction_weights(points, llec::find_neighbors(points, {k}));
}

/// M + lambda T by dense arithmetic.
Points dense_matrix(const Points& points, const llec::EmbeddingOptions& options) {
  const Index size = points.cols();
  const Points residual =
      Points::Identity(size, size) - Points(weights_of(points, options.neighbors));
  Points matrix = residual.transpose() * residual;
  for (Index i = options.coupling == llec::Coupling::cycle ? 0 : 1; i < size; ++i) {
    const Index j = (i + size - 1) % size;
    for (const Index a : {i, j}) {
      for (const Index b : {i, j}) matrix(a, b) += options.perturbation * (a == b ? 1 : -1);
    }
  }
  return matrix;
}

/// The eigenvalues match, and the vectors are orthonormal and lie in the matching eigenspaces.
void check_against_dense(const Points& matrix, const llec::Vector<double>& values,
                         const Points& vectors) {
  const DenseSolver dense(matrix);
  for (Index j = 0; j < values.size(); ++j) {
    const double expected = dense.eigenvalues()[j + 1];
    CHECK(values[j] == Approx(expected).epsilon(1e-6).margin(3e-14));
    double captured = 0;
    for (Index i = 0; i < matrix.cols(); ++i) {
      if (std::abs(dense.eigenvalues()[i] - expected) > 1e-3 * expected + 1e-12) continue;
      captured += std::pow(dense.eigenvectors().col(i).dot(vectors.col(j)), 2);
    }
    CHECK(captured == Approx(1).epsilon(1e-3));
    CHECK(std::abs(vectors.col(j).sum()) < 1e-4);
    for (Index i = 0; i < j; ++i) CHECK(std::abs(vectors.col(i).dot(vectors.col(j))) < 1e-5);
  }
}

/// Copies of one small cloud, one after another: on a cycle, the eigenvalues come in equal pairs.
Points identical_islands(Index islands) {
  Points points = point_sets::quantized(3, 6, 100, 1).replicate(1, islands);
  for (Index i = 0; i < islands; ++i)
    points.middleCols(6 * i, 6).array() += 1000.0 * static_cast<double>(i);
  return points;
}

void check_standardized(const Points& coordinates, Index used_rows) {
  REQUIRE(coordinates.allFinite());
  for (Index j = 0; j < coordinates.rows(); ++j) {
    CHECK(std::abs(coordinates.row(j).mean()) < 1e-5);
    CHECK(coordinates.row(j).cwiseAbs2().mean() == Approx(j < used_rows ? 1 : 0).margin(1e-5));
  }
}

double unrolling(const Points& coordinates, const point_sets::SwissRoll& roll) {
  return std::abs(point_sets::rank_correlation(coordinates.row(0).transpose(), roll.angle));
}

llec::EmbeddingOptions modified(int neighbors, double radius = 0) {
  llec::EmbeddingOptions options{neighbors, radius};
  options.method = llec::EmbeddingMethod::modified;
  return options;
}

/// The cost matrix of modified LLE as Zhang and Wang give it, reflections and all.
Points dense_modified_matrix(const Points& points, const llec::EmbeddingOptions& options) {
  const llec::NeighborGraph graph = llec::find_neighbors(points, options);
  const auto gram = [&](Index i) {
    const Points offsets =
        llec::detail::pick_columns<double>(points, graph.of(i)).colwise() - points.col(i);
    return Points(offsets.transpose() * offsets);
  };
  const auto ratio = [](const DenseSolver& local, Index s) {
    const double low = local.eigenvalues().head(s).sum();
    return low / (local.eigenvalues().sum() - low);
  };
  std::vector<double> ratios;
  for (Index i = 0; i < points.cols(); ++i) {
    ratios.push_back(ratio(DenseSolver(gram(i)), graph.of(i).size() - options.dimensions));
  }
  std::sort(ratios.begin(), ratios.end());
  Points matrix = options.perturbation * Points(llec::coupling_laplacian(points.cols()));
  for (Index i = 0; i < points.cols(); ++i) {
    const Index k = graph.of(i).size();
    const DenseSolver local(gram(i));
    Index s = k - options.dimensions;
    while (s > 1 && ratio(local, s) >= ratios[ratios.size() / 2]) --s;
    const Points v = local.eigenvectors().leftCols(s);
    Points w =
        (gram(i) + 1e-3 * gram(i).trace() * Points::Identity(k, k)).llt().solve(Points::Ones(k, 1));
    w /= w.sum();
    const Points sums = v.colwise().sum();
    const double alpha = sums.norm() / std::sqrt(s);
    Points h = alpha - sums.array();
    h *= h.norm() > 1e-12 ? 1 / h.norm() : 0;
    const Points multiple = (1 - alpha) * w.replicate(1, s) + v - 2 * v * h.transpose() * h;
    Points spread = Points::Zero(points.cols(), s);
    for (Index j = 0; j < k; ++j) spread.row(graph.of(i)[j]) = multiple.row(j);
    spread.row(i).setConstant(-1);
    matrix += spread * spread.transpose();
  }
  return matrix;
}

/// The least R^2 of a row of `truth` as an affine function of `coordinates`.
double explained(Points coordinates, Points truth) {
  for (Points* rows : {&coordinates, &truth}) rows->colwise() -= rows->rowwise().mean().eval();
  const Points gram = coordinates * coordinates.transpose();
  const Points fitted = gram.llt().solve(coordinates * truth.transpose()).transpose() * coordinates;
  return (fitted.rowwise().squaredNorm().array() / truth.rowwise().squaredNorm().array())
      .minCoeff();
}

/// The length along the roll, nearly, and the height.
Points unrolled(const point_sets::SwissRoll& roll) {
  Points flat = roll.points.topRows(2);
  flat.row(0) = roll.angle.cwiseAbs2();
  return flat;
}

}  // namespace

TEMPLATE_TEST_CASE("the embedding equals a dense solver's", "", float, double) {
  const Points points =
      GENERATE(point_sets::quantized(3, 12, 99, 1), point_sets::quantized(3, 150, 6, 2),
               point_sets::quantized(40, 150, 9, 3), identical_islands(20), point_sets::lattice(10),
               Points((point_sets::blobs(3, 160, 20, 0.004, 4) * 4096).array().round()));
  llec::EmbeddingOptions options;
  options.dimensions = 4;
  options.coupling = GENERATE(llec::Coupling::cycle, llec::Coupling::path);
  const auto embedding =
      llec::locally_linear_embedding(llec::Matrix<TestType>(points.cast<TestType>()), options);
  const Points coordinates = embedding.coordinates.template cast<double>();
  check_against_dense(dense_matrix(points, options), embedding.eigenvalues,
                      coordinates.transpose() / std::sqrt(points.cols()));
}

TEST_CASE("the co-rank is above one before the perturbation and one after it") {
  const Points points = GENERATE(identical_islands(9), point_sets::blobs(3, 120, 12, 0.002, 5));
  const int corank = llec::corank(llec::find_neighbors(points));
  const Eigen::SparseMatrix<double> m = llec::cost_matrix(weights_of(points));
  const Eigen::SparseMatrix<double> perturbed = m + 1e-9 * llec::coupling_laplacian(points.cols());
  CHECK((Points(perturbed) - dense_matrix(points, {})).norm() < 1e-12);
  CHECK(corank > 1);
  CHECK((DenseSolver(Points(m)).eigenvalues().array() < 1e-13).count() == corank);
  CHECK((DenseSolver(Points(perturbed)).eigenvalues().array() < 1e-13).count() == 1);
  CHECK(llec::locally_linear_embedding(points).corank == corank);
  CHECK(embed<double>(points, {}).eigenvalues[0] > 1e-13);
}

TEST_CASE("every copy of a repeated eigenvalue is found") {
  const Eigen::SparseMatrix<double> matrix =
      GENERATE(llec::coupling_laplacian(90), llec::cost_matrix(weights_of(identical_islands(4))),
               llec::cost_matrix(weights_of(identical_islands(15))));
  const llec::Eigenpairs pairs = llec::smallest_eigenpairs(matrix, 7);
  check_against_dense(matrix, pairs.values, pairs.vectors);
}

TEST_CASE("a matrix with few distinct eigenvalues gets the right ones") {
  // Each corner of a simplex is the mean of the others, so M is (n / (n - 1))^2 (I - 11'/n).
  const int size = GENERATE(41, 64, 100, 150);
  const auto simplex = embed<double>(Points::Identity(size, size), {size - 1});
  for (const double value : simplex.eigenvalues) {
    CHECK(value == Approx(std::pow(size / (size - 1.0), 2)).epsilon(1e-7));
  }

  // The Laplacians of complete graphs of two and three parts. Two eigenvalues lie close.
  for (const int parts : {2, 3}) {
    Points laplacian(size, size);
    for (Index i = 0; i < laplacian.size(); ++i)
      laplacian(i) = i / size % parts != i % size % parts ? -1 : 0;
    laplacian.diagonal() -= laplacian.rowwise().sum();
    const llec::Eigenpairs pairs =
        llec::smallest_eigenpairs(Eigen::SparseMatrix<double>(laplacian.sparseView()), 2);
    check_against_dense(laplacian, pairs.values, pairs.vectors);
  }
}

TEST_CASE("the small dense solver equals Eigen's") {
  const Index size = GENERATE(1, 2, 3, 30);
  const Points root = point_sets::normal(size, GENERATE(1, 40), 1);
  for (const Points& matrix :
       {Points(root * root.transpose()), Points(root * root.transpose() * 1e-200),
        Points(Points::Identity(size, size)), Points(Points::Zero(size, size))}) {
    const auto pairs = llec::detail::symmetric_eigenpairs(matrix.triangularView<Eigen::Lower>());
    const double allowed = 1e-13 * matrix.cwiseAbs().sum();
    CHECK((pairs.values - DenseSolver(matrix).eigenvalues()).cwiseAbs().maxCoeff() <= allowed);
    CHECK((matrix * pairs.vectors - pairs.vectors * pairs.values.asDiagonal())
              .cwiseAbs()
              .maxCoeff() <= allowed);
    CHECK((pairs.vectors.transpose() * pairs.vectors).isIdentity(1e-12));
  }
}

TEST_CASE("the sparse factor solves systems with wide supernodes") {
  const auto matrix = llec::cost_matrix(weights_of(point_sets::uniform(8, 500, 6), 9));
  const llec::detail::SparseCholesky<> factor(
      matrix, llec::detail::PatternBuilder<>::analyze(matrix), 0.01, {});
  const llec::Vector<double> expected = point_sets::normal(500, 1, 7);
  llec::Vector<double> x = matrix * expected + 0.01 * expected;
  factor.solve(x.data());
  CHECK((x - expected).norm() < 1e-9);
}

TEST_CASE("iterating with the factor of M alone equals a dense solver") {
  const Points points = GENERATE(identical_islands(25), point_sets::blobs(3, 200, 17, 0.01, 8));
  const auto weights = weights_of(points);
  const auto m = llec::cost_matrix(weights);
  const llec::detail::SparseCholesky<> factor(m, llec::detail::PatternBuilder<>::analyze(m), 1e-9,
                                              {});
  const auto root = llec::detail::residual_matrix(
      weights, llec::detail::consecutive_links(points.cols(), llec::Coupling::cycle), 1e-9);
  const llec::Eigenpairs pairs = llec::detail::lobpcg(root, factor, 2, {1}).value();
  check_against_dense(dense_matrix(points, {}), pairs.values, pairs.vectors);
  CHECK(pairs.vectors == llec::detail::lobpcg(root, factor, 2, {3}).value().vectors);
}

TEST_CASE("a Swiss roll is unrolled, and new points land beside their neighbours") {
  const auto roll = point_sets::swiss_roll(2200, 1);
  const auto others = point_sets::swiss_roll(200, 2);
  const auto place = [](const Points& points, int variant) -> Points {
    return variant == 0   ? points
           : variant == 1 ? Points(points * 1e-200)
                          : Points(points.array() + 1e6);
  };
  const int variant = GENERATE(0, 1, 2);
  const auto embedding = embed<double>(place(roll.points, variant), {12}, false, 3);
  CHECK(unrolling(embedding.coordinates, roll) > 0.97);
  const Points placed = embedding.transform(place(others.points, variant));
  for (Index i = 0; i < placed.cols(); ++i) {
    Index nearest = 0;
    (roll.points.colwise() - others.points.col(i)).colwise().squaredNorm().minCoeff(&nearest);
    CHECK((placed.col(i) - embedding.coordinates.col(nearest)).norm() < 0.3);
  }
  if (variant == 0) {
    CHECK(embedding.coordinates == embed<double>(roll.points, {12}, false, 1).coordinates);
  }
}

TEST_CASE("an island of outliers does not spoil the roll") {
  const auto roll = point_sets::swiss_roll(1500, 3);
  Points points(3, 1520);
  points << roll.points, point_sets::uniform(3, 20, 4).array() + 100;
  llec::EmbeddingOptions options{12};
  const auto embedding = embed<double>(points, options);
  CHECK(embedding.corank == 2);
  CHECK(std::max(unrolling(embedding.coordinates.topLeftCorner(1, 1500), roll),
                 unrolling(embedding.coordinates.bottomLeftCorner(1, 1500), roll)) > 0.97);
}

TEMPLATE_TEST_CASE("copies share coordinates, and transform returns them", "", float, double) {
  const Index dimension = GENERATE(3, 20);
  const llec::Matrix<TestType> points =
      point_sets::quantized(dimension, 100, 4, 9).cast<TestType>().replicate(1, 2);
  const bool unit_length = GENERATE(false, true);
  const llec::EmbeddingOptions options{4, GENERATE(0.0, 1.5)};
  const auto embedding = embed<TestType>(points, options, unit_length);
  check_standardized(embedding.coordinates.template cast<double>(), 2);
  CHECK(embedding.coordinates.leftCols(100) == embedding.coordinates.rightCols(100));
  CHECK(embedding.transform(points) == embedding.coordinates);
  const llec::Matrix<TestType> brighter = points * 64;
  CHECK(embedding.transform(brighter).allFinite());
  CHECK((embedding.transform(brighter) == embedding.coordinates) == unit_length);
  const auto literal = embed<TestType>(points, options, unit_length, 0, llec::Options::paper());
  CHECK(literal.transform(points).col(100) == literal.coordinates.col(0));
}

TEST_CASE("degenerate data gives finite, standardized coordinates") {
  Points outlier = Points::Zero(3, 300);
  outlier.col(5).setConstant(9);
  const Points grey = point_sets::quantized(1, 400, 256, 1).replicate(3, 1);
  const Points line = Eigen::RowVectorXd::LinSpaced(300, 0, 299);
  const auto data = GENERATE_COPY(
      std::pair(Points(Points::Ones(3, 1)), 0), std::pair(Points(Points::Ones(3, 90)), 0),
      std::pair(point_sets::uniform(3, 2, 1), 1), std::pair(point_sets::uniform(3, 3, 1), 2),
      std::pair(point_sets::quantized(1, 300, 2, 1), 1),
      std::pair(point_sets::quantized(1, 300, 3, 1), 2), std::pair(outlier, 1), std::pair(grey, 2),
      std::pair(line, 2), std::pair(point_sets::lattice(16), 2),
      std::pair(Points(Points::Identity(60, 60)), 2), std::pair(Points(grey * 1e300), 2));
  llec::EmbeddingOptions options{GENERATE(1, 4), GENERATE(0.0, 1e-9)};
  options.perturbation = GENERATE(1e-9, 0.0);
  CAPTURE(data.first.rows(), data.first.cols(), options.neighbors, options.radius,
          options.perturbation);
  const auto weights =
      llec::reconstruction_weights(data.first, llec::find_neighbors(data.first, options), options);
  check_standardized(
      llec::embedding_coordinates(data.first, weights, options, llec::EmbeddingPurpose::seeding)
          .coordinates,
      data.second);
  check_standardized(llec::locally_linear_embedding(data.first, options).coordinates, data.second);
  check_standardized(embed<double>(data.first, options).coordinates, data.second);
  options.method = llec::EmbeddingMethod::modified;
  options.neighbors += 2;
  check_standardized(llec::locally_linear_embedding(data.first, options).coordinates, data.second);
  check_standardized(embed<double>(data.first, options).coordinates, data.second);
}

TEST_CASE("the embedding reports each stage and can be cancelled in it") {
  const Points points = point_sets::uniform(3, 100, 1);
  const auto stage =
      GENERATE(llec::Stage::neighbors, llec::Stage::weights, llec::Stage::eigensolve);
  const auto stop = [&](const llec::Progress& at) {
    return at.stage != stage || at.fraction < 0.5;
  };
  CHECK_THROWS_AS(llec::locally_linear_embedding(points, {}, {1, stop}), llec::Cancelled);
}

TEST_CASE("the embedding names what is wrong with its input") {
  Points points = point_sets::uniform(3, 9, 1);
  CHECK_THROWS_WITH(llec::locally_linear_embedding(points).transform(Points(points.topRows(2))),
                    mentions("has 2 rows"));
  CHECK_THROWS_WITH(llec::Embedding<double>().transform(points), mentions("needs an embedding"));
  points(2, 1) = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_WITH(llec::locally_linear_embedding(points), mentions("points(2, 1) is NaN"));
  CHECK_THROWS_WITH(embed<double>(points, {}, true), mentions("points(2, 1) is NaN"));

  Eigen::SparseMatrix<double> matrix = llec::coupling_laplacian(GENERATE(9, 90));
  CHECK_THROWS_WITH(llec::smallest_eigenpairs(matrix, 90), mentions("count is 90"));
  matrix *= -1;
  CHECK_THROWS_WITH(llec::smallest_eigenpairs(matrix, 1), mentions("not positive semidefinite"));
  matrix.coeffRef(0, 0) = 5;
  CHECK_THROWS_WITH(llec::smallest_eigenpairs(matrix, 1), mentions("row sums"));
  matrix.coeffRef(0, 1) = 5;
  CHECK_THROWS_WITH(llec::smallest_eigenpairs(matrix, 1), mentions("matrix - matrix'"));
}

TEST_CASE("the iteration without a factor equals a dense solver, or gives up") {
  const bool in_islands = GENERATE(false, true);
  const Points points = in_islands ? identical_islands(20) : point_sets::normal(20, 250, 1);
  llec::EmbeddingOptions options{4};
  options.perturbation = in_islands ? 1 : 0;
  const int count = GENERATE(2, 7);
  const llec::detail::SparseRows root = llec::detail::residual_matrix(
      weights_of(points), llec::detail::consecutive_links(points.cols(), options.coupling),
      options.perturbation);
  const llec::Execution execution;
  const auto pairs = llec::detail::ChebyshevIteration<>(root, count, execution).solve(1e5);
  REQUIRE(pairs);
  check_against_dense(dense_matrix(points, options), pairs->values, pairs->vectors);
  CHECK(!llec::detail::ChebyshevIteration<>(root, count, execution).solve(10));
}

TEST_CASE("wide noise is embedded without a factor, and new points are placed in it") {
  const Points points = point_sets::normal(24, 4900, 2);
  const auto weights = weights_of(points, 6);
  const auto root = llec::detail::residual_matrix(weights, {}, 0);
  const llec::Execution execution;
  llec::detail::FactorFreeSolver<> solver(weights, root, 2, execution);
  REQUIRE(solver.beats_factor());
  REQUIRE((solver.by_few_polynomials() || solver.by_many_polynomials()));

  const llec::Embedding<double> embedding = embed<double>(points, {6});
  for (Index j = 0; j < 2; ++j) {
    const llec::Vector<double> y = embedding.coordinates.row(j) / 70;
    const llec::Vector<double> image = root.transpose() * (root * y);
    CHECK((image - embedding.eigenvalues[j] * y).norm() < 1e-6);
  }
  CHECK(embedding.transform(points.leftCols(300)) == embedding.coordinates.leftCols(300));
}

TEST_CASE("a factor that would take hours is refused with its size and the way out") {
  llec::detail::FactorPattern pattern;
  pattern.entries = Index{5} << 30;
  CHECK_THROWS_WITH(llec::detail::check_affordable(pattern),
                    mentions("40 GB") && mentions("embed a sample"));
}

TEST_CASE("the modified method equals its dense formula") {
  const Points points =
      GENERATE(point_sets::uniform(3, 20, 1), point_sets::uniform(3, 150, 2),
               point_sets::normal(40, 120, 3), point_sets::blobs(4, 150, 5, 0.01, 4));
  const double radius = GENERATE(0.0, 0.9);
  const llec::EmbeddingOptions options = modified(GENERATE(3, 9), points.rows() == 3 ? radius : 0);
  CAPTURE(points.rows(), points.cols(), options.neighbors, options.radius);
  const auto embedding = llec::locally_linear_embedding(points, options);
  check_against_dense(dense_modified_matrix(points, options), embedding.eigenvalues,
                      embedding.coordinates.transpose() / std::sqrt(points.cols()));
}

TEMPLATE_TEST_CASE("the modified method keeps the shape of a roll", "", float, double) {
  const auto roll = point_sets::swiss_roll(1500, 1);
  const auto others = point_sets::swiss_roll(200, 2);
  // Each coordinate many times over: the same shape in more dimensions.
  const Index copies = GENERATE(1, 30);
  const double radius = GENERATE(0.0, 3.0) * std::sqrt(copies);
  // A ball that leaves no point alone spans much of the inner turn's bend.
  const double least = radius > 0 ? 0.97 : 0.995;
  const llec::Matrix<TestType> points = roll.points.replicate(copies, 1).cast<TestType>();
  const auto embedding = embed<TestType>(points, modified(10, radius), false, 3);
  CHECK(explained(embedding.coordinates.template cast<double>(), unrolled(roll)) > least);
  const auto placed = embedding.transform(Points(others.points.replicate(copies, 1)));
  CHECK(explained(placed.template cast<double>(), unrolled(others)) > least);
  CHECK(embedding.coordinates ==
        embed<TestType>(points, modified(10, radius), false, 1).coordinates);
}

TEST_CASE("the modified method maps flat data affinely, copies and all") {
  const Points flat = GENERATE(point_sets::uniform(2, 3000, 1), point_sets::lattice(30),
                               Points(point_sets::uniform(2, 300, 2).replicate(1, 2)));
  const Points points = point_sets::normal(GENERATE(2, 20), 2, 3) * flat;
  CHECK(explained(embed<double>(points, modified(16)).coordinates, flat) > 0.999);
  CHECK(explained(llec::locally_linear_embedding(points, modified(16)).coordinates, flat) > 0.999);
}

TEST_CASE("the modified method names its limits, and fit ignores it") {
  const Points points = point_sets::uniform(3, 700, 1);
  CHECK_THROWS_WITH(
      embed<double>(points, modified(2)),
      mentions("embedding.neighbors is 2, but must be above embedding.dimensions, 2"));
  CHECK_THROWS_WITH(embed<double>(points, modified(3, 9)), mentions("take fewer neighbours"));
  llec::Options options;
  options.embedding = modified(4);
  CHECK(llec::Pipeline<double>(options).fit(points).centers ==
        llec::Pipeline<double>().fit(points).centers);
}

TEST_CASE("a tall factor is the same on any threads, and right with every instruction set") {
  namespace detail = llec::detail;
  const auto matrix = llec::cost_matrix(weights_of(point_sets::uniform(12, 620, 6), 9));
  const detail::FactorPattern pattern = detail::PatternBuilder<>::analyze(matrix);
  Points dense = Points(matrix) + 0.01 * Points::Identity(620, 620);
  dense = dense(pattern.original, pattern.original).eval();
  const Points expected = dense.llt().matrixL();
  for (const auto set : instruction_sets()) {
    llec::Vector<double> values(pattern.entries);
    llec::Vector<double> threaded(pattern.entries);
    REQUIRE(detail::Factorization<>(pattern, values.data(), {1}, set).run(matrix, 0.01));
    REQUIRE(detail::Factorization<>(pattern, threaded.data(), {3}, set).run(matrix, 0.01));
    CHECK((values == threaded));
    Points factor = Points::Zero(620, 620);
    int tallest = 0;
    for (const detail::Supernode& node : pattern.supernodes) {
      tallest = std::max(tallest, node.height);
      for (Index i = 0; i < node.height; ++i) {
        factor.row(pattern.rows.data()[node.rows_at + i]).segment(node.first, node.width) =
            values.segment(node.values_at + i * node.stride(), node.width);
      }
    }
    CHECK(tallest > detail::tuned::factor_rows_per_task);
    factor.diagonal() = factor.diagonal().cwiseInverse();
    CHECK((factor - expected).norm() < 1e-10);
  }
}

TEST_CASE("inverting by solves with I - W equals a dense solver, or gives up") {
  namespace detail = llec::detail;
  // Separate clouds, and stragglers whose neighbours are in two of them.
  const Index clouds = GENERATE(1, 4);
  Points points = point_sets::blobs(30, 240, clouds, 0.03, 9);
  points.rightCols(6) = (points.leftCols(6) + points.middleCols(1, 6)) / 2;
  const int count = GENERATE(1, 5);
  const auto weights = weights_of(points, 6);
  const auto closed =
      detail::closed_components(240, weights.outerIndexPtr(), weights.innerIndexPtr());
  REQUIRE(closed.count == clouds);
  const auto root =
      detail::residual_matrix(weights, detail::joining_links(closed, llec::Coupling::cycle), 1e-7);
  const auto pairs = detail::invert_iteratively(weights, root, closed, count, 200, {1});
  REQUIRE(pairs);
  check_against_dense(Points(root).transpose() * Points(root), pairs->values, pairs->vectors);
  CHECK((pairs->vectors ==
         detail::invert_iteratively(weights, root, closed, count, 200, {3}).value().vectors));
  CHECK(!detail::invert_iteratively(weights, root, closed, count, 2, {}));
}
