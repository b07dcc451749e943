#pragma once

#include <string>
#include <vector>

#include <llec/scene/scene_model.hpp>
#include <tools/segment/plan.hpp>

namespace llec::segment {

/// What became of a picture that did not fail. `map` no longer has its labels.
struct Outcome {
  ClassMap map;
  Palette keys;
  std::vector<std::string> warnings;
};

/// A line of JSON.
std::string json_report(const Job& job, const Settings& settings, const Outcome& outcome);

/// A row for each job, and `outcomes` has as many. A cell is empty where a job failed or has no
/// such class.
std::string csv_report(const std::vector<Job>& jobs, const std::vector<Outcome>& outcomes);

}  // namespace llec::segment
