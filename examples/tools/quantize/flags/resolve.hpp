#pragma once

#include <tools/quantize/flags/settings.hpp>

namespace llec::tool {

/// What the flags ask of the compressor, which has the defaults and the rules.
struct Request {
  ShrinkOptions asked;
  Options method = Options::for_png();  ///< For the flags that `asked` has no field for.
  bool has_tolerance = false;           ///< Any of them, or `--paper`.
  bool has_pattern = false;             ///< `--dither` or `--linear-light`.
  bool has_format = false;
  bool clear_entry_last = false;
};

/// Sets the recipe, the format and the suffix, and warns of flags that come to nothing.
void resolve_flags(const Request& request, Settings& settings);

}  // namespace llec::tool
