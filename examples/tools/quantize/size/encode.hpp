#pragma once

#include <string>

#include <common/images/image.hpp>
#include <llec/image/mapped_image.hpp>
#include <tools/quantize/flags/settings.hpp>

namespace llec::tool {

inline ImageView indices_of(const MappedImage& image) {
  return {image.indices.data(), image.width, image.height, 1};
}

/// The PNG of `image`, whose palette and indices are first put in the order that is written.
std::string encode(MappedImage& image, const io::Metadata& metadata, const Settings& settings,
                   const Options& options);

}  // namespace llec::tool
