#pragma once

#include <tools/quantize/flags/settings.hpp>

namespace llec::tool {

/// Prints or saves the main colours of the inputs, and writes no picture. A file that cannot be
/// read is reported and left out.
ExitCode run_palette_only(const Settings& settings);

}  // namespace llec::tool
