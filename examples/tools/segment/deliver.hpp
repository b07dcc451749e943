#pragma once

#include <tools/segment/report.hpp>

namespace llec::segment {

/// Writes a picture's labels, and its masks and sheet if they are asked for. Adds a warning if an
/// earlier run left one of those that is not replaced.
void deliver(const Job& job, const ImageView& image, const Settings& settings, Outcome& outcome);

}  // namespace llec::segment
