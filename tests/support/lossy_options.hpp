#pragma once

#include <llec/options.hpp>

namespace images {

/// Dithered, as in the tool.
inline llec::Options lossy_at(double level, int colors = 256) {
  llec::Options options;
  options.clusters = colors;
  options.image.dither = 1;
  options.image.lossy = level;
  return options;
}

}  // namespace images
