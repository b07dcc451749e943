#pragma once

#include <string>
#include <vector>

#include <common/command_line/spelling.hpp>

namespace llec::tool {

/// How pngquant's users spell flags. Adds a warning if `arguments` mean something else there.
support::Dialect pngquant_dialect(const std::vector<std::string>& arguments,
                                  std::vector<std::string>& warnings);

}  // namespace llec::tool
