#include <algorithm>
#include <limits>

#include <llec/refinement/column_partition.hpp>
#include <llec/refinement/initializers.hpp>
#include <llec/refinement/lbg.hpp>
#include <llec/refinement/nearest_center.hpp>
#include <llec/sampling/ordering.hpp>
#include <support/catch.hpp>
#include <support/instruction_sets.hpp>
#include <support/point_sets.hpp>

using llec::Index;
using point_sets::Points;
using Weights = llec::Vector<double>;
namespace detail = llec::detail;

namespace {

Points in_spatial_order(const Points& points) {
  return detail::pick_columns<double>(points, llec::spatial_order(points));
}

Eigen::RowVectorXd distances_to(const Points& centers, const llec::Vector<double>& point) {
  return (centers.colwise() - point).colwise().squaredNorm();
}

llec::RefinementOptions until_settled() {
  llec::RefinementOptions options;
  options.tolerance = 0;
  options.iterations = 500;
  return options;
}

}  // namespace

TEMPLATE_TEST_CASE("every nearest-centre kernel equals brute force", "", float, double) {
  const Index dimension = GENERATE(1, 3, 4, 37);
  const Index count = GENERATE(1, 2, 17, 64, 150);
  const double offset = GENERATE(0.0, 1e6);
  // Whole numbers make the distances exact, so ties must fall the same way.
  const Points points =
      in_spatial_order(point_sets::quantized(dimension, 333, 30, 1)).array() + offset;
  const Points centers = point_sets::quantized(dimension, count, 30, 2).array() + offset;
  Eigen::VectorXi nearest(points.cols());
  llec::Vector<double> least(points.cols());
  for (Index i = 0; i < points.cols(); ++i) {
    const Eigen::RowVectorXd all = distances_to(centers, points.col(i));
    nearest[i] = static_cast<int>(std::min_element(all.begin(), all.end()) - all.begin());
    least[i] = all[nearest[i]];
  }
  const llec::MatrixRef<TestType> view(points.cast<TestType>());
  const detail::PointBlocks<TestType> blocks(dimension, view.cols(),
                                             detail::source_of<TestType>(view, 1), {1});
  for (const auto set : instruction_sets()) {
    Eigen::VectorXi labels(blocks.blocks() * detail::block_size);
    llec::Vector<TestType> distances(labels.size());
    detail::assign_points(blocks, detail::CenterTable<TestType>(centers), {1}, labels.data(),
                          distances.data(), set);
    CHECK(labels.head(points.cols()) == nearest);
    CHECK(distances.head(points.cols()).template cast<double>() == least);
    if (count > detail::tuned::most_streamed_centers) continue;

    const Eigen::VectorXi backwards = Eigen::VectorXi::LinSpaced(333, 332, 0);
    const llec::Vector<TestType> weights = llec::Vector<TestType>::Constant(333, 3);
    const llec::Execution execution;
    detail::ColumnPartition<TestType> columns(view, backwards, 2, weights, execution, set);
    CHECK(columns.assign(2 * centers) == Approx(4 * least.mean()));
    CHECK(Eigen::VectorXi::Map(columns.labels().data(), 333).reverse() == nearest);
    const Weights members = (nearest.array() == nearest[0]).cast<double>();
    CHECK(columns.cell_mean(dimension - 1, nearest[0]) ==
          Approx(2 * points.row(dimension - 1).dot(members) / members.sum()).epsilon(1e-12));
  }
}

TEST_CASE("nearest_centers works at the ends of the float range") {
  const float scale = GENERATE(1e-30F, 1e30F);
  const Eigen::RowVector3f points(1 * scale, 4 * scale, 9 * scale);
  const Eigen::RowVector2f centers(10 * scale, 0);
  CHECK(llec::nearest_centers(points, centers) == Eigen::Vector3i(1, 1, 0));
}

TEST_CASE("LBG's distortion never rises, and it ends on the weighted means") {
  const Index dimension = GENERATE(2, 3, 9);
  const Points points = point_sets::blobs(dimension, 700, 5, 0.1, 4);
  const Weights weights = point_sets::uniform(700, 1, 5);
  for (const Points& start : {llec::random_centers_in_cube(points, 12, 1),
                              llec::random_centers_from_data(points, weights, 12, 1),
                              llec::kmeans_plus_plus_centers(points, weights, 12, 1)}) {
    const auto book = llec::lbg(points, weights, start, until_settled());
    CHECK(book.converged);
    CHECK(std::is_sorted(book.distortions.rbegin(), book.distortions.rend()));
    double error = 0;
    for (Index i = 0; i < points.cols(); ++i) {
      error += weights[i] * distances_to(book.centers, points.col(i)).minCoeff();
    }
    CHECK(book.distortion == Approx(error / weights.sum()));
    CHECK(llec::distortion(points, weights, book.centers) == Approx(book.distortion));
    for (int cell = 0; cell < 12; ++cell) {
      const Weights members = (book.labels.array() == cell).select(weights, 0.0);
      CHECK(book.centers.col(cell).isApprox(points * members / members.sum(), 1e-9));
    }
  }
}

TEST_CASE("the means of many points, which are summed in parts, do not depend on the threads") {
  const Points points = point_sets::blobs(3, 20'000, 5, 0.1, 4);
  const Weights weights = point_sets::uniform(20'000, 1, 5);
  const Points start = llec::kmeans_plus_plus_centers(points, weights, 5, 1);
  const auto book = llec::lbg(points, weights, start, until_settled(), {3});
  CHECK(book.centers == llec::lbg(points, weights, start, until_settled(), {1}).centers);
  for (int cell = 0; cell < 5; ++cell) {
    const Weights members = (book.labels.array() == cell).select(weights, 0.0);
    CHECK(book.centers.col(cell).isApprox(points * members / members.sum(), 1e-9));
  }
}

TEST_CASE("LBG gives empty cells a use") {
  const Eigen::RowVector4d points(0, 1, 10, 20);
  const auto book = llec::lbg(points, Weights::Ones(4), Eigen::RowVector3d(5, 5, 1000));
  CHECK(book.distortion == Approx(0.125));
}

TEST_CASE("no iterations move no centre, not even that of an empty cell") {
  const Points points = Eigen::RowVector4d(0, 1, 10, 20);
  const Points start = Eigen::RowVector3d(5, 16, 1000);
  llec::RefinementOptions none;
  none.iterations = 0;
  for (const auto& book : {llec::lbg(points, Weights::Ones(4), start, none),
                           llec::split_and_merge(points, Weights::Ones(4), start, 3, none)}) {
    CHECK(book.centers == start);
    CHECK(book.distortion == Approx((25 + 16 + 25 + 16) / 4.0));
  }
}

TEST_CASE("a heavy point that leaves a cell does not spoil its mean") {
  const Eigen::RowVector4d points(0.1, 0.2, 5, 9);
  const Eigen::Vector4d weights(1e-20, 1e-20, 1, 1);
  const llec::MatrixRef<double> view(points);
  detail::Partition<double> partition(1, detail::source_of<double>(view, 1), weights, {1});
  partition.assign(Eigen::RowVector2d(4, 9));
  partition.assign(Eigen::RowVector2d(0, 7));
  CHECK(partition.cell_mean(0, 0) == Approx(0.15));
}

TEST_CASE("merging equals Ward's method by brute force") {
  Points centers = point_sets::uniform(GENERATE(3, 50), 45, 6);
  Weights weights = point_sets::uniform(45, 1, 7);
  const Points merged = detail::CellMerger<>({centers}, weights, {}).merge_down_to(9);
  for (Index count = 45; count > 9; --count) {
    Points costs = Points::Constant(count, count, std::numeric_limits<double>::infinity());
    for (Index a = 0; a < count; ++a) {
      for (Index b = a + 1; b < count; ++b) {
        costs(a, b) =
            (centers.col(a) - centers.col(b)).squaredNorm() / (1 / weights[a] + 1 / weights[b]);
      }
    }
    Index a = 0;
    Index b = 0;
    costs.minCoeff(&a, &b);
    centers.col(a) =
        (weights[a] * centers.col(a) + weights[b] * centers.col(b)) / (weights[a] + weights[b]);
    weights[a] += weights[b];
    centers.col(b) = centers.col(count - 1);
    weights[b] = weights[count - 1];
  }
  for (Index i = 0; i < 9; ++i) CHECK(distances_to(merged, centers.col(i)).minCoeff() < 1e-20);
}

TEST_CASE("split and merge leaves a local minimum that holds LBG") {
  // Sixteen tight blobs on a lattice, with all the centres starting in one.
  const Points points =
      point_sets::lattice(4).replicate(1, 40) + point_sets::normal(2, 640, 8) * 0.02;
  const Weights weights = Weights::Ones(640);
  const Points crowded = point_sets::normal(2, 16, 9) * 0.02;
  const double noise = 2 * 0.02 * 0.02;
  CHECK(llec::lbg(points, weights, crowded).distortion > 10 * noise);
  for (const Points& start : {crowded, Points(crowded.leftCols(1)), Points(points.leftCols(100))}) {
    const auto book = llec::split_and_merge(points, weights, start, 16);
    CHECK(book.centers.cols() == 16);
    CHECK(book.distortion < 1.1 * noise);
  }
}

TEST_CASE("starts from the data are distinct points of some weight") {
  const Eigen::RowVectorXd points = Eigen::RowVector4d(3, 3, 5, 8);
  const Eigen::Vector4d weights(1, 1, 1, 0);
  for (const Points& centers : {llec::random_centers_from_data(points, weights, 4),
                                llec::kmeans_plus_plus_centers(points, weights, 4)}) {
    REQUIRE(centers.cols() == 2);
    CHECK(centers.prod() == 15);
  }
  const Points cube = llec::random_centers_in_cube(points, 200);
  CHECK(cube.minCoeff() == Approx(3.1).margin(0.1));
  CHECK(cube.maxCoeff() == Approx(7.9).margin(0.1));
}

TEST_CASE("refinement names what is wrong with its input") {
  const Points points = Points::Zero(2, 3);
  CHECK_THROWS_WITH(llec::lbg(points, Weights::Ones(2), points), mentions("weights.size() is 2"));
  CHECK_THROWS_WITH(llec::lbg(points, -Weights::Ones(3), points), mentions("weights(0) is -1"));
  CHECK_THROWS_WITH(llec::lbg(points, Weights::Ones(3), Points(Points::Zero(3, 1))),
                    mentions("centers has 3 rows"));
  CHECK_THROWS_WITH(llec::split_and_merge(points, Weights::Ones(3), points, 0),
                    mentions("count is 0"));
}

TEMPLATE_TEST_CASE("the wide search equals brute force while centres move, come and go", "", float,
                   double) {
  // Whole numbers make the distances exact, so ties must fall the same way.
  Points points = point_sets::quantized(77, 200, 3, 1);
  const double offset = GENERATE(0.0, 1e5);
  for (Index i = 0; i < 200; i += 4) points.col(i).array() += offset;
  const llec::Matrix<TestType> copy = points.cast<TestType>();
  for (const auto set : instruction_sets()) {
    detail::WideSearch<TestType> search(set);
    Points moving = points.rightCols(100);
    int wrong = 0;
    for (const Index count : {70, 70, 66, 72, 100, 100, 33}) {
      moving.row(count % 7).array() += 1;
      moving.col(count / 2) = points.col(count);
      const Points centers = moving.leftCols(count);
      Eigen::VectorXi labels(200);
      llec::Vector<TestType> distances(200);
      search.assign(copy, centers.cast<TestType>(), {2}, labels.data(), distances.data());
      for (Index i = 0; i < 200; ++i) {
        const Eigen::RowVectorXd all = distances_to(centers, points.col(i));
        const auto least = std::min_element(all.begin(), all.end());
        wrong += labels[i] != least - all.begin() || double{distances[i]} != *least;
      }
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("LBG on wide data ends with each point at its nearest centre, and those at their means") {
  const Points points = point_sets::blobs(60, 500, 10, 0.5, 2);
  const auto codebook = llec::split_and_merge(points, Weights::Ones(500),
                                              Points(points.leftCols(105)), 110, until_settled());
  Points sums = Points::Zero(60, 110);
  int wrong = 0;
  for (Index i = 0; i < 500; ++i) {
    const Eigen::RowVectorXd all = distances_to(codebook.centers, points.col(i));
    wrong += all[codebook.labels[i]] != all.minCoeff();
    sums.col(codebook.labels[i]) += points.col(i) - codebook.centers.col(codebook.labels[i]);
  }
  CHECK(wrong == 0);
  CHECK(sums.norm() < 1e-9);
  CHECK(llec::nearest_centers(points, codebook.centers) == codebook.labels);
}
