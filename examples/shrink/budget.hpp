#pragma once

#include <shrink/quantized.hpp>

namespace llec::shrinking {

/// The most faithful rendering that takes at most `recipe.max_bytes`; or the smallest, if none
/// does. From `options` on, it gives up exactness, colours and dither, as far as the recipe allows.
QuantizedFile best_within_budget(Source& source, const Options& options);

}  // namespace llec::shrinking
