#include <common/images/image.hpp>

#include <utility>

#include <common/files/file.hpp>
#include <common/files/text.hpp>
#include <common/images/decoders.hpp>
#include <common/images/foreign_formats.hpp>

namespace llec::io {
namespace {

bool is_png(ByteView file) {
  return starts_with(file, detail::png_signature.substr(0, 4));
}

bool is_jpeg(ByteView file) {
  return starts_with(file, "\xFF\xD8\xFF");
}

bool is_netpbm(ByteView file) {
  return file.size() >= 2 && file[0] == 'P' && file[1] >= '1' && file[1] <= '7';
}

}  // namespace

void detail::check_size(std::uint64_t width, std::uint64_t height, const ReadOptions& options) {
  const std::string size = std::to_string(width) + " x " + std::to_string(height) + " pixels";
  if (width == 0 || height == 0) throw DecodeError("the image is empty: " + size);
  const std::uint64_t addressable = PTRDIFF_MAX / 16;
  const std::uint64_t limit = options.max_pixels < addressable ? options.max_pixels : addressable;
  if (width > limit / height) {
    throw TooLargeError(size + " is over the limit of " + std::to_string(limit) + " pixels");
  }
}

bool detail::accept_profile(ByteView start, std::uint64_t size,
                            std::vector<std::string>& warnings) {
  constexpr std::uint64_t header_size = 128;
  const std::uint64_t stated_size = load_integer(start.substr(0, 4), Endian::big);
  if (stated_size < header_size || size < stated_size) {
    warnings.emplace_back("dropped the colour profile, which is cut off or damaged");
    return false;
  }
  const ByteView space = start.substr(16, 4);
  if (space == "RGB ") return true;
  warnings.push_back("dropped the " + printable(trimmed(space)) +
                     " colour profile, which an indexed PNG cannot hold; colours may shift");
  return false;
}

bool is_image(ByteView file) {
  return is_png(file) || is_jpeg(file) || is_netpbm(file);
}

Image decode_image(Buffer file, const ReadOptions& options) {
  if (is_png(file.view())) return detail::decode_png(std::move(file), options);
  if (is_jpeg(file.view())) return detail::decode_jpeg(file.view(), options);
  if (is_netpbm(file.view())) return detail::decode_pnm(std::move(file), options);
  if (file.size() == 0) throw DecodeError("the file is empty");
  if (const auto format = detail::foreign_format(file.view())) {
    throw DecodeError(std::string(*format) + " files are not supported; convert this one to PNG");
  }
  throw DecodeError("not a PNG, JPEG, PPM or PGM file: it starts with " +
                    excerpt(file.view().substr(0, 12)));
}

Image read_image(const std::string& path, const ReadOptions& options) {
  return naming_errors(path, [&] { return decode_image(read_file(path), options); });
}

}  // namespace llec::io
