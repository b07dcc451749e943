#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include <llec/core/compile_cost.hpp>
#include <llec/core/simd/packs.hpp>
#include <llec/core/types.hpp>
#include <llec/image/image_options.hpp>
#include <llec/image/pixels.hpp>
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
  float mid_lightness = 0;
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/color_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// Three numbers, and a 3 x 3 matrix as its rows.
using Triple = std::array<double, 3>;
using Transform = std::array<Triple, 3>;

inline Triple times(const Transform& matrix, const Triple& x) {
  Triple y{};
  for (std::size_t i = 0; i < 3; ++i)
    y[i] = matrix[i][0] * x[0] + matrix[i][1] * x[1] + matrix[i][2] * x[2];
  return y;
}

/// By cofactors.
LLEC_DETAIL_COLD inline Transform inverse_of(const Transform& m) {
  Transform inverse{};
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) {
      inverse[j][i] = m[(i + 1) % 3][(j + 1) % 3] * m[(i + 2) % 3][(j + 2) % 3] -
                      m[(i + 1) % 3][(j + 2) % 3] * m[(i + 2) % 3][(j + 1) % 3];
    }
  }
  const double determinant =
      m[0][0] * inverse[0][0] + m[0][1] * inverse[1][0] + m[0][2] * inverse[2][0];
  for (Triple& row : inverse) {
    for (double& value : row) value /= determinant;
  }
  return inverse;
}

/// Converts between pixels and the coordinates in which errors are measured.
class WorkingSpace {
 public:
  WorkingSpace(ColorSpace space, std::ptrdiff_t palette_size,
               InstructionSet set = best_instruction_set())
      : set_(set) {
    model_.perceptual = space == ColorSpace::oklab;
    if (model_.perceptual) set_up_oklab(tuned::chroma_gain(palette_size));
  }

  [[nodiscard]] const ColorModel& model() const { return model_; }
  [[nodiscard]] InstructionSet instruction_set() const { return set_; }

  /// The first `dimension` coordinates of each pixel; the fourth is 0 for opaque ones.
  [[nodiscard]] LLEC_DETAIL_SHARED Matrix<float> coordinates(const Buffer<Pixel>& pixels,
                                                             Index dimension) const {
    Matrix<float> points(dimension, pixels.size());
    prefer_large_pages(points.data(), points.size());
    dispatch(set_, [&](auto target) {
      convert_pixels(target, model_, pixels.data(), pixels.size(), dimension, points.data());
    });
    return points;
  }

  /// The 8-bit colour nearest to each column of `points`, which has 3 or 4 rows. None is clear.
  [[nodiscard]] Buffer<Pixel> nearest_pixels(const Matrix<double>& points) const {
    Buffer<Pixel> corners(8 * points.cols());
    for (Index i = 0; i < points.cols(); ++i) {
      const double alpha = points.rows() < 4 ? 1 : 1 + points(3, i) * 2 / grey_axis_length;
      const double cover = std::max(alpha, 1e-6);
      const Triple rgb = to_rgb({points(0, i) / cover, points(1, i) / cover, points(2, i) / cover});
      for (Index corner = 0; corner < 8; ++corner) {
        const auto level = [&](std::size_t channel) {
          const double up = static_cast<double>((corner >> channel) & 1);
          return static_cast<Pixel>(std::clamp(rgb[channel] * 255 + up, 0.0, 255.0));
        };
        corners[8 * i + corner] =
            pack_pixel(level(0), level(1), level(2),
                       static_cast<Pixel>(std::clamp(alpha * 255 + 0.5, 1.0, 255.0)));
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
    const Transform to_cones{{{0.4122214708, 0.5363325363, 0.0514459929},
                              {0.2119034982, 0.6806995451, 0.1073969566},
                              {0.0883024619, 0.2817188376, 0.6299787005}}};
    Transform to_opponent{{{0.2104542553, 0.7936177850, -0.0040720468},
                           {1.9779984951, -2.4285922050, 0.4505937099},
                           {0.0259040371, 0.7827717662, -0.8086757660}}};
    const double black = std::cbrt(tuned::flare);
    const double white = std::cbrt(1 + tuned::flare);
    const double scale = grey_axis_length / (white - black);
    for (std::size_t i = 0; i < 9; ++i) {
      to_opponent[i / 3][i % 3] = to_opponent[i / 3][i % 3] * scale * (i < 3 ? 1 : gain);
      model_.to_cones[i] = static_cast<float>(to_cones[i / 3][i % 3]);
      model_.to_opponent[i] = static_cast<float>(to_opponent[i / 3][i % 3]);
    }

    for (std::size_t level = 0; level < 256; ++level) {
      const double v = static_cast<double>(level) / 255;
      const double light = v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4);
      model_.linear[level] = static_cast<float>(light + tuned::flare);
    }
    model_.mid_lightness = static_cast<float>(scale * (white + black) / 2);
    from_cones_ = inverse_of(to_cones);
    from_opponent_ = inverse_of(to_opponent);
  }

  /// sRGB on 0 to 1, not clamped.
  [[nodiscard]] Triple to_rgb(Triple color) const {
    if (!model_.perceptual) return {color[0] + 0.5, color[1] + 0.5, color[2] + 0.5};
    color[0] += double{model_.mid_lightness};
    Triple cones = times(from_opponent_, color);
    for (double& v : cones) v = v * v * v;
    Triple rgb = times(from_cones_, cones);
    for (double& v : rgb) {
      v -= tuned::flare;
      v = v <= 0.0031308 ? 12.92 * v : 1.055 * std::pow(v, 1 / 2.4) - 0.055;
    }
    return rgb;
  }

  InstructionSet set_;
  ColorModel model_;
  Transform from_cones_{};
  Transform from_opponent_{};
};

}  // namespace llec::detail
