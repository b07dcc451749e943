#include <shrink/png/png_filters.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <limits>
#include <optional>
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
    case RowFilter::adaptive:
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

/// `size` is a multiple of 8.
bool is_zero(const std::uint8_t* bytes, std::size_t size) {
  for (std::size_t at = 0; at < size; at += 8) {
    if (load_word(bytes + at) != 0) return false;
  }
  return true;
}

template <std::size_t Channels>
void unfilter_row(std::uint8_t* row, const std::uint8_t* prior, std::size_t begin,
                  std::size_t end) {
  constexpr std::size_t group = 32 * Channels;
  const RowFilter filter{row[-1]};
  const std::size_t last = Channels * end;
  with_predictor(filter, [&](const auto& predict) {
    std::size_t done = Channels * begin;
    const auto restore_to = [&](std::size_t at) {
      add_prediction(std::make_index_sequence<Channels>{}, row, prior, done, at, predict);
      done = at;
    };
    // Where the pixel on the left equals the one above it, Paeth's filter predicts the pixel above.
    // So zeros from there on repeat the row above, as they do in most of a drawing.
    for (std::size_t at = done + Channels; filter == RowFilter::paeth && at + group <= last;
         at += group) {
      if (!is_zero(row + at, group)) continue;
      restore_to(at);
      if (!std::equal(row + at - Channels, row + at, prior + at - Channels)) continue;
      std::copy_n(prior + at, group, row + at);
      done += group;
    }
    restore_to(last);
  });
}

void check_filters(Image& image) {
  for (std::size_t y = 0; y < image.height; ++y) {
    const std::uint8_t filter = image.row(y)[-1];
    if (RowFilter{filter} <= RowFilter::paeth) continue;
    throw DecodeError("corrupt PNG: a row has the unknown filter " + std::to_string(filter));
  }
}

/// Writes the byte that names `filter`, and then the `size` filtered bytes of `row`.
void filter_row(RowFilter filter, const std::uint8_t* row, const std::uint8_t* prior,
                std::ptrdiff_t size, std::ptrdiff_t channels, std::uint8_t* to) {
  *to++ = static_cast<std::uint8_t>(filter);
  if (filter == RowFilter::none) std::copy_n(row, size, to);
  with_predictor(filter, [&](const auto& predict) {
    for (std::ptrdiff_t at = 0; at < channels; ++at)
      to[at] = static_cast<std::uint8_t>(row[at] - predict(0, prior[at], 0));
    const auto filtered = [=](std::ptrdiff_t at) {
      return static_cast<std::uint8_t>(
          row[at] - predict(row[at - channels], prior[at], prior[at - channels]));
    };
    constexpr std::ptrdiff_t group = 16;  // A fixed length vectorizes at -O2.
    std::ptrdiff_t at = channels;
    for (; at + group <= size; at += group) {
      std::array<std::uint8_t, group> bytes{};
      for (std::ptrdiff_t i = 0; i < group; ++i) bytes.data()[i] = filtered(at + i);
      std::copy(bytes.begin(), bytes.end(), to + at);
    }
    for (; at < size; ++at) to[at] = filtered(at);
  });
}

/// Gives each row the filter whose bytes are likeliest after the rows so far, as they will share a
/// code. Bytes that go on a run are nearly free.
class FilterChooser {
 public:
  FilterChooser() {
    // Before any row, small differences are the likely ones.
    for (std::size_t byte = 0; byte < counts_.size(); ++byte) {
      counts_[byte] = 64 / (1.0F + static_cast<float>(std::min(byte, 256 - byte)));
      bits_[byte] = -std::log2(counts_[byte]);
      total_ += counts_[byte];
    }
  }

  /// As `filter_row`.
  void filter(const std::uint8_t* row, const std::uint8_t* prior, std::ptrdiff_t size,
              std::ptrdiff_t channels, std::uint8_t* to) {
    const float unit = std::log2(total_);
    std::pair best{std::numeric_limits<float>::max(), RowFilter::none};
    for (const RowFilter filter :
         {RowFilter::none, RowFilter::sub, RowFilter::up, RowFilter::average, RowFilter::paeth}) {
      filter_row(filter, row, prior, size, channels, to);
      float bits = 0;
      for_each_byte(to, size, [&](std::uint8_t byte, float weight) {
        bits += weight * (unit + bits_[byte]);
      });
      best = std::min(best, {bits, filter});
    }
    filter_row(best.second, row, prior, size, channels, to);
    for_each_byte(to, size, [&](std::uint8_t byte, float weight) {
      counts_[byte] += weight;
      total_ += weight;
      is_stale_[byte] = true;
    });
    for_each_byte(to, size, [&](std::uint8_t byte, float /*weight*/) {
      if (std::exchange(is_stale_[byte], false)) bits_[byte] = -std::log2(counts_[byte]);
    });
  }

 private:
  /// The weight is 0 for a byte that goes on a run, and else 1: in a photograph a branch on that
  /// would be unpredictable. Long runs are skipped.
  template <class Use>
  static void for_each_byte(const std::uint8_t* row, std::ptrdiff_t size, const Use& use) {
    static constexpr std::array<float, 2> weights{0, 1};
    use(row[0], 1.0F);
    use(row[1], 1.0F);
    for (std::ptrdiff_t at = 2; at <= size;) {
      const std::ptrdiff_t stop = std::min(at + 6, size + 1);
      if (at + 6 <= size && load_word(row + at - 2) == load_word(row + at - 1)) at = stop;
      for (; at < stop; ++at)
        use(row[at], weights[((row[at] ^ row[at - 1]) | (row[at] ^ row[at - 2])) != 0 ? 1 : 0]);
    }
  }

  std::array<float, 256> counts_{};
  std::array<float, 256> bits_{};     // Minus the logarithms of the counts.
  std::array<bool, 256> is_stale_{};  // So that a row takes each logarithm once.
  float total_ = 0;
};

}  // namespace

// A pixel needs only those to its left and above. So each thread takes a strip of columns, and
// follows the one on its left down the rows.
void unfilter_rows(Image& image, const Execution& execution) {
  constexpr std::array by_channels{unfilter_row<1>, unfilter_row<2>, unfilter_row<3>,
                                   unfilter_row<4>};
  constexpr std::size_t narrowest_strip = 256;
  constexpr std::size_t least_strip_bytes = 1 << 18;
  constexpr std::size_t rows_per_step = 16;
  check_filters(image);
  const std::vector<std::uint8_t> zeros(image.width * image.channels);
  const std::size_t most_strips =
      std::min(image.width / narrowest_strip, image.storage.size() / least_strip_bytes);
  const int workers = worker_count(static_cast<std::ptrdiff_t>(most_strips), execution.threads);
  const auto strips = static_cast<std::size_t>(workers);
  std::vector<std::atomic<std::size_t>> rows_done(strips);
  llec::detail::run_tasks(workers, execution, [&](std::ptrdiff_t task, int /*worker*/) {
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

Buffer filtered_rows(const ImageView& image, RowFilter filter, const Execution& execution) {
  constexpr std::ptrdiff_t bytes_per_task = 1 << 17;
  const std::ptrdiff_t channels = image.channels;
  const std::ptrdiff_t size = image.width * channels;
  Buffer rows(static_cast<std::size_t>((1 + size) * image.height));
  const std::vector<std::uint8_t> zeros(static_cast<std::size_t>(size));
  std::optional<FilterChooser> chooser;  // It learns from row to row, so it takes them all.
  if (filter == RowFilter::adaptive) chooser.emplace();
  llec::detail::parallel_ranges(
      image.height, chooser ? image.height : bytes_per_task / size + 1, execution,
      [&](std::ptrdiff_t begin, std::ptrdiff_t end, int /*worker*/) {
        for (std::ptrdiff_t y = begin; y < end; ++y) {
          const std::uint8_t* prior = y == 0 ? zeros.data() : image.row(y - 1);
          std::uint8_t* to = rows.data() + y * (1 + size);
          if (chooser) {
            chooser->filter(image.row(y), prior, size, channels, to);
          } else {
            filter_row(filter, image.row(y), prior, size, channels, to);
          }
        }
      });
  return rows;
}

}  // namespace llec::io::detail
