#include <cmath>
#include <stdexcept>

#include <benchmarks/benchmarks.hpp>
#include <benchmarks/python_peer.hpp>
#include <io/npy.hpp>
#include <llec/core/random.hpp>
#include <llec/llec.hpp>

namespace llec::benchmarks {
namespace {

constexpr Index roll_points = 50'000;
constexpr int roll_neighbors = 12;
constexpr int fit_clusters = 16;
constexpr int fit_seeds = 10;

struct SwissRoll {
  Matrix<double> points;
  Vector<double> length;  ///< Along the spiral.
  Vector<double> height;
};

/// (t cos t, h, t sin t) for t in [1.5 pi, 4.5 pi] and h in [0, 21], as in scikit-learn.
SwissRoll make_swiss_roll(Index count) {
  SwissRoll roll{Matrix<double>(3, count), Vector<double>(count), Vector<double>(count)};
  detail::Random random(1);
  for (Index i = 0; i < count; ++i) {
    const double t = 1.5 * std::acos(-1.0) * (1 + 2 * random.uniform());
    roll.height[i] = 21 * random.uniform();
    roll.length[i] = (t * std::hypot(1.0, t) + std::asinh(t)) / 2;
    roll.points.col(i) << t * std::cos(t), roll.height[i], t * std::sin(t);
  }
  return roll;
}

/// R^2 of the best affine fit of `truth` to two coordinates. LLE is defined up to an affine map, so
/// a flat sheet scores 1 on both length and height.
double explained_share(const Matrix<double>& coordinates, const Vector<double>& truth) {
  const auto direction = [](const Vector<double>& values) -> Vector<double> {
    return (values.array() - values.mean()).matrix().normalized();
  };
  const Vector<double> target = direction(truth);
  const Vector<double> first = direction(coordinates.row(0));
  Vector<double> second = direction(coordinates.row(1));
  second = direction(second - second.dot(first) * first);
  return std::pow(target.dot(first), 2) + std::pow(target.dot(second), 2);
}

void time_embed(benchmark::State& state) {
  const SwissRoll roll = make_swiss_roll(roll_points);
  const auto report_unrolling = [&](const std::string& prefix, const Matrix<double>& coordinates) {
    state.counters[prefix + "r2_length"] = explained_share(coordinates, roll.length);
    state.counters[prefix + "r2_height"] = explained_share(coordinates, roll.height);
  };
  Options options;
  options.embedding.neighbors = roll_neighbors;
  options.embedding.dimensions = 2;
  const Pipeline<double> pipeline(options);
  double seconds = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    detail::Stopwatch watch;
    const auto embedding = pipeline.embed(roll.points);
    seconds = watch.lap();
    state.SetIterationTime(seconds);
    report_unrolling("", embedding.coordinates);
  }

  const auto peer = run_python_peer(PythonPeer::sklearn_lle, roll.points, roll_neighbors, 1);
  if (!peer) {
    state.SetLabel("scikit-learn is not installed");
    return;
  }
  const std::string name = peer_name(PythonPeer::sklearn_lle);
  report_peer(state, name, peer->mean_seconds, seconds);
  report_unrolling(name + "_", peer->outputs.front());
}

/// The last axis holds the features.
Matrix<float> read_points(const std::string& path) {
  const auto array = io::read_npy<float>(path);
  if (array.shape.size() < 2 || array.values.empty()) {
    throw std::invalid_argument(path + " is not points x features or rows x columns x bands");
  }
  const auto features = static_cast<Index>(array.shape.back());
  return Matrix<float>::Map(array.values.data(), features,
                            static_cast<Index>(array.values.size()) / features);
}

/// Mean squared distance to the nearest centre, by brute force, the same for every contender.
double mean_distortion(const Matrix<float>& points, const std::vector<Matrix<double>>& runs) {
  double sum = 0;
  for (Index i = 0; i < points.cols(); ++i) {
    const Vector<double> point = points.col(i).cast<double>();
    for (const Matrix<double>& centers : runs) {
      sum += (centers.colwise() - point).colwise().squaredNorm().minCoeff();
    }
  }
  return sum / static_cast<double>(points.cols()) / static_cast<double>(runs.size());
}

void time_fit(benchmark::State& state, const std::string& path) {
  const Matrix<float> points = read_points(path);
  Options options;
  options.clusters = fit_clusters;
  std::vector<Matrix<double>> centers;
  StageTimes stages;
  double seconds = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    options.seed = centers.size();
    detail::Stopwatch watch;
    const auto result = Pipeline<float>(options).fit(points);
    const double lap = watch.lap();
    state.SetIterationTime(lap);
    seconds += lap;
    stages += result.summary.seconds;
    centers.emplace_back(result.centers.cast<double>());
  }
  report_stages(state, stages, fit_seeds);
  const double distortion = mean_distortion(points, centers);
  state.counters["distortion"] = distortion;

  std::string absent;
  for (const PythonPeer peer : {PythonPeer::sklearn_kmeans, PythonPeer::faiss_kmeans}) {
    const std::string name = peer_name(peer);
    if (const auto runs = run_python_peer(peer, points, fit_clusters, fit_seeds)) {
      report_peer(state, name, runs->mean_seconds, seconds / fit_seeds);
      const double peer_distortion = mean_distortion(points, runs->outputs);
      state.counters[name + "_distortion"] = peer_distortion;
      state.counters["distortion_over_" + name] = distortion / peer_distortion;
    } else {
      absent += name + " is not installed. ";
    }
  }
  state.SetLabel(absent);
}

}  // namespace

void add_swiss_roll_benchmark() {
  add_benchmark("embed/swiss_roll", 1, [](benchmark::State& state) { time_embed(state); });
}

void add_fit_benchmark(const std::string& name, const std::string& npy_path) {
  add_benchmark("fit/" + name, fit_seeds,
                [npy_path](benchmark::State& state) { time_fit(state, npy_path); });
}

}  // namespace llec::benchmarks
