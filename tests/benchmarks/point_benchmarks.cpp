#include <cmath>
#include <stdexcept>
#include <utility>

#include <benchmarks/benchmarks.hpp>
#include <benchmarks/python_peer.hpp>
#include <common/tables/npy.hpp>
#include <llec/core/random.hpp>
#include <llec/llec.hpp>
#include <support/shapes.hpp>

namespace llec::benchmarks {
namespace {

constexpr Index roll_points = 50'000;
constexpr int roll_neighbors = 12;
constexpr int wide_neighbors = 10;
constexpr Index spectral_points = 20'000;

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

/// Reports the peer's time, and returns its output if it is installed.
template <class Scalar>
std::optional<Matrix<double>> race(benchmark::State& state, PythonPeer peer,
                                   const Matrix<Scalar>& points, int k, double seconds) {
  const auto runs = run_python_peer(peer, points, k, 1);
  if (!runs) {
    state.SetLabel("scikit-learn is not installed");
    return std::nullopt;
  }
  report_peer(state, peer_name(peer), runs->mean_seconds, seconds);
  return runs->outputs.front();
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

  if (const auto peer =
          race(state, PythonPeer::sklearn_lle, roll.points, roll_neighbors, seconds)) {
    report_unrolling("sklearn_lle_", *peer);
  }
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

void time_fit(benchmark::State& state, const std::string& path, int fit_clusters) {
  const Matrix<float> points = read_points(path);
  const auto fit_seeds = static_cast<int>(state.max_iterations);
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

void time_wide_embed(benchmark::State& state, const std::string& path) {
  const Matrix<float> points = read_points(path);
  Options options;
  options.embedding.neighbors = wide_neighbors;
  StageTimes stages;
  for ([[maybe_unused]] const auto iteration : state) {
    stages = Pipeline<float>(options).embed(points).seconds;
    state.SetIterationTime(stages.total());
  }
  report_stages(state, stages, 1);
  race(state, PythonPeer::sklearn_lle, points, wide_neighbors, stages.total());
}

/// Two links of a chain, with noise; even points are on the one and odd points on the other.
Matrix<double> make_linked_rings(Index count) {
  Matrix<double> points = point_sets::normal(3, count, 1) * 0.1;
  const Matrix<double> angles = point_sets::uniform(1, count, 2) * 2 * point_sets::pi;
  for (Index i = 0; i < count; ++i) {
    points(0, i) += std::cos(angles(i)) + static_cast<double>(i % 2);
    points(1 + i % 2, i) += std::sin(angles(i));
  }
  return points;
}

/// Times manifold mode with no count given. Returns the last result, and the mean seconds.
std::pair<Result<double>, double> time_manifold_fits(benchmark::State& state,
                                                     const Matrix<double>& points) {
  Options options;
  options.mode = Mode::manifold;
  Result<double> result;
  StageTimes stages;
  for ([[maybe_unused]] const auto iteration : state) {
    result = Pipeline<double>(options).fit(points);
    state.SetIterationTime(result.summary.seconds.total());
    stages += result.summary.seconds;
  }
  const auto calls = static_cast<double>(state.max_iterations);
  report_stages(state, stages, calls);
  return {std::move(result), stages.total() / calls};
}

void time_manifold(benchmark::State& state, Index count) {
  const Matrix<double> points = make_linked_rings(count);
  const auto [result, seconds] = time_manifold_fits(state, points);
  state.counters["misplaced"] = static_cast<double>(point_sets::misplaced(result.labels, 2));
  if (count > spectral_points) return;
  if (const auto labels = race(state, PythonPeer::sklearn_spectral, points, 2, seconds)) {
    state.counters["sklearn_spectral_misplaced"] =
        static_cast<double>(point_sets::misplaced(labels->transpose().cast<int>(), 2));
  }
}

/// Three classes that touch, which is the slow case: no valley spares the cloud test.
void time_manifold_table(benchmark::State& state) {
  Matrix<double> table = point_sets::normal(30, 500, 1);
  for (Index i = 0; i < table.cols(); ++i) table(i % 3, i) += 4;
  const Result<double> result = time_manifold_fits(state, table).first;
  state.counters["clusters"] = static_cast<double>(result.centers.cols());
}

}  // namespace

void add_manifold_benchmarks() {
  add_benchmark("manifold/table", 10, time_manifold_table);
  for (const Index count : {spectral_points, 10 * spectral_points, 50 * spectral_points}) {
    add_benchmark("manifold/" + std::to_string(count), 3,
                  [count](benchmark::State& state) { time_manifold(state, count); });
  }
}

void add_wide_benchmarks(const std::string& name, const std::string& npy_path) {
  add_benchmark("wide/" + name + "/centers", 3,
                [npy_path](benchmark::State& state) { time_fit(state, npy_path, 256); });
  add_benchmark("wide/" + name + "/coordinates", 1,
                [npy_path](benchmark::State& state) { time_wide_embed(state, npy_path); });
}

void add_swiss_roll_benchmark() {
  add_benchmark("embed/swiss_roll", 1, [](benchmark::State& state) { time_embed(state); });
}

void add_fit_benchmark(const std::string& name, const std::string& npy_path) {
  add_benchmark("fit/" + name, 10,
                [npy_path](benchmark::State& state) { time_fit(state, npy_path, 16); });
}

}  // namespace llec::benchmarks
