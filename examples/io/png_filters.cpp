#include <io/png_filters.hpp>

#include <array>
#include <utility>
#include <vector>

namespace llec::io::detail {
namespace {

enum class Filter : std::uint8_t { none, sub, up, average, paeth };

/// Whichever of the three is nearest to left + above - corner. With the first two in order, the
/// choice depends only on where 3 corner - left - above lies.
int paeth(int left, int above, int corner) {
  const int pivot = corner + corner + corner - above - left;
  const int low = left < above ? left : above;
  const int high = left < above ? above : left;
  const int unless_high = high > pivot ? corner : low;
  return pivot > low ? unless_high : high;
}

/// Adds `predict(left, above, corner)` to each sample. The channels are spelled out so that the
/// previous pixel stays in registers.
template <std::size_t... Channel, class Predict>
void add_prediction(std::index_sequence<Channel...> /*channels*/, std::uint8_t* row,
                    const std::uint8_t* prior, std::size_t size, const Predict& predict) {
  std::array<int, sizeof...(Channel)> left{};
  std::array<int, sizeof...(Channel)> corner{};
  for (std::size_t at = 0; at < size; at += sizeof...(Channel)) {
    const auto restore = [&](auto channel) {
      const int above = prior[at + channel];
      left[channel] = (row[at + channel] + predict(left[channel], above, corner[channel])) & 255;
      corner[channel] = above;
      row[at + channel] = static_cast<std::uint8_t>(left[channel]);
    };
    (restore(std::integral_constant<std::size_t, Channel>{}), ...);
  }
}

template <std::size_t Channels>
void unfilter_row(std::uint8_t* row, const std::uint8_t* prior, std::size_t size) {
  const auto add = [&](const auto& predict) {
    add_prediction(std::make_index_sequence<Channels>{}, row, prior, size, predict);
  };
  switch (Filter{row[-1]}) {
    case Filter::none:
      return;
    case Filter::sub:
      return add([](int left, int /*above*/, int /*corner*/) { return left; });
    case Filter::up:
      return add([](int /*left*/, int above, int /*corner*/) { return above; });
    case Filter::average:
      return add([](int left, int above, int /*corner*/) { return (left + above) >> 1; });
    case Filter::paeth:
      return add([](int left, int above, int corner) { return paeth(left, above, corner); });
  }
  throw DecodeError("corrupt PNG: a row has the unknown filter " + std::to_string(row[-1]));
}

}  // namespace

void unfilter_rows(Image& image) {
  constexpr std::array by_channels{unfilter_row<1>, unfilter_row<2>, unfilter_row<3>,
                                   unfilter_row<4>};
  const std::vector<std::uint8_t> zeros(image.width * image.channels);
  for (std::size_t y = 0; y < image.height; ++y) {
    by_channels[image.channels - 1](image.row(y), y == 0 ? zeros.data() : image.row(y - 1),
                                    zeros.size());
  }
}

void filter_row(const ImageView& image, std::ptrdiff_t y, std::uint8_t* to) {
  const auto sample = [&image](std::ptrdiff_t at, std::ptrdiff_t row) -> int {
    return at < 0 || row < 0 ? 0 : image.row(row)[at];
  };
  *to++ = static_cast<std::uint8_t>(Filter::paeth);
  for (std::ptrdiff_t at = 0; at < image.width * image.channels; ++at) {
    const std::ptrdiff_t left = at - image.channels;
    to[at] = static_cast<std::uint8_t>(
        sample(at, y) - paeth(sample(left, y), sample(at, y - 1), sample(left, y - 1)));
  }
}

}  // namespace llec::io::detail
