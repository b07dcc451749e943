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
  detail::report(options_.execution, Stage::remap, 1);  // The caller may cancel.
  detail::Stopwatch watch;
  std::string png = is_far_behind(candidate) ? std::string() : candidate(options_);
  seconds_ += watch.lap();
  if (png.empty()) return false;
  options_.most_bytes = png.size() - 1;
  winner_ = std::move(png);
  return true;
}

bool Contest::enter(MappedImage& image) {
  detail::Stopwatch watch;
  const std::vector<io::IndexLayout> layouts = io::promising_layouts(
      image, entries_to_write(image),
      recipe_.order == PaletteOrder::smallest ? io::Reordering::allowed : io::Reordering::forbidden,
      options_.level);
  seconds_ += watch.lap();
  const io::IndexLayout* best = nullptr;
  for (const io::IndexLayout& layout : layouts) {
    const bool wins = enter([&](const io::PngOptions& options) {
      return io::encode_png({image.indices.data(), image.width, image.height, 1}, image.palette,
                            options, layout);
    });
    if (wins) best = &layout;
  }
  if (best == nullptr) return false;
  const Palette palette = std::exchange(image.palette, {});
  const std::vector<std::uint64_t> counts = std::exchange(image.counts, {});
  for (const std::uint8_t entry : best->order) {
    image.palette.push_back(palette[entry]);
    image.counts.push_back(counts[entry]);
  }
  image.indices = std::vector<std::uint8_t>();
  return true;
}

/// A thorough deflate takes several times as long as the usual one, and gains only a few percent.
bool Contest::is_far_behind(const Candidate& candidate) const {
  if (options_.level < io::thorough_level || options_.most_bytes > SIZE_MAX / 2) return false;
  io::PngOptions quick = options_;
  quick.level = io::usual_level;
  quick.most_bytes +=
      static_cast<std::size_t>(tuned::most_thorough_gain * static_cast<double>(quick.most_bytes));
  return candidate(quick).empty();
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
