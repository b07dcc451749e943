#include <tools/quantize/size/encode.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

#include <common/images/index_layout.hpp>
#include <common/images/png.hpp>
#include <tools/quantize/flags/resolve.hpp>

namespace llec::tool {
namespace {

void reorder(const std::vector<std::uint8_t>& order, MappedImage& image) {
  const Palette palette = image.palette;
  const std::vector<std::uint64_t> counts = image.counts;
  for (std::size_t place = 0; place < order.size(); ++place) {
    image.palette[place] = palette[order[place]];
    image.counts[place] = counts[order[place]];
  }
  io::renumber_indices(order, image.indices);
}

/// For readers that look for the clear colour at the end. The other entries keep their order.
std::vector<std::uint8_t> clear_entries_last(const Palette& palette) {
  std::vector<std::uint8_t> order(palette.size());
  std::iota(order.begin(), order.end(), std::uint8_t{0});
  std::stable_partition(order.begin(), order.end(),
                        [&palette](std::uint8_t entry) { return palette[entry].a != 0; });
  return order;
}

}  // namespace

std::string encode(MappedImage& image, const io::Metadata& metadata, const Settings& settings,
                   const Options& options) {
  if (settings.clear_entry_last) reorder(clear_entries_last(image.palette), image);
  const bool order_matters = keeps_palette_order(settings);
  const ImageView indices = indices_of(image);
  const int level = compression_level(settings, image.indices.size());
  const io::IndexLayout layout =
      io::choose_layout(indices, image.palette,
                        order_matters ? io::Reordering::forbidden : io::Reordering::allowed, level);
  if (!layout.order.empty()) reorder(layout.order, image);
  const auto png_with = [&](io::RowFilter filter, io::Matches matches) {
    return io::encode_png(
        indices, image.palette,
        {level, options.threads, metadata, filter, matches, options.parallel_loop});
  };
  std::string png = png_with(layout.filter, layout.matches);
  // A sample cannot show what the plain rows of graphics copy from far above.
  const bool is_graphics = static_cast<double>(png.size()) <
                           io::least_photograph_bytes * static_cast<double>(image.indices.size());
  if (layout.filter == io::RowFilter::none || !is_graphics) return png;
  std::string plain = png_with(io::RowFilter::none, io::Matches::any);
  return plain.size() < png.size() ? std::move(plain) : std::move(png);
}

}  // namespace llec::tool
