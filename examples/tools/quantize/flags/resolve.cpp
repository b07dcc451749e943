#include <tools/quantize/flags/resolve.hpp>

#include <string>

namespace llec::tool {
namespace {

/// `--lossy` where it is not given. On the Kodak photographs it is about the most that keeps
/// SSIMULACRA and Butteraugli a fifth below pngquant's.
constexpr double usual_lossy = 16;
/// It rises by this much for each point that `--quality` gives up.
constexpr double lossy_per_quality_point = 0.5;

CountRule count_rule(GivenFlags given, const Settings& settings) {
  if (!settings.map_file.empty()) return CountRule::map;
  if (settings.options.clusters != 0) return CountRule::exact;
  return given.tolerance ? CountRule::tolerances : CountRule::at_most;
}

/// Without `--lossy`, the tool takes what does not show, unless the flags ask for something exact.
void resolve_loss(GivenFlags given, Settings& settings) {
  ImageOptions& image = settings.options.image;
  settings.favors_size = image.lossy > 0 || settings.max_bytes > 0;
  if (given.lossy) return;
  image.keep_exact = true;
  const bool faithful = !settings.map_file.empty() || settings.max_bytes > 0 ||
                        image.space == ColorSpace::rgb || image.pattern != DitherPattern::diffusion;
  if (faithful) return;
  settings.lossy_for_quality = lossy_per_quality_point * (100 - image.quality);
  image.lossy = usual_lossy + settings.lossy_for_quality;
}

/// `--quality` can take no colours from a given palette, nor from those that the tolerances decide.
void resolve_quality(Settings& settings) {
  Options& options = settings.options;
  if (options.image.quality == 100 || has_count(settings)) return;
  options.image.quality = 100;
  settings.warnings.push_back(
      std::string("the maximum of --quality does not change the palette ") +
      (options.clusters > 0 ? "of --map" : "when the tolerances decide the count; give N"));
}

void warn_of_idle_flags(GivenFlags given, Settings& settings) {
  if (given.pattern && settings.options.image.dither == 0) {
    settings.warnings.emplace_back(
        "--dither and --linear-light change nothing while the strength is 0; add --floyd");
  }
  if (given.tolerance && settings.count_rule == CountRule::map)
    settings.warnings.emplace_back("the tolerances do not change the palette of --map");
}

}  // namespace

void resolve_flags(GivenFlags given, Settings& settings) {
  Options& options = settings.options;
  settings.count_rule = count_rule(given, settings);
  options.image.drop_entries = settings.count_rule != CountRule::exact;
  if (options.clusters == 0 && !given.tolerance) options.clusters = max_palette_size;
  resolve_loss(given, settings);
  resolve_quality(settings);
  warn_of_idle_flags(given, settings);
}

bool has_count(const Settings& settings) {
  return settings.count_rule == CountRule::exact || settings.count_rule == CountRule::at_most;
}

Options options_for(const io::Image& image, Options options) {
  // An indexed file may be our own result, and a rerun must lose nothing.
  if (!image.palette.empty()) options.image.spared = Spared::all;
  return options;
}

bool compresses_harder(const Settings& settings) {
  return settings.favors_size && settings.speed <= 7;
}

// Level 7 finds the long matches of a gradient, where 6 can take two thirds more bytes.
// From level 10 libdeflate weighs each match. That saves a twentieth in five times the time, and
// level 12 a little more on flat graphics: worth it on request, and where it is still a moment.
int compression_level(const Settings& settings, std::size_t pixels) {
  constexpr std::size_t small_image = std::size_t{1} << 14U;
  constexpr std::size_t large_image = std::size_t{1} << 20U;
  const int speed = settings.speed;
  if (speed == 1) return 12;
  if (compresses_harder(settings)) return pixels <= large_image ? 12 : 10;
  if (speed <= 3 || (speed <= 7 && pixels <= small_image)) return 10;
  return speed <= 5 ? 7 : speed <= 7 ? 6 : speed <= 9 ? 4 : 1;
}

bool may_drop_colors(const Settings& settings) {
  return settings.count_rule == CountRule::at_most && !settings.shared_palette;
}

bool keeps_palette_order(const Settings& settings) {
  return settings.clear_entry_last || settings.shared_palette || !settings.map_file.empty() ||
         !settings.palette_file.empty();
}

}  // namespace llec::tool
