#pragma once

#include <llec/image/histogram.hpp>

#include "callbacks.hpp"
#include "libimagequant.h"

struct liq_histogram {
  llec::ColorHistogram colors;
  llec::Palette fixed_colors;
  double gamma = 0;  ///< That of the first thing added, to which the rest are converted.

  /// `gamma`, once something with `added_gamma` is in.
  [[nodiscard]] double gamma_with(double added_gamma) const {
    return gamma != 0 ? gamma : added_gamma;
  }

  /// Leaves the histogram as it was if it throws.
  void add(const liq_image& image, const liq_attr& attr, imagequant::ProgressMeter& meter);
};
