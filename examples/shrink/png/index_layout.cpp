#include <shrink/png/index_layout.hpp>

#include <algorithm>
#include <array>
#include <deque>
#include <numeric>
#include <tuple>
#include <utility>

#include <shrink/deflate/deflate.hpp>
#include <shrink/deflate/row_sample.hpp>

namespace llec::io {
namespace {

using Order = std::vector<std::uint8_t>;

/// Chosen on the Kodak photographs, in colour and in grey, and on icons, screenshots and sprites.
struct TrialEffort {
  std::ptrdiff_t sample_bytes;
  int level;
  /// A filter is listed if its sample is below this share of the unfiltered one. Higher: more
  /// files are compressed twice, and a few come out smaller.
  double margin;
};
constexpr TrialEffort quick_trial{8 << 10, 1, 0.88};
constexpr TrialEffort thorough_trial{48 << 10, 4, 1.05};
/// In a larger image, the order of first use is nearly always the better of the unfiltered two.
constexpr std::size_t most_pixels_for_both_orders = 1 << 14;

auto key_of(Rgba c) {
  return std::tuple(c.a, 3 * c.r + 6 * c.g + c.b, c.r, c.g);
}

/// The commonest entry is 0, like the byte before each row, so that a run of it goes on from row to
/// row. Translucent entries come next, which keeps tRNS short. With falling counts, the lengths of
/// the codes come in runs.
Order by_count(const MappedImage& image, Order order) {
  const auto sort_from = [&](std::ptrdiff_t first, bool by_kind) {
    const auto rank = [&](std::uint8_t entry) {
      const Rgba color = image.palette[entry];
      return std::tuple(by_kind && color.a == 255, ~image.counts[entry], key_of(color));
    };
    std::sort(order.begin() + first, order.end(),
              [&](std::uint8_t a, std::uint8_t b) { return rank(a) < rank(b); });
  };
  sort_from(0, false);
  sort_from(1, true);
  return order;
}

Order by_lightness(const Palette& palette, Order order) {
  std::sort(order.begin(), order.end(), [&](std::uint8_t a, std::uint8_t b) {
    return key_of(palette[a]) < key_of(palette[b]);
  });
  return order;
}

/// The entries that a block of deflate uses are then close together, and its table of codes is
/// short. With a filter, each new colour is a step of 1.
Order by_first_use(const MappedImage& image, Order order) {
  std::array<std::size_t, max_palette_size> first{};
  first.fill(SIZE_MAX);
  for (std::size_t at = image.indices.size(); at-- > 0;) first[image.indices[at]] = at;
  const auto rank = [&](std::uint8_t entry) {
    return std::pair(image.palette[entry].a == 255, first[entry]);
  };
  std::stable_sort(order.begin() + 1, order.end(),
                   [&](std::uint8_t a, std::uint8_t b) { return rank(a) < rank(b); });
  return order;
}

/// Grows a chain of entries at both ends, each time by the entry that most often touches those near
/// that end.
Order chain_neighbors(const ImageView& indices, const Order& entries) {
  const std::size_t size = entries.size();
  const auto width = static_cast<std::size_t>(indices.width);
  const detail::Places place_of = detail::places_in(entries);
  std::vector<std::uint8_t> sample(indices.data, indices.data + indices.width * indices.height);
  for (std::uint8_t& index : sample) index = place_of[index];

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
    chain.insert(end == 0 ? chain.begin() : chain.end(), entries[entry]);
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

/// What tRNS takes.
std::size_t alpha_bytes(const Palette& palette, const Order& order) {
  const auto is_translucent = [&](std::uint8_t entry) { return palette[entry].a < 255; };
  return static_cast<std::size_t>(order.rend() -
                                  std::find_if(order.rbegin(), order.rend(), is_translucent));
}

}  // namespace

std::vector<IndexLayout> promising_layouts(const MappedImage& image, const Order& entries,
                                           Reordering reordering, int level) {
  const bool thorough = level >= thorough_level;
  const bool is_free = reordering == Reordering::allowed;
  const Order plain = is_free ? by_count(image, entries) : entries;
  std::vector<IndexLayout> layouts{{RowFilter::none, plain}};
  if (thorough && is_free) {
    if (image.indices.size() > most_pixels_for_both_orders) layouts.clear();
    layouts.push_back({RowFilter::none, by_first_use(image, plain)});
  }
  if (entries.size() <= 16) return layouts;  // A byte then holds several indices.

  const TrialEffort effort = thorough ? thorough_trial : quick_trial;
  const detail::RowSample rows({image.indices.data(), image.width, image.height, 1},
                               effort.sample_bytes);
  const ImageView sample = rows.view();
  const double share = static_cast<double>(sample.height) / static_cast<double>(image.height);
  const auto size_of = [&](const IndexLayout& layout) {
    const Buffer stored = detail::index_rows(sample, entries.size(), layout, {1});
    return static_cast<double>(detail::deflated_size(stored.view(), effort.level)) +
           share * static_cast<double>(alpha_bytes(image.palette, layout.order));
  };
  // A sample that is the whole image has all the history that the file will have.
  const bool is_whole = sample.height == image.height;
  const double unfiltered = size_of(layouts.front());
  double least = (is_whole ? thorough_trial : effort).margin * unfiltered;
  IndexLayout best;
  const auto consider = [&](const Order& order, std::initializer_list<RowFilter> filters) {
    for (const RowFilter filter : filters) {
      const double size = size_of({filter, order});
      if (size >= least) continue;
      least = size;
      best = {filter, order};
    }
  };
  const Order sorted = is_free ? by_lightness(image.palette, entries) : entries;
  const auto consider_plain_filters = [&](const Order& order) {
    consider(order, {RowFilter::sub, RowFilter::up, RowFilter::average, RowFilter::paeth});
  };
  if (thorough) {
    consider(sorted, {RowFilter::adaptive});
    consider_plain_filters(sorted);
    if (is_free) {
      consider(layouts.back().order, {RowFilter::sub, RowFilter::adaptive});
      consider(chain_neighbors(sample, plain),
               {RowFilter::sub, RowFilter::up, RowFilter::paeth, RowFilter::adaptive});
    }
  } else if (is_whole) {
    consider(sorted, {RowFilter::adaptive});
    if (is_free) consider(by_first_use(image, plain), {RowFilter::sub});
  } else {
    consider(sorted, {RowFilter::paeth});
    if (best.filter == RowFilter::none) return layouts;
    consider(sorted, {RowFilter::sub, RowFilter::up, RowFilter::average});
    if (is_free) consider_plain_filters(chain_neighbors(sample, plain));
    // A sample misses the long matches of unfiltered graphics, but it speaks for grain.
    if (detail::is_grain(unfiltered / static_cast<double>(rows.bytes().size()))) return {best};
  }
  if (best.filter != RowFilter::none) layouts.insert(layouts.begin(), std::move(best));
  return layouts;
}

}  // namespace llec::io
