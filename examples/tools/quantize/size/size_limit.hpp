#pragma once

#include <cstddef>
#include <functional>

#include <tools/quantize/size/smallest.hpp>

namespace llec::tool {

enum class ColorCount { fixed, free };

/// The most faithful `attempt` that takes at most `max_bytes`; or the smallest, if none does.
/// From `options` on, it first raises `lossy`, and then lowers `clusters` too if the count is free.
Encoded best_within(std::size_t max_bytes, const Options& options, ColorCount count,
                    const std::function<Encoded(const Options&)>& attempt);

}  // namespace llec::tool
