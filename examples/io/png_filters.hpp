#pragma once

#include <io/image.hpp>

namespace llec::io::detail {

/// Undoes the filters of 8-bit rows in place. The byte before each row names its filter.
void unfilter_rows(Image& image);

/// Writes the byte for the Paeth filter and then row `y`, filtered with it.
void filter_row(const ImageView& image, std::ptrdiff_t y, std::uint8_t* to);

}  // namespace llec::io::detail
