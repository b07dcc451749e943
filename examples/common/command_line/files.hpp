#pragma once

#include <string>
#include <vector>

#include <common/files/file.hpp>
#include <common/images/read.hpp>

namespace llec::support {

/// The image as it is displayed, without its metadata.
io::Image read_upright(const std::string& path);

/// Throws before any work is done if an output is one of the inputs, under whatever name, or
/// exists and is not to be replaced.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs,
                   io::IfExists if_exists);

}  // namespace llec::support
