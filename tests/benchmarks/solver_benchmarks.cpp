// What the library's hand-written numerics gain over the usual way.
#include <Eigen/SparseCholesky>

#if defined(__linux__)
#include <sys/prctl.h>
#endif

#include <benchmarks/benchmarks.hpp>
#include <common/images/read.hpp>
#include <llec/llec.hpp>
#include <support/point_sets.hpp>

namespace llec::benchmarks {
namespace {

template <class Work>
double seconds_of(const Work& work) {
  detail::Stopwatch watch;
  work();
  return watch.lap();
}

/// `embed` on a Swiss roll, and what it would take with SimplicialLDLT for its factor and solves.
void time_cholesky(benchmark::State& state, Index size) {
  const Matrix<double> roll = point_sets::swiss_roll(size, 1).points;
  const Matrix<double> points = detail::pick_columns<double>(roll, spatial_order(roll));
  Options options;
  options.embedding.neighbors = 12;
  const Eigen::SparseMatrix<double> matrix =
      cost_matrix(reconstruction_weights(points, find_neighbors(points, options.embedding)));
  constexpr double shift = 1e-10;
  constexpr int solves = 20;  // About what Lanczos takes.
  const Vector<double> right = point_sets::normal(size, 1, 2);
  Vector<double> x;
  double whole = 0;
  double saved = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    const double seconds =
        seconds_of([&] { x = Pipeline<double>(options).embed(roll).eigenvalues; });
    state.SetIterationTime(seconds);
    whole += seconds;
    saved -= seconds_of([&] {
      const detail::SparseCholesky<> factor(matrix, detail::PatternBuilder<>::analyze(matrix),
                                            shift, {});
      for (int i = 0; i < solves; ++i) factor.solve((x = right).data());
    });
    saved += seconds_of([&] {
      Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factor;
      factor.setShift(shift).compute(matrix);
      for (int i = 0; i < solves; ++i) x = factor.solve(right);
    });
  }
  state.counters["slowdown_with_simplicial"] = (whole + saved) / whole;
}

/// The paper's embedding of about `side`^2 pixels, beside factoring the whole of M + lambda T.
void time_lobpcg(benchmark::State& state, const std::string& path, Index side) {
  const io::Image file = io::read_image(path);
  const ImageView image = file.view();
  Matrix<double> colors(3, side * side);
  for (Index i = 0; i < colors.cols(); ++i) {
    const Rgba pixel = image.pixel(i % side * image.width / side, i / side * image.height / side);
    colors.col(i) << pixel.r, pixel.g, pixel.b;
  }
  for ([[maybe_unused]] const auto iteration : state) {
    const double own = seconds_of([&] { (void)Pipeline<double>(Options::paper()).embed(colors); });
    state.SetIterationTime(own);
    const double direct = seconds_of([&] {
      const Eigen::SparseMatrix<double> m =
          cost_matrix(reconstruction_weights(colors, find_neighbors(colors)));
      smallest_eigenpairs(m + EmbeddingOptions{}.perturbation * coupling_laplacian(colors.cols()),
                          2);
    });
    state.counters["slowdown_without_lobpcg"] = direct / own;
  }
}

/// `quantize`, with and without the huge pages that it asks for.
void time_large_pages(benchmark::State& state, [[maybe_unused]] const std::string& path) {
#if defined(PR_SET_THP_DISABLE)
  const io::Image image = io::read_image(path);
  Options options;
  options.clusters = max_palette_size;
  const auto seconds_with = [&](bool large_pages) {
    prctl(PR_SET_THP_DISABLE, large_pages ? 0UL : 1UL, 0UL, 0UL, 0UL);
    return Pipeline<float>(options).quantize(image.view()).summary.seconds.total();
  };
  double with = 0;
  double without = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    without += seconds_with(false);
    const double seconds = seconds_with(true);
    state.SetIterationTime(seconds);
    with += seconds;
  }
  state.counters["slowdown_with_small_pages"] = without / with;
#else
  state.SkipWithError("only Linux is asked for huge pages");
#endif
}

}  // namespace

void add_solver_benchmarks(const ImageSet& set) {
  for (const Index size : {512, 8000, 50000}) {
    add_benchmark("own/cholesky/" + std::to_string(size), size < 1000 ? 20 : 2,
                  [size](benchmark::State& state) { time_cholesky(state, size); });
  }
  const std::string& path = set.paths.front();
  for (const Index side : {100, 180}) {
    add_benchmark("own/lobpcg/" + std::to_string(side), 1,
                  [path, side](benchmark::State& state) { time_lobpcg(state, path, side); });
  }
  add_benchmark("own/large_pages", 8,
                [path](benchmark::State& state) { time_large_pages(state, path); });
}

}  // namespace llec::benchmarks
