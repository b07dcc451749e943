#include <tools/quantize/batch.hpp>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <utility>

#include <common/command_line/console.hpp>
#include <common/images/read.hpp>
#include <common/palettes/palette_file.hpp>
#include <tools/quantize/convert.hpp>
#include <tools/quantize/deliver.hpp>
#include <tools/quantize/report.hpp>
#include <tools/quantize/schedule.hpp>
#include <tools/quantize/totals.hpp>
#include <tools/quantize/webp/outputs.hpp>

namespace llec::tool {
namespace {

class Batch {
 public:
  Batch(const Settings& settings, Plan plan)
      : settings_(settings),
        jobs_(std::move(plan.jobs)),
        console_("llec-quantize", settings.quiet) {
    for (const std::string& warning : plan.warnings) console_.warn(warning);
  }

  ExitCode run() {
    if (settings_.verbose && !settings_.quiet) console_.say(describe_settings(settings_));
    if (!settings_.palette_file.empty())
      check_destination(settings_.palette_file, settings_, palette_folders());
    if (!settings_.map_file.empty()) {
      common_palette_.emplace().colors =
          io::read_palette(settings_.map_file, settings_.recipe.reading);
    } else if (settings_.shared_palette) {
      fit_shared_palette();
    }
    if (common_palette_) check_palette_format(common_palette_->colors, settings_);
    for_each_job<Outcome>(
        "files",
        [this](const Job& job, const Recipe& recipe, Attempt attempt) {
          return convert(job, settings_, recipe, common_palette_, attempt);
        },
        [this](const Job& job, const Outcome& outcome) { conclude(job, outcome); });
    export_palette();
    if (!settings_.quiet) say_totals();
    return exit_code_;
  }

 private:
  /// The palette may go into the output folder, or one above it, which are made for the images.
  [[nodiscard]] io::MissingFolders palette_folders() const {
    namespace fs = std::filesystem;
    if (settings_.output_folder.empty()) return io::MissingFolders::refused;
    const auto whole = [](const fs::path& path) {
      return (fs::absolute(path) / "").lexically_normal().string();
    };
    const std::string folder = whole(fs::absolute(settings_.palette_file).parent_path());
    const bool is_made = std::any_of(jobs_.begin(), jobs_.end(), [&](const Job& job) {
      return !job.failure && io::starts_with(whole(job.output), folder);
    });
    return is_made ? io::MissingFolders::created : io::MissingFolders::refused;
  }

  /// `run_jobs`, with a progress bar.
  template <class Result, class Work, class Finish>
  void for_each_job(const std::string& activity, const Work& work, const Finish& finish) {
    const auto count = static_cast<std::ptrdiff_t>(jobs_.size());
    std::atomic<std::size_t> finished{0};

    Recipe recipe = settings_.recipe;
    recipe.options.progress = [&](const Progress& progress) {
      if (count == 1) {
        console_.show_progress(progress.fraction, stage_name(progress.stage));
      } else {
        const std::size_t done = finished;
        console_.show_progress(
            static_cast<double>(done) / static_cast<double>(count),
            std::to_string(done) + " of " + std::to_string(count) + " " + activity);
      }
      return true;
    };
    run_jobs<Result>(jobs_, recipe, work, [&](const Job& job, const Result& result) {
      finish(job, result);
      ++finished;
    });
  }

  /// Each image is decoded again for its conversion, so that memory does not grow with their
  /// number.
  void fit_shared_palette() {
    ColorHistogram pooled;
    const auto count_colors = [](Job& job, const Recipe& recipe,
                                 Attempt attempt) -> std::optional<ColorHistogram> {
      if (job.failure) return ColorHistogram();
      try {
        const io::Image image = io::decode_rereadable(job.input, job.contents, recipe.reading);
        return Pipeline<float>(recipe.options).histogram(image.view());
      } catch (const std::exception&) {
        const Failure failure = current_failure(job.name());
        if (waits_for_memory(job, failure, attempt)) return std::nullopt;
        job.failure = failure;
        return ColorHistogram();
      }
    };
    for_each_job<ColorHistogram>(
        "files scanned", count_colors,
        [&pooled](const Job&, const ColorHistogram& one) { pooled += one; });
    if (pooled.size() == 0) return;
    common_palette_ = Pipeline<float>(settings_.recipe.options).palette(pooled);
  }

  void conclude(const Job& job, const Outcome& outcome) {
    totals_.add(job, outcome);
    if (outcome.result) {
      for (const std::string& warning : outcome.result->warnings)
        console_.warn(warning, job.name());
    }
    if (has_stale_webp(job, outcome))
      console_.warn(job.webp_beside + " is not renewed, and may show an older picture", job.name());
    if (outcome.failure) {
      record(*outcome.failure);
    } else {
      if (!settings_.palette_file.empty()) tally(outcome.result.value().rendering.value().image);
      if (settings_.verbose && !settings_.quiet) console_.say(describe_success(job, outcome));
    }
    if (settings_.report && !report_failed_) print_report(job, outcome);
  }

  void say_totals() {
    if (settings_.recipe.optimize) console_.say(totals_.describe());
    if (const auto growth = totals_.describe_growth()) console_.warn(*growth);
  }

  void print_report(const Job& job, const Outcome& outcome) {
    console_.clear_progress();
    try {
      io::write_standard_output(json_report(job, settings_, outcome));
    } catch (const io::WriteError&) {
      report_failed_ = true;
      record(current_failure());
    }
  }

  /// The last failure decides the exit code, but a skipped file does not hide an error.
  void record(const Failure& failure) {
    if (!failure.is_skip() || !settings_.quiet) console_.say(failure.message);
    if (!failure.is_skip() || !had_error_) exit_code_ = failure.code;
    had_error_ = had_error_ || !failure.is_skip();
  }

  /// With --palette, all the results have the same colours, but for a clear one added at the end.
  void tally(const IndexedImage& result) {
    if (result.palette.size() >= used_colors_.size()) used_colors_ = result.palette;
    pixel_counts_.resize(used_colors_.size());
    for (std::size_t i = 0; i < result.counts.size(); ++i) pixel_counts_[i] += result.counts[i];
  }

  void export_palette() const {
    if (used_colors_.empty()) return;
    const std::string& path = settings_.palette_file;
    io::write_file(path,
                   encode_palette(used_colors_, pixel_counts_, io::palette_format(path).value()),
                   settings_.if_exists());
  }

  const Settings& settings_;
  std::vector<Job> jobs_;
  support::Console console_;
  std::optional<FittedPalette> common_palette_;
  Totals totals_;
  Palette used_colors_;
  std::vector<std::uint64_t> pixel_counts_;
  ExitCode exit_code_ = ExitCode::success;
  bool had_error_ = false;
  bool report_failed_ = false;
};

}  // namespace

ExitCode run_batch(const Settings& settings) {
  return Batch(settings, plan_jobs(settings)).run();
}

}  // namespace llec::tool
