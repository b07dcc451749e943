#include <shrink/exact.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include <shrink/deflate/deflate.hpp>
#include <shrink/deflate/row_sample.hpp>
#include <shrink/png/png_filters.hpp>
#include <shrink/tuning.hpp>

namespace llec::shrinking {
namespace {

template <class Holds>
bool all_pixels(const ImageView& image, const Holds& holds) {
  for (std::ptrdiff_t y = 0; y < image.height; ++y) {
    for (std::ptrdiff_t x = 0; x < image.width; ++x) {
      if (!holds(image.pixel(x, y))) return false;
    }
  }
  return true;
}

/// A grey PNG cannot hold the RGB profile that a colour one has.
int fewest_channels(const ImageView& image, const io::Metadata& metadata) {
  const bool is_grey = io::find_chunk(metadata, "iCCP") == nullptr &&
                       all_pixels(image, [](Rgba c) { return c.r == c.g && c.g == c.b; });
  const bool is_opaque =
      image.channels % 2 != 0 || all_pixels(image, [](Rgba c) { return c.a == 255; });
  return (is_grey ? 1 : 3) + (is_opaque ? 0 : 1);
}

io::Image with_channels(const ImageView& image, int channels) {
  io::Image copy(static_cast<std::size_t>(image.width), static_cast<std::size_t>(image.height),
                 static_cast<std::size_t>(channels));
  std::uint8_t* to = copy.row(0);
  all_pixels(image, [&](Rgba color) {
    *to++ = color.r;
    if (channels >= 3) {
      *to++ = color.g;
      *to++ = color.b;
    }
    if (channels % 2 == 0) *to++ = color.a;
    return true;
  });
  return copy;
}

/// The filter that does best on a sample of the rows; of a small image, the best two.
std::vector<io::RowFilter> promising_filters(const ImageView& image) {
  using io::RowFilter;
  constexpr int sample_level = 4;
  const io::detail::RowSample rows(image, tuned::filter_sample_bytes);
  const ImageView sample = rows.view();
  std::vector<std::pair<std::size_t, RowFilter>> ranked;
  for (const RowFilter filter : {RowFilter::none, RowFilter::sub, RowFilter::up, RowFilter::average,
                                 RowFilter::paeth, RowFilter::adaptive}) {
    const io::Buffer filtered = io::detail::filtered_rows(sample, filter);
    ranked.emplace_back(io::detail::deflated_size(filtered.view(), sample_level), filter);
  }
  std::sort(ranked.begin(), ranked.end());
  if (sample.height < image.height) return {ranked[0].second};
  return {ranked[0].second, ranked[1].second};
}

/// About what the grainy parts of a large image take, by strips from its top to its bottom. The
/// other parts count as nothing, since a strip cannot show their long matches.
double bytes_of_grain(const ImageView& image) {
  constexpr std::ptrdiff_t strips = 12;
  constexpr std::ptrdiff_t strip_bytes = 6 << 10;
  const std::ptrdiff_t rows =
      std::max<std::ptrdiff_t>(strip_bytes / (image.width * image.channels), 2);
  if (image.height < 8 * strips * (rows + 1)) return 0;
  double bytes = 0;
  for (std::ptrdiff_t strip = 0; strip < strips; ++strip) {
    // The first row is there only for the second to be filtered by.
    ImageView part = image;
    part.data = image.row(image.height / strips * strip + image.height / strips / 2);
    part.height = rows + 1;
    double least = 1;
    for (const io::RowFilter filter : {io::RowFilter::none, io::RowFilter::paeth}) {
      const io::Buffer filtered = io::detail::filtered_rows(part, filter);
      const io::ByteView kept =
          filtered.view().substr(filtered.size() / static_cast<std::size_t>(part.height));
      least = std::min(least, static_cast<double>(io::detail::deflated_size(kept, 1)) /
                                  static_cast<double>(kept.size()));
    }
    if (io::detail::is_grain(least)) bytes += least;
  }
  return bytes / strips * static_cast<double>(image.width * image.height * image.channels);
}

}  // namespace

std::optional<MappedImage> exactly_indexed(const ImageView& image) {
  constexpr unsigned slot_bits = 11;
  constexpr int vacant = -1;
  std::array<int, 1U << slot_bits> entries{};
  entries.fill(vacant);
  MappedImage out{image.width, image.height, {}, {}, {}};
  out.indices.reserve(static_cast<std::size_t>(image.width * image.height));
  const bool fits = all_pixels(image, [&](Rgba color) {
    const std::uint32_t key =
        detail::pack_pixel(color.r, color.g, color.b, 1) ^ std::uint32_t{color.a} << 24U;
    std::size_t slot = detail::hash_pixel(key) >> (32 - slot_bits);
    while (entries[slot] != vacant && out.palette.data()[entries[slot]] != color)
      slot = (slot + 1) % entries.size();
    if (entries[slot] == vacant) {
      if (out.palette.size() == max_palette_size) return false;
      entries[slot] = static_cast<int>(out.palette.size());
      out.palette.push_back(color);
      out.counts.push_back(0);
    }
    ++out.counts.data()[entries[slot]];
    out.indices.push_back(static_cast<std::uint8_t>(entries[slot]));
    return true;
  });
  if (!fits) return std::nullopt;
  return out;
}

void enter_direct_colors(const ImageView& image, const io::Metadata& metadata, Contest& contest) {
  const int channels = fewest_channels(image, metadata);
  const io::Image copy = channels == image.channels ? io::Image() : with_channels(image, channels);
  const ImageView pixels = channels == image.channels ? image : copy.view();
  if (bytes_of_grain(pixels) >
      tuned::most_grain_overestimate * static_cast<double>(contest.most_bytes()))
    return;
  for (const io::RowFilter filter : promising_filters(pixels)) {
    contest.enter(
        [&](const io::PngOptions& options) { return io::encode_png(pixels, options, filter); });
  }
}

}  // namespace llec::shrinking
