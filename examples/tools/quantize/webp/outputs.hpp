#pragma once

#include <tools/quantize/convert.hpp>

// The two ways in which a job writes a WebP: in place of its PNG, or beside it.
namespace llec::tool {

/// Whether a result with this name is a WebP in place of a PNG.
bool is_webp_alone(const std::string& output, const Settings& settings);

/// Sets each image's `format`, and the name of a WebP that goes beside its PNG. Such a WebP
/// replaces no input, no other output, and no file that lies beside the input under its name.
void plan_webp(const Settings& settings, std::vector<Job>& jobs);

/// `shrinking::compress_file`, but the result's bytes are a WebP. Throws std::invalid_argument if
/// no WebP can hold the picture.
shrinking::Compressed compress_to_webp(io::Buffer file, const Settings& settings, Recipe recipe,
                                       const std::optional<FittedPalette>& palette);

/// Writes the WebP of the job's `png`, if it is smaller and looks the same.
void deliver_webp_beside(const Job& job, io::ByteView png, const Settings& settings,
                         const Recipe& recipe, Outcome& outcome);

/// Whether the WebP beside the job's PNG is from an earlier run, and this run did not make it.
bool has_stale_webp(const Job& job, const Outcome& outcome);

}  // namespace llec::tool
