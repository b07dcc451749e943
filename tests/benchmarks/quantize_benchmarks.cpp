#include <benchmarks/benchmarks.hpp>
#include <benchmarks/imagequant_peer.hpp>
#include <common/images/read.hpp>
#include <llec/llec.hpp>

namespace llec::benchmarks {
namespace {

/// Calls per image, after one that is not timed.
constexpr int passes = 3;

/// Squared RGB error on 0..255, summed over channels and averaged over pixels, with both images
/// laid over mid-grey.
double mean_squared_error(const ImageView& image, const Palette& palette,
                          const std::vector<std::uint8_t>& indices) {
  double sum = 0;
  const std::uint8_t* index = indices.data();
  for (std::ptrdiff_t y = 0; y < image.height; ++y) {
    for (std::ptrdiff_t x = 0; x < image.width; ++x) {
      const Rgba before = image.pixel(x, y);
      const Rgba after = palette[*index++];
      for (const auto channel : {&Rgba::r, &Rgba::g, &Rgba::b}) {
        const int shown = (before.*channel - 128) * before.a - (after.*channel - 128) * after.a;
        sum += (shown / 255.0) * (shown / 255.0);
      }
    }
  }
  return sum / static_cast<double>(indices.size());
}

/// One iteration is one call, and they go through the set image by image. Returns the mean seconds.
double time_quantize(benchmark::State& state, const ImageSet& set, Options options) {
  options.clusters = max_palette_size;
  const Pipeline<float> pipeline(options);
  io::Image image;
  StageTimes stages;
  double seconds = 0;
  double error = 0;
  std::size_t calls = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    if (calls % passes == 0) {
      image = io::read_image(set.paths[calls / passes]);
      const IndexedImage out = pipeline.quantize(image.view());
      error += mean_squared_error(image.view(), out.palette, out.indices);
    }
    detail::Stopwatch watch;
    stages += pipeline.quantize(image.view()).summary.seconds;
    const double lap = watch.lap();
    state.SetIterationTime(lap);
    seconds += lap;
    ++calls;
  }
  report_stages(state, stages, static_cast<double>(calls));
  state.counters["mse"] = error / static_cast<double>(set.paths.size());
  return seconds / static_cast<double>(calls);
}

// A pass of its own: OpenMP's idle threads spin for a while, which would slow whatever ran next.
void time_imagequant(benchmark::State& state, const ImageSet& set, bool dithered,
                     double llec_seconds) {
  double seconds = 0;
  double error = 0;
  for (const std::string& path : set.paths) {
    const io::Image image = io::read_image(path);
    const auto first = run_imagequant(image.view(), dithered);
    if (!first) {
      state.SetLabel("libimagequant is not installed");
      return;
    }
    error += mean_squared_error(image.view(), first->palette, first->indices);
    for (int pass = 0; pass < passes; ++pass) {
      seconds += run_imagequant(image.view(), dithered)->seconds / passes;
    }
  }
  const auto count = static_cast<double>(set.paths.size());
  report_peer(state, "libimagequant", seconds / count, llec_seconds);
  state.counters["libimagequant_mse"] = error / count;
}

}  // namespace

void add_quantize_benchmarks(const ImageSet& set) {
  const int calls = passes * static_cast<int>(set.paths.size());
  for (const bool dithered : {false, true}) {
    const std::string name = "quantize/" + set.name + (dithered ? "/dithered" : "/undithered");
    add_benchmark(name, calls, [set, dithered](benchmark::State& state) {
      Options options;
      options.image.dither = dithered ? 1 : 0;
      time_imagequant(state, set, dithered, time_quantize(state, set, options));
    });
  }
  // Both spaces, since only in RGB is the reported error the one that llec minimizes.
  for (const ColorSpace space : {ColorSpace::oklab, ColorSpace::rgb}) {
    const std::string name = "speed/" + set.name + (space == ColorSpace::rgb ? "/rgb/" : "/oklab/");
    for (int speed = 1; speed <= 11; ++speed) {
      Options options = Options::at_speed(speed);
      options.image.space = space;
      add_benchmark(name + std::to_string(speed), calls, [set, options](benchmark::State& state) {
        time_quantize(state, set, options);
      });
    }
  }
}

}  // namespace llec::benchmarks
