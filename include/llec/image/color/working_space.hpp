#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include <llec/core/compile_cost.hpp>
#include <llec/core/simd/packs.hpp>
#include <llec/core/types.hpp>
#include <llec/image/color/pixels.hpp>
#include <llec/image/color/srgb.hpp>
#include <llec/image/image_options.hpp>
#include <llec/image/tuning.hpp>

namespace llec::detail {

/// The length of the grey axis, as in the RGB cube of side 1.
inline constexpr double grey_axis_length = 1.7320508075688772;

/// The constants of the map from a pixel to its coordinates (a c, (a - 1) sqrt(3) / 2), where a is
/// alpha and c the colour with mid-grey at 0. The squared distance between two pixels is then the
/// mean of their squared distances over black and over white.
struct ColorModel {
  bool perceptual = false;
  std::array<float, 256> linear{};     ///< From an 8-bit value to light, with flare.
  std::array<float, 9> to_cones{};     ///< Row-major.
  std::array<float, 9> to_opponent{};  ///< Row-major; applied to the cones' cube roots.
  std::array<float, 9> from_stored{};  ///< Row-major; applied to the stored values, and added.
  float mid_lightness = 0;
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/color/color_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// Writes `dimension` consecutive coordinates per pixel.
LLEC_DETAIL_SHARED inline void convert_to_working_space(InstructionSet set, const ColorModel& model,
                                                        const Pixel* pixels, std::ptrdiff_t count,
                                                        std::ptrdiff_t dimension, float* out) {
  dispatch(set, [&](auto target) { convert_pixels(target, model, pixels, count, dimension, out); });
}

using Triple = std::array<double, 3>;

inline double determinant(const Triple& a, const Triple& b, const Triple& c) {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
         a[2] * (b[0] * c[1] - b[1] * c[0]);
}

/// The x with sum_i x_i columns_i = right, by Cramer's rule.
inline Triple solve(const std::array<Triple, 3>& columns, const Triple& right) {
  const auto& [a, b, c] = columns;
  const double whole = determinant(a, b, c);
  return {determinant(right, b, c) / whole, determinant(a, right, c) / whole,
          determinant(a, b, right) / whole};
}

/// Converts between pixels and the coordinates in which errors are measured.
class WorkingSpace {
 public:
  WorkingSpace(ColorSpace space, std::ptrdiff_t palette_size, double dither = 0,
               InstructionSet set = best_instruction_set())
      : set_(set), gain_(tuned::chroma_gain(palette_size, dither)) {
    model_.perceptual = space == ColorSpace::oklab;
    if (model_.perceptual) set_up_oklab(gain_);
  }

  [[nodiscard]] const ColorModel& model() const { return model_; }
  [[nodiscard]] float chroma_gain() const { return static_cast<float>(gain_); }
  [[nodiscard]] InstructionSet instruction_set() const { return set_; }

  /// The first `dimension` coordinates of each pixel; the fourth is 0 for opaque ones.
  [[nodiscard]] LLEC_DETAIL_SHARED Matrix<float> coordinates(const Buffer<Pixel>& pixels,
                                                             Index dimension) const {
    Matrix<float> points(dimension, pixels.size());
    convert_to_working_space(set_, model_, pixels.data(), pixels.size(), dimension, points.data());
    return points;
  }

  /// The 8-bit colour nearest to each column of `points`, which has 3 or 4 rows. None is clear.
  [[nodiscard]] Buffer<Pixel> nearest_pixels(const Matrix<double>& points) const {
    const Buffer<Triple> levels = levels_at(points);
    Buffer<Pixel> corners(8 * points.cols());
    for (Index i = 0; i < points.cols(); ++i) {
      for (Index corner = 0; corner < 8; ++corner) {
        const auto level = [&](std::size_t channel) {
          const double up = static_cast<double>((corner >> channel) & 1);
          return static_cast<Pixel>(std::clamp(levels[i][channel] + up, 0.0, 255.0));
        };
        corners[8 * i + corner] =
            pack_pixel(level(0), level(1), level(2),
                       static_cast<Pixel>(std::clamp(alpha_at(points, i) * 255 + 0.5, 1.0, 255.0)));
      }
    }
    // Rounding channel by channel is not nearest in a skewed space, so all eight ways are tried.
    const Matrix<float> rounded = coordinates(corners, points.rows());
    Buffer<Pixel> nearest(points.cols());
    for (Index i = 0; i < points.cols(); ++i) {
      const auto error = [&](Index corner) {
        // Compared at the point's own alpha, so that alpha's rounding does not tint the colour.
        const Index at = 8 * i + corner;
        const double scale = points.rows() < 4
                                 ? 1
                                 : (points(3, i) + grey_axis_length / 2) /
                                       (double{rounded(3, at)} + grey_axis_length / 2);
        double sum = 0;
        for (Index d = 0; d < 3; ++d) {
          const double step = double{rounded(d, at)} * scale - points(d, i);
          sum += step * step;
        }
        return sum;
      };
      Index best = 0;
      for (Index corner = 1; corner < 8; ++corner)
        best = error(corner) < error(best) ? corner : best;
      nearest[i] = corners[8 * i + best];
    }
    return nearest;
  }

 private:
  /// The matrices are Björn Ottosson's definition of Oklab.
  LLEC_DETAIL_SHARED void set_up_oklab(double gain) {
    constexpr std::array<Triple, 3> to_cones{{{0.4122214708, 0.5363325363, 0.0514459929},
                                              {0.2119034982, 0.6806995451, 0.1073969566},
                                              {0.0883024619, 0.2817188376, 0.6299787005}}};
    constexpr std::array<Triple, 3> to_opponent{{{0.2104542553, 0.7936177850, -0.0040720468},
                                                 {1.9779984951, -2.4285922050, 0.4505937099},
                                                 {0.0259040371, 0.7827717662, -0.8086757660}}};
    const double black = std::cbrt(tuned::flare);
    const double white = std::cbrt(1 + tuned::flare);
    const double scale = grey_axis_length / (white - black);
    // Of the cube root at mid-grey, by the stored value. Lightness must span the grey axis instead.
    const double slope =
        (std::cbrt(light_of(0.6) + tuned::flare) - std::cbrt(light_of(0.4) + tuned::flare)) / 0.2;
    for (std::size_t i = 0; i < 9; ++i) {
      const Triple& row = to_opponent[i / 3];
      const double stored = tuned::stored_share;
      const double stretch = i < 3 ? scale : scale * gain;
      model_.to_cones[i] = static_cast<float>(to_cones[i / 3][i % 3]);
      model_.to_opponent[i] = static_cast<float>(row[i % 3] * stretch * (1 - stored));
      const double tangent =
          row[0] * to_cones[0][i % 3] + row[1] * to_cones[1][i % 3] + row[2] * to_cones[2][i % 3];
      model_.from_stored[i] =
          static_cast<float>(tangent * (i < 3 ? grey_axis_length : slope * stretch) * stored);
    }

    for (std::size_t level = 0; level < 256; ++level) {
      model_.linear[level] =
          static_cast<float>(light_of(static_cast<double>(level) / 255) + tuned::flare);
    }
    model_.mid_lightness =
        static_cast<float>((1 - tuned::stored_share) * scale * (white + black) / 2);
  }

  static double alpha_at(const Matrix<double>& points, Index i) {
    return points.rows() < 4 ? 1 : 1 + points(3, i) * 2 / grey_axis_length;
  }

  /// Red, green and blue on 0..255 for each column, not rounded. The map has no closed inverse, so
  /// this is Newton's method from mid-grey, with slopes taken between nearby pixels.
  [[nodiscard]] Buffer<Triple> levels_at(const Matrix<double>& points) const {
    constexpr int most_steps = 12;
    constexpr int span = 3;
    Buffer<Triple> levels(points.cols(), {128, 128, 128});
    Buffer<Pixel> probes(4 * points.cols());
    bool moved = true;
    for (int step = 0; step < most_steps && moved; ++step) {
      const auto nearest = [&](Index i, std::size_t channel) {
        return static_cast<int>(2 * levels[i][channel] + 1) / 2;
      };
      const auto offset = [&](Index i, std::size_t channel) {
        return nearest(i, channel) < 128 ? span : -span;
      };
      for (Index probe = 0; probe < probes.size(); ++probe) {
        const auto level = [&](std::size_t channel) {
          const bool shifted = static_cast<std::size_t>(probe % 4) == channel;
          return static_cast<Pixel>(nearest(probe / 4, channel) +
                                    (shifted ? offset(probe / 4, channel) : 0));
        };
        probes[probe] = pack_pixel(level(0), level(1), level(2), 255);
      }
      const Matrix<float> at = coordinates(probes, 3);
      moved = false;
      for (Index i = 0; i < points.cols(); ++i) {
        const float* own = &at(0, 4 * i + 3);
        const double uncover = 1 / std::max(alpha_at(points, i), 1e-6);
        std::array<Triple, 3> slopes{};
        Triple missing{};
        for (std::size_t d = 0; d < 3; ++d) {
          missing[d] = (&points(0, i))[d] * uncover - own[d];
          for (std::size_t c = 0; c < 3; ++c)
            slopes[c][d] = double{(&at(0, 4 * i))[3 * c + d] - own[d]} / offset(i, c);
        }
        const Triple change = solve(slopes, missing);
        for (std::size_t c = 0; c < 3; ++c) {
          const double before = nearest(i, c);
          levels[i][c] = std::clamp(before + change[c], 0.0, 255.0);
          moved = moved || std::abs(levels[i][c] - before) > 1;
        }
      }
    }
    return levels;
  }

  InstructionSet set_;
  double gain_;
  ColorModel model_;
};

}  // namespace llec::detail
