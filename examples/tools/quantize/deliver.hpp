#pragma once

#include <cstddef>
#include <optional>

#include <tools/quantize/plan.hpp>

// Puts a job's result in its place. With --optimize, a file that holds it already is left alone.
namespace llec::tool {

/// Comes before the others.
void remove_stale_link(const Job& job);

/// Of an input that its result will replace. To be asked before it is read.
std::optional<io::FileVersion> version_to_replace(const Job& job);

/// Throws std::invalid_argument now if the file of --palette could not hold these colours later.
void check_palette_format(const Palette& palette, const Settings& settings);

/// Throws io::ChangedError if the output is no longer the version that was to be `replaced`.
void deliver(const Job& job, io::ByteView bytes, const Settings& settings,
             const std::optional<io::FileVersion>& replaced);

/// The input itself: a file, a link or a folder. Returns the bytes of a file.
std::size_t deliver_copy(const Job& job, const Settings& settings);

}  // namespace llec::tool
