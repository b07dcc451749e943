#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <llec/manifold/tuning.hpp>

// The test that a boundary must pass: fewer points lie along it than on either side of it.
namespace llec::detail {

/// What a boundary has if no strip along it can be tested: below every bar.
inline constexpr double no_evidence = -10;

/// Sums over some points.
struct Tally {
  double mass = 0;
  double variance = 0;  ///< Of the mass, from one sample to the next.
  double observations = 0;
  double slack = 0;  ///< Each point's, times its mass: how wide a void chance leaves beside it.

  Tally operator+(const Tally& other) const {
    return {mass + other.mass, variance + other.variance, observations + other.observations,
            slack + other.slack};
  }
};

/// The points on one side of a boundary, by their distance from it.
struct Bank {
  std::vector<double> depths;  ///< Ascending.
  std::vector<Tally> points;
};

/// How many standard deviations `fewer` events lie below the `share` of `fewer + more` that they
/// should have: the signed root of the binomial likelihood ratio.
inline double shortfall(double fewer, double more, double share) {
  const double all = fewer + more;
  const auto term = [](double seen, double expected) {
    return seen > 0 ? seen * std::log(seen / expected) : 0;
  };
  const double ratio = term(fewer, all * share) + term(more, all * (1 - share));
  return std::copysign(std::sqrt(2 * std::max(ratio, 0.0)), all * share - fewer);
}

/// A run of a bank's points.
struct Strip {
  double edge;  ///< The depth at which it ends.
  Tally tally;
  bool is_whole_group = false;  ///< It is all of its bank, and has enough points for a group.
};

/// A bank cut in two: the part that counts as valley, and strips of all widths that begin there.
struct Shore {
  Strip valley;
  std::vector<Strip> slopes;
};

/// Each strip that is tried has half as many points again as the last.
inline std::size_t next_width(std::size_t width) {
  return width + std::max<std::size_t>(width / 2, 1);
}

inline std::vector<Shore> shores_of(const Bank& bank) {
  const std::size_t size = bank.points.size();
  std::vector<Shore> shores;
  Tally valley;
  for (std::size_t first = 0, next = 0; first < size; valley = valley + bank.points[first++]) {
    if (first < next) continue;
    next = next_width(first);
    Shore& shore = shores.emplace_back(Shore{{bank.depths[first], valley}, {}});
    Tally slope;
    for (std::size_t last = first, width = 1; last < size; ++last) {
      slope = slope + bank.points[last];
      if (last + 1 < first + width && last + 1 < size) continue;
      width = next_width(width);
      // One point has no width to measure a density over, unless it is all that there is.
      if (last == first && size > 1) continue;
      const bool is_whole = first == 0 && last + 1 == size;
      shore.slopes.push_back(
          {bank.depths[last], slope, is_whole && slope.observations >= tuned::least_group});
    }
  }
  return shores;
}

/// The best evidence, over the strips of `shore`, that the valley is sparser than that strip. Among
/// n places, chance alone gives sqrt(2 log n) deviations somewhere, so those are taken off;
/// n is how often the two strips would fit into the `searched` observations.
inline double rise_evidence(const Tally& valley, double valley_width, const Shore& shore,
                            double searched) {
  double best = no_evidence;
  for (const auto& [edge, slope, is_whole_group] : shore.slopes) {
    const double width = valley_width - slope.slack / slope.mass;
    if (width <= 0) continue;
    const double least_share = is_whole_group ? tuned::negligible_length : 1 / tuned::widest_valley;
    const double slope_width = std::max(edge - shore.valley.edge, least_share * width);
    const double expected = tuned::valley_depth * width;
    const Tally both = valley + slope;
    const double unit = both.variance / both.mass;
    // Half a point more, as in Jeffreys' estimate: an empty valley is seldom as empty as it looks.
    const double deviations =
        shortfall(valley.mass / unit + 0.5, slope.mass / unit, expected / (expected + slope_width));
    if (deviations <= best) continue;
    const double places = std::max(searched / both.observations, 1.0);
    best = std::max(best, deviations - tuned::search_penalty * std::sqrt(2 * std::log(places)));
  }
  return best;
}

/// In standard deviations: how surely some strip along the boundary holds fewer points, for its
/// width, than the strips on both sides of it. `all_observations` are those of the whole sample.
inline double valley_evidence(const Bank& left, const Bank& right, double all_observations) {
  double observations = 0;
  for (const Bank* bank : {&left, &right}) {
    for (const Tally& point : bank->points) observations += point.observations;
  }
  // The boundary was picked within these two regions, and they among all the others.
  const double searched = std::sqrt(observations * all_observations);
  // Both banks measure across the gap between them.
  const double gap = (left.depths.front() + right.depths.front()) / 2;
  const std::vector<Shore> right_shores = shores_of(right);
  double best = no_evidence;
  for (const Shore& first : shores_of(left)) {
    for (const Shore& second : right_shores) {
      const Tally valley = first.valley.tally + second.valley.tally;
      const double width = first.valley.edge + second.valley.edge - gap;
      const double rise = rise_evidence(valley, width, first, searched);
      if (rise <= best) continue;
      best = std::max(best, std::min(rise, rise_evidence(valley, width, second, searched)));
    }
  }
  return best;
}

}  // namespace llec::detail
