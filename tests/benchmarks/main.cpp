#include <algorithm>
#include <filesystem>
#include <iostream>
#include <stdexcept>

#include <benchmarks/benchmarks.hpp>
#include <common/files/text.hpp>
#include <common/tables/npy.hpp>

namespace llec::benchmarks {
namespace {

namespace fs = std::filesystem;

constexpr const char* usage = R"(usage: llec_benchmarks [--benchmark_filter=REGEX] [PATH...]

A PATH is an image, a .npy array, or a folder of images and .npy cubes. Without an image, the
bundled sample is used. Time is llec's wall-clock time per call; ignore the CPU column, which
includes the peers. A peer that is not installed is left out.

  quantize/SET   256 colours in memory, per stage, beside libimagequant
  speed/SET      time and error at each speed from 1 to 11
  scaling/SET    time and peak memory at 30 and 100 megapixels, as ratios to 10
  all_colors     an image of all 16.7 million colours
  embed          a Swiss roll of 50,000 points, beside scikit-learn
  fit/ARRAY      16 clusters, beside scikit-learn and faiss
  wide/ARRAY     for an array that is named itself: 256 clusters, and its embedding
  manifold/N     two linked rings of N points; 20,000 beside scikit-learn
  own/PART       what a hand-written part gains over the usual way, on the first image

)";

std::string extension_of(const fs::path& path) {
  return io::lower_case(path.extension().string());
}

bool has_image_extension(const fs::path& path) {
  const std::string suffix = extension_of(path);
  return suffix == ".png" || suffix == ".jpg" || suffix == ".jpeg" || suffix == ".ppm" ||
         suffix == ".pgm";
}

/// Registers the arrays that `path` stands for, and returns its images.
ImageSet add_path(const fs::path& path) {
  const std::string name = fs::canonical(path).stem().string();
  if (!fs::is_directory(path)) {
    if (extension_of(path) != ".npy") return {name, {path.string()}};
    add_fit_benchmark(name, path.string());
    add_wide_benchmarks(name, path.string());
    return {};
  }
  std::vector<fs::path> files{fs::directory_iterator(path), fs::directory_iterator()};
  std::sort(files.begin(), files.end());
  ImageSet set{name, {}};
  bool has_cube = false;
  for (const fs::path& file : files) {
    if (has_image_extension(file)) set.paths.push_back(file.string());
    if (extension_of(file) == ".npy" && io::read_npy<float>(file.string()).shape.size() == 3) {
      add_fit_benchmark(file.stem().string(), file.string());
      has_cube = true;
    }
  }
  if (set.paths.empty() && !has_cube) {
    throw std::invalid_argument(path.string() + " holds no image and no .npy cube");
  }
  return set;
}

void add_all(const std::vector<std::string>& arguments) {
  std::vector<ImageSet> sets;
  for (const std::string& argument : arguments) {
    if (!fs::exists(argument)) {
      throw std::invalid_argument(argument + " is no file, folder or option; try --help");
    }
    const ImageSet set = add_path(argument);
    if (!set.paths.empty()) sets.push_back(set);
  }
  if (sets.empty()) sets.push_back(add_path(LLEC_SOURCE_DIR "/examples/sample"));
  for (const ImageSet& set : sets) add_quantize_benchmarks(set);
  for (const ImageSet& set : sets) add_scaling_benchmarks(set);
  add_all_colors_benchmarks();
  add_swiss_roll_benchmark();
  add_manifold_benchmarks();
  add_solver_benchmarks(sets.front());
}

}  // namespace
}  // namespace llec::benchmarks

int main(int argc, char** argv) {
  if (std::find(argv, argv + argc, std::string("--help")) != argv + argc) {
    std::cout << llec::benchmarks::usage << std::flush;  // Google Benchmark's own flags follow.
  }
  benchmark::Initialize(&argc, argv);
  try {
    llec::benchmarks::add_all({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "llec_benchmarks: " << error.what() << '\n';
    return 2;
  }
  if (benchmark::RunSpecifiedBenchmarks() == 0) return 2;
  return llec::benchmarks::any_failed ? 1 : 0;
}
