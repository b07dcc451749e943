#pragma once

#include <cstdint>

#include <common/command_line/flags.hpp>
#include <llec/options.hpp>

namespace llec::support {

void add_threads_flag(Flags flags, Options& options);
void add_megapixels_flag(Flags flags, std::uint64_t& max_pixels);
void add_start_flag(Flags flags, Options& options);

/// The parameters of LLEC itself. Their upper bounds are left to `Options::validate`.
void add_method_flags(Flags flags, Options& options);

}  // namespace llec::support
