#pragma once

#include <cstdint>
#include <vector>

#include <llec/image/mapped_image.hpp>
#include <shrink/png/png_write.hpp>

namespace llec::io {

enum class Reordering { forbidden, allowed };

/// The one to three ways to store `image` that may deflate best, the likeliest first. A filter is
/// among them if it does well on a sample of the rows; entries that are neighbours in the image are
/// then neighbours in the palette, as greys are.
///
/// Where reordering is allowed, the files depend on the pixels' colours alone, not on their
/// indices.
///
/// \param entries Those to write, in order. The others are unused.
/// \param level   The one that the file will be compressed at. From 10, more is tried on more rows.
std::vector<IndexLayout> promising_layouts(const MappedImage& image,
                                           const std::vector<std::uint8_t>& entries,
                                           Reordering reordering, int level);

}  // namespace llec::io
