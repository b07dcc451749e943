#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <llec/core/ranking.hpp>
#include <llec/manifold/bank.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/tuning.hpp>
#include <llec/manifold/valley.hpp>

namespace llec::detail {

/// Two regions' labels, the lower first.
using Boundary = std::pair<int, int>;

/// A terrain cut into regions, which can be merged over their boundaries.
LLEC_DETAIL_LAZY class Regions {
 public:
  Regions(const Terrain& terrain, Eigen::VectorXi labels)
      : terrain_(terrain),
        labels_(std::move(labels)),
        count_(checked_label_count(labels_, terrain.size())),
        volumes_(filled(count_, 0.0)),
        masses_(volumes_),
        members_(static_cast<std::size_t>(count_)),
        paths_(terrain.size()) {
    for (int i = 0; i < terrain.size(); ++i) {
      members(labels_[i]).push_back(i);
      masses_[labels_[i]] += terrain[i].mass;
      for (const Link& link : terrain[i].links) {
        volumes_[labels_[i]] += link.strength;
        if (labels_[link.to] <= labels_[i]) continue;
        const double pass =
            std::max({terrain[i].spacing, terrain[link.to].spacing, link.length / 2});
        contacts_[{labels_[i], labels_[link.to]}].add({link.strength, pass, {}});
      }
    }
  }

  [[nodiscard]] Index count() const { return count_; }

  /// Numbered in order of appearance.
  [[nodiscard]] Eigen::VectorXi labels() const {
    Eigen::VectorXi place_of = filled(volumes_.size(), -1);
    Eigen::VectorXi labels = labels_;
    int used = 0;
    for (int& label : labels) {
      if (place_of[label] < 0) place_of[label] = used++;
      label = place_of[label];
    }
    return labels;
  }

  /// Of the boundaries with less evidence than `bar`, the one that binds its regions most tightly.
  std::optional<Boundary> tightest_unproved(double bar) {
    for (const Boundary& boundary : tightest_first()) {
      if (evidence(boundary) < bar) return boundary;
    }
    return std::nullopt;
  }

  /// The boundary to give up if only `wanted` regions may stay: the tightest of those of least
  /// standing. So of groups that are all beyond doubt, the nearest stay together.
  std::optional<Boundary> least_needed(Index wanted) {
    double least = tuned::ample_evidence;
    for (const auto& contact : contacts_) least = std::min(least, standing(contact.first, wanted));
    for (const Boundary& boundary : tightest_first()) {
      if (standing(boundary, wanted) < least + tuned::like_evidence) return boundary;
    }
    return std::nullopt;
  }

  /// Up to `ample_evidence`.
  double least_evidence() {
    double least = tuned::ample_evidence;
    for (const auto& contact : contacts_) least = std::min(least, evidence(contact.first));
    return least;
  }

  [[nodiscard]] bool has_clump(Index wanted) const {
    return std::any_of(masses_.begin(), masses_.end(),
                       [&](double mass) { return mass > 0 && mass < clump_mass(wanted); });
  }

  void merge(Boundary boundary) {
    const auto [kept, gone] = boundary;
    for (const int i : std::exchange(members(gone), {})) {
      labels_[i] = kept;
      members(kept).push_back(i);
    }
    volumes_[kept] += volumes_[gone];
    masses_[kept] += std::exchange(masses_[gone], 0.0);
    --count_;
    for (auto [sides, contact] : std::exchange(contacts_, {})) {
      const int first = sides.first == gone ? kept : sides.first;
      const int second = sides.second == gone ? kept : sides.second;
      if (first == kept || second == kept) contact.evidence.reset();
      if (first != second) contacts_[std::minmax(first, second)].add(contact);
    }
  }

 private:
  /// The links over a boundary.
  struct Contact {
    double strength = 0;
    double pass = std::numeric_limits<double>::max();  ///< The spacing at the densest of them.
    std::optional<double> evidence;                    ///< Once it was needed.

    void add(const Contact& other) {
      *this = {strength + other.strength, std::min(pass, other.pass), other.evidence};
    }
  };

  std::vector<int>& members(int label) { return members_[static_cast<std::size_t>(label)]; }

  /// Low where a region has many of its links over the boundary, and those in a dense place. So a
  /// cluster is whole before its boundary with the next is judged.
  [[nodiscard]] double looseness(Boundary boundary) const {
    const Contact& contact = contacts_.at(boundary);
    const double least = std::min(volumes_[boundary.first], volumes_[boundary.second]);
    return tuned::pass_power * std::log(contact.pass) + std::log(least / contact.strength);
  }

  [[nodiscard]] std::vector<Boundary> tightest_first() const {
    std::vector<Boundary> all;
    for (const auto& contact : contacts_) all.push_back(contact.first);
    const auto at = [&all](Index i) { return all[static_cast<std::size_t>(i)]; };
    std::vector<Boundary> order;
    for (const Ranked& rank :
         ranked_by(static_cast<Index>(all.size()), [&](Index i) { return looseness(at(i)); })) {
      order.push_back(at(rank.second));
    }
    return order;
  }

  /// A clump is a region far smaller than the mean of `wanted` clusters.
  [[nodiscard]] double clump_mass(Index wanted) const {
    return tuned::clump_share * static_cast<double>(terrain_.size()) / static_cast<double>(wanted);
  }

  /// A boundary's claim to one of `wanted` labels: its evidence, up to a limit. That of a clump
  /// stays low however remote it is, so that it yields to any clear boundary between larger groups.
  double standing(Boundary boundary, Index wanted) {
    const double size =
        std::min(masses_[boundary.first], masses_[boundary.second]) / clump_mass(wanted);
    return std::min(evidence(boundary),
                    size < 1 ? tuned::clump_evidence + size : tuned::ample_evidence);
  }

  double evidence(Boundary boundary) {
    std::optional<double>& known = contacts_.at(boundary).evidence;
    if (!known) {
      known = valley_evidence(bank(boundary.first, boundary.second),
                              bank(boundary.second, boundary.first), terrain_.observations);
    }
    return *known;
  }

  Bank bank(int own, int other) { return bank_of(terrain_, labels_, members(own), other, paths_); }

  const Terrain& terrain_;
  Eigen::VectorXi labels_;
  Index count_;
  Vector<double> volumes_;  // The strength of each region's links.
  Vector<double> masses_;
  std::vector<std::vector<int>> members_;
  std::map<Boundary, Contact> contacts_;
  Vector<double> paths_;  // Scratch space.
};

}  // namespace llec::detail
