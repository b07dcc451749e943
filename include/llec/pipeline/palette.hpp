#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <llec/image/entries.hpp>
#include <llec/image/opaque_entries.hpp>
#include <llec/pipeline/clustering.hpp>
#include <llec/pipeline/rescue.hpp>

namespace llec::detail {

inline void check_image_options(const Options& options) {
  require(options.clusters <= max_palette_size, "clusters", options.clusters, "be at most ",
          max_palette_size, " for an image");
  require(options.metric == Metric::euclidean, "metric", "spectral_angle",
          "be euclidean for an image");
}

/// Columns of RGB or RGBA on 0..255, rounded.
inline Buffer<Pixel> pixels_of_columns(const Matrix<double>& colors) {
  require(colors.rows() == 3 || colors.rows() == 4, "initial_centers.rows()", colors.rows(),
          "be 3 or 4 for an image");
  Buffer<Pixel> pixels(colors.cols());
  for (Index i = 0; i < colors.cols(); ++i) {
    const auto level = [&](Index channel) {
      const double value = channel < colors.rows() ? colors(channel, i) : 255;
      require(value > -0.5 && value < 255.5, "a value of initial_centers", value,
              "be from 0 to 255 for an image");
      return static_cast<Pixel>(std::lround(value));
    };
    pixels[i] = pack_pixel(level(0), level(1), level(2), level(3));
  }
  return pixels;
}

inline Matrix<double> columns_of_pixels(const Buffer<Pixel>& pixels) {
  Matrix<double> colors(4, pixels.size());
  for (Index i = 0; i < pixels.size(); ++i) {
    const Rgba color = unpack_pixel(pixels[i]);
    colors.col(i) = Eigen::Vector4i(color.r, color.g, color.b, color.a).cast<double>();
  }
  return colors;
}

inline void append_if_new(Buffer<Pixel>& pixels, Pixel pixel) {
  if (std::find(pixels.begin(), pixels.end(), pixel) == pixels.end()) pixels.push_back(pixel);
}

/// By alpha, which keeps a PNG's tRNS chunk short, then by lightness.
inline Palette sorted_palette(const Buffer<Pixel>& pixels) {
  Palette palette(static_cast<std::size_t>(pixels.size()));
  std::transform(pixels.begin(), pixels.end(), palette.begin(), unpack_pixel);
  const auto rank = [](Rgba c) { return c.a * 4096 + 3 * c.r + 6 * c.g + c.b; };
  std::stable_sort(palette.begin(), palette.end(),
                   [&](Rgba a, Rgba b) { return rank(a) < rank(b); });
  return palette;
}

inline void make_entries_opaque(const Partition<float>& partition, const ColorCount* colors,
                                Index pinned, Matrix<double>& centers) {
  CellSums opaque(centers.cols());
  CellSums translucent(centers.cols());
  for (Index i = 0; i < partition.size(); ++i) {
    CellSums& kind = colors[i].color() >= opaque_bits ? opaque : translucent;
    const double weight = partition.weights()[i];
    kind.weights[partition.labels()[i]] += weight;
    kind.sums.col(partition.labels()[i]) += weight * partition.point(i);
  }
  make_entries_opaque(opaque, translucent, pinned, centers);
}

/// An entry whose weight is mostly one colour becomes that colour, so that flat areas come out
/// exact and undithered. `entries` has one per cell.
inline void snap_to_flat_colors(const Partition<float>& partition, const ColorCount* colors,
                                Buffer<Pixel>& entries) {
  for (Index i = 0; i < partition.size(); ++i) {
    const Index cell = partition.labels()[i];
    if (2 * double{partition.weights()[i]} <= partition.cell_weight(cell)) continue;
    if (entries[cell] < opaque_bits || colors[i].color() >= opaque_bits)
      entries[cell] = colors[i].color();
  }
}

/// Clusters the colours that are not clear, and appends the centres to `palette`, which holds the
/// pinned entries and has room for more. `Real` is float, which is ample for 8-bit colours; being
/// a parameter, it keeps the solvers from being compiled where they are not used.
template <class Real>
void add_fitted_entries(const ColorCounts& counts, const std::optional<Buffer<Pixel>>& start,
                        const WorkingSpace& space, Options options, Summary& summary,
                        Buffer<Pixel>& palette) {
  Stopwatch watch;
  const Index clear = counts[0].key == 0 ? 1 : 0;
  const ColorCount* colors = counts.data() + clear;
  Vector<Real> weights(counts.size() - clear);
  constexpr std::uint32_t opaque_key = morton_key(opaque_bits);
  bool translucent = false;
  for (Index i = 0; i < weights.size(); ++i) {
    weights[i] =
        static_cast<Real>(std::max<std::int64_t>(static_cast<std::int64_t>(colors[i].weight()), 1));
    translucent = translucent || (colors[i].key & opaque_key) != opaque_key;
  }
  const Index dimension = translucent ? 4 : 3;
  Buffer<Pixel> pinned;  // Those that the pixels can take.
  for (const Pixel entry : palette) {
    if (translucent || entry >= opaque_bits) pinned.push_back(entry);
  }
  if (options.segmentation.color_unit == 0) options.segmentation.color_unit = 255;
  options.segmentation.color_unit /= 255;
  options.embedding.radius /= 255;
  options.refinement.tolerance *= 20;  // Rounding to 8 bits would wipe out finer gains.
  const PointSource<Real> source = [&](Index begin, Index end) {
    return space.coordinates(pixels_of(colors + begin, end - begin), dimension);
  };
  PointBlocks<Real> points(dimension, weights.size(), options.threads, source);
  Clustering<Real> clustering(std::move(points), std::move(weights), dimension, source, options,
                              summary);
  summary.seconds.sampling += watch.lap();

  const Index wanted = options.clusters > 0 ? options.clusters - palette.size() : 0;
  const Matrix<double> seeds =
      start ? space.coordinates(*start, dimension).cast<double>().eval() : clustering.seeds(wanted);
  watch.lap();
  if (!start && summary.landmarks > 0) {
    summary.trace.points = columns_of_pixels(space.nearest_pixels(summary.trace.points));
  }

  Centers centers{Matrix<double>(dimension, pinned.size() + seeds.cols()), pinned.size()};
  centers.positions.leftCols(pinned.size()) = space.coordinates(pinned, dimension).cast<double>();
  centers.positions.rightCols(seeds.cols()) = seeds;
  const Index count =
      pinned.size() +
      (wanted > 0 ? wanted : std::min(seeds.cols(), max_palette_size - palette.size()));
  clustering.search(centers, count);
  summary.rare_colors =
      rescue_rare_colors(clustering, colors, total_pixels(counts), space, options, centers);
  clustering.finish(centers, count);
  for (double& value : summary.distortions) value *= 255 * 255;

  if (translucent) make_entries_opaque(clustering.all(), colors, pinned.size(), centers.positions);
  Buffer<Pixel> entries = space.nearest_pixels(centers.positions);
  if (space.model().perceptual) snap_to_flat_colors(clustering.all(), colors, entries);
  for (Index cell = pinned.size(); cell < entries.size(); ++cell) palette.push_back(entries[cell]);
  summary.seconds.refinement += watch.lap();
}

/// `start` stands in for `options.start` if it is set. `summary` is added to.
template <class Real>
FittedPalette fit_palette(const ColorCounts& counts, std::optional<Buffer<Pixel>> start,
                          const Options& options, Summary summary) {
  check_image_options(options);
  require(!counts.empty(), "histogram.size()", 0, "be at least 1");
  if (options.start == Start::given) start = pixels_of_columns(options.initial_centers);
  summary.distinct_points = counts.size();
  const Index size = options.clusters > 0 ? options.clusters : max_palette_size;
  Buffer<Pixel> palette;
  for (const Rgba color : options.image.pinned) append_if_new(palette, pack_pixel(color));
  require(palette.size() <= size, "the number of colours in image.pinned", palette.size(),
          "be at most clusters, ", size);

  if (summary.distinct_points <= (options.clusters > 0 ? size : 1)) {
    Buffer<Pixel> exact = palette;
    for (const ColorCount& color : counts) append_if_new(exact, color.color());
    if (exact.size() <= size) return {sorted_palette(exact), 0, std::move(summary)};
  }

  if (counts[0].key == 0 && size > std::max<Index>(palette.size(), 1)) append_if_new(palette, 0);
  const Index pinned = palette.size();
  if (pinned < size && counts[counts.size() - 1].key != 0) {
    add_fitted_entries<Real>(counts, start, WorkingSpace(options.image.space, size), options,
                             summary, palette);
  }
  Stopwatch watch;
  const WorkingSpace space(options.image.space, palette.size());
  const double distortion = settle_entries(counts, space, pinned, options.threads, palette);
  summary.seconds.refinement += watch.lap();
  return {sorted_palette(palette), distortion, std::move(summary)};
}

}  // namespace llec::detail
