#pragma once

#include <common/command_line/failure.hpp>
#include <tools/segment/settings.hpp>

namespace llec::segment {

/// Finds or reads the classes, and labels every picture. One that fails does not stop the others.
support::ExitCode run_batch(const Settings& settings);

}  // namespace llec::segment
