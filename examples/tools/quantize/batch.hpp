#pragma once

#include <tools/quantize/flags/settings.hpp>

namespace llec::tool {

/// Converts every input. One file's failure is reported and does not stop the rest; what concerns
/// them all, such as an unreadable --map, is thrown.
ExitCode run_batch(const Settings& settings);

}  // namespace llec::tool
