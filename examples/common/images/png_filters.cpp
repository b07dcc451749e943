#include <common/images/png_filters.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <thread>
#include <utility>
#include <vector>

#include <llec/core/parallel.hpp>

namespace llec::io::detail {
namespace {

/// Whichever of the three is nearest to left + above - corner. With the first two in order, the
/// choice depends only on where 3 corner - left - above lies.
int paeth(int left, int above, int corner) {
  const int pivot = corner + corner + corner - above - left;
  const int low = left < above ? left : above;
  const int high = left < above ? above : left;
  const int unless_high = high > pivot ? corner : low;
  return pivot > low ? unless_high : high;
}

/// Adds `predict(left, above, corner)` to samples [begin, end). The channels are spelled out so
/// that the previous pixel stays in registers.
template <std::size_t... Channel, class Predict>
void add_prediction(std::index_sequence<Channel...> /*channels*/, std::uint8_t* row,
                    const std::uint8_t* prior, std::size_t begin, std::size_t end,
                    const Predict& predict) {
  constexpr std::size_t channels = sizeof...(Channel);
  std::array<int, channels> left{(begin > 0 ? row[begin - channels + Channel] : 0)...};
  std::array<int, channels> corner{(begin > 0 ? prior[begin - channels + Channel] : 0)...};
  for (std::size_t at = begin; at < end; at += channels) {
    const auto restore = [&](auto channel) {
      const int above = prior[at + channel];
      left[channel] = (row[at + channel] + predict(left[channel], above, corner[channel])) & 255;
      corner[channel] = above;
      row[at + channel] = static_cast<std::uint8_t>(left[channel]);
    };
    (restore(std::integral_constant<std::size_t, Channel>{}), ...);
  }
}

/// Calls `use(predict)` with the prediction of `filter`, unless that is none.
template <class Use>
void with_predictor(RowFilter filter, const Use& use) {
  switch (filter) {
    case RowFilter::none:
      return;
    case RowFilter::sub:
      return use([](int left, int /*above*/, int /*corner*/) { return left; });
    case RowFilter::up:
      return use([](int /*left*/, int above, int /*corner*/) { return above; });
    case RowFilter::average:
      return use([](int left, int above, int /*corner*/) { return (left + above) >> 1; });
    case RowFilter::paeth:
      return use([](int left, int above, int corner) { return paeth(left, above, corner); });
  }
}

template <std::size_t Channels>
void unfilter_row(std::uint8_t* row, const std::uint8_t* prior, std::size_t begin,
                  std::size_t end) {
  with_predictor(RowFilter{row[-1]}, [&](const auto& predict) {
    add_prediction(std::make_index_sequence<Channels>{}, row, prior, Channels * begin,
                   Channels * end, predict);
  });
}

void check_filters(Image& image) {
  for (std::size_t y = 0; y < image.height; ++y) {
    const std::uint8_t filter = image.row(y)[-1];
    if (RowFilter{filter} <= RowFilter::paeth) continue;
    throw DecodeError("corrupt PNG: a row has the unknown filter " + std::to_string(filter));
  }
}

}  // namespace

// A pixel needs only those to its left and above. So each thread takes a strip of columns, and
// follows the one on its left down the rows.
void unfilter_rows(Image& image, int threads) {
  constexpr std::array by_channels{unfilter_row<1>, unfilter_row<2>, unfilter_row<3>,
                                   unfilter_row<4>};
  constexpr std::size_t narrowest_strip = 512;
  constexpr std::size_t rows_per_step = 16;
  check_filters(image);
  const std::vector<std::uint8_t> zeros(image.width * image.channels);
  const int workers =
      worker_count(static_cast<std::ptrdiff_t>(image.width / narrowest_strip), threads);
  const auto strips = static_cast<std::size_t>(workers);
  std::vector<std::atomic<std::size_t>> rows_done(strips);
  parallel_for(workers, workers, [&](std::ptrdiff_t task, int /*worker*/) {
    const auto strip = static_cast<std::size_t>(task);
    for (std::size_t y = 0; y < image.height; rows_done[strip] = y) {
      const std::size_t stop = std::min(y + rows_per_step, image.height);
      while (strip > 0 && rows_done[strip - 1] < stop) std::this_thread::yield();
      for (; y < stop; ++y) {
        by_channels[image.channels - 1](image.row(y), y == 0 ? zeros.data() : image.row(y - 1),
                                        image.width * strip / strips,
                                        image.width * (strip + 1) / strips);
      }
    }
  });
}

Buffer filtered_rows(const ImageView& image, RowFilter filter) {
  const std::ptrdiff_t channels = image.channels;
  const std::ptrdiff_t size = image.width * channels;
  Buffer rows(static_cast<std::size_t>((1 + size) * image.height));
  const std::vector<std::uint8_t> zeros(static_cast<std::size_t>(size));
  for (std::ptrdiff_t y = 0; y < image.height; ++y) {
    const std::uint8_t* row = image.row(y);
    const std::uint8_t* prior = y == 0 ? zeros.data() : image.row(y - 1);
    std::uint8_t* to = rows.data() + y * (1 + size);
    *to++ = static_cast<std::uint8_t>(filter);
    if (filter == RowFilter::none) {
      std::copy_n(row, size, to);
      continue;
    }
    with_predictor(filter, [&](const auto& predict) {
      for (std::ptrdiff_t at = 0; at < channels; ++at)
        to[at] = static_cast<std::uint8_t>(row[at] - predict(0, prior[at], 0));
      for (std::ptrdiff_t at = channels; at < size; ++at) {
        to[at] = static_cast<std::uint8_t>(
            row[at] - predict(row[at - channels], prior[at], prior[at - channels]));
      }
    });
  }
  return rows;
}

}  // namespace llec::io::detail
