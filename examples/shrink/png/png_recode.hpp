#pragma once

#include <string>

#include <shrink/png/png_chunks.hpp>
#include <shrink/png/png_write.hpp>

// A PNG written again without being decoded, so at any depth and with any profile.
namespace llec::io::detail {

/// Only the chunks that decide the pixels or a nine-patch's marks, and the orientation if they are
/// not upright. With `keep_profile`, also those that describe the colours.
std::string without_metadata(const PngLayout& png, bool keep_profile);

/// `file`, which `png` describes, with its rows deflated anew. Its other chunks stay as they are.
std::string deflated_again(ByteView file, const PngLayout& png, const PngOptions& options);

}  // namespace llec::io::detail
