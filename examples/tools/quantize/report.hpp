#pragma once

#include <string>

#include <tools/quantize/convert.hpp>

namespace llec::tool {

/// For --report: a JSON object on one line, with its line end.
std::string json_report(const Job& job, const Settings& settings, const Outcome& outcome);

/// For --verbose: what the flags came to.
std::string describe_settings(const Settings& settings);

/// For --verbose, of a job that succeeded.
std::string describe_success(const Job& job, const Outcome& outcome);

}  // namespace llec::tool
