#include <algorithm>
#include <cmath>
#include <fstream>

#include <benchmarks/benchmarks.hpp>
#include <common/images/read.hpp>
#include <llec/core/random.hpp>
#include <llec/llec.hpp>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace llec::benchmarks {
namespace {

/// How far the resident memory has risen at most since construction. Needs Linux; 0 elsewhere.
class PeakMemory {
 public:
  PeakMemory() {
#ifdef __GLIBC__
    malloc_trim(0);  // Or memory that earlier benchmarks freed would be used again unseen.
#endif
    std::ofstream("/proc/self/clear_refs") << '5';  // Resets the peak to the present size.
    baseline_ = high_water_mark();
  }

  [[nodiscard]] double megabytes() const {
    return high_water_mark() - baseline_;
  }

 private:
  static double high_water_mark() {
    std::ifstream status("/proc/self/status");
    std::string word;
    while (status >> word && word != "VmHWM:") continue;
    double kibibytes = 0;
    status >> kibibytes;
    return kibibytes * 1024 / 1e6;
  }

  double baseline_ = 0;
};

/// Tiles `source` over a square. Noise of up to two levels keeps the tiles from being copies, so
/// that the number of colours grows with the size, as in a real photograph.
io::Image noisy_tiling(const ImageView& source, int megapixels) {
  const std::ptrdiff_t side = std::lround(std::sqrt(megapixels * 1e6));
  io::Image image(static_cast<std::size_t>(side), static_cast<std::size_t>(side), 3);
  detail::Random random(1);
  std::uint8_t* sample = image.row(0);
  for (std::ptrdiff_t y = 0; y < side; ++y) {
    for (std::ptrdiff_t x = 0; x < side; ++x) {
      const Rgba color = source.pixel(x % source.width, y % source.height);
      for (const int value : {color.r, color.g, color.b}) {
        const int noise = static_cast<int>(random.below(5)) - 2;
        *sample++ = static_cast<std::uint8_t>(std::clamp(value + noise, 0, 255));
      }
    }
  }
  return image;
}

/// Each colour once, shuffled, so that no cache of recent colours helps.
io::Image shuffled_color_cube() {
  constexpr std::ptrdiff_t side = 4096;
  io::Image image(side, side, 3);
  std::uint8_t* pixels = image.row(0);
  detail::Random random(1);
  for (std::ptrdiff_t i = 0; i < side * side; ++i) {
    std::uint8_t* last = pixels + 3 * i;
    for (int c = 0; c < 3; ++c) last[c] = static_cast<std::uint8_t>(i >> (8 * c));
    std::uint8_t* other = pixels + 3 * random.below(i + 1);
    if (other != last) std::swap_ranges(last, last + 3, other);
  }
  return image;
}

struct Cost {
  double seconds = 0;
  double megabytes = 0;  ///< The image included.
  Summary summary;
};

/// The median of three calls by time.
template <class MakeImage>
Cost measure_cost(const MakeImage& make_image, bool dithered) {
  Options options;
  options.clusters = max_palette_size;
  options.image.dither = dithered ? 1 : 0;
  const Pipeline<float> pipeline(options);
  const PeakMemory peak;
  const io::Image image = make_image();
  std::vector<Cost> costs(3);
  for (Cost& cost : costs) {
    detail::Stopwatch watch;
    cost.summary = pipeline.quantize(image.view()).summary;
    cost.seconds = watch.lap();
    cost.megabytes = peak.megabytes();
  }
  std::sort(costs.begin(), costs.end(),
            [](const Cost& a, const Cost& b) { return a.seconds < b.seconds; });
  return costs[1];
}

void report_cost(benchmark::State& state, const Cost& cost) {
  for ([[maybe_unused]] const auto iteration : state) state.SetIterationTime(cost.seconds);
  report_stages(state, cost.summary.seconds, 1);
  state.counters["peak_mb"] = cost.megabytes;
  state.counters["distinct_points"] = static_cast<double>(cost.summary.distinct_points);
}

void time_scaling(benchmark::State& state, const std::string& path, int megapixels, bool dithered) {
  const io::Image source = io::read_image(path);
  const Cost small = measure_cost([&] { return noisy_tiling(source.view(), 10); }, dithered);
  const Cost big = measure_cost([&] { return noisy_tiling(source.view(), megapixels); }, dithered);
  report_cost(state, big);
  state.counters["at_10mp_ms"] = 1000 * small.seconds;
  state.counters["at_10mp_peak_mb"] = small.megabytes;
  state.counters["time_ratio"] = big.seconds / small.seconds;
  if (small.megabytes > 0) state.counters["memory_ratio"] = big.megabytes / small.megabytes;
}

}  // namespace

void add_scaling_benchmarks(const ImageSet& set) {
  for (const bool dithered : {false, true}) {
    const std::string name = "scaling/" + set.name + (dithered ? "/dithered/" : "/undithered/");
    for (const int megapixels : {30, 100}) {
      add_benchmark(name + std::to_string(megapixels), 1, [=](benchmark::State& state) {
        time_scaling(state, set.paths.front(), megapixels, dithered);
      });
    }
  }
}

void add_all_colors_benchmarks() {
  for (const bool dithered : {false, true}) {
    const char* name = dithered ? "all_colors/dithered" : "all_colors/undithered";
    add_benchmark(name, 1, [dithered](benchmark::State& state) {
      report_cost(state, measure_cost(shuffled_color_cube, dithered));
    });
  }
}

}  // namespace llec::benchmarks
