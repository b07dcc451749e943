#pragma once

#include <shrink/png/png_write.hpp>

namespace llec::io::detail {

/// Undoes the filters of 8-bit rows in place. The byte before each row names its filter.
void unfilter_rows(Image& image, const Execution& execution);

/// The rows of `image`, each after the byte that names `filter`.
Buffer filtered_rows(const ImageView& image, RowFilter filter, const Execution& execution = {1});

}  // namespace llec::io::detail
