#pragma once

#include <instances/pipeline.hpp>

namespace llec::tool {

/// The scale of --quality: 100 less half the distortion, rounded down, and at least 0.
int quality_of(double distortion);

/// The palette with the fewest colours, up to `options.clusters`, whose quality reaches `target`,
/// or the largest if none does. Its summary has the time of the whole search.
FittedPalette fit_to_quality(const ColorHistogram& histogram, Options options, int target);

}  // namespace llec::tool
