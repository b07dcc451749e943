#pragma once

#include <cstddef>

#include <tools/quantize/plan.hpp>

// Puts a job's result in its place. With --optimize, a file that holds it already is left alone.
namespace llec::tool {

/// Comes before the others.
void remove_stale_link(const Job& job);

void deliver(const Job& job, io::ByteView bytes, const Settings& settings);

/// The input itself: a file, a link or a folder. Returns the bytes of a file.
std::size_t deliver_copy(const Job& job, const Settings& settings);

}  // namespace llec::tool
