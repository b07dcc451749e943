#pragma once

#include <optional>

#include <llec/image/histogram.hpp>

#include "callbacks.hpp"
#include "libimagequant.h"

struct liq_result {
  llec::Palette fitted;
  double fitted_gamma = 0;
  std::optional<double> distortion;  ///< None for a palette that was given.
  int posterize = 0;
  int threads = 0;
  /// It was fitted to nothing but clear pixels, as a carrier of fixed colours, none of them clear.
  bool clear_entry_is_spare = false;

  liq_palette output{};
  double output_gamma = 0;

  double dither = 0;
  imagequant::Callback<liq_progress_callback_function> progress;
  std::optional<double> remap_distortion;

  /// Measuring the quality takes a pass over the colours, so they are kept until someone asks.
  mutable llec::ColorHistogram unmeasured_colors;
  mutable int measured_quality = -1;

  [[nodiscard]] int quality() const;
  void set_output_gamma(double gamma);
};
