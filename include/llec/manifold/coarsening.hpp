#pragma once

#include <algorithm>
#include <numeric>
#include <utility>

#include <Eigen/SparseCore>

#include <llec/core/dense.hpp>
#include <llec/core/ranking.hpp>
#include <llec/manifold/joining.hpp>
#include <llec/manifold/spectrum.hpp>

// Shrinks a graph that is too large to embed, by joining strongly linked points into cells.
namespace llec::detail {

struct CoarseGraph {
  SparseColumns affinity;  ///< The sums of the links between cells, and within each.
  Vector<double> weights;
  Eigen::VectorXi cell_of;  ///< For each point of the fine graph.
};

/// A cell for each point: a pair that is joined by the first one's strongest link, and any others
/// whose strongest links lead to it. That at least halves their number, but stops at `fewest`.
LLEC_DETAIL_LAZY Eigen::VectorXi strongest_pairs(const SparseColumns& affinity, Index fewest) {
  const auto size = static_cast<int>(affinity.cols());
  DisjointSets cells(size);
  Eigen::VectorXi is_joined = filled(size, 0);
  Index count = size;
  for (int i = 0; i < size && count > fewest; ++i) {
    if (is_joined[i] != 0) continue;
    Ranked strongest{0, i};
    for (SparseColumns::InnerIterator entry(affinity, i); entry; ++entry) {
      if (entry.row() != i) strongest = std::max(strongest, {entry.value(), entry.row()});
    }
    cells.join(i, static_cast<int>(strongest.second));
    is_joined[i] = is_joined[strongest.second] = 1;
    --count;
  }
  Eigen::VectorXi cell_of(size);
  for (int i = 0, used = 0; i < size; ++i) {
    cell_of[i] = cells.first_of(i) == i ? used++ : cell_of[cells.first_of(i)];
  }
  return cell_of;
}

/// The connected graph `affinity`, in at most `most` cells. A smaller one stays as it is.
LLEC_DETAIL_LAZY CoarseGraph coarsened(SparseColumns affinity, Vector<double> weights, Index most) {
  Eigen::VectorXi cell_of(weights.size());
  std::iota(cell_of.data(), cell_of.data() + cell_of.size(), 0);
  while (weights.size() > most) {
    const Eigen::VectorXi larger = strongest_pairs(affinity, most);
    Vector<double> sums = filled(Index{larger.maxCoeff()} + 1, 0.0);
    LinkList links;
    for (int i = 0; i < affinity.cols(); ++i) {
      sums[larger[i]] += weights[i];
      for (SparseColumns::InnerIterator entry(affinity, i); entry; ++entry) {
        links.emplace_back(larger[entry.row()], larger[i], entry.value());
      }
    }
    affinity.resize(sums.size(), sums.size());
    affinity.setFromTriplets(links.begin(), links.end());
    weights = std::move(sums);
    for (int& cell : cell_of) cell = larger[cell];
  }
  return {affinity, std::move(weights), std::move(cell_of)};
}

}  // namespace llec::detail
