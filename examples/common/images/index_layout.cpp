#include <common/images/index_layout.hpp>

#include <algorithm>
#include <array>
#include <deque>
#include <limits>
#include <tuple>
#include <utility>

#include <common/images/deflate/deflate.hpp>
#include <common/images/png_filters.hpp>

namespace llec::io {
namespace {

/// Chosen on the Kodak photographs, in colour and in grey, and on icons, screenshots and sprites.
struct TrialEffort {
  std::ptrdiff_t sample_bytes;
  int level;
  /// Unfiltered rows gain more from a long history than a sample shows, so a filter must come out
  /// this much smaller on it.
  double margin;
};
constexpr TrialEffort quick_trial{8 << 10, 1, 0.88};
constexpr TrialEffort thorough_trial{192 << 10, 6, 0.96};

/// In a smaller image there is no time to gain from the deflate for photographs.
constexpr std::ptrdiff_t least_photograph_pixels = 1 << 17;

using Indices = std::vector<std::uint8_t>;

/// Two strips of rows, a third and two thirds of the way down; or all the rows.
Indices sample_rows(const ImageView& indices, std::ptrdiff_t bytes) {
  const std::ptrdiff_t strip = std::max<std::ptrdiff_t>(bytes / 2 / indices.width, 4);
  Indices sample;
  const auto take = [&](std::ptrdiff_t first, std::ptrdiff_t count) {
    for (std::ptrdiff_t y = first; y < first + count; ++y) {
      sample.insert(sample.end(), indices.row(y), indices.row(y) + indices.width);
    }
  };
  if (3 * strip >= indices.height) {
    take(0, indices.height);
  } else {
    for (const int third : {1, 2}) take(indices.height * third / 3 - strip / 2, strip);
  }
  return sample;
}

/// Grows a chain of entries at both ends, each time by the entry that most often touches those near
/// that end.
Indices chain_neighbors(const Indices& sample, std::size_t width, std::size_t size) {
  constexpr float fade = 0.6F;  // From one place in the chain to the next.
  std::vector<float> touches(size * size);
  for (std::size_t at = width; at < sample.size(); ++at) {
    for (const std::size_t other : {sample[at - 1], sample[at - width]}) {
      if (other == sample[at]) continue;
      ++touches[sample[at] * size + other];
      ++touches[other * size + sample[at]];
    }
  }
  std::array<std::vector<float>, 2> pull{std::vector<float>(size), std::vector<float>(size)};
  std::deque<std::uint8_t> chain;
  std::vector<bool> placed(size);
  auto entry =
      static_cast<std::size_t>(std::max_element(touches.begin(), touches.end()) - touches.begin()) /
      size;
  for (std::size_t end = 0; chain.size() < size;) {
    const float far_share = chain.empty() ? 1 : 0;
    chain.insert(end == 0 ? chain.begin() : chain.end(), static_cast<std::uint8_t>(entry));
    placed[entry] = true;
    for (std::size_t other = 0; other < size; ++other) {
      const float touching = touches[entry * size + other];
      pull[end][other] = placed[other] ? -1 : fade * pull[end][other] + touching + 1e-6F;
      pull[1 - end][other] = placed[other] ? -1 : pull[1 - end][other] + far_share * touching;
    }
    const auto strongest = [&](std::size_t side) {
      return std::max_element(pull[side].begin(), pull[side].end());
    };
    end = *strongest(0) > *strongest(1) ? 0 : 1;
    entry = static_cast<std::size_t>(strongest(end) - pull[end].begin());
  }
  return {chain.begin(), chain.end()};
}

/// The entries that a block of deflate uses are then close together, and its table of codes is
/// short. Translucent ones come first, which keeps tRNS short.
Indices in_order_of_use(const ImageView& indices, const Palette& palette) {
  Indices order;
  std::array<bool, max_palette_size> listed{};
  const auto list = [&](std::uint8_t entry) {
    if (!std::exchange(listed[entry], true)) order.push_back(entry);
  };
  for (std::ptrdiff_t y = 0; y < indices.height && order.size() < palette.size(); ++y)
    std::for_each(indices.row(y), indices.row(y) + indices.width, list);
  for (std::size_t entry = 0; entry < palette.size(); ++entry)
    list(static_cast<std::uint8_t>(entry));
  std::stable_partition(order.begin(), order.end(),
                        [&palette](std::uint8_t entry) { return palette[entry].a < 255; });
  return order;
}

double deflated_size(const ImageView& indices, RowFilter filter, Matches matches, int level) {
  const Buffer rows = detail::filtered_rows(indices, filter);
  return static_cast<double>(detail::zlib_compress(rows.view(), level, 1, matches).size());
}

}  // namespace

double quick_size(const ImageView& indices, RowFilter filter) {
  return deflated_size(indices, filter, Matches::any, quick_trial.level);
}

IndexLayout choose_layout(const ImageView& indices, const Palette& palette, Reordering reordering,
                          int level) {
  IndexLayout best;
  if (palette.size() <= 16) return best;  // A byte then holds several indices.
  const bool thorough = level >= 10;
  const TrialEffort effort = thorough ? thorough_trial : quick_trial;
  Indices sample = sample_rows(indices, effort.sample_bytes);
  const auto size_with = [&](RowFilter filter, Matches matches) {
    const auto height = static_cast<std::ptrdiff_t>(sample.size()) / indices.width;
    return deflated_size({sample.data(), indices.width, height, 1}, filter, matches, effort.level);
  };
  const double unfiltered = size_with(RowFilter::none, Matches::any);
  if (!thorough && level >= 4 && indices.width * indices.height >= least_photograph_pixels &&
      unfiltered >= least_photograph_bytes * static_cast<double>(sample.size())) {
    best.matches = Matches::recent;
  }
  double least = effort.margin * unfiltered;
  if (!thorough && size_with(RowFilter::paeth, Matches::any) > least) return best;

  const auto try_filters = [&](const Indices& order, double extra_bytes) {
    RowFilter filter = RowFilter::none;
    double size = std::numeric_limits<double>::max();
    for (const RowFilter other :
         {RowFilter::sub, RowFilter::up, RowFilter::average, RowFilter::paeth}) {
      const double other_size = size_with(other, Matches::any);
      if (other_size < size) std::tie(filter, size) = std::pair(other, other_size);
    }
    const double in_runs = size_with(filter, Matches::runs);
    if (std::min(size, in_runs) + extra_bytes >= least) return;
    least = std::min(size, in_runs) + extra_bytes;
    best = {filter, in_runs < size ? Matches::runs : Matches::any, order};
  };
  try_filters({}, 0);
  if (reordering == Reordering::forbidden) return best;

  const Indices order =
      chain_neighbors(sample, static_cast<std::size_t>(indices.width), palette.size());
  renumber_indices(order, sample);
  // Translucent entries no longer come first, so tRNS lists nearly all.
  const auto opaque =
      std::count_if(palette.begin(), palette.end(), [](Rgba c) { return c.a == 255; });
  try_filters(order, opaque < static_cast<std::ptrdiff_t>(palette.size())
                         ? static_cast<double>(opaque)
                         : 0);
  if (thorough && best.filter == RowFilter::none) best.order = in_order_of_use(indices, palette);
  return best;
}

void renumber_indices(const std::vector<std::uint8_t>& order, std::vector<std::uint8_t>& indices) {
  std::array<std::uint8_t, max_palette_size> place_of{};
  for (std::size_t place = 0; place < order.size(); ++place)
    place_of[order[place]] = static_cast<std::uint8_t>(place);
  for (std::uint8_t& index : indices) index = place_of[index];
}

}  // namespace llec::io
