#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <llec/core/parallel.hpp>
#include <llec/image/mapped_image.hpp>
#include <llec/image/remap/mixture_search.hpp>

// A *foreign* colour is far from every entry, as many are with a palette that was not made for the
// image. Dithering must mix it from distant entries, so its errors get a longer reach. If it lies
// outside the gamut, which is the entries' convex hull, it would owe an error that it can never
// pay. So it is first moved to the mixture that looks most like it.
namespace llec::detail {

/// How foreign each opaque colour of one image is, and where it moves. Both are found on a lattice,
/// and interpolated.
class GamutMap {
 public:
  LLEC_DETAIL_COLD GamutMap(const PaletteIndex& index, const ImageView& image,
                            const ImageOptions& options, const Execution& execution) {
    if (index.grid.opaque == 0 || index.size() > tuned::most_entries_for_gamut) return;
    const Buffer<std::int32_t> corners = corners_of(used_cells(image));
    Buffer<Pixel> colors(corners.size());
    std::transform(corners.begin(), corners.end(), colors.begin(), color_at);
    Buffer<std::uint8_t> nearest(colors.size());
    nearest_entries(index, colors.data(), colors.size(), nearest.data());
    const auto foreignness = [&](Index i) {
      const auto square = scaled_squared_error(colors[i], index.color_of(nearest[i]));
      return tuned::foreignness(std::sqrt(static_cast<double>(square) / squared_error_scale));
    };
    Index first = 0;
    while (first < colors.size() && foreignness(first) == 0) ++first;
    if (first == colors.size()) return;

    nodes_.resize(node_count, Node{});
    parallel_ranges(colors.size(), side * side, execution,
                    [&](Index begin, Index end, int /*worker*/) {
                      MixtureSearch search(index, options);
                      for (Index i = begin; i < end; ++i) {
                        const double share = foreignness(i);
                        if (share == 0) continue;
                        const Rgba from = unpack_pixel(colors[i]);
                        const Rgba to = unpack_pixel(search.nearest_to(colors[i], nearest[i]));
                        const auto scaled = [&](int way) {
                          return static_cast<float>(share * options.dither * way);
                        };
                        nodes_[corners[i]] = {scaled(to.r - from.r), scaled(to.g - from.g),
                                              scaled(to.b - from.b), static_cast<float>(share)};
                      }
                    });
    is_touched_.resize(node_count);
    for (int node = 0; node < node_count; ++node) is_touched_[node] = nodes_[node][3] > 0 ? 1 : 0;
    for (const int stride : strides) {
      for (int node = 0; node + stride < node_count; ++node)
        is_touched_[node] |= is_touched_[node + stride];
    }
  }

  /// Whether any colour is foreign. If not, `move` is not to be called.
  [[nodiscard]] bool is_needed() const { return !nodes_.empty(); }

  /// Moves the pixels, and writes how foreign each was, from 0 to 1.
  LLEC_DETAIL_SHARED void move(Pixel* pixels, std::ptrdiff_t count, float* foreignness) const {
    std::fill_n(foreignness, count, 0.0F);
    for (std::ptrdiff_t x = 0; x < count; ++x) {
      if (is_touched_[cell_of(pixels[x])] == 0 || pixels[x] < opaque_bits) continue;
      const Rgba c = unpack_pixel(pixels[x]);
      const Node node = interpolated(c);
      const auto moved = [](float level) {
        return static_cast<Pixel>(std::clamp(static_cast<int>(2 * level + 1) / 2, 0, 255));
      };
      pixels[x] = pack_pixel(moved(c.r + node[0]), moved(c.g + node[1]), moved(c.b + node[2]), 255);
      foreignness[x] = node[3];
    }
  }

 private:
  using Node = std::array<float, 4>;  ///< The move of red, green and blue, and the foreignness.

  static constexpr int step = 16;
  static constexpr int side = 256 / step + 1;
  static constexpr int node_count = side * side * side;
  static constexpr std::array<int, 3> strides{1, side, node_count / side};

  /// The node at the cell's darkest corner.
  static int cell_of(Pixel pixel) {
    const auto along = [pixel](unsigned shift) {
      return static_cast<int>((pixel >> shift & 255U) / step);
    };
    return along(0) + side * (along(8) + side * along(16));
  }

  static Pixel color_at(std::int32_t node) {
    const auto level = [node](int stride) {
      return static_cast<Pixel>(std::min(node / stride % side * step, 255));
    };
    return pack_pixel(level(strides[0]), level(strides[1]), level(strides[2]), 255);
  }

  /// By node: 1 if the image has a colour in its cell.
  static Buffer<std::uint8_t> used_cells(const ImageView& image) {
    Buffer<std::uint8_t> is_used(node_count, 0);
    std::uint8_t* const flags = is_used.data();
    all_of_runs(image, [flags](const PixelRun& run, Index count) {
      std::array<int, std::tuple_size_v<PixelRun>> cells{};
      for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = cell_of(run[i]);
      for (Index i = 0; i < count; ++i) flags[cells.data()[i]] = 1;
      return true;
    });
    return is_used;
  }

  static Buffer<std::int32_t> corners_of(Buffer<std::uint8_t> cells) {
    for (const int stride : strides) {
      for (int node = node_count; node-- > stride;) cells[node] |= cells[node - stride];
    }
    Buffer<std::int32_t> corners;
    for (int node = 0; node < node_count; ++node) {
      if (cells[node] != 0) corners.push_back(node);
    }
    return corners;
  }

  /// Among four corners of the cell and not eight, so that a grey depends on greys alone. The path
  /// through them takes the axes in the order of how far along each the colour lies.
  [[nodiscard]] Node interpolated(Rgba c) const {
    constexpr int apart = 512;  // Above any stride, so that one number holds both.
    const auto along = [](int level, int stride) {
      // The last node stands for 255, and not for 256.
      return (level == 255 ? step : level % step) * apart + stride;
    };
    const int red = along(c.r, 1);
    const int green = along(c.g, side);
    const int blue = along(c.b, side * side);
    const int most = std::max(std::max(red, green), blue);
    const int least = std::min(std::min(red, green), blue);
    Node sum{};
    int corner = cell_of(pack_pixel(c));
    int rest = step;
    for (const int next : {most, red + green + blue - most - least, least, 0}) {
      const int reached = next / apart;
      const float weight = static_cast<float>(rest - reached) * (1.0F / step);
      for (std::size_t d = 0; d < 4; ++d) sum[d] += weight * nodes_[corner][d];
      rest = reached;
      corner += next % apart;
    }
    return sum;
  }

  Buffer<Node> nodes_;
  Buffer<std::uint8_t> is_touched_;  // By cell: 1 if one of its corners is foreign.
};

}  // namespace llec::detail
