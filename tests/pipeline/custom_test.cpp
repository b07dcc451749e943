#include <atomic>
#include <chrono>
#include <stdexcept>
#include <thread>
#include <vector>

#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/images.hpp>
#include <support/point_sets.hpp>

namespace {

using View = llec::MatrixRef<double>;

llec::Options unrefined() {
  llec::Options options;
  options.refinement.iterations = 0;
  return options;
}

}  // namespace

TEST_CASE("a custom graph is the one that is embedded") {
  // In a graph without edges, each point is a component of its own.
  const point_sets::Points points = point_sets::uniform(1, 50, 1);
  llec::Options options = GENERATE(llec::Options{}, llec::Options::paper());
  options.stages.neighbors = [](const View& seen, const auto&, const auto&) {
    return llec::NeighborGraph{Eigen::VectorXi::Zero(seen.cols() + 1), {}};
  };
  CHECK(llec::Pipeline<double>(options).embed(points).corank == 50);

  options.stages.neighbors = [](const auto&, const auto&, const auto&) {
    return llec::NeighborGraph{};
  };
  CHECK_THROWS_WITH(llec::Pipeline<double>(options).fit(points),
                    mentions("graph from stages.neighbors is 0"));
}

TEST_CASE("a custom embedding and segmentation decide the seeds, in the data's units") {
  const llec::Matrix<float> points = (point_sets::lattice(10) * 1000).cast<float>();
  llec::Options options = unrefined();
  options.procedure = GENERATE(llec::Procedure::scalable, llec::Procedure::paper);
  options.stages.embedding = [](const View& seen, const auto&, const auto&) {
    return llec::Matrix<double>(seen.bottomRows(1));
  };
  options.stages.segmentation = [](const View& coordinates, const auto&, auto, const auto&) {
    return Eigen::VectorXi((coordinates.row(0).array() > 2500).cast<int>() * 73 - 3);
  };
  const llec::Pipeline<float> pipeline(options);
  const llec::Result<float> result = pipeline.fit(points);
  REQUIRE(result.centers.cols() == 2);
  CHECK(result.centers.isApprox(Eigen::Matrix2f{{4500, 4500}, {1000, 6000}}));
  CHECK(result.summary.trace.segmentation.subspaces[0].size == 30);

  const llec::Embedding<float> embedding = pipeline.embed(points);
  REQUIRE(embedding.coordinates.rows() == 1);
  CHECK(embedding.coordinates(0, 9) == embedding.coordinates(0, 0));
  CHECK(embedding.coordinates(0, 10) > embedding.coordinates(0, 0));

  options.stages.segmentation = [](const auto&, const auto&, auto, const auto&) {
    return Eigen::VectorXi(0);
  };
  CHECK_THROWS_WITH(llec::Pipeline<float>(options).fit(points),
                    mentions("stages.segmentation is 0"));
}

TEST_CASE("a custom parallel loop runs the work, and changes no result") {
  const images::Image image = images::noise(420, 400, false, 1);
  const llec::Matrix<float> points = point_sets::uniform(3, 9000, 2).cast<float>();
  llec::Options options = llec::Options::at_speed(11);
  options.clusters = 32;
  options.image.dither = 1;
  options.threads = 1;
  const llec::Pipeline<float> serial(options);

  // The jobs run backwards and, every other time, none on the calling thread.
  int loops = 0;
  options.threads = 3;
  options.parallel_loop = [&loops](int jobs, const std::function<void(int)>& job) {
    std::vector<std::thread> threads;
    ++loops;
    while (jobs-- > 0) loops % 2 == 0 ? job(jobs) : void(threads.emplace_back(job, jobs));
    for (std::thread& thread : threads) thread.join();
  };
  std::atomic<int> reports_from_elsewhere{0};
  options.progress = [&, caller = std::this_thread::get_id()](const llec::Progress&) {
    reports_from_elsewhere += std::this_thread::get_id() != caller ? 1 : 0;
    return true;
  };
  const llec::Pipeline<float> custom(options);
  CHECK(custom.quantize(image.view()).indices == serial.quantize(image.view()).indices);
  CHECK(std::exchange(loops, 0) > 0);
  CHECK(custom.fit(points).centers == serial.fit(points).centers);
  CHECK(loops > 0);
  CHECK(reports_from_elsewhere == 0);
}

TEST_CASE("an exception from the progress callback passes through, whenever it comes") {
  const point_sets::Points points = point_sets::uniform(3, 70, 3);
  llec::Options options = llec::Options::at_speed(11);
  options.clusters = 2;
  int calls_left = 0;
  options.progress = [&calls_left](const llec::Progress&) {
    if (--calls_left == 0) throw std::runtime_error("the user's");
    return true;
  };
  const llec::Pipeline<double> pipeline(options);
  const bool embedding = GENERATE(false, true);
  const auto run = [&] { embedding ? void(pipeline.embed(points)) : void(pipeline.fit(points)); };
  run();
  const int calls = -calls_left;
  REQUIRE(calls > 20);
  for (int failing = 1; failing <= calls; ++failing) {
    calls_left = failing;
    CHECK_THROWS_WITH(run(), "the user's");
  }
}

TEST_CASE("the summary accounts for time wherever it is spent, and reports it") {
  // Time can only be longer than the sleeps, so this holds on a machine of any speed.
  llec::Options options;
  options.clusters = 4;
  options.start = GENERATE(llec::Start::llec, llec::Start::kmeans_plus_plus);
  double slept = 0;
  options.progress = [&slept](const llec::Progress&) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    slept += 1e-3;
    return true;
  };
  const llec::Summary summary =
      llec::Pipeline<float>(options).quantize(images::gradient(32).view()).summary;
  CHECK(summary.seconds.total() >= slept);

  llec::Summary known;
  known.distinct_points = 900;
  known.landmarks = 512;
  known.subspaces = 6;
  known.iterations = 1;
  known.distortions = {9.5, 8};
  known.seconds.sampling = 0.00125;
  known.seconds.remap = 0.002;
  CHECK(known.report() ==
        "distinct points: 900\nsubspaces: 6 among 512 landmarks\n"
        "LBG rounds: 1, converged; distortion from 9.5 to 8\n"
        "milliseconds: 3.25 = sampling 1.25 + remap 2\n");
}

TEST_CASE("without keep_trace the counts remain") {
  llec::Options options;
  options.keep_trace = false;
  const llec::Summary summary =
      llec::Pipeline<float>(options).quantize(images::gradient(32).view()).summary;
  CHECK(summary.landmarks == options.sampling.landmarks);
  CHECK(summary.trace.points.size() == 0);
}

TEST_CASE("no iterations leave the centres where they start") {
  // The last centre is nearest to nothing.
  llec::Options options = unrefined();
  options.clusters = GENERATE(0, 4);
  options.start = llec::Start::given;
  options.initial_centers =
      Eigen::Matrix<double, 3, 4>{{10, 20, 70, 900}, {10, 240, 128, 900}, {250, 200, 30, 900}};
  const point_sets::Points points = point_sets::uniform(3, 500, 4) * 255;
  CHECK(llec::Pipeline<double>(options).fit(points).centers == options.initial_centers);

  // A flat area would draw an entry onto itself, and a rare patch would get one.
  images::Image image = images::gradient(64);
  image.fill(0, 0, 30, images::color(12, 12, 240));
  image.fill(40, 40, 5, images::color(255, 0, 0));
  options.initial_centers.col(3) << 80, 250, 10;
  CHECK(llec::Pipeline<float>(options).quantize(image.view()).palette ==
        llec::Palette{{10, 10, 250}, {70, 128, 30}, {20, 240, 200}, {80, 250, 10}});
}
