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
  Rgba seed;
  std::vector<plot::Dot> members;
  std::vector<plot::Segment> lines;  ///< One for each direction, as long as the members reach.
  double share = 0;                  ///< Of the pixels.
};

/// What became of an image, as plain values to draw.
struct Account {
  std::string name;
  std::ptrdiff_t width = 0;
  std::ptrdiff_t height = 0;
  std::ptrdiff_t distinct_colors = 0;
  bool every_pixel_embedded = false;

  plot::Picture original;  ///< A sample of a large image.
  plot::Picture result;    ///< The same pixels.
  Palette palette;
  std::vector<std::uint64_t> counts;
  double distortion = 0;
  std::vector<double> distortions;

  std::vector<plot::Dot> embedding;
  std::vector<Peel> peels;  ///< In the order of peeling. Empty if LLEC did not run.
  plot::Picture thumbnail;
  std::vector<int> thumbnail_peels;  ///< Per pixel; -1 for none.
};

plot::Panel embedding_plot(const Account& account);

/// A page that needs no other file. It pictures the `most_peels` largest subspaces.
std::string page(const Account& account, std::size_t most_peels);

}  // namespace llec::explain
