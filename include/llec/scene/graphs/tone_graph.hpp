#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <llec/embedding/weights.hpp>
#include <llec/scene/graphs/merging.hpp>
#include <llec/scene/tones.hpp>

// Materials are groups of tones.
namespace llec::detail {

/// The squared difference in hue, once the brighter colour is dimmed to the other. It is 0 between
/// any two shades of one colour, and small between dark ones, whose hue is mostly noise.
inline double hue_distance2(Channels a, Channels b) {
  const auto sum = [](const Channels& color) { return color[0] + color[1] + color[2] + 1e-9; };
  if (sum(a) > sum(b)) std::swap(a, b);
  const double dimming = sum(a) / sum(b);
  for (double& channel : b) channel *= dimming;
  const LogColor first = LogColor::of(a);
  const LogColor second = LogColor::of(b);
  return std::pow(first.red_green - second.red_green, 2) +
         std::pow(first.yellow_blue - second.yellow_blue, 2);
}

/// A Gaussian of a squared distance. It never reaches 0, so that the graph is connected.
inline double likeness(double distance2, double reach) {
  return std::exp(-std::min(distance2 / (reach * reach), 25.0));
}

/// The squared differences between two tones.
struct ToneGap {
  ToneGap(const SceneModel::Tone& a, const SceneModel::Tone& b)
      : hue(hue_distance2(channels_of(a), channels_of(b))),
        lightness(std::pow(
            LogColor::of(channels_of(a)).lightness - LogColor::of(channels_of(b)).lightness, 2)),
        roughness(std::pow(a.roughness - b.roughness, 2)) {}

  double hue;
  double lightness;
  double roughness;
};

/// Links the shades of one hue, wherever they lie, by the product of their shares. That is divided
/// by the root of the hue's own share, so that a rare hue's shades merge as readily as a common
/// one's.
LLEC_DETAIL_LAZY Matrix<double> shade_links(const Tones& tones) {
  const auto count = static_cast<Index>(tones.size());
  const SceneModel::Tone* tone = tones.data();
  Matrix<double> links(count, count);
  Vector<double> factors(count);
  for (Index j = 0; j < count; ++j) {
    double hue_share = 0;
    for (Index i = 0; i < count; ++i) {
      const ToneGap gap(tone[i], tone[j]);
      const double same_hue = likeness(gap.hue, tuned::shade_hue_reach);
      hue_share += tone[i].share * same_hue;
      links(i, j) = same_hue * likeness(gap.lightness + gap.roughness, tuned::far_reach);
    }
    factors[j] = tone[j].share / std::pow(hue_share, 0.25);
  }
  for (Index j = 0; j < count; ++j) {
    for (Index i = 0; i < count; ++i) links(i, j) *= factors[i] * factors[j];
  }
  return links;
}

/// The sizes of the LLE weights, with each row scaled to a sum of 1.
LLEC_DETAIL_LAZY Matrix<double> weight_shares(const SparseRows& weights) {
  Matrix<double> shares = zeros<double>(weights.rows(), weights.cols());
  for (Index i = 0; i < weights.rows(); ++i) {
    double sum = 0;
    for (SparseRows::InnerIterator entry(weights, i); entry; ++entry)
      sum += std::abs(entry.value());
    for (SparseRows::InnerIterator entry(weights, i); entry; ++entry) {
      shares(i, entry.index()) = std::abs(entry.value()) / sum;
    }
  }
  return shares;
}

/// How strongly two tones belong to one material. It is the sum of three links: their pixels lie
/// next to each other and are of similar colour; one helps to reconstruct the other; and they are
/// shades of one hue.
///
/// \param together For each two tones, the share of the pairs of nearby pixels that has them.
/// \param weights  The LLE weights of the tones.
LLEC_DETAIL_LAZY Matrix<double> tone_affinity(const Tones& tones, const Matrix<double>& together,
                                              const SparseRows& weights) {
  const SceneModel::Tone* tone = tones.data();
  const Matrix<double> helps = weight_shares(weights);
  Matrix<double> affinity = shade_links(tones);
  for (Index j = 0; j < affinity.cols(); ++j) {
    for (Index i = 0; i <= j; ++i) {
      const ToneGap gap(tone[i], tone[j]);
      const double neighbors = together(i, j) * likeness(gap.roughness, tuned::far_reach) *
                               likeness(gap.lightness, tuned::neighbor_lightness_reach);
      const double lle =
          tuned::lle_link * std::min(tone[i].share, tone[j].share) * (helps(i, j) + helps(j, i));
      affinity(i, j) = affinity(j, i) =
          (neighbors + lle) * likeness(gap.hue, tuned::neighbor_hue_reach) +
          tuned::shade_link * affinity(i, j);
    }
  }
  return affinity;
}

/// Groups of tones for `merge_pieces_to_root`. With shares a and b, and links that sum to L, the
/// cost of merging two is a b / (L sqrt(a + b)). It is low if they are linked more than their sizes
/// would explain, however small one is. Only below `small_share` does it sink with the size.
LLEC_DETAIL_LAZY class MaterialGroups {
 public:
  MaterialGroups(const Matrix<double>& affinity, const Vector<double>& shares,
                 const Eigen::VectorXi& pieces)
      : links_(summed_links(affinity, pieces)), shares_(filled(links_.cols(), 0.0)) {
    for (Index i = 0; i < pieces.size(); ++i) shares_[pieces[i]] += shares[i];
  }

  [[nodiscard]] double cost(Index first, Index second) const {
    const double a = shares_[first];
    const double b = shares_[second];
    return a * b /
           (links_(first, second) * std::sqrt(a + b) * (1 + tuned::small_share / std::min(a, b)));
  }

  void merge(Index into, Index from) {
    merge_links(links_, into, from);
    shares_[into] += shares_[from];
  }

 private:
  Matrix<double> links_;
  Vector<double> shares_;
};

}  // namespace llec::detail
