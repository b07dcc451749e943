#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include <common/command_line/command_line.hpp>
#include <common/command_line/method_flags.hpp>
#include <common/files/text.hpp>
#include <common/palettes/palette_file.hpp>
#include <llec/main_colors.hpp>
#include <tools/quantize/flags/pngquant.hpp>
#include <tools/quantize/flags/resolve.hpp>
#include <tools/quantize/flags/settings.hpp>

namespace llec::tool {
namespace {

using support::Flag;
using support::Flags;
using support::parse_number;
using support::reject;

constexpr const char* usage = R"(Usage: llec-quantize [options] [N] [--] FILE...

Reduces PNG, JPEG and PPM/PGM images to N colours (without N, up to 256) and
writes each as an indexed NAME-llec.png. The FILE - is standard input and
output. With --output-dir, a FILE may be a folder. Flags may be abbreviated.
For a build script, use --optimize: it shrinks PNGs and lets no file grow.
)";

constexpr const char* examples = R"(Examples:
  llec-quantize photo.jpg                    write photo-llec.png
  llec-quantize 16 --nofs -o out.png in.png  16 colours, no dithering
  llec-quantize --optimize --output-dir small site
                                             mirror a site, with smaller PNGs
  llec-quantize --optimize -f --output-dir site site
                                             the same in place
  llec-quantize -o out.webp in.png           a lossless WebP of the result
  llec-quantize --shared-palette --palette all.gpl 64 frames/*.png
                                             one palette for all, exported
  llec-quantize 5 --palette-only photo.jpg   its five main colours
  llec-quantize 32 - <in.png >out.png        in a pipe

Exit codes: 1 no input, 2 cannot read, 4 bad argument, 15 would overwrite,
16 cannot write, 17 out of memory, 25 cannot decode, 70 method failed,
97 over --max-bytes, 98 larger, 99 quality too low.)";

struct QualityRange {
  int min = 0;
  int max = 100;
};

/// MIN-MAX, MIN-, -MAX, or MAX alone, whose minimum is nine tenths of it.
QualityRange parse_quality(const std::string& text) {
  const auto bound = [](const std::string& part) {
    return parse_number("--quality", part, 0, 100);
  };
  const std::size_t dash = text.find('-');
  if (dash == std::string::npos) return {bound(text) * 9 / 10, bound(text)};
  const QualityRange range{dash == 0 ? 0 : bound(text.substr(0, dash)),
                           dash + 1 == text.size() ? 100 : bound(text.substr(dash + 1))};
  if (text == "-" || range.min > range.max)
    reject("--quality", text, "MIN-MAX, with MIN at most MAX");
  return range;
}

/// Such as 50000, 50k or 1.5MiB.
std::size_t parse_size(const std::string& text) {
  const std::map<std::string, double> units{
      {"", 1},    {"b", 1},    {"k", 1e3},    {"kb", 1e3},
      {"m", 1e6}, {"mb", 1e6}, {"kib", 1024}, {"mib", 1024 * 1024}};
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const auto unit = units.find(io::lower_case(text.substr(digits)));
  const bool spelt_well = digits > 0 && unit != units.end();
  const double bytes =
      spelt_well ? parse_number("--max-bytes", text.substr(0, digits), 0.0, 1e12) * unit->second
                 : 0;
  if (bytes < 1) reject("--max-bytes", text, "a size such as 50000, 50k or 1.5MiB");
  return static_cast<std::size_t>(bytes);
}

void pin_color(const std::string& text, Palette& pinned) {
  const std::optional<Rgba> color = io::parse_color(text);
  if (!color) reject("--keep", text, "a colour such as '#rrggbb' or '#rrggbbaa'");
  if (std::find(pinned.begin(), pinned.end(), *color) == pinned.end()) pinned.push_back(*color);
}

Rgba parse_background(const std::string& text) {
  const std::optional<Rgba> color = io::parse_background(text);
  if (!color) reject("--background", text, "white, black, or an opaque colour such as '#rrggbb'");
  return *color;
}

void add_color_flags(Flags flags, Request& request, Settings& settings) {
  ShrinkOptions& asked = request.asked;
  ImageOptions& image = request.method.image;
  // These two replace all of the method, so they come first.
  const auto set_speed = [&](const std::string& text) {
    asked.speed = parse_number("--speed", text, 1, fastest_speed);
    request.method = Options::for_png(asked.speed);
  };
  const Flag speed =
      flags.value("-s,--speed", "N", set_speed, "1 (best) to 11 (fastest); 4 by default");
  const Flag paper = flags.action(
      "--paper", [&request] { request.method = Options::paper(); },
      "The published procedure, for small images");
  const Flag colors = flags.number("--colors", asked.colors, "The number of colours, 1 to 256", 1,
                                   max_palette_size);
  flags.value(
      "-Q,--quality", "MIN-MAX",
      [&asked](const std::string& text) {
        const QualityRange range = parse_quality(text);
        asked.least_quality = range.min;
        asked.quality = range.max;
      },
      "Fewest colours that reach MAX; skip below MIN");
  flags.value(
      "--lossy", "X",
      [&asked](const std::string& text) {
        asked.lossy = parse_number("--lossy", text, 0.0, 100.0);
      },
      "Error accepted for a smaller file, 0 to 100");
  flags.value(
      "--max-bytes", "SIZE",
      [&asked](const std::string& text) { asked.max_bytes = parse_size(text); },
      "The best picture that fits, such as 50k");
  const auto set_dither = [&asked](const std::string& text) {
    asked.dither = parse_number("--floyd", text, 0.0, 1.0);
  };
  flags.optional_value("--floyd", "X", "1", set_dither,
                       "Strength of dithering, 0 to 1; 1 by default");
  const Flag undithered = flags.action(
      "--nofs,--ordered", [&asked] { asked.dither = 0; }, "No dithering");
  flags
      .choice<DitherPattern>("--dither", asked.pattern,
                             {{"diffusion", DitherPattern::diffusion},
                              {"atkinson", DitherPattern::atkinson},
                              {"bayer", DitherPattern::bayer},
                              {"blue-noise", DitherPattern::blue_noise}},
                             "The pattern; the last two hold still in animations")
      .excludes({undithered});
  flags
      .toggle("--linear-light", image.linear_light,
              "Dither to the right light, not the right value")
      .excludes({undithered});
  const Flag posterize = flags.number("--posterize", image.posterize,
                                      "Low bits that colours do without, 0 to 4", 0, 4);
  flags.choice<ColorSpace>("--space", image.space,
                           {{"oklab", ColorSpace::oklab}, {"rgb", ColorSpace::rgb}},
                           "Where error is measured");
  flags.number("--rare-colors", image.rare_colors, "Care for small patches, 0 to 4; 1 by default",
               0.0, 4.0);
  const Flag keep = flags.list(
      "--keep", "'#rrggbb'", [&image](const std::string& text) { pin_color(text, image.pinned); },
      "A colour that the palette must hold; repeatable");
  flags.value(
      "--background", "'#rrggbb'",
      [&asked](const std::string& text) { asked.background = parse_background(text); },
      "Put the image on this colour");
  flags.number("--alpha-threshold", asked.alpha_threshold,
               "Make pixels with less alpha clear, and all\nothers opaque; 1 to 255", 0, 255);
  const Flag shared =
      flags.toggle("--shared-palette", settings.shared_palette, "One palette for all the files");
  flags.text("--map", "FILE", settings.map_file, "Use the colours of a palette file or an image")
      .excludes({colors, keep, shared, paper, posterize});
  paper.excludes({speed, shared});
}

void add_file_flags(Flags flags, Request& request, Settings& settings) {
  ShrinkOptions& asked = request.asked;
  asked.optimize = false;
  flags.toggle(
      "--optimize", asked.optimize,
      "Quantize a PNG only where that pays, else\nrecompress or keep it; copy other files");
  flags.toggle("--lossless", asked.lossless, "Optimize without changing a pixel");
  const Flag output =
      flags.text("-o,--output", "FILE", settings.output, "Where to write; - is standard output");
  flags
      .text("--output-dir", "DIR", settings.output_folder,
            "Write into DIR, mirroring input folders")
      .excludes({output});
  flags
      .text("--ext", "SUFFIX", settings.suffix,
            "Replaces the extension; -llec.png by default,\n.png with --output-dir")
      .excludes({output});
  flags.choice(
      "--format", settings.format, {{"png", Format::png}, {"webp", Format::webp}},
      "By default as -o or --ext ends. With --optimize,\na smaller WebP goes beside each PNG");
  flags.toggle("-f,--force,!--no-force", settings.force,
               "Replace existing files; --no-force undoes it");
  flags.toggle("--keep-timestamps", settings.keep_timestamps,
               "Give each result its input's modification time");
  flags.toggle("--skip-if-larger", settings.skip_if_larger,
               "Write only what is smaller than its input");
  flags.toggle("--strip", asked.strip, "Drop colour profiles and other metadata");
  flags.toggle("--keep-profile", asked.keep_profile, "Let --strip spare the colour profile");
  flags.text("--palette", "FILE", settings.palette_file,
             "Also save the colours, as\n" + io::palette_extensions());
  flags.toggle("--palette-only", settings.palette_only,
               "Print the N main colours as JSON, 8 by default,\nand write no picture");
  support::add_megapixels_flag(flags, asked.max_pixels);
  flags.toggle("--transbug", request.clear_entry_last, "Put the clear colour last in the palette");
  flags.action(
      "--iebug", [&settings] { settings.warnings.emplace_back("--iebug has no effect"); },
      "No effect; accepted as pngquant does");
}

void add_general_flags(Flags flags, Request& request, Settings& settings) {
  support::add_threads_flag(flags, request.method);
  flags.toggle("--report", settings.report, "Print a line of JSON per file");
  flags.toggle("-v,--verbose", settings.verbose,
               "Say what the flags come to, and what became\nof each file");
  flags.toggle("-q,--quiet", settings.quiet, "Print errors only");
}

/// Takes N from the front of the inputs. After `--` all words are files.
void take_count(const support::CommandLine& line, int& count, Settings& settings) {
  std::vector<std::string>& words = settings.inputs;
  const bool more_files_follow = line.separator().has_value();
  if (words.empty() || line.separator() == 0U || count != 0) return;
  const std::string first = words.front();
  if (first.empty() || first.find_first_not_of("0123456789") != std::string::npos) return;
  std::error_code ignored;
  const bool is_input = std::filesystem::is_regular_file(first, ignored) ||
                        (!settings.output_folder.empty() && first != settings.output_folder &&
                         std::filesystem::is_directory(first, ignored));
  if (!more_files_follow && is_input) {
    if (words.size() == 1) return;
    throw std::invalid_argument(first + " is both a count and a file: write --colors " + first +
                                " or ./" + first);
  }
  if (!settings.map_file.empty()) throw std::invalid_argument("--map excludes a colour count");
  count = parse_number("the colour count", first, 1, max_palette_size);
  words.erase(words.begin());
  if (count == 1 && !line.switch_before_words().empty()) {
    settings.switch_before_count = line.switch_before_words();
    settings.warnings.push_back(settings.switch_before_count +
                                " takes no value, so the 1 after it asks for one colour");
  }
}

/// --optimize may keep a file's own colours, and --lossless always does.
void check_mode(const support::CommandLine& line, const ShrinkOptions& asked) {
  if (!asked.optimize && !asked.lossless) return;
  const std::string mode = asked.lossless ? "--lossless" : "--optimize";
  for (const char* flag : {"--map", "--shared-palette", "--palette"}) {
    if (line.has(flag))
      throw std::invalid_argument(mode + " excludes " + flag +
                                  ", as a file may keep its own colours");
  }
  if (!asked.lossless) return;
  if (asked.colors != 0) throw std::invalid_argument("--lossless excludes a colour count");
  for (const char* flag : {"--quality", "--lossy", "--posterize", "--keep", "--background",
                           "--alpha-threshold", "--paper"}) {
    if (line.has(flag)) throw std::invalid_argument(mode + " excludes " + flag);
  }
}

/// Settles the count for --palette-only, and refuses the flags that would need a picture.
void resolve_palette_only(const support::CommandLine& line, Request& request,
                          const Settings& settings) {
  for (const char* flag : {"--output", "--output-dir", "--ext", "--optimize", "--lossless",
                           "--max-bytes", "--report", "--map", "--paper", "--format"}) {
    if (line.has(flag)) throw std::invalid_argument(std::string("--palette-only excludes ") + flag);
  }
  if (settings.inputs.size() > 1 && !settings.shared_palette)
    throw std::invalid_argument("--palette-only with several files needs --shared-palette");
  if (request.asked.colors == 0 && request.asked.quality == 100 && !request.has_tolerance)
    request.asked.colors = usual_main_colors;
}

void check_together(const Settings& settings) {
  const int count = settings.recipe.options.clusters;
  const std::size_t pinned = settings.recipe.options.image.pinned.size();
  if (count != 0 && pinned > static_cast<std::size_t>(count)) {
    throw std::invalid_argument("--keep names " + std::to_string(pinned) +
                                " colours, but the palette is to have " + std::to_string(count));
  }
  const std::vector<std::string>& inputs = settings.inputs;
  if (inputs.empty()) throw support::NoInput("no input file; see --help");
  if (std::count(inputs.begin(), inputs.end(), standard_stream) > 1) {
    throw std::invalid_argument("standard input (-) can be read only once");
  }
  if (inputs.size() > 1 && !settings.output.empty() && settings.output != "/dev/null") {
    throw std::invalid_argument(
        "--output takes one input file; for several, use --output-dir or --ext");
  }
  if (!settings.output_folder.empty() &&
      std::count(inputs.begin(), inputs.end(), standard_stream) > 0) {
    throw std::invalid_argument("standard input (-) has no name to give it in --output-dir");
  }
  if (!settings.palette_file.empty() && !io::palette_format(settings.palette_file)) {
    reject("--palette", settings.palette_file, "a name that ends in " + io::palette_extensions());
  }
}

}  // namespace

std::optional<Settings> parse_arguments(const std::vector<std::string>& arguments) {
  Settings settings;
  Request request;
  support::CommandLine line("llec-quantize", usage, examples);
  add_color_flags(line.flags("Colours"), request, settings);
  add_file_flags(line.flags("Files"), request, settings);
  add_general_flags(line.flags("Options"), request, settings);
  support::add_method_flags(line.flags("The method"), request.method);
  if (!line.parse(arguments, pngquant_dialect(arguments, settings.warnings))) return std::nullopt;

  settings.inputs = line.words();
  take_count(line, request.asked.colors, settings);
  const bool count_alone = !line.separator() && !line.words().empty() && settings.inputs.empty();
  if (count_alone && isatty(STDIN_FILENO) == 0) settings.inputs = {standard_stream};

  request.has_tolerance = line.has("--paper") || line.has("--tolerance") ||
                          line.has("--subspace-tolerance") || line.has("--color-tolerance");
  request.has_format = line.has("--format");
  request.has_pattern = line.has("--dither") || line.has("--linear-light");
  if (settings.palette_only) resolve_palette_only(line, request, settings);
  check_mode(line, request.asked);
  resolve_flags(request, settings);
  check_together(settings);
  return settings;
}

}  // namespace llec::tool
