#include <tools/quantize/convert.hpp>

#include <utility>

#include <tools/quantize/flags/resolve.hpp>
#include <tools/quantize/reduce.hpp>
#include <tools/quantize/size/size_limit.hpp>
#include <tools/quantize/size/smallest.hpp>

namespace llec::tool {
namespace {

/// Quantizes and encodes `image`, as often as a size limit takes. A result of too low a quality is
/// not encoded. The time of encoding is added to `outcome`.
Encoded shrink(io::Image image, const Settings& settings, Options options,
               std::optional<FittedPalette> palette, Outcome& outcome) {
  if (!settings.map_file.empty()) add_clear_entry_if_needed(image.view(), palette.value().colors);
  options = options_for(image, std::move(options));
  const ColorCount count = may_drop_colors(settings) ? ColorCount::free : ColorCount::fixed;
  Source source{std::move(image), settings, std::move(palette)};
  const auto attempt = [&](const Options& these) {
    return smallest_file(source, these, Attempt::one_of_many);
  };
  Encoded encoded = settings.max_bytes == 0
                        ? smallest_file(source, options, Attempt::only)
                        : best_within(settings.max_bytes, options, count, attempt);
  outcome.encode_seconds += source.encode_seconds;
  return encoded;
}

void write_output(const Job& job, io::ByteView bytes, const Settings& settings) {
  if (job.output == standard_stream) return io::write_standard_output(bytes);
  if (!settings.output_folder.empty())
    io::create_folders(std::filesystem::path(job.output).parent_path());
  const bool keeps_time = settings.keep_timestamps && job.input != standard_stream;
  io::write_file(job.output, bytes, settings.if_exists(),
                 keeps_time ? io::modification_time(job.input) : std::nullopt);
}

/// One pool serves all steps of a conversion. Its threads take a millisecond to get going, and do
/// so while the file is decoded.
Options with_running_threads(Options options) {
  options.parallel_loop = detail::execution_of(options).loop;
  if (options.parallel_loop) options.parallel_loop(2, [](int /*job*/) {});
  return options;
}

void convert_or_throw(const Job& job, const Settings& settings, const Options& options,
                      const std::optional<FittedPalette>& palette, Outcome& outcome) {
  detail::Stopwatch watch;
  io::Buffer file = read_input(job);
  check_free(job.output, settings.if_exists());
  outcome.input_bytes = file.size();
  // A pipeline needs an image even when this one is skipped.
  const bool may_pass_on =
      job.output == standard_stream && (settings.skip_if_larger || settings.least_quality > 0);
  const io::Buffer original(may_pass_on ? file.view() : io::ByteView());
  const auto skip = [&](ExitCode code, const std::string& reason) {
    if (may_pass_on) io::write_standard_output(original.view());
    outcome.failure = {code, job.name() + ": skipped: " + reason};
  };
  io::Image image = io::decode_image(std::move(file), settings.reading_on(options.threads));
  outcome.warnings = std::move(image.warnings);
  outcome.decode_seconds = watch.lap();

  auto [reduced, png, lossy] = shrink(std::move(image), settings, options, palette, outcome);
  outcome.result = std::move(reduced.image);
  outcome.quality = reduced.quality;
  outcome.lossy = lossy;
  if (settings.max_bytes > 0 && png.size() > settings.max_bytes) {
    outcome.failure = {
        ExitCode::over_size_limit,
        job.name() + ": does not fit in " + std::to_string(settings.max_bytes) +
            " bytes: at its smallest it takes " + std::to_string(png.size()) +
            (settings.count_rule == CountRule::exact ? "; leave out the colour count to allow fewer"
                                                     : "")};
    return;
  }
  if (outcome.quality < settings.least_quality) {
    return skip(ExitCode::quality_too_low,
                "its quality would be " + std::to_string(outcome.quality) + ", below " +
                    std::to_string(settings.least_quality) +
                    (settings.max_bytes > 0 ? ", within --max-bytes" : ""));
  }

  outcome.output_bytes = png.size();
  if (settings.skip_if_larger && png.size() >= outcome.input_bytes) {
    return skip(ExitCode::larger, "it would take " + std::to_string(png.size()) +
                                      " bytes in place of " + std::to_string(outcome.input_bytes));
  }
  watch.lap();
  write_output(job, png, settings);
  outcome.encode_seconds += watch.lap();
}

}  // namespace

io::Buffer read_input(const Job& job) {
  if (job.contents) return io::Buffer(*job.contents);
  return job.input == standard_stream ? io::read_standard_input() : io::read_file(job.input);
}

Outcome convert(const Job& job, const Settings& settings, const Options& options,
                const std::optional<FittedPalette>& palette) {
  detail::Stopwatch watch;
  Outcome outcome;
  outcome.failure = job.failure;
  try {
    if (!job.failure)
      convert_or_throw(job, settings, with_running_threads(options), palette, outcome);
  } catch (const std::exception&) {
    outcome.failure = current_failure(job.name());
  }
  outcome.total_seconds = watch.lap();
  return outcome;
}

}  // namespace llec::tool
