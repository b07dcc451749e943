#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <llec/core/column_math.hpp>
#include <llec/core/ranking.hpp>
#include <llec/image/color/palette_index.hpp>
#include <llec/image/mapped_image.hpp>

namespace llec::detail {

/// Finds the mixture of opaque entries that looks most like a colour.
class MixtureSearch {
 public:
  MixtureSearch(const PaletteIndex& index, const ImageOptions& options)
      : index_(index),
        count_(index_.grid.opaque),
        linear_light_(options.linear_light),
        chroma_gain_(tuned::chroma_gain(index.size(), options.dither)) {
    for (Index level = 0; level < 256; ++level) {
      const double stored = static_cast<double>(level) / 255;
      amount_.data()[level] = linear_light_ ? light_of(stored) : stored;
    }
    for (Index i = 0; i < count_; ++i) entries_[i] = amounts_of(index_.colors[i]);
  }

  /// The Gauss-Newton method: the working space is taken as linear around the mixture so far,
  /// which starts as the `nearest` entry.
  [[nodiscard]] LLEC_DETAIL_COLD Pixel nearest_to(Pixel color, std::uint8_t nearest) {
    constexpr int most_rounds = 10;
    constexpr double settled = 2 * 2 * squared_error_scale;  // A step of two levels.
    std::fill(shares_.begin(), shares_.end(), 0.0);
    shares_[index_.position_of[nearest]] = 1;
    Pixel mixture = index_.color_of(nearest);
    for (int round = 0; round < most_rounds; ++round) {
      estimate_misses(mixture, color);
      lessen_miss();
      const Pixel before = std::exchange(mixture, pixel_of(mixed(entries_)));
      if (static_cast<double>(scaled_squared_error(before, mixture)) <= settled) break;
    }
    return mixture;
  }

 private:
  [[nodiscard]] Triple amounts_of(Pixel pixel) const {
    const Rgba c = unpack_pixel(pixel);
    return {amount_[c.r], amount_[c.g], amount_[c.b]};
  }

  [[nodiscard]] Pixel pixel_of(const Triple& amounts) const {
    const auto level = [&](double amount) {
      return static_cast<Pixel>(std::lround(255 * (linear_light_ ? encoded(amount) : amount)));
    };
    return pack_pixel(level(amounts[0]), level(amounts[1]), level(amounts[2]), 255);
  }

  [[nodiscard]] Triple mixed(const Buffer<Triple>& by_entry) const {
    Triple sum{};
    for (Index i = 0; i < count_; ++i) add_multiple(sum.data(), shares_[i], by_entry[i].data(), 3);
    return sum;
  }

  /// The working space stretches its colour axes for the sake of hues. They shrink as far as
  /// `color` has no hue, or white would be darkened to lose the tint of the lightest entry.
  [[nodiscard]] float chroma_weight(Rgba color) const {
    if (!index_.model.perceptual) return 1;
    const int spread =
        std::max({color.r, color.g, color.b}) - std::min({color.r, color.g, color.b});
    const double vividness = std::min(spread / tuned::vivid_spread, 1.0);
    return static_cast<float>(vividness + (1 - vividness) * tuned::grey_chroma_gain / chroma_gain_);
  }

  /// Where each entry lies from `color` in the working space, by the slopes at `around`.
  void estimate_misses(Pixel around, Pixel color) {
    constexpr Pixel span = 3;
    std::array<Pixel, 5> probes{around, around, around, around, color};
    for (unsigned c = 0; c < 3; ++c) {
      const Pixel step = span << (8 * c);
      probes[c] = (around >> (8 * c) & 255U) < 128 ? around + step : around - step;
    }
    std::array<float, 3 * probes.size()> at{};
    convert_to_working_space(index_.set, index_.model, probes.data(), probes.size(), 3, at.data());
    const float weight = chroma_weight(unpack_pixel(color));
    for (std::size_t i = 0; i < at.size(); ++i) at[i] *= i % 3 == 0 ? 1 : weight;
    const float* own = &at[9];
    const float* wanted = &at[12];
    const Triple origin = amounts_of(around);
    for (Index i = 0; i < count_; ++i)
      misses_[i] = {own[0] - wanted[0], own[1] - wanted[1], own[2] - wanted[2]};
    for (std::size_t c = 0; c < 3; ++c) {
      const double run = amounts_of(probes[c])[c] - origin[c];
      const Triple slope{(at[3 * c] - own[0]) / run, (at[3 * c + 1] - own[1]) / run,
                         (at[3 * c + 2] - own[2]) / run};
      for (Index i = 0; i < count_; ++i)
        add_multiple(misses_[i].data(), entries_[i][c] - origin[c], slope.data(), 3);
    }
  }

  /// Shortens the mixture of `misses_`, by passing some share from the entry that lengthens it most
  /// to the one that shortens it most, again and again.
  void lessen_miss() {
    constexpr int most_steps = 8;
    constexpr double least_gain = 0.01 / (255 * 255);
    Triple miss = mixed(misses_);
    for (int step = 0; step < most_steps; ++step) {
      Ranked best{1e30, 0};
      Ranked worst{-1e30, 0};
      for (Index i = 0; i < count_; ++i) {
        const double along = column_dot(misses_[i].data(), miss.data(), 3);
        if (along < best.first) best = {along, i};
        if (along > worst.first && shares_[i] > 0) worst = {along, i};
      }
      const double gain = worst.first - best.first;
      if (gain < least_gain) return;
      Triple way = misses_[best.second];
      add_multiple(way.data(), -1.0, misses_[worst.second].data(), 3);
      const double passed =
          std::min(shares_[worst.second], gain / column_dot(way.data(), way.data(), 3));
      shares_[worst.second] -= passed;
      shares_[best.second] += passed;
      add_multiple(miss.data(), passed, way.data(), 3);
    }
  }

  const PaletteIndex& index_;
  Index count_;
  bool linear_light_;
  double chroma_gain_;
  std::array<double, 256> amount_{};  // By level: what mixing averages.
  Buffer<Triple> entries_{count_};
  Buffer<Triple> misses_{count_};
  Buffer<double> shares_{count_};
};

}  // namespace llec::detail
