#include <tools/quantize/flags/resolve.hpp>

#include <string>

#include <common/files/text.hpp>
#include <tools/quantize/webp/encode.hpp>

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

void resolve_format(const Request& request, Settings& settings) {
  const bool is_named = has_webp_name(settings.output) || has_webp_name(settings.suffix);
  if (!request.has_format && is_named && has_webp()) settings.format = Format::webp;
  if (settings.format != Format::webp) return;
  if (!has_webp()) {
    throw std::invalid_argument(
        "--format webp needs libwebp, which was not found when this program was built");
  }
  if (settings.recipe.optimize && !settings.output_folder.empty() &&
      has_webp_name(settings.suffix)) {
    throw std::invalid_argument(
        "--optimize keeps every PNG in a mirror; leave out --ext, and --format webp adds the "
        "WebPs");
  }
}

}  // namespace

bool has_webp_name(const std::string& path) {
  const std::size_t dot = path.rfind('.');
  return dot != std::string::npos && io::lower_case(path.substr(dot)) == ".webp";
}

void resolve_flags(const Request& request, Settings& settings) {
  ShrinkOptions asked = request.asked;
  asked.threads = request.method.threads;
  settings.recipe = shrinking::resolve(asked, extras_of(request, settings));
  settings.recipe.reports_quality = settings.report || settings.verbose;
  settings.speed = asked.speed;
  resolve_format(request, settings);
  const bool optimizes = settings.recipe.optimize;
  const std::string extension = settings.format == Format::webp && !optimizes ? ".webp" : ".png";
  if (settings.suffix.empty() && settings.output_folder.empty())
    settings.suffix = "-llec" + extension;
  if (settings.suffix.empty() && !optimizes) settings.suffix = extension;
  warn_of_idle_flags(request, settings);
}

}  // namespace llec::tool
