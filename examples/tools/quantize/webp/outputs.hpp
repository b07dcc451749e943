#pragma once

#include <tools/quantize/convert.hpp>

// The two ways in which a job writes a WebP: in place of its PNG, or beside it.
namespace llec::tool {

/// Sets each image's `format`, and the name of a WebP that goes beside its PNG. Such a WebP
/// replaces no input and no other output.
void plan_webp(const Settings& settings, std::vector<Job>& jobs);

/// `shrinking::compress_file`, but the result's bytes are a WebP. Throws std::invalid_argument if
/// no WebP can hold the picture.
shrinking::Compressed compress_to_webp(io::Buffer file, const Settings& settings, Recipe recipe,
                                       const std::optional<FittedPalette>& palette);

/// Writes the WebP of the job's `png`, if it is smaller and looks the same.
void deliver_webp_beside(const Job& job, io::ByteView png, const Settings& settings,
                         const Recipe& recipe, Outcome& outcome);

}  // namespace llec::tool
