#pragma once

#include <optional>

#include <llec/image/mapped_image.hpp>
#include <shrink/contest.hpp>

// The candidates that keep every pixel, even the colour under a clear one.
namespace llec::shrinking {

/// `image` as indices, if it has no more colours than a palette holds.
std::optional<MappedImage> exactly_indexed(const ImageView& image);

/// Enters `image` without a palette: in the fewest channels that hold it, under several filters.
void enter_direct_colors(const ImageView& image, const io::Metadata& metadata, Contest& contest);

}  // namespace llec::shrinking
