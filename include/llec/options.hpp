#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include <llec/core/checks.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/types.hpp>
#include <llec/core/worker_pool.hpp>
#include <llec/custom_stages.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/image/image_options.hpp>
#include <llec/manifold/manifold_options.hpp>
#include <llec/refinement/refinement_options.hpp>
#include <llec/sampling/sampling_options.hpp>
#include <llec/scene/scene_options.hpp>
#include <llec/segmentation/segmentation_options.hpp>

namespace llec {

enum class Procedure {
  scalable,  ///< LLEC on landmarks, then LBG on all distinct points.
  paper,     ///< LLEC on every point, in input order; at most `max_paper_points` of them.
};

/// The factor of M + lambda T fills in when T follows the input order, which bounds the size.
inline constexpr Index max_paper_points = 65536;

enum class Metric {
  euclidean,
  spectral_angle,  ///< Direction only, so shades of one material fall together. Not for `quantize`.
};

/// What `fit` takes a cluster to be.
enum class Mode {
  centers,   ///< The points nearest to one centre.
  manifold,  ///< Points that are connected through their neighbours, in any shape.
};

/// Where the centres start.
enum class Start {
  llec,     ///< The means of the subspaces of the embedding.
  peeling,  ///< The same peeling by colour alone, without the embedding.
  given,    ///< `Options::initial_centers`.
  random_in_cube,
  random_from_data,
  kmeans_plus_plus,
  splitting,  ///< One centre, split again and again.
};

/// All that a `Pipeline` is told. Each stage has its own part.
struct Options {
  /// The number of centres, colours or classes. 0: the tolerances or `initial_centers` decide, or
  /// in manifold mode and `segment` the cluster tree.
  int clusters = 0;
  Procedure procedure = Procedure::scalable;
  Metric metric = Metric::euclidean;
  Start start = Start::llec;
  /// For `Start::given`: a column per centre; for images, RGB or RGBA on 0..255.
  Matrix<double> initial_centers;

  SamplingOptions sampling;
  EmbeddingOptions embedding;
  SegmentationOptions segmentation;
  RefinementOptions refinement;
  ImageOptions image;

  std::uint64_t seed = 0;
  int threads = 0;  ///< 0: one per usable core. Results do not depend on it.
  ProgressCallback progress = nullptr;
  ParallelLoop parallel_loop = nullptr;  ///< Yours, in place of the library's own threads.
  CustomStages stages{};
  bool keep_trace = true;     ///< Whether `Summary::trace` is filled in.
  Mode mode = Mode::centers;  ///< For `fit` alone.
  ManifoldOptions manifold{};
  SceneOptions scene{};  ///< For `segment` alone.

  /// The literal procedure: every pixel, in RGB, with the subspaces' means as the palette.
  static Options paper() {
    Options options;
    options.procedure = Procedure::paper;
    options.refinement.iterations = 0;
    options.refinement.swap_rounds = 0;
    options.image.space = ColorSpace::rgb;
    options.image.rare_colors = 0;
    return options;
  }

  /// From 1, the most thorough, to 11, the fastest. 4 gives the defaults.
  static Options at_speed(int speed) {
    detail::require(speed >= 1 && speed <= 11, "speed", speed, "be from 1 to 11");
    struct Effort {
      int landmarks;
      int coarse_points;
      int swap_rounds;
      double tolerance;
    };
    Options options;
    const Effort usual{options.sampling.landmarks, options.sampling.coarse_points,
                       options.refinement.swap_rounds, options.refinement.tolerance};
    const std::array<Effort, 11> efforts{{{1024, 32768, 48, 3e-6},
                                          {1024, 16384, 24, 1e-5},
                                          {768, 10240, 12, 3e-5},
                                          usual,
                                          {512, 5120, 5, 1.5e-4},
                                          {512, 4096, 4, 2e-4},
                                          {384, 3584, 3, 3e-4},
                                          {384, 3072, 3, 5e-4},
                                          {256, 2560, 2, 1e-3},
                                          {192, 2048, 2, 3e-3},
                                          {128, 1024, 1, 1e-2}}};
    const Effort& effort = efforts[static_cast<std::size_t>(speed - 1)];
    options.sampling = {effort.landmarks, effort.coarse_points};
    options.refinement.swap_rounds = effort.swap_rounds;
    options.refinement.tolerance = effort.tolerance;
    return options;
  }

  /// The picture that `llec::shrink` and llec-quantize make by default: up to 256 colours,
  /// dithered, with a loss that hardly shows and makes a PNG or GIF smaller. `speed` is that of
  /// `at_speed`.
  static Options for_png(int speed = 4) {
    Options options = at_speed(speed);
    options.clusters = max_palette_size;
    options.image.dither = 1;
    // On the Kodak photographs, about the most that keeps SSIMULACRA and Butteraugli a fifth below
    // pngquant's.
    options.image.lossy = 16;
    options.image.keep_exact = true;
    options.image.drop_entries = true;
    return options;
  }

  /// Throws `std::invalid_argument`, naming the field, its value and the rule it breaks.
  void validate() const {
    detail::require_at_least("clusters", clusters, 0);
    detail::require_at_least("threads", threads, 0);
    detail::require(procedure == Procedure::scalable || procedure == Procedure::paper, "procedure",
                    static_cast<int>(procedure), "be a Procedure");
    detail::require(metric == Metric::euclidean || metric == Metric::spectral_angle, "metric",
                    static_cast<int>(metric), "be a Metric");
    detail::require(start >= Start::llec && start <= Start::splitting, "start",
                    static_cast<int>(start), "be a Start");
    detail::require(clusters > 0 || start <= Start::given, "clusters", clusters,
                    "be at least 1 unless start is llec, peeling or given");
    if (start == Start::given) {
      detail::check_points<double>("initial_centers", initial_centers);
    } else {
      detail::require(initial_centers.size() == 0, "initial_centers.cols()", initial_centers.cols(),
                      "be 0 unless start is Start::given");
    }
    sampling.validate();
    embedding.validate();
    segmentation.validate();
    refinement.validate();
    image.validate();
    manifold.validate();
    scene.validate();
    if (mode != Mode::centers) validate_manifold_mode();
  }

 private:
  void validate_manifold_mode() const {
    detail::require(mode == Mode::manifold, "mode", static_cast<int>(mode), "be a Mode");
    detail::require(procedure == Procedure::scalable, "procedure", "paper",
                    "be scalable in manifold mode");
    detail::require(start == Start::llec, "start", static_cast<int>(start),
                    "be llec in manifold mode, which has no centres to start");
    detail::require(clusters <= ManifoldOptions::cluster_limit, "clusters", clusters, "be at most ",
                    ManifoldOptions::cluster_limit,
                    " in manifold mode; the default mode takes any");
    detail::require(clusters > 0 || !stages.embedding || stages.segmentation, "clusters", clusters,
                    "be at least 1 in manifold mode with stages.embedding, which has no "
                    "eigenvalues to count by");
  }
};

namespace detail {

/// For one call: it holds the threads.
inline Execution execution_of(const Options& options) {
  return with_pool({options.threads, options.progress, options.parallel_loop});
}

}  // namespace detail
}  // namespace llec
