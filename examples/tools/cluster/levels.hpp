#pragma once

#include <string>
#include <vector>

#include <common/files/json_object.hpp>
#include <common/plots/markup.hpp>
#include <llec/result.hpp>

// Presents the levels of manifold mode: as text, in the report and as a picture.
namespace llec::cluster {

/// A heading, and a line for each level.
std::vector<std::string> level_table(const Result<double>& result);

/// Adds whether the answer is proved, and on request every level.
void report_levels(const Result<double>& result, bool lists_levels, io::JsonObject& report);

/// The cluster tree down to the finest level, with a line across it for each level.
plot::Panel tree_panel(const Result<double>& result);

}  // namespace llec::cluster
