#include <quantize/convert.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include <io/png.hpp>
#include <quantize/quality.hpp>

namespace llec::tool {
namespace {

/// The result takes over the palette's summary.
IndexedImage remap_to(const FittedPalette& palette, const ImageView& image,
                      const Pipeline<float>& pipeline) {
  IndexedImage result = pipeline.remap(image, palette.colors);
  const StageTimes remapping = result.summary.seconds;
  result.summary = palette.summary;
  result.summary.seconds += remapping;
  return result;
}

IndexedImage reduce_colors(const ImageView& image, const Options& options, int target_quality,
                           const std::optional<FittedPalette>& palette) {
  const Pipeline<float> pipeline(options);
  if (palette) return remap_to(*palette, image, pipeline);
  if (target_quality == 100 || options.clusters == 0 || options.procedure == Procedure::paper) {
    return pipeline.quantize(image);
  }
  const FittedPalette fitted = fit_to_quality(pipeline.histogram(image), options, target_quality);
  return remap_to(fitted, image, pipeline);
}

/// Dithering raises the error of each pixel to lower that of their average, so it is left out.
int measure_quality(const IndexedImage& result, const ImageView& image, Options options) {
  if (options.image.dither == 0) return quality_of(result.distortion);
  options.image.dither = 0;
  return quality_of(Pipeline<float>(options).remap(image, result.palette).distortion);
}

/// libdeflate's levels 7 to 9 gain nothing on indices. From 10 it weighs each match, which saves
/// a twentieth in five times the time: worth it on request, and where that is still a moment.
int compression_level(int speed, std::size_t pixels) {
  constexpr std::size_t small_image = std::size_t{1} << 16U;
  if (speed == 1) return 12;
  if (speed <= 3 || (speed <= 7 && pixels <= small_image)) return 10;
  return speed <= 7 ? 6 : speed <= 9 ? 4 : 1;
}

/// For readers that look for the clear colour at the end. The other entries keep their order.
void move_clear_entries_last(MappedImage& image) {
  const Palette palette = image.palette;
  const std::vector<std::uint64_t> counts = image.counts;
  std::vector<std::size_t> order(palette.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_partition(order.begin(), order.end(),
                        [&palette](std::size_t entry) { return palette[entry].a != 0; });
  std::array<std::uint8_t, max_palette_size> new_index{};
  for (std::size_t i = 0; i < order.size(); ++i) {
    image.palette[i] = palette[order[i]];
    image.counts[i] = counts[order[i]];
    new_index[order[i]] = static_cast<std::uint8_t>(i);
  }
  for (std::uint8_t& index : image.indices) index = new_index[index];
}

void write_output(const Job& job, io::ByteView bytes, const Settings& settings) {
  if (job.output == standard_stream) return io::write_standard_output(bytes);
  if (!settings.output_folder.empty())
    io::create_folders(std::filesystem::path(job.output).parent_path());
  const bool keeps_time = settings.keep_timestamps && job.input != standard_stream;
  io::write_file(job.output, bytes, settings.if_exists(),
                 keeps_time ? io::modification_time(job.input) : std::nullopt);
}

void convert_or_throw(const Job& job, const Settings& settings, const Options& options,
                      const std::optional<FittedPalette>& palette, Outcome& outcome) {
  detail::Stopwatch watch;
  io::Buffer file = read_input(job);
  check_free(job.output, settings.if_exists());
  outcome.input_bytes = file.size();
  // A pipeline needs an image even when this one is skipped.
  const bool may_pass_on =
      job.output == standard_stream && (settings.skip_if_larger || settings.quality.min > 0);
  const io::Buffer original(may_pass_on ? file.view() : io::ByteView());
  const auto skip = [&](ExitCode code, const std::string& reason) {
    if (may_pass_on) io::write_standard_output(original.view());
    outcome.failure = {code, job.name() + ": skipped: " + reason};
  };
  io::Image image = io::decode_image(std::move(file), settings.reading);
  outcome.warnings = std::move(image.warnings);
  outcome.decode_seconds = watch.lap();

  IndexedImage& result =
      outcome.result.emplace(reduce_colors(image.view(), options, settings.quality.max, palette));
  if (settings.clear_entry_last) move_clear_entries_last(result);
  const std::vector<std::uint8_t> indices = std::move(result.indices);
  if (settings.quality.min > 0 || settings.report || settings.verbose) {
    outcome.quality = measure_quality(result, image.view(), options);
  }
  image.storage = io::Buffer();
  if (outcome.quality < settings.quality.min) {
    return skip(ExitCode::quality_too_low, "its quality would be " +
                                               std::to_string(outcome.quality) + ", below " +
                                               std::to_string(settings.quality.min));
  }

  watch.lap();
  const std::string png =
      io::encode_png({indices.data(), result.width, result.height, 1}, result.palette,
                     {compression_level(settings.speed, indices.size()), options.threads,
                      std::move(image.metadata)});
  outcome.output_bytes = png.size();
  if (settings.skip_if_larger && png.size() >= outcome.input_bytes) {
    return skip(ExitCode::larger, "it would take " + std::to_string(png.size()) +
                                      " bytes in place of " + std::to_string(outcome.input_bytes));
  }
  write_output(job, png, settings);
  outcome.encode_seconds = watch.lap();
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
    if (!job.failure) convert_or_throw(job, settings, options, palette, outcome);
  } catch (const std::exception&) {
    outcome.failure = current_failure(job.name());
  }
  outcome.total_seconds = watch.lap();
  return outcome;
}

}  // namespace llec::tool
