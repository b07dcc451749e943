#include "arguments.hpp"

#include <cmath>
#include <utility>

#include <common/files/text.hpp>
#include <llec/main_colors.hpp>
#include <shrink/color_text.hpp>
#include <shrink/png/png_read.hpp>

#include "host.hpp"

namespace llec::web {
namespace {

using BytesSource = std::ptrdiff_t (*)(std::uint8_t*);

/// src/arguments.ts has checked that `given` fits the field's type.
template <class Field>
void take(double given, Field& field) {
  if (!std::isnan(given)) field = static_cast<Field>(given);
}

void take(double given, std::optional<double>& field) {
  if (!std::isnan(given)) field = given;
}

std::optional<io::Buffer> bytes_from(BytesSource source) {
  const std::ptrdiff_t size = source(nullptr);
  if (size < 0) return std::nullopt;
  io::Buffer bytes(static_cast<std::size_t>(size));
  source(bytes.data());
  return bytes;
}

io::ReadOptions reading_options() {
  io::ReadOptions reading;
  reading.max_pixels = most_pixels;
  take(host::maxPixels(), reading.max_pixels);
  detail::require(reading.max_pixels <= most_pixels, "max_pixels", reading.max_pixels,
                  "be at most ", most_pixels);
  // Stripping turns the pixels upright.
  reading.strip = reading.keep_profile = true;
  return reading;
}

std::optional<Picture> picture_from(BytesSource source, double width, double height) {
  if (std::isnan(width)) {
    std::optional<io::Buffer> file = bytes_from(source);
    return file ? std::optional(Picture{std::move(*file), {}}) : std::nullopt;
  }
  const auto columns = static_cast<std::size_t>(width);
  const auto rows = static_cast<std::size_t>(height);
  io::detail::check_size(columns, rows, reading_options());
  io::Image image(columns, rows, static_cast<std::size_t>(source(nullptr)) / (columns * rows));
  source(image.row(0));
  return Picture{{}, std::move(image)};
}

/// What `ImageOptions` and `ShrinkOptions` have in common.
template <class Target>
void take_rendering(Target& options) {
  take(host::quality(), options.quality);
  take(host::lossy(), options.lossy);
  take(host::dither(), options.dither);
  take(host::pattern(), options.pattern);
  take(host::alphaThreshold(), options.alpha_threshold);
  if (const std::optional<io::Buffer> text = bytes_from(host::background)) {
    options.background = io::parse_background(text->view());
    detail::require(options.background.has_value(), "background", io::excerpt(text->view()),
                    "be white, black, or an opaque colour such as #rrggbb");
  }
}

Options for_one_call(Options options) {
  options.threads = 1;
  options.keep_trace = false;
  return options;
}

}  // namespace

io::Image Picture::decode() && {
  if (pixels) return std::move(*pixels);
  io::detail::check_is_png(file.view());
  return io::detail::decode_png(std::move(file), reading_options());
}

Picture given_picture() {
  return picture_from(host::picture, host::pictureWidth(), host::pictureHeight()).value();
}

std::optional<Picture> given_examples() {
  return picture_from(host::examples, host::examplesWidth(), host::examplesHeight());
}

std::optional<Palette> given_palette() {
  const std::optional<io::Buffer> bytes = bytes_from(host::palette);
  if (!bytes) return std::nullopt;
  Palette palette;
  for (const std::uint8_t* at = bytes->data(); at < bytes->data() + bytes->size(); at += 4)
    palette.push_back({at[0], at[1], at[2], at[3]});
  return palette;
}

ShrinkOptions shrink_options() {
  ShrinkOptions options;
  take_rendering(options);
  take(host::colors(), options.colors);
  take(host::leastQuality(), options.least_quality);
  take(host::maxBytes(), options.max_bytes);
  take(host::optimize(), options.optimize);
  take(host::lossless(), options.lossless);
  take(host::strip(), options.strip);
  take(host::keepProfile(), options.keep_profile);
  take(host::speed(), options.speed);
  options.max_pixels = reading_options().max_pixels;
  options.threads = 1;
  return options;
}

Options quantize_options() {
  int speed = ShrinkOptions().speed;
  take(host::speed(), speed);
  Options options = Options::at_speed(speed);
  options.clusters = max_palette_size;
  options.image.dither = 1;
  take(host::colors(), options.clusters);
  take_rendering(options.image);
  return for_one_call(options);
}

Options palette_options() {
  Options options;
  options.clusters = usual_main_colors;
  take(host::colors(), options.clusters);
  return for_one_call(options);
}

Options segment_options() {
  Options options;
  take(host::classes(), options.clusters);
  take(host::maxClasses(), options.scene.most_classes);
  take(host::minPatchSize(), options.scene.least_patch);
  if (host::regions() == 1) options.scene.mode = SceneMode::regions;
  return for_one_call(options);
}

}  // namespace llec::web
