#include <tools/quantize/flags/resolve.hpp>

#include <string>

namespace llec::tool {
namespace {

shrinking::Extras extras_of(const Request& request, const Settings& settings) {
  using shrinking::PaletteOrder;
  using shrinking::PaletteSource;
  shrinking::Extras extras{request.method, request.has_tolerance};
  if (settings.shared_palette) extras.palette = PaletteSource::shared;
  if (!settings.map_file.empty()) extras.palette = PaletteSource::given;
  if (!settings.palette_file.empty()) extras.order = PaletteOrder::fitted;
  if (request.clear_entry_last) extras.order = PaletteOrder::clear_last;
  return extras;
}

void warn_of_idle_flags(const Request& request, Settings& settings) {
  const Recipe& recipe = settings.recipe;
  const bool has_map = recipe.count_rule == CountRule::map;
  if (request.asked.quality < 100 && !recipe.has_count()) {
    settings.warnings.push_back(
        std::string("the maximum of --quality does not change the palette ") +
        (has_map ? "of --map" : "when the tolerances decide the count; give N"));
  }
  if (request.has_pattern && recipe.options.image.dither == 0) {
    settings.warnings.emplace_back(
        "--dither and --linear-light change nothing while the strength is 0; add --floyd");
  }
  if (request.has_tolerance && has_map)
    settings.warnings.emplace_back("the tolerances do not change the palette of --map");
  if (recipe.optimize && settings.skip_if_larger)
    settings.warnings.emplace_back(
        "--skip-if-larger skips nothing, as --optimize lets no file grow");
}

}  // namespace

void resolve_flags(const Request& request, Settings& settings) {
  ShrinkOptions asked = request.asked;
  asked.threads = request.method.threads;
  settings.recipe = shrinking::resolve(asked, extras_of(request, settings));
  settings.recipe.reports_quality = settings.report || settings.verbose;
  if (settings.suffix.empty() && settings.output_folder.empty()) settings.suffix = "-llec.png";
  if (settings.suffix.empty() && !settings.recipe.optimize) settings.suffix = ".png";
  warn_of_idle_flags(request, settings);
}

}  // namespace llec::tool
