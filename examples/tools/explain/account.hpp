#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <common/plots/chart.hpp>
#include <common/plots/picture.hpp>

namespace llec::explain {

/// One subspace, in the first two coordinates of the embedding.
struct Peel {
  plot::Point seed;
  Rgba mean;
  std::vector<plot::Dot> members;    ///< In their order along the first direction.
  std::vector<plot::Segment> lines;  ///< One for each direction, as long as the members reach.
  double share = 0;                  ///< Of the pixels.
};

/// The options that change what the page must say.
struct Method {
  bool every_pixel_embedded = false;
  bool in_oklab = false;
  int neighbors = 0;  ///< 0 if a radius chose them.
  int dimensions = 0;
  int subspace_dimensions = 0;
  bool count_given = false;
  bool swapped = false;
};

/// What became of an image, as plain values to draw.
struct Account {
  std::string name;
  std::ptrdiff_t width = 0;
  std::ptrdiff_t height = 0;
  std::ptrdiff_t distinct_colors = 0;
  Method method;

  plot::Picture original;  ///< A sample of a large image.
  plot::Picture result;    ///< The same pixels.
  Palette palette;
  std::vector<std::uint64_t> counts;
  int rare_colors = 0;  ///< Entries given to small patches.
  double distortion = 0;
  std::vector<double> distortions;

  std::vector<plot::Dot> embedding;
  std::vector<Peel> peels;  ///< In the order of peeling. Empty if LLEC did not run.
  plot::Picture thumbnail;
  std::vector<int> thumbnail_peels;  ///< Per pixel; -1 for none.
};

/// What the embedded points are called, in the singular.
inline const char* point_noun(const Account& account) {
  return account.method.every_pixel_embedded ? "pixel" : "landmark";
}

}  // namespace llec::explain
