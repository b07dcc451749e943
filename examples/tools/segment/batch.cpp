#include <tools/segment/batch.hpp>

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <utility>

#include <common/command_line/console.hpp>
#include <common/files/text.hpp>
#include <common/images/read.hpp>
#include <llec/pipeline.hpp>
#include <llec/scene/model_text.hpp>
#include <tools/segment/deliver.hpp>
#include <tools/segment/keys.hpp>

namespace llec::segment {
namespace {

SceneModel read_model(const std::string& path) {
  const auto parse = [](io::ByteView file) { return parse_scene_model(io::decode_text(file)); };
  const io::StartCheck check = [&](io::ByteView start) {
    if (!io::is_text(start)) parse(start);
  };
  try {
    return parse(io::read_file(path, check).view());
  } catch (const std::invalid_argument&) {
    throw io::DecodeError(support::current_failure(path).message);
  }
}

/// Pictures are read one at a time, and twice if there are several: to sample and to label them.
class Batch {
 public:
  Batch(const Settings& settings, Plan plan)
      : settings_(settings),
        jobs_(std::move(plan.jobs)),
        console_("llec-segment", settings.quiet),
        options_(settings.options) {
    for (const std::string& warning : plan.warnings) console_.warn(warning);
    options_.progress = [this](const Progress& progress) {
      if (jobs_.size() == 1) console_.show_progress(progress.fraction, stage_name(progress.stage));
      return true;
    };
    execution_ = detail::execution_of(options_);
  }

  support::ExitCode run() {
    if (!settings_.applied_file.empty()) {
      model_ = read_model(settings_.applied_file);
    } else if (!settings_.separate) {
      find_shared_classes();
    }
    std::vector<Outcome> outcomes;
    for (Job& job : jobs_) {
      show_progress(job, "labelled");
      Outcome& outcome = outcomes.emplace_back();
      attempt(job, [&] { outcome = label(job); });
      conclude(job, outcome);
    }
    const auto has_failed = [](const Job& job) { return job.failure.has_value(); };
    if (!settings_.csv_file.empty() && !std::all_of(jobs_.begin(), jobs_.end(), has_failed))
      io::write_file(settings_.csv_file, csv_report(jobs_, outcomes), settings_.if_exists());
    return exit_code_;
  }

 private:
  /// Runs `work` unless the job has failed already, and notes if it fails now.
  template <class Work>
  static void attempt(Job& job, const Work& work) {
    try {
      if (!job.failure) work();
    } catch (const std::exception&) {
      job.failure = support::current_failure(job.name());
    }
  }

  /// Valid until another picture is read.
  const io::Image& read(Job& job) {
    if (held_job_ == &job) return held_image_;
    held_job_ = nullptr;
    held_image_ = {};
    held_image_ = io::decode_rereadable(job.input, job.contents, settings_.reading);
    held_job_ = &job;
    return held_image_;
  }

  /// The examples belong to the first picture, so without that nothing can be done.
  SceneSample sample_with_examples() {
    const std::string& path = settings_.examples_file;
    const io::Image examples = io::read_image(path, settings_.reading);
    Job& first = jobs_.front();
    const ImageView image = io::naming_errors(first.name(), [&] { return read(first).view(); });
    try {
      return SceneSample(image, examples.view(), execution_);
    } catch (const std::invalid_argument&) {
      throw std::invalid_argument(
          support::current_failure(path + ", over " + first.name()).message);
    }
  }

  void find_shared_classes() {
    std::optional<SceneSample> sample;
    for (Job& job : jobs_) {
      show_progress(job, "sampled");
      if (!sample && !settings_.examples_file.empty()) {
        sample = sample_with_examples();
        continue;
      }
      attempt(job, [&] {
        const ImageView image = read(job).view();
        if (sample) return sample->add(image, options_.scene, execution_);
        sample.emplace(image, std::nullopt, execution_);
      });
    }
    if (!sample) return;
    SceneClasses classes = Pipeline<float>(options_).scene_classes(*sample);
    if (!classes.count_caveat.empty()) console_.warn(classes.count_caveat);
    model_ = std::move(classes.model);
    if (!settings_.saved_file.empty())
      io::write_file(settings_.saved_file, format_scene_model(model_), settings_.if_exists());
  }

  Outcome label(Job& job) {
    const io::Image& image = read(job);
    Outcome outcome{{}, {}, image.warnings};
    if (settings_.separate) {
      SceneClasses classes = Pipeline<float>(options_).scene_classes(
          SceneSample(image.view(), std::nullopt, execution_));
      if (!classes.count_caveat.empty()) outcome.warnings.push_back(classes.count_caveat);
      model_ = std::move(classes.model);
    }
    outcome.map = label_scene(image.view(), model_, options_.scene, execution_);
    if (const std::string caveat = outcome.map.caveat(); !caveat.empty())
      outcome.warnings.push_back(caveat);
    outcome.keys = keys_of(model_);
    deliver(job, image.view(), settings_, outcome);
    outcome.map.labels = std::vector<std::uint8_t>();
    return outcome;
  }

  /// The last failure decides the exit code.
  void conclude(const Job& job, const Outcome& outcome) {
    for (const std::string& warning : outcome.warnings) console_.warn(warning, job.name());
    if (job.failure) record(*job.failure);
    console_.clear_progress();
    try {
      if (can_report_) io::write_standard_output(json_report(job, settings_, outcome));
    } catch (const io::WriteError&) {
      can_report_ = false;
      record(support::current_failure());
    }
  }

  void record(const support::Failure& failure) {
    console_.say(failure.message);
    exit_code_ = failure.code;
  }

  void show_progress(const Job& next, const std::string& activity) {
    const std::ptrdiff_t done = &next - jobs_.data();
    if (jobs_.size() == 1) return;
    console_.show_progress(
        static_cast<double>(done) / static_cast<double>(jobs_.size()),
        std::to_string(done) + " of " + std::to_string(jobs_.size()) + " pictures " + activity);
  }

  const Settings& settings_;
  std::vector<Job> jobs_;
  support::Console console_;
  Options options_;
  Execution execution_;
  SceneModel model_;
  const Job* held_job_ = nullptr;
  io::Image held_image_;
  support::ExitCode exit_code_ = support::ExitCode::success;
  bool can_report_ = true;
};

}  // namespace

support::ExitCode run_batch(const Settings& settings) {
  return Batch(settings, plan_jobs(settings)).run();
}

}  // namespace llec::segment
