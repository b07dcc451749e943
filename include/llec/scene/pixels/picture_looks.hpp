#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <llec/core/parallel.hpp>
#include <llec/scene/pixels/look.hpp>
#include <llec/scene/pixels/plane.hpp>

namespace llec::detail {

inline Grid grid_of(const ImageView& image) {
  return {image.width, image.height};
}

/// Patches are counted in 32 bits.
inline void check_scene_image(const ImageView& image) {
  check_image(image);
  require(image.width * image.height <= INT32_MAX, "the number of pixels",
          image.width * image.height, "be at most ", INT32_MAX);
}

/// The picture at the working size. A cell has the mean of its visible pixels as a `LogColor`, and
/// then 1 if there are any. Without any it is black.
LLEC_DETAIL_LAZY Plane reduced_picture(const ImageView& image, double exposure,
                                       const Execution& execution) {
  const Grid full = grid_of(image);
  Plane plane(full.within(tuned::working_pixels), 4);
  const Grid& grid = plane.grid;
  parallel_stage(Stage::sampling, grid.height, 16, execution, [&](Index begin, Index end) {
    for (Index cell = begin * grid.width; cell < end * grid.width; ++cell) {
      const Index row = cell / grid.width;
      const Index column = cell % grid.width;
      const Index left = fraction_of(full.width, column, grid.width);
      const Index right = fraction_of(full.width, column + 1, grid.width);
      const Index bottom = fraction_of(full.height, row + 1, grid.height);
      std::array<Index, 4> sums{};
      for (Index y = fraction_of(full.height, row, grid.height); y < bottom; ++y) {
        for (Index x = left; x < right; ++x) {
          const Rgba pixel = image.pixel(x, y);
          if (is_visible(pixel))
            sums = {sums[0] + pixel.r, sums[1] + pixel.g, sums[2] + pixel.b, sums[3] + 1};
        }
      }
      const auto mean = [&](Index sum) {
        return corrected(
            static_cast<double>(sum) / static_cast<double>(std::max<Index>(sums[3], 1)), exposure);
      };
      const LogColor color = LogColor::of({mean(sums[0]), mean(sums[1]), mean(sums[2])});
      plane[cell][0] = static_cast<float>(color.lightness);
      plane[cell][1] = static_cast<float>(color.red_green);
      plane[cell][2] = static_cast<float>(color.yellow_blue);
      plane[cell][3] = sums[3] > 0 ? 1 : 0;
    }
  });
  return plane;
}

/// The level of roughness of each cell. Of the steps to its two neighbours in a line the smaller
/// counts, so that a clean edge between smooth things is smooth.
LLEC_DETAIL_LAZY std::vector<std::uint8_t> roughness_of(const Plane& reduced) {
  const auto [width, height] = reduced.grid;
  Plane steps(reduced.grid, 2);
  for (Index y = 0; y < height; ++y) {
    for (Index x = 0; x < width; ++x) {
      const Index cell = y * width + x;
      const auto lesser_step = [&](bool is_inside, Index stride) {
        if (!is_inside) return 0.0F;
        return std::min(std::abs(*reduced[cell - stride] - *reduced[cell]),
                        std::abs(*reduced[cell + stride] - *reduced[cell]));
      };
      const float step =
          lesser_step(x > 0 && x + 1 < width, 1) + lesser_step(y > 0 && y + 1 < height, width);
      steps[cell][1] = reduced[cell][3];
      steps[cell][0] = steps[cell][1] * std::log(1 + step / static_cast<float>(tuned::least_step));
    }
  }
  const Plane sums = blurred(steps, tuned::roughness_reach);
  std::vector<std::uint8_t> levels(static_cast<std::size_t>(width * height));
  for (Index cell = 0; cell < width * height; ++cell) {
    const double level = sums[cell][0] / std::max(sums[cell][1], 1e-9F) / roughness_per_level;
    levels[static_cast<std::size_t>(cell)] =
        static_cast<std::uint8_t>(std::lround(std::min(level, roughness_levels)));
  }
  return levels;
}

/// The look of each pixel of a picture, worked out when it is asked for.
LLEC_DETAIL_LAZY class PictureLooks {
 public:
  PictureLooks(const ImageView& image, double exposure, const Execution& execution)
      : image_(image),
        packer_(exposure),
        reduced_(reduced_picture(image, exposure, execution)),
        roughness_(roughness_of(reduced_)),
        columns_(static_cast<std::size_t>(image.width)) {
    for (Index x = 0; x < image.width; ++x) {
      columns_[static_cast<std::size_t>(x)] = static_cast<int>(working().column_at(full(), x));
    }
  }

  [[nodiscard]] Grid full() const { return grid_of(image_); }
  [[nodiscard]] const Grid& working() const { return reduced_.grid; }
  [[nodiscard]] const Plane& reduced() const { return reduced_; }

  [[nodiscard]] Look at(Index x, Index y) const { return at(x, y, roughness_row(y)); }

  /// Calls `take(x, look)` for each pixel of row `y`.
  template <class Take>
  void for_each_in_row(Index y, const Take& take) const {
    const std::uint8_t* roughness = roughness_row(y);
    for (Index x = 0; x < image_.width; ++x) take(x, at(x, y, roughness));
  }

  /// The look of the middle pixel of each working cell.
  [[nodiscard]] std::vector<Look> of_cells() const {
    std::vector<Look> looks;
    for (Index y = 0; y < working().height; ++y) {
      for (Index x = 0; x < working().width; ++x) {
        looks.push_back(at(full().column_at(working(), x), full().row_at(working(), y)));
      }
    }
    return looks;
  }

 private:
  [[nodiscard]] const std::uint8_t* roughness_row(Index y) const {
    return roughness_.data() + working().row_at(full(), y) * working().width;
  }

  [[nodiscard]] Look at(Index x, Index y, const std::uint8_t* roughness) const {
    return packer_.pack(image_.pixel(x, y), roughness[columns_[static_cast<std::size_t>(x)]]);
  }

  ImageView image_;
  LookPacker packer_;
  Plane reduced_;
  std::vector<std::uint8_t> roughness_;
  std::vector<int> columns_;  // The working column of each of the picture's.
};

}  // namespace llec::detail
