#pragma once

#include <llec/options.hpp>
#include <support/flags.hpp>

namespace llec::support {

void add_threads_flag(Flags flags, Options& options);

/// The parameters of LLEC itself. Their upper bounds are left to `Options::validate`.
void add_method_flags(Flags flags, Options& options);

}  // namespace llec::support
