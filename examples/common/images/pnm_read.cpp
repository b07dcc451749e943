#include <algorithm>
#include <charconv>
#include <utility>

#include <common/files/text.hpp>
#include <common/images/read.hpp>

namespace llec::io::detail {
namespace {

bool starts_with_space(ByteView text) {
  return !text.empty() && trimmed(text.substr(0, 1)).empty();
}

void skip_comment(ByteView& rest) {
  if (starts_with(rest, "#")) rest.remove_prefix(std::min(rest.find_first_of("\r\n"), rest.size()));
}

/// Leaves `rest` at the white space that ends the number.
std::uint32_t take_number(ByteView& rest, const std::string& name) {
  for (skip_comment(rest); starts_with_space(rest); skip_comment(rest)) rest.remove_prefix(1);
  const ByteView start = rest;
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
  rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
  skip_comment(rest);
  if (rest.empty()) throw DecodeError("truncated PPM/PGM: it ends inside its header");
  if (error != std::errc{} || !starts_with_space(rest)) {
    throw DecodeError("corrupt PPM/PGM: expected the " + name + " at " +
                      excerpt(start.substr(0, 12)));
  }
  return value;
}

/// Rescales 0..maximum to 0..255, in place.
void scale_samples(std::uint8_t* samples, std::size_t count, std::uint32_t maximum) {
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint32_t value =
        maximum > 255 ? samples[2 * i] * 256U + samples[2 * i + 1] : samples[i];
    if (value > maximum) {
      throw DecodeError("corrupt PPM/PGM: a sample of " + std::to_string(value) +
                        " is above the stated maximum of " + std::to_string(maximum));
    }
    samples[i] = static_cast<std::uint8_t>((value * 255 + maximum / 2) / maximum);
  }
}

}  // namespace

Image decode_pnm(Buffer file, const ReadOptions& options) {
  const std::string kind(file.view().substr(0, 2));
  if (kind != "P5" && kind != "P6") {
    throw DecodeError("Netpbm type " + kind +
                      " is not supported, only binary PGM (P5) and PPM (P6)");
  }
  ByteView rest = file.view().substr(2);
  Image image;
  image.channels = kind == "P5" ? 1 : 3;
  image.width = take_number(rest, "width");
  image.height = take_number(rest, "height");
  check_size(image.width, image.height, options);
  const std::uint32_t maximum = take_number(rest, "maximum sample");
  if (maximum < 1 || maximum > 65535) {
    throw DecodeError("corrupt PPM/PGM: the maximum sample is " + std::to_string(maximum) +
                      ", but must be from 1 to 65535");
  }

  image.stride = image.width * image.channels;
  const std::size_t samples = image.stride * image.height;
  const std::size_t size = maximum > 255 ? 2 * samples : samples;
  // One character ends the header, or a Windows line end where the length leaves no doubt.
  rest.remove_prefix(starts_with(rest, "\r\n") && rest.size() == size + 2 ? 2 : 1);
  if (rest.size() < size) {
    throw DecodeError("truncated PPM/PGM: it has " + std::to_string(rest.size()) + " of " +
                      std::to_string(size) + " bytes of pixels");
  }
  if (!trimmed(rest.substr(size)).empty()) {
    image.warnings.emplace_back("ignored data after the first image");
  }
  image.offset = file.size() - rest.size();
  image.storage = std::move(file);
  if (maximum != 255) scale_samples(image.row(0), samples, maximum);
  return image;
}

}  // namespace llec::io::detail
