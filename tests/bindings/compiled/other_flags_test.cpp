// Built with -mavx2, against a library that is not. A matrix freed or read with the wrong alignment
// crashes, so these pass one across the boundary in every way there is.
#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/images.hpp>
#include <support/point_sets.hpp>

using point_sets::Points;

TEST_CASE("points, options and results cross the boundary of llec::compiled") {
  STATIC_REQUIRE(EIGEN_MAX_ALIGN_BYTES >= 32);
  const Points points = point_sets::blobs(9, 400, 4, 0.01, 1);
  llec::Options options;
  options.start = llec::Start::given;
  options.initial_centers = points.leftCols(4);
  const llec::Result<double> result = llec::Pipeline<double>(options).fit(points);
  CHECK(result.labels.head(4) == Eigen::Vector4i(0, 1, 2, 3));
  CHECK((result.centers - options.initial_centers).norm() < 0.1);

  const llec::Embedding<double> embedding = llec::Pipeline<double>().embed(points);
  CHECK(embedding.transform(points) == embedding.coordinates);

  llec::Options curved;
  curved.mode = llec::Mode::manifold;
  const llec::Result<double> connected = llec::Pipeline<double>(curved).fit(points);
  CHECK(connected.predict(points) == connected.labels);

  const images::Image image = images::gradient(40);
  const llec::Pipeline<float> pipeline;
  const llec::FittedPalette fitted = pipeline.palette(pipeline.histogram(image.view()));
  const llec::IndexedImage out = pipeline.quantize(image.view());
  CHECK(out.summary.trace.coordinates == fitted.summary.trace.coordinates);
  CHECK(out.indices == pipeline.remap(image.view(), fitted.colors).indices);
}

TEST_CASE("the results of custom stages cross it too") {
  const Points points = point_sets::blobs(9, 400, 4, 0.01, 1);
  llec::Options options;
  options.stages.neighbors = [](const auto& landmarks, const auto&, const auto&) {
    const auto count = static_cast<int>(landmarks.cols());
    llec::NeighborGraph chain{Eigen::VectorXi::LinSpaced(count + 1, 0, count),
                              Eigen::VectorXi::LinSpaced(count, 1, count)};
    chain.indices[count - 1] = 0;
    return chain;
  };
  CHECK(llec::Pipeline<double>(options).embed(points).corank == 1);
  options.stages.embedding = [](const auto& landmarks, const auto&, const auto&) {
    return Points(landmarks.topRows(1));
  };
  options.stages.segmentation = [](const auto& coordinates, const auto&, auto, const auto&) {
    return Eigen::VectorXi(
        (coordinates.array() > coordinates.mean()).transpose().template cast<int>());
  };
  CHECK(llec::Pipeline<double>(options).fit(points).centers.cols() == 2);
}
