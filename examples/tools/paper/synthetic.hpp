#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <common/plots/chart.hpp>

namespace llec::paper {

/// A 10 x 10 black square in every position on one 20 x 20 field of noise; k = 4, d = 3.
struct Torus {
  double grid_neighbors = 0;  ///< The share of the neighbours that are one step of the square away.
  /// Per coordinate, R^2 of its fit by the sines and cosines of the square's two angles.
  std::array<double, 3> explained{};
  std::vector<plot::Chart> charts;
};

Torus measure_torus(std::uint64_t seed, int threads = 0);

/// One pixel under 200 illuminations; k = 4, d = 2.
struct Illumination {
  int corank = 0;                ///< Of M, counted on the neighbour graph.
  int zeros_before = 0;          ///< Eigenvalues of M below `zero_eigenvalue`.
  int zeros_after = 0;           ///< The same of M + lambda T.
  double second_eigenvalue = 0;  ///< Of M + lambda T.
  int connecting_neighbors = 0;  ///< The least k that gives co-rank 1 without T.
  std::vector<plot::Chart> charts;
};

inline constexpr double zero_eigenvalue = 1e-14;

Illumination measure_illumination(std::uint64_t seed, int threads = 0);

}  // namespace llec::paper
