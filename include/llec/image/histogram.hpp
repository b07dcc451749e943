#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/ranking.hpp>
#include <llec/image/color/strips.hpp>
#include <llec/image/color/texture.hpp>
#include <llec/image/flatten.hpp>
#include <llec/image/palette/color_counts.hpp>
#include <llec/image/palette/nine_patch.hpp>

namespace llec {

class ColorHistogram;

namespace detail {

struct HistogramAccess {
  static ColorCounts& counts(ColorHistogram& histogram);
  static const ColorCounts& counts(const ColorHistogram& histogram);
  static Buffer<Pixel>& marks(ColorHistogram& histogram);
  static const Buffer<Pixel>& marks(const ColorHistogram& histogram);
};

}  // namespace detail

/// The distinct colours of any number of images. All fully clear pixels are one colour.
class ColorHistogram {
 public:
  struct Entry {
    Rgba color;
    std::uint64_t pixels;  ///< Stops at 2^32 - 1.
  };

  ColorHistogram() = default;

  /// Of colours that were counted elsewhere, in any order. They weigh as pixels of a smooth area.
  LLEC_DETAIL_COLD explicit ColorHistogram(const std::vector<Entry>& entries) {
    const auto key_of = [&](std::ptrdiff_t i) {
      return detail::morton_key(detail::pack_pixel(entries.data()[i].color));
    };
    for (const detail::Ranked& rank :
         detail::ranked_by(static_cast<std::ptrdiff_t>(entries.size()), key_of)) {
      const std::uint64_t pixels =
          std::min<std::uint64_t>(entries.data()[rank.second].pixels, UINT32_MAX);
      if (pixels == 0) continue;
      const std::uint32_t key = key_of(rank.second);
      if (counts_.empty() || counts_.end()[-1].key != key) counts_.push_back({key});
      counts_.end()[-1].add(pixels, pixels * detail::full_visibility * detail::full_importance,
                            pixels);
    }
  }

  /// The number of distinct colours.
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(counts_.size()); }

  /// In space-filling order.
  [[nodiscard]] Entry operator[](std::size_t index) const {
    const detail::ColorCount& count = counts_[static_cast<std::ptrdiff_t>(index)];
    return {detail::unpack_pixel(count.color()), count.pixels};
  }

  /// Counts the pixels of `other` too.
  ColorHistogram& operator+=(const ColorHistogram& other) {
    counts_ = detail::merge_counts(counts_, other.counts_);
    for (const detail::Pixel mark : other.marks_) detail::append_if_new(marks_, mark);
    return *this;
  }

  friend ColorHistogram operator+(ColorHistogram a, const ColorHistogram& b) {
    a += b;
    return a;
  }

 private:
  friend struct detail::HistogramAccess;
  detail::ColorCounts counts_;
  detail::Buffer<detail::Pixel> marks_;  // Of nine-patches.
};

namespace detail {

inline ColorCounts& HistogramAccess::counts(ColorHistogram& histogram) {
  return histogram.counts_;
}
inline const ColorCounts& HistogramAccess::counts(const ColorHistogram& histogram) {
  return histogram.counts_;
}
inline Buffer<Pixel>& HistogramAccess::marks(ColorHistogram& histogram) {
  return histogram.marks_;
}
inline const Buffer<Pixel>& HistogramAccess::marks(const ColorHistogram& histogram) {
  return histogram.marks_;
}

inline void check_histogram(const ColorHistogram& histogram) {
  require(histogram.size() > 0, "histogram.size()", 0, "be at least 1");
}

inline void check_importance(const ImageView& importance, const ImageView& image) {
  require(importance.channels == 1, "importance.channels", importance.channels, "be 1");
  require(importance.width == image.width, "importance.width", importance.width,
          "equal the image's, ", image.width);
  require(importance.height == image.height, "importance.height", importance.height,
          "equal the image's, ", image.height);
  require(importance.data != nullptr, "importance.data", "null", "point to the values");
  require(importance.stride == 0 || std::max(importance.stride, -importance.stride) >= image.width,
          "importance.stride", importance.stride, "be 0 or span a row of ", image.width, " bytes");
}

/// Rows that two threads count from both ends until they meet, a stripe at a time. Neither waits
/// for the other, and each keeps to one part of the picture, and so to fewer colours.
struct SharedRows {
  std::ptrdiff_t begin = 0;
  std::ptrdiff_t end = 0;
  std::atomic<std::ptrdiff_t> claimed_stripes{0};
};

inline constexpr std::ptrdiff_t most_histogram_parts = tuned::most_bands / 4;

enum class CountFrom { top, bottom };

LLEC_DETAIL_LAZY ColorCounts count_rows(const ImageView& image,
                                        const std::optional<ImageView>& importance,
                                        ColorSpace space, SharedRows& rows, CountFrom side,
                                        std::ptrdiff_t expected_pixels,
                                        const Execution& execution) {
  const InstructionSet set = best_instruction_set();
  ColorCounter counter(expected_pixels);
  const std::ptrdiff_t strips = strip_count(image);
  RowWindow window(strip_of(image, 0));
  Buffer<std::int32_t> measures(pad_to_lanes(window.width()));
  const auto count_part = [&](std::ptrdiff_t strip, std::ptrdiff_t begin, std::ptrdiff_t end) {
    if (strips > 1) window = RowWindow(strip_of(image, strip));
    for (std::ptrdiff_t y = begin; y < end; ++y) {
      window.move_to(y);
      dispatch(set, [&](auto target) {
        measure_visibility(target, window, space == ColorSpace::oklab, measures.data());
      });
      if (importance) {
        const std::uint8_t* levels = strip_of(*importance, strip).row(y);
        for (std::ptrdiff_t x = 0; x < window.width(); ++x) {
          const std::int32_t weight = measures[x] / 2 / full_importance * levels[x];
          measures[x] = levels[x] == 0 ? 0 : weight * 2 + measures[x] % 2;
        }
      }
      counter.add(window.row(), measures.data(), window.width());
    }
  };
  constexpr std::ptrdiff_t stripe = tuned::rows_per_task;
  const std::ptrdiff_t stripes = ceil_div(rows.end - rows.begin, stripe);
  for (std::ptrdiff_t own = 0, claim = 0; (claim = rows.claimed_stripes++) < stripes; ++own) {
    report(execution, Stage::sampling, claim, stripes);
    const std::ptrdiff_t first =
        rows.begin + stripe * (side == CountFrom::top ? own : stripes - 1 - own);
    for (std::ptrdiff_t strip = 0; strip < strips; ++strip)
      count_part(strip, first, std::min(first + stripe, rows.end));
  }
  return counter.finish();
}

}  // namespace detail

/// Counts the colours of an image. In Oklab, pixels in texture weigh less, as it hides errors.
///
/// \param importance One channel of the image's size: a pixel counts in proportion to its value,
///                   and fully at 255.
/// \param options    `space`, `background` and `alpha_threshold` are used. Add up only histograms
///                   that agree in `space`.
LLEC_DETAIL_LAZY ColorHistogram color_histogram(
    const ImageView& original, const std::optional<ImageView>& importance = std::nullopt,
    const ImageOptions& options = {}, const Execution& execution = {}) {
  const FlatImage flat(original, options);
  const ImageView image = flat.view();
  if (importance) detail::check_importance(*importance, image);
  // The sums do not depend on the number of parts.
  const std::ptrdiff_t most_parts = std::min(
      image.width * image.height / detail::tuned::pixels_per_task, detail::most_histogram_parts);
  const std::ptrdiff_t parts = worker_count(std::min(most_parts, image.height), execution.threads);
  std::vector<detail::ColorCounts> counts(static_cast<std::size_t>(parts));
  std::array<detail::SharedRows, detail::most_histogram_parts / 2> pairs;
  for (std::ptrdiff_t part = 0; part < parts; part += 2) {
    pairs.data()[part / 2].begin = detail::fraction_of(image.height, part, parts);
    pairs.data()[part / 2].end =
        detail::fraction_of(image.height, std::min(part + 2, parts), parts);
  }
  const Execution silent;
  detail::run_tasks(parts, execution, [&](std::ptrdiff_t part, int worker) {
    counts[static_cast<std::size_t>(part)] =
        detail::count_rows(image, importance, options.space, pairs.data()[part / 2],
                           part % 2 == 0 ? detail::CountFrom::top : detail::CountFrom::bottom,
                           image.width * image.height / parts, worker == 0 ? execution : silent);
  });
  for (std::size_t step = 1; step < counts.size(); step *= 2) {
    for (std::size_t i = 0; i + step < counts.size(); i += 2 * step) {
      counts[i] = detail::merge_counts(counts[i], std::exchange(counts[i + step], {}));
    }
  }
  ColorHistogram histogram;
  detail::HistogramAccess::counts(histogram) = std::move(counts.front());
  detail::HistogramAccess::marks(histogram) = detail::nine_patch_marks(image);
  return histogram;
}

}  // namespace llec
