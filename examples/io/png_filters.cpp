#include <io/png_filters.hpp>

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <utility>
#include <vector>

namespace llec::io::detail {
namespace {

enum class Filter : std::uint8_t { none, sub, up, average, paeth };

/// Whichever of the three is nearest to left + above - corner. With the first two in order, the
/// choice depends only on where 3 corner - left - above lies. For numbers or vectors of them.
template <class Value>
Value paeth(Value left, Value above, Value corner) {
  const Value pivot = corner + corner + corner - above - left;
  const Value low = left < above ? left : above;
  const Value high = left < above ? above : left;
  const Value unless_high = high > pivot ? corner : low;
  return pivot > low ? unless_high : high;
}

// A pixel in a vector, by an extension of GCC and Clang that any processor supports. The lanes past
// its channels hold whatever follows it, and are never stored.
using Bytes = std::uint8_t __attribute__((vector_size(8)));
using Lanes = std::int16_t __attribute__((vector_size(16)));
static_assert(sizeof(Bytes) <= unfilter_slack);

inline Lanes load(const std::uint8_t* pixel) {
  Bytes bytes;
  std::memcpy(&bytes, pixel, sizeof bytes);
  return __builtin_convertvector(bytes, Lanes);
}

/// In pixels: enough for a row's stores to have reached the cache when the next row loads them.
constexpr std::size_t row_lag = 32;

/// Undoes Paeth on `count` pixels from `first`, which is not in the top row or the left column.
/// Each pixel waits for the one to its left, so several rows advance together to fill the wait,
/// each `row_lag` behind the one above.
template <std::size_t Channels, std::size_t... Row>
void undo_paeth(std::index_sequence<Row...> /*rows*/, std::uint8_t* first, std::size_t stride,
                std::size_t count) {
  const std::size_t step = stride - row_lag * Channels;
  std::array<Lanes, sizeof...(Row)> left{load(first + Row * step - Channels)...};
  std::array<Lanes, sizeof...(Row)> corner{load(first + Row * step - Channels - stride)...};
  for (std::size_t x = 0; x < count; ++x) {
    const auto restore = [&](auto row) {
      std::uint8_t* pixel = first + row * step + x * Channels;
      const Lanes above = load(pixel - stride);
      left[row] = (load(pixel) + paeth(left[row], above, corner[row])) & 255;
      corner[row] = above;
      const Bytes bytes = __builtin_convertvector(left[row], Bytes);
      std::memcpy(pixel, &bytes, Channels);
    };
    (restore(std::integral_constant<std::size_t, Row>{}), ...);
  }
}

/// Rows [y, y + Rows): the staggered start, all of them together, then the staggered end.
template <std::size_t Channels, std::size_t Rows>
void undo_paeth_rows(Image& image, std::size_t y) {
  constexpr std::make_index_sequence<1> alone;
  constexpr std::size_t lead = (Rows - 1) * row_lag;
  for (std::size_t i = 0; i < Rows; ++i) {
    std::uint8_t* row = image.row(y + i);
    // In the left column the prediction is the pixel above.
    std::transform(row, row + Channels, row - image.stride, row, std::plus<std::uint8_t>());
    undo_paeth<Channels>(alone, row + Channels, image.stride, lead - i * row_lag);
  }
  undo_paeth<Channels>(std::make_index_sequence<Rows>{}, image.row(y) + (1 + lead) * Channels,
                       image.stride, image.width - 1 - lead);
  for (std::size_t i = 1; i < Rows; ++i) {
    undo_paeth<Channels>(alone, image.row(y + i) + (image.width - i * row_lag) * Channels,
                         image.stride, i * row_lag);
  }
}

/// Adds `predict(left, above)` to each sample. The channels are spelled out so that the previous
/// pixel stays in registers.
template <std::size_t... Channel, class Predict>
void add_prediction(std::index_sequence<Channel...> /*channels*/, std::uint8_t* row,
                    const std::uint8_t* prior, std::size_t size, const Predict& predict) {
  std::array<std::uint8_t, sizeof...(Channel)> left{};
  for (std::size_t at = 0; at < size; at += sizeof...(Channel)) {
    ((row[at + Channel] = left[Channel] = static_cast<std::uint8_t>(
          row[at + Channel] + predict(left[Channel], prior[at + Channel]))),
     ...);
  }
}

/// Returns how many rows it has done, starting at `y`.
template <std::size_t Channels>
std::size_t unfilter_from(Image& image, std::size_t y, const std::vector<std::uint8_t>& zeros) {
  constexpr std::size_t together = 4;
  const auto filter_of = [&image](std::size_t row) { return Filter{image.row(row)[-1]}; };
  const auto add = [&](const auto& predict) {
    add_prediction(std::make_index_sequence<Channels>{}, image.row(y),
                   y == 0 ? zeros.data() : image.row(y - 1), zeros.size(), predict);
  };
  // With nothing above, Paeth predicts the pixel to the left.
  switch (y == 0 && filter_of(y) == Filter::paeth ? Filter::sub : filter_of(y)) {
    case Filter::none:
      return 1;
    case Filter::sub:
      add([](int left, int /*above*/) { return left; });
      return 1;
    case Filter::up:
      add([](int /*left*/, int above) { return above; });
      return 1;
    case Filter::average:
      add([](int left, int above) { return (left + above) >> 1; });
      return 1;
    case Filter::paeth: {
      std::size_t run = 1;
      while (run < together && y + run < image.height && filter_of(y + run) == Filter::paeth) ++run;
      if (run == together && image.width > together * row_lag) {
        undo_paeth_rows<Channels, together>(image, y);
        return together;
      }
      undo_paeth_rows<Channels, 1>(image, y);
      return 1;
    }
  }
  throw DecodeError("corrupt PNG: a row has the unknown filter " +
                    std::to_string(image.row(y)[-1]));
}

}  // namespace

void unfilter_rows(Image& image) {
  constexpr std::array by_channels{unfilter_from<1>, unfilter_from<2>, unfilter_from<3>,
                                   unfilter_from<4>};
  const std::vector<std::uint8_t> zeros(image.width * image.channels);
  for (std::size_t y = 0; y < image.height;) y += by_channels[image.channels - 1](image, y, zeros);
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
