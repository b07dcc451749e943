#include <tools/quantize/convert.hpp>

#include <utility>

#include <common/images/read.hpp>
#include <shrink/png/png_read.hpp>
#include <tools/quantize/deliver.hpp>
#include <tools/quantize/threads.hpp>
#include <tools/quantize/webp/outputs.hpp>

namespace llec::tool {
namespace {

void convert_image(const Job& job, const Settings& settings, const Recipe& recipe,
                   const std::optional<FittedPalette>& palette, Outcome& outcome) {
  detail::Stopwatch watch;
  const std::optional<io::FileVersion> replaced = version_to_replace(job);
  io::Buffer file =
      io::read_input(job.input, job.contents, recipe.optimize ? nullptr : io::check_is_image);
  outcome.input_bytes = file.size();
  const bool is_webp = job.format == Format::webp;
  if (recipe.optimize && !io::detail::is_png(file.view())) {  // Of a pipe, that is only now known.
    if (is_webp) throw std::invalid_argument("is no PNG; leave out --optimize to convert it");
    outcome.output_bytes = file.size();
    return deliver(job, file.view(), settings, replaced);
  }
  check_destination(
      job.output, settings,
      settings.output_folder.empty() ? io::MissingFolders::refused : io::MissingFolders::created);
  // A pipeline needs an image even when this one is skipped.
  const bool must_shrink = recipe.optimize ? is_webp : settings.skip_if_larger;
  const bool may_pass_on = job.output == standard_stream &&
                           (settings.skip_if_larger || must_shrink || recipe.least_quality > 0);
  const io::Buffer original(may_pass_on ? file.view() : io::ByteView());
  const auto skip = [&](ExitCode code, const std::string& reason) {
    if (may_pass_on) io::write_standard_output(original.view());
    outcome.failure = {code, job.name() + ": skipped: " + reason};
  };
  const double reading = watch.lap();

  shrinking::Compressed& result = outcome.result.emplace(
      is_webp ? compress_to_webp(std::move(file), settings, recipe, palette)
              : shrinking::compress_file(std::move(file), io::decode_image, recipe, palette));
  result.decode_seconds += reading;
  const std::optional<shrinking::Miss> miss = missed_limit(result, recipe);
  const std::string png = std::exchange(result.png, {});
  if (miss && miss->limit == shrinking::Limit::least_quality)
    return skip(ExitCode::quality_too_low, miss->reason);
  if (miss) {
    outcome.failure = {ExitCode::over_size_limit, job.name() + ": " + miss->reason};
    return;
  }
  outcome.output_bytes = png.size();
  if (must_shrink && png.size() >= outcome.input_bytes) {
    return skip(ExitCode::larger, "it would take " + std::to_string(png.size()) +
                                      " bytes in place of " + std::to_string(outcome.input_bytes));
  }
  watch.lap();
  if (result.rendering) check_palette_format(result.rendering->image.palette, settings);
  deliver(job, png, settings, replaced);
  if (!job.webp_beside.empty()) deliver_webp_beside(job, png, settings, recipe, outcome);
  result.encode_seconds += watch.lap();
}

/// A mirror is whole, so a PNG that failed is copied as it is.
void copy_failed(const Job& job, const Settings& settings, Failure& failure) {
  const ExitCode code = failure.code;
  if (code == ExitCode::cannot_read || code == ExitCode::cannot_write ||
      code == ExitCode::would_overwrite) {
    return;
  }
  try {
    deliver_copy(job, settings);
    failure.message += "; kept as it is";
  } catch (const std::exception&) {
    failure.message += "; " + current_failure().message;
  }
}

}  // namespace

bool waits_for_memory(const Job& job, const Failure& failure, Attempt attempt) {
  return failure.code == ExitCode::out_of_memory && attempt == Attempt::first &&
         job.can_be_read_again();
}

std::optional<Outcome> convert(const Job& job, const Settings& settings, const Recipe& recipe,
                               const std::optional<FittedPalette>& palette, Attempt attempt) {
  Outcome outcome;
  outcome.failure = job.failure;
  if (job.failure) return outcome;
  detail::Stopwatch watch;
  try {
    remove_stale_link(job);
    if (job.kind == Job::Kind::image) {
      convert_image(job, settings, with_prompt_threads(recipe), palette, outcome);
    } else {
      outcome.input_bytes = outcome.output_bytes = deliver_copy(job, settings);
    }
  } catch (const std::exception&) {
    outcome.failure = current_failure(job.name());
    if (waits_for_memory(job, *outcome.failure, attempt)) return std::nullopt;
  }
  if (outcome.failure && recipe.optimize && !settings.output_folder.empty())
    copy_failed(job, settings, *outcome.failure);
  outcome.total_seconds = watch.lap();
  return outcome;
}

}  // namespace llec::tool
