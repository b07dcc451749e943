#pragma once

#include <cstddef>

#include <tools/quantize/flags/settings.hpp>

// Every rule by which one flag changes what another means. "How the flags combine", in
// docs/llec-quantize.md, is the same as a table. Flags that exclude each other are in
// arguments.cpp.
namespace llec::tool {

/// The flags whose presence matters, whatever their value.
struct GivenFlags {
  bool lossy = false;
  bool tolerance = false;  ///< Any of them, or `--paper`.
  bool pattern = false;    ///< `--dither` or `--linear-light`.
};

/// Turns `settings` as the flags left it into what the tool will do.
void resolve_flags(GivenFlags given, Settings& settings);

/// Whether `options.clusters` decides the number of colours, or bounds it.
bool has_count(const Settings& settings);

/// `options` for one image.
Options options_for(const io::Image& image, Options options);

/// Whether the flags ask for smaller files, at a speed that leaves the time.
bool compresses_harder(const Settings& settings);

/// libdeflate's level, from 1 to 12, for an image of so many pixels.
int compression_level(const Settings& settings, std::size_t pixels);

/// Whether `--max-bytes` may give up colours.
bool may_drop_colors(const Settings& settings);

/// Whether the results must keep the order of their palette.
bool keeps_palette_order(const Settings& settings);

}  // namespace llec::tool
