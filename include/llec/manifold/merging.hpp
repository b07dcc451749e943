#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <Eigen/SparseCore>

#include <llec/manifold/regions.hpp>
#include <llec/manifold/sample.hpp>
#include <llec/manifold/spectrum.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/tuning.hpp>

namespace llec {
namespace detail {

/// The evidence that a boundary needs. Where many have passed, the next is less likely to be a
/// fluke, so the bar sinks with the count, as in Benjamini and Hochberg's procedure.
inline double evidence_bar(Index count) {
  const double many = std::max(static_cast<double>(count) / tuned::few_clusters, 1.0);
  return tuned::first_bar - tuned::bar_decline * std::log(many);
}

/// Cuts each piece into the parts that hang together through neighbours. Separate groups are all
/// at right angles in the embedding, so one piece may have taken parts of several.
LLEC_DETAIL_LAZY Eigen::VectorXi connected_parts(const Terrain& terrain,
                                                 const Eigen::VectorXi& pieces) {
  checked_label_count(pieces, terrain.size());
  Eigen::VectorXi parts = filled(terrain.size(), -1);
  std::vector<int> open;
  int count = 0;
  for (int first = 0; first < terrain.size(); ++first) {
    if (parts[first] >= 0) continue;
    parts[first] = count++;
    for (open.push_back(first); !open.empty();) {
      const int i = open.back();
      open.pop_back();
      for (const Link& link : terrain[i].links) {
        if (parts[link.to] >= 0 || pieces[link.to] != pieces[i]) continue;
        if (link.length > std::max(terrain[i].reach, terrain[link.to].reach)) continue;
        parts[link.to] = parts[i];
        open.push_back(link.to);
      }
    }
  }
  return parts;
}

/// `merge_pieces` with the bar lowered by `lenience`.
LLEC_DETAIL_LAZY Eigen::VectorXi merged_below_bar(const Terrain& terrain,
                                                  const Eigen::VectorXi& parts, Index most,
                                                  double lenience) {
  Regions<> regions(terrain, parts);
  while (regions.count() > 1) {
    auto boundary = regions.tightest_unproved(evidence_bar(regions.count()) - lenience);
    if (!boundary && regions.count() > most) boundary = regions.least_needed(most);
    if (!boundary) break;
    regions.merge(*boundary);
  }
  return regions.labels();
}

}  // namespace detail

/// How many pieces to cut the embedding into, so that none straddles two of up to `clusters`.
inline Index piece_count(const ManifoldSample& sample, Index clusters) {
  namespace tuned = detail::tuned;
  const Index wanted =
      std::max<Index>(tuned::usual_pieces, spectrum_size(clusters, sample.points.cols()));
  const auto filled = static_cast<Index>(sample.observations.sum() / tuned::least_piece);
  return std::clamp<Index>(std::min(wanted, filled), 1, sample.points.cols());
}

/// Merges pieces until every boundary that is left has proved itself: a strip along it holds fewer
/// points than the strips on both sides, by more than sampling noise explains. If more than `most`
/// clusters are left then, the boundaries with the least evidence go too, those of small clumps
/// before clear ones between larger groups, and the narrowest gaps first among equals.
///
/// \param affinity The sample's, as from `manifold_affinity`.
/// \param pieces   A label per landmark, from 0 and with none left out, as from
///                 `cut_into_pieces`.
/// \param least    If a somewhat lower bar leaves this many, it is lowered: for a known count.
/// \return A label per landmark, in order of appearance. All may be 0.
LLEC_DETAIL_LAZY Eigen::VectorXi merge_pieces(const ManifoldSample& sample,
                                              const Eigen::SparseMatrix<double>& affinity,
                                              const Eigen::VectorXi& pieces, Index most,
                                              Index least = 1) {
  detail::require_at_least("most", most, 1);
  detail::require(least <= most, "least", least, "be at most `most`, ", most);
  const detail::Terrain terrain = detail::survey(sample, affinity);
  const Eigen::VectorXi parts = detail::connected_parts(terrain, pieces);
  Eigen::VectorXi proved = detail::merged_below_bar(terrain, parts, most, 0);
  for (const double lenience : detail::tuned::leniences) {
    if (proved.maxCoeff() + 1 >= least) break;
    Eigen::VectorXi more = detail::merged_below_bar(terrain, parts, most, lenience);
    if (more.maxCoeff() + 1 >= least) return more;
  }
  return proved;
}

/// Whether to take `merged` in place of `lines`: it has as many clusters, and its weakest boundary
/// has far more evidence, or only the lines spend a label on an outlying clump. Otherwise the lines
/// are better, as they place each boundary more finely.
///
/// \param merged A label per landmark, as from `merge_pieces`.
/// \param lines  The same, as from `fit_lines`.
LLEC_DETAIL_LAZY bool is_better_proved(const ManifoldSample& sample,
                                       const Eigen::SparseMatrix<double>& affinity,
                                       const Eigen::VectorXi& merged,
                                       const Eigen::VectorXi& lines) {
  const detail::Terrain terrain = detail::survey(sample, affinity);
  detail::Regions<> challenger(terrain, merged);
  detail::Regions<> holder(terrain, lines);
  if (challenger.count() < holder.count()) return false;
  const Index count = holder.count();
  if (count < 2) return false;
  const bool frees_a_label = holder.has_clump(count) && !challenger.has_clump(count);
  const double evidence = challenger.least_evidence();
  return (frees_a_label && evidence >= detail::evidence_bar(count)) ||
         evidence > holder.least_evidence() + detail::tuned::decisive_evidence(count);
}

}  // namespace llec
