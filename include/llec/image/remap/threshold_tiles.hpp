#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <llec/core/buffer.hpp>
#include <llec/core/random.hpp>

// Tiles for ordered dithering: each holds every rank from 0 to its area, row by row.
namespace llec::detail {

inline constexpr int tile_side = 64;
inline constexpr int tile_area = tile_side * tile_side;

/// Bayer's matrix: the bits of x ^ y and of y, interleaved and reversed.
LLEC_DETAIL_COLD inline Buffer<std::int32_t> bayer_tile() {
  Buffer<std::int32_t> ranks(tile_area);
  for (int at = 0; at < tile_area; ++at) {
    const int y = at / tile_side;
    const int crossed = at % tile_side ^ y;
    for (int bit = 1; bit < tile_side; bit *= 2) {
      ranks[at] = 4 * ranks[at] + ((crossed & bit) != 0 ? 2 : 0) + ((y & bit) != 0 ? 1 : 0);
    }
  }
  return ranks;
}

/// Blue noise, by Ulichney's rule: each rank goes to the largest void among those before it, on a
/// torus. The crowding is an integer, so the tile is the same on every machine.
LLEC_DETAIL_SHARED inline Buffer<std::int32_t> blue_noise_tile() {
  constexpr int radius = 8;
  constexpr std::int32_t taken = 1 << 30;
  // Binomial coefficients, which are close to a Gaussian of deviation 1.6, with a tail.
  constexpr std::array<std::int32_t, radius + 1> falloff{4032, 3360, 1920, 720, 160, 24, 6, 2, 1};
  Buffer<std::int32_t> crowding(tile_area);
  Random random(0);  // Breaks the ties, which would otherwise give a lattice.
  for (std::int32_t& value : crowding) value = static_cast<std::int32_t>(random.below(1 << 17));
  Buffer<std::int32_t> ranks(tile_area);
  for (int rank = 0; rank < tile_area; ++rank) {
    std::int32_t least = taken;
    for (int i = 0; i < tile_area; ++i) least = std::min(least, crowding[i]);
    int at = 0;
    while (crowding[at] != least) ++at;
    ranks[at] = rank;
    crowding[at] += taken;
    for (int dy = -radius; dy <= radius; ++dy) {
      for (int dx = -radius; dx <= radius; ++dx) {
        const int y = (at / tile_side + dy + tile_side) % tile_side;
        const int x = (at + dx + tile_side) % tile_side;
        crowding[y * tile_side + x] += falloff.data()[std::abs(dx)] * falloff.data()[std::abs(dy)];
      }
    }
  }
  return ranks;
}

}  // namespace llec::detail
