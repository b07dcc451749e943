#include <tools/segment/plan.hpp>

#include <filesystem>
#include <map>
#include <set>
#include <stdexcept>

#include <common/command_line/files.hpp>
#include <common/files/folders.hpp>

namespace llec::segment {
namespace {

namespace fs = std::filesystem;

/// `path` without its extension, if that is an image's.
std::string stem_of(fs::path path) {
  return io::has_image_extension(path) ? path.replace_extension() : path;
}

/// If `path` is named as a picture's labels, mask or sheet: that picture's stem.
std::optional<std::string> source_of_result(const std::string& path) {
  for (const char* start : {"-labels.png", "-mask-", "-sheet.svg"}) {
    const std::size_t at = path.rfind(start);
    if (at == std::string::npos) continue;
    const Job job{"", path.substr(0, at) + "-labels.png", path.substr(0, at)};
    if (path == job.labels || path == job.sheet()) return job.stem;
    for (std::size_t label = 0; label < SceneOptions::class_limit; ++label) {
      if (path == job.mask(label)) return job.stem;
    }
  }
  return std::nullopt;
}

/// `place` is the input's path, or where that lies in the output folder.
Job job_for(const std::string& input, const fs::path& place, const Settings& settings) {
  if (!settings.output.empty())
    return {input, settings.output, fs::path(settings.output).replace_extension()};
  return {input, stem_of(place) + "-labels.png", stem_of(place)};
}

/// A folder alone is mirrored by the output folder itself. Among other inputs it keeps its name.
void add_folder(const fs::path& folder, const Settings& settings, Plan& plan) {
  fs::path target = settings.output_folder.empty() ? folder : fs::path(settings.output_folder);
  if (!settings.output_folder.empty() && settings.inputs.size() > 1)
    target /= io::name_of_folder(folder);
  const std::vector<io::FolderEntry> entries =
      io::list_folder(folder, settings.output_folder, io::Hidden::left_out);
  std::set<std::string> stems;
  for (const io::FolderEntry& entry : entries) {
    if (io::is_image_file(entry)) stems.insert(stem_of(entry.path));
  }
  std::vector<fs::path> left_out;
  std::vector<fs::path> lone_results;
  for (const io::FolderEntry& entry : entries) {
    const std::string path = folder / entry.path;
    if (entry.error) {
      const std::string message = path + ": cannot read: " + entry.error.message();
      plan.jobs.push_back({path, "", "", {{support::ExitCode::cannot_read, message}}});
    } else if (const auto source = source_of_result(entry.path)) {
      if (stems.count(*source) == 0) lone_results.push_back(entry.path);
    } else if (io::is_image_file(entry)) {
      plan.jobs.push_back(job_for(path, target / entry.path, settings));
    } else if (entry.type != fs::file_type::directory) {
      left_out.push_back(entry.path);
    }
  }
  if (!left_out.empty())
    plan.warnings.push_back(io::describe_left_out(folder, left_out) + io::only_images);
  if (!lone_results.empty()) {
    plan.warnings.push_back(
        io::describe_left_out(folder, lone_results) +
        "a file with the name of a result is taken only if it is given by name");
  }
}

/// Drops a picture that is named twice, and the examples, which a pattern may well have taken.
std::vector<Job> without_repeats(const std::vector<Job>& jobs, const Settings& settings) {
  const auto identity = [](const std::string& path) {
    std::error_code error;
    const fs::path place = fs::canonical(path, error);
    return error ? fs::path(path) : place;
  };
  std::set<std::pair<fs::path, fs::path>> seen;
  std::map<fs::path, std::string> writers;
  std::vector<Job> kept;
  const fs::path examples = identity(settings.examples_file);
  for (const Job& job : jobs) {
    const fs::path labels = fs::absolute(job.failure ? job.input : job.labels).lexically_normal();
    if (identity(job.input) == examples || !seen.emplace(identity(job.input), labels).second)
      continue;
    if (const auto [writer, is_first] = writers.emplace(labels, job.input); !is_first) {
      throw std::invalid_argument(writer->second + " and " + job.input + " would both write " +
                                  job.labels);
    }
    kept.push_back(job);
  }
  return kept;
}

void check_destinations(const std::vector<Job>& jobs, const Settings& settings) {
  std::vector<std::string> inputs{settings.examples_file, settings.applied_file};
  std::vector<std::string> outputs;
  for (const Job& job : jobs) {
    inputs.push_back(job.input);
    std::error_code ignored;
    // A picture that is not there gets a message of its own.
    if (job.failure || (job.input != io::standard_stream && !fs::exists(job.input, ignored)))
      continue;
    outputs.push_back(job.labels);
    if (settings.sheet) outputs.push_back(job.sheet());
    for (std::size_t label = 0; settings.masks && label < SceneOptions::class_limit; ++label) {
      if (fs::exists(job.mask(label), ignored)) outputs.push_back(job.mask(label));
    }
  }
  const std::size_t of_pictures = outputs.size();
  for (const std::string& path : {settings.csv_file, settings.saved_file}) {
    if (!path.empty()) outputs.push_back(path);
  }
  support::check_outputs(outputs, inputs, settings.if_exists());
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    if (i < of_pictures && !settings.output_folder.empty())
      io::create_folders(fs::path(outputs[i]).parent_path());
    io::check_writable(outputs[i]);
  }
}

}  // namespace

Plan plan_jobs(const Settings& settings) {
  Plan plan;
  for (const std::string& input : settings.inputs) {
    std::error_code ignored;
    if (input.empty()) throw std::invalid_argument("an input has an empty name");
    if (input != io::standard_stream && fs::is_directory(input, ignored)) {
      add_folder(input, settings, plan);
    } else if (settings.output_folder.empty()) {
      plan.jobs.push_back(job_for(input, input, settings));
    } else {
      plan.jobs.push_back(
          job_for(input, settings.output_folder / fs::path(input).filename(), settings));
    }
  }
  if (plan.jobs.size() > 1 && !settings.output.empty())
    throw std::invalid_argument("--output takes one picture; for several, use --output-dir");
  plan.jobs = without_repeats(plan.jobs, settings);
  if (plan.jobs.empty()) {
    throw support::NoInput("no PNG, JPEG, PPM or PGM picture to segment in " +
                           settings.inputs.front() +
                           (settings.inputs.size() > 1 ? " or the other inputs" : ""));
  }
  check_destinations(plan.jobs, settings);
  if (plan.jobs.size() > 1 && settings.options.scene.mode == SceneMode::regions &&
      !settings.separate) {
    plan.warnings.push_back("the regions are those of " + plan.jobs.front().input +
                            "; if the pictures show other views, add --separate");
  }
  if (plan.jobs.size() > 1 && settings.separate && !settings.csv_file.empty()) {
    plan.warnings.emplace_back("with --separate, a column of the CSV is another class in each row");
  }
  return plan;
}

}  // namespace llec::segment
