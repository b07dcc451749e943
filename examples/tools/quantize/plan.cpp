#include <tools/quantize/plan.hpp>

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include <common/files/folders.hpp>
#include <tools/quantize/mirror.hpp>
#include <tools/quantize/webp/outputs.hpp>

namespace llec::tool {
namespace {

namespace fs = std::filesystem;

std::string output_for(const std::string& input, const Settings& settings) {
  const std::string& given = settings.output;
  if (given == "/dev/stdout" || given == "/dev/fd/1" || given == "/proc/self/fd/1") {
    return standard_stream;
  }
  if (!given.empty()) return given;
  if (!settings.output_folder.empty()) {
    return io::with_suffix(settings.output_folder / fs::path(input).filename(), settings.suffix);
  }
  if (input == standard_stream || input == "/dev/stdin") return standard_stream;
  return io::with_suffix(input, settings.suffix);
}

Job copy_job(const std::string& input, const std::string& output) {
  return {input, output, std::nullopt, std::nullopt, Job::Kind::file};
}

/// With --optimize, only a PNG is converted. Another file is copied where it has a place to go.
void add_file(const std::string& input, const Settings& settings, Plan& plan) {
  const std::string output = output_for(input, settings);
  const bool is_webp_named = !settings.output.empty() && is_webp_alone(output, settings);
  if (!settings.recipe.optimize || input == standard_stream || is_webp_named ||
      !io::is_known_not_to_be_png(input)) {
    plan.jobs.push_back({input, output});
  } else if (!settings.output_folder.empty()) {
    plan.jobs.push_back(copy_job(input, settings.output_folder / fs::path(input).filename()));
  } else if (!settings.output.empty()) {
    plan.jobs.push_back(copy_job(input, output));
    plan.warnings.push_back(input +
                            ": is no PNG, so it is copied; leave out --optimize to convert it");
  } else {
    plan.jobs.push_back(copy_job(input, input));
  }
}

/// A folder alone is mirrored by the output folder itself. Among other inputs it keeps its name.
void add_folder(const std::string& folder, const Settings& settings, Plan& plan) {
  const auto fail = [&plan](const std::string& path, ExitCode code, const std::string& cause) {
    plan.jobs.push_back({path, "", Failure{code, path + ": " + cause}});
  };
  if (settings.output_folder.empty()) {
    return fail(folder, ExitCode::cannot_read,
                "is a folder; --output-dir DIR converts the images in it");
  }
  Mirror mirror{folder, settings.output_folder, settings.suffix, settings.force};
  if (settings.inputs.size() > 1) mirror.target /= io::name_of_folder(folder);
  std::error_code ignored;
  mirror.is_in_place = fs::equivalent(mirror.source, mirror.target, ignored);
  const bool is_whole = settings.recipe.optimize;
  std::vector<fs::path> left_out;
  for (const io::FolderEntry& entry : io::list_folder(
           folder, settings.output_folder, is_whole ? io::Hidden::listed : io::Hidden::left_out)) {
    if (entry.error) {
      fail(folder / entry.path, ExitCode::cannot_read, "cannot read: " + entry.error.message());
    } else if (std::optional<Job> job =
                   is_whole ? mirror.whole_job(entry) : mirror.converting_job(entry)) {
      plan.jobs.push_back(std::move(*job));
    } else if (entry.is_link || entry.type != fs::file_type::directory) {
      left_out.push_back(entry.path);
    }
  }
  if (mirror.is_in_place) {
    // A file that is to be replaced, such as a WebP from an earlier run, is not left alone.
    std::set<fs::path> outputs;
    for (const Job& job : plan.jobs) outputs.insert(job.output);
    const auto is_output = [&](const fs::path& name) {
      return outputs.count(mirror.target / name) != 0;
    };
    left_out.erase(std::remove_if(left_out.begin(), left_out.end(), is_output), left_out.end());
  }
  if (left_out.empty()) return;
  plan.warnings.push_back(
      io::describe_left_out(folder, left_out) +
      (is_whole ? "pipes, sockets and devices are not copied" : io::only_images));
}

void check_standard_output(const std::vector<Job>& jobs, const Settings& settings) {
  const auto uses_it = [](const Job& job) { return job.output == standard_stream; };
  if (std::none_of(jobs.begin(), jobs.end(), uses_it)) return;
  if (settings.report) {
    throw std::invalid_argument("--report and the image cannot share standard output; use -o FILE");
  }
  if (isatty(STDOUT_FILENO) != 0 && !settings.force) {
    throw std::invalid_argument("standard output is a terminal; redirect it, or use -o FILE");
  }
}

void check_palette_file(const std::vector<Job>& jobs, const Settings& settings) {
  if (jobs.size() > 1 && !settings.shared_palette && settings.map_file.empty()) {
    throw std::invalid_argument("--palette with several files needs --shared-palette or --map");
  }
  const std::string& path = settings.palette_file;
  const std::string palette = identity(path);
  for (const Job& job : jobs) {
    if (palette == identity(job.input) || palette == identity(job.output)) {
      throw std::invalid_argument("--palette " + path + " is also an input or an output image");
    }
  }
}

/// A warning would come too late once the originals are gone.
void check_count_is_meant(const std::vector<Job>& jobs, const std::string& flag) {
  for (const Job& job : jobs) {
    if (!is_file_name(job.input) || identity(job.input) != identity(job.output)) continue;
    throw std::invalid_argument(flag + " takes no value, so the 1 after it would leave " +
                                job.input + " with one colour; if that is meant, write --colors 1");
  }
}

/// One warning does for all. An input that is optimized under its own name was misnamed before.
void warn_of_extensions(const Settings& settings, Plan& plan) {
  for (const Job& job : plan.jobs) {
    const bool keeps_name = settings.recipe.optimize &&
                            fs::path(job.input).extension() == fs::path(job.output).extension();
    if (job.failure || job.kind != Job::Kind::image || keeps_name) continue;
    const bool is_webp = job.format == Format::webp;
    if (const auto warning = io::misnamed(job.output, is_webp ? "WebP" : "PNG"))
      return plan.warnings.push_back(*warning);
  }
}

/// An input may be replaced only by its own result, and an output belongs to the first job to name
/// it. A job that repeats an earlier one is dropped.
std::vector<Job> without_conflicts(const std::vector<Job>& jobs) {
  std::set<std::string> inputs;
  // A link that is carried over or replaced stands for itself, and not for what it leads to.
  const auto place = [](const Job& job, const fs::path& path) -> std::string {
    const fs::path above = fs::path(job.stale_link).parent_path();
    if (!above.empty() && path == job.output)
      return identity(above) / path.lexically_relative(above);
    if (job.kind != Job::Kind::link) return identity(path);
    return identity(path.parent_path()) / path.filename();
  };
  for (const Job& job : jobs) inputs.insert(place(job, job.input));
  std::set<std::pair<std::string, std::string>> seen;
  std::map<std::string, std::string> writers;
  std::vector<Job> result;
  for (Job job : jobs) {
    const std::string input = place(job, job.input);
    const std::string output = place(job, job.output);
    if (!seen.emplace(input, output).second) continue;
    const auto refuse = [&job](const std::string& reason) {
      job.failure = {ExitCode::would_overwrite, job.name() + ": its output " + job.output + reason};
    };
    if (!job.failure && job.kind != Job::Kind::folder && is_file_name(job.output)) {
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

bool is_file_name(const std::string& path) {
  return path != standard_stream && !io::is_stream(path);
}

std::string identity(const std::string& path) {
  if (!is_file_name(path)) return path;
  try {
    return fs::weakly_canonical(fs::absolute(io::follow_links(path)));
  } catch (const std::runtime_error&) {
    return path;  // Opening it will fail too, and say why.
  }
}

Plan plan_jobs(const Settings& settings) {
  Plan plan{{}, settings.warnings};
  for (const std::string& input : settings.inputs) {
    std::error_code ignored;
    if (input != standard_stream && fs::is_directory(input, ignored)) {
      add_folder(input, settings, plan);
    } else {
      add_file(input, settings, plan);
    }
  }
  if (plan.jobs.empty() && !settings.recipe.optimize) {
    throw support::NoInput("no PNG, JPEG, PPM or PGM file in " + settings.inputs.front() +
                           (settings.inputs.size() > 1 ? " or the other folders" : ""));
  }
  check_standard_output(plan.jobs, settings);
  if (!settings.palette_file.empty()) check_palette_file(plan.jobs, settings);
  if (!settings.switch_before_count.empty()) {
    check_count_is_meant(plan.jobs, settings.switch_before_count);
  }
  if (plan.jobs.size() > 1) plan.jobs = without_conflicts(plan.jobs);
  plan_webp(settings, plan.jobs);
  warn_of_extensions(settings, plan);
  return plan;
}

void check_destination(const std::string& path, const Settings& settings,
                       io::MissingFolders missing) {
  if (!is_file_name(path)) return;
  std::error_code ignored;
  if (fs::is_regular_file(path, ignored)) {
    // When optimizing, it may be the result already, and is then not written.
    if (settings.recipe.optimize) return;
    if (settings.if_exists() == io::IfExists::refuse) throw io::ExistsError(path);
  }
  io::check_writable(path, missing);
}

}  // namespace llec::tool
