#include <quantize/plan.hpp>

#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <set>

#include <io/text.hpp>

namespace llec::tool {
namespace {

std::string output_for(const std::string& input, const Settings& settings) {
  const std::string& given = settings.output;
  if (given == "/dev/stdout" || given == "/dev/fd/1" || given == "/proc/self/fd/1") {
    return standard_stream;
  }
  if (!given.empty()) return given;
  if (input == standard_stream || input == "/dev/stdin") return standard_stream;
  // Any other ending is part of the name, as in scan.001 and scan.002.
  constexpr std::array known{".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".ppm", ".pgm", ".pnm"};
  const std::string extension = io::lower_case(std::filesystem::path(input).extension().string());
  const bool is_known = std::find(known.begin(), known.end(), extension) != known.end();
  return input.substr(0, input.size() - (is_known ? extension.size() : 0)) + settings.suffix;
}

bool is_file_name(const std::string& path) {
  return path != standard_stream && !io::is_stream(path);
}

/// The same for every spelling of a path and every symbolic link to it.
std::string identity(const std::string& path) {
  if (!is_file_name(path)) return path;
  try {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(io::follow_links(path)));
  } catch (const std::runtime_error&) {
    return path;  // Opening it will fail too, and say why.
  }
}

void check_standard_output(const std::vector<Job>& jobs, const Settings& settings) {
  const auto uses_it = [](const Job& job) { return job.output == standard_stream; };
  if (std::none_of(jobs.begin(), jobs.end(), uses_it)) return;
  if (settings.report) {
    throw std::invalid_argument("--report and the image cannot share standard output; use -o FILE");
  }
  if (isatty(STDOUT_FILENO) != 0 && settings.if_exists == io::IfExists::refuse) {
    throw std::invalid_argument("standard output is a terminal; redirect it, or use -o FILE");
  }
}

void check_palette_file(const std::vector<Job>& jobs, const std::string& path) {
  const std::string palette = identity(path);
  for (const Job& job : jobs) {
    if (palette == identity(job.input) || palette == identity(job.output)) {
      throw std::invalid_argument("--palette " + path + " is also an input or an output image");
    }
  }
}

/// An input may be replaced only by its own result, and an output belongs to the first job to name
/// it. A job that repeats an earlier one is dropped.
std::vector<Job> without_conflicts(const std::vector<Job>& jobs) {
  std::set<std::string> inputs;
  for (const Job& job : jobs) inputs.insert(identity(job.input));
  std::set<std::pair<std::string, std::string>> seen;
  std::map<std::string, std::string> writers;
  std::vector<Job> result;
  for (Job job : jobs) {
    const std::string input = identity(job.input);
    const std::string output = identity(job.output);
    if (!seen.emplace(input, output).second) continue;
    const auto refuse = [&job](const std::string& reason) {
      job.failure = {ExitCode::would_overwrite, job.name() + ": its output " + job.output + reason};
    };
    if (is_file_name(job.output)) {
      if (output != input && inputs.count(output) != 0) {
        refuse(" is another of the inputs");
      } else if (const auto [writer, first] = writers.emplace(output, job.input); !first) {
        refuse(" is also that of " + writer->second);
      }
    }
    result.push_back(std::move(job));
  }
  return result;
}

}  // namespace

std::vector<Job> plan_jobs(const Settings& settings) {
  std::vector<Job> jobs;
  jobs.reserve(settings.inputs.size());
  for (const std::string& input : settings.inputs)
    jobs.push_back({input, output_for(input, settings)});
  check_standard_output(jobs, settings);
  if (!settings.palette_file.empty()) check_palette_file(jobs, settings.palette_file);
  return jobs.size() > 1 ? without_conflicts(jobs) : jobs;
}

void check_free(const std::string& path, io::IfExists if_exists) {
  std::error_code ignored;
  if (if_exists == io::IfExists::refuse && is_file_name(path) &&
      std::filesystem::is_regular_file(path, ignored)) {
    throw io::ExistsError(path);
  }
}

}  // namespace llec::tool
