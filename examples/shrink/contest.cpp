#include <shrink/contest.hpp>

#include <algorithm>
#include <utility>

#include <llec/core/timing.hpp>
#include <shrink/deflate/deflate.hpp>
#include <shrink/png/index_layout.hpp>
#include <shrink/tuning.hpp>

namespace llec::shrinking {

Contest::Contest(const Recipe& recipe, const io::Metadata& metadata, std::size_t most_bytes)
    : recipe_(recipe),
      options_{recipe.level, detail::execution_of(recipe.options), metadata, most_bytes} {}

bool Contest::enter(const Candidate& candidate) {
  return enter_all({{candidate}}).has_value();
}

bool Contest::enter(MappedImage& image) {
  detail::Stopwatch watch;
  const std::vector<io::IndexLayout> layouts = io::promising_layouts(
      image, entries_to_write(image),
      recipe_.order == PaletteOrder::smallest ? io::Reordering::allowed : io::Reordering::forbidden,
      options_.level);
  seconds_ += watch.lap();
  const std::size_t pixels = image.indices.size();
  std::vector<Entrant> entrants;
  for (const io::IndexLayout& layout : layouts) {
    entrants.push_back({[&](const io::PngOptions& options) {
      return io::encode_png({image.indices.data(), image.width, image.height, 1}, image.palette,
                            options, layout);
    }});
    if (layout.filter != io::RowFilter::none && pixels >= io::detail::least_grain_size) {
      entrants.back().least_grain_bytes =
          static_cast<std::size_t>(io::detail::least_grain_share * static_cast<double>(pixels));
    }
  }
  const std::optional<std::size_t> best = enter_all(entrants);
  if (!best) return false;
  const Palette palette = std::exchange(image.palette, {});
  const std::vector<std::uint64_t> counts = std::exchange(image.counts, {});
  for (const std::uint8_t entry : layouts[*best].order) {
    image.palette.push_back(palette[entry]);
    image.counts.push_back(counts[entry]);
  }
  image.indices = std::vector<std::uint8_t>();
  return true;
}

// A thorough deflate takes several times as long as the usual one, and gains only a few percent. So
// every entrant gets the usual one first, and then the thorough one only if that could make it win.
std::optional<std::size_t> Contest::enter_all(const std::vector<Entrant>& entrants) {
  detail::Stopwatch watch;
  std::optional<std::size_t> best;
  const auto encode = [&](std::size_t place, const io::PngOptions& options) {
    detail::report(options_.execution, Stage::remap, 1);  // The caller may cancel.
    std::string png = entrants[place].candidate(options);
    const std::size_t size = png.size();
    if (size > 0 && size <= options_.most_bytes) {
      options_.most_bytes = size - 1;
      winner_ = std::move(png);
      best = place;
    }
    return size;
  };

  std::vector<std::pair<double, std::size_t>> hopes;  // The least that each could take.
  for (std::size_t place = 0; place < entrants.size(); ++place) {
    if (options_.level < io::thorough_level) {
      encode(place, options_);
      continue;
    }
    io::PngOptions usual = options_;
    usual.level = io::usual_level;
    const double slack = tuned::most_thorough_gain * static_cast<double>(usual.most_bytes);
    if (usual.most_bytes <= SIZE_MAX / 2) usual.most_bytes += static_cast<std::size_t>(slack);
    const std::size_t size = encode(place, usual);
    const double gain = size >= entrants[place].least_grain_bytes
                            ? tuned::most_gain_on_filtered_grain
                            : tuned::most_thorough_gain;
    if (size > 0) hopes.emplace_back(static_cast<double>(size - 1) / (1 + gain), place);
  }
  std::sort(hopes.begin(), hopes.end());
  for (const auto& [hope, place] : hopes) {
    if (hope <= static_cast<double>(options_.most_bytes)) encode(place, options_);
  }
  seconds_ += watch.lap();
  return best;
}

/// When optimizing, a second run would drop the unused entries, so the first does.
std::vector<std::uint8_t> Contest::entries_to_write(const MappedImage& image) const {
  std::vector<std::uint8_t> entries;
  for (std::size_t entry = 0; entry < image.palette.size(); ++entry) {
    if (image.counts[entry] > 0 || !recipe_.optimize)
      entries.push_back(static_cast<std::uint8_t>(entry));
  }
  if (recipe_.order == PaletteOrder::clear_last) {
    std::stable_partition(entries.begin(), entries.end(),
                          [&image](std::uint8_t entry) { return image.palette[entry].a != 0; });
  }
  return entries;
}

}  // namespace llec::shrinking
