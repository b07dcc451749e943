#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <llec/manifold/bank.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/valley.hpp>

namespace llec::detail {

/// Two regions' labels, the lower first.
using Boundary = std::pair<int, int>;

/// A terrain cut into regions, which can be merged over their boundaries.
LLEC_DETAIL_LAZY class Regions {
 public:
  /// `labels` are from 0, and leave none out.
  Regions(const Terrain& terrain, Eigen::VectorXi labels)
      : terrain_(terrain),
        labels_(std::move(labels)),
        count_(checked_label_count(labels_, terrain.size())),
        regions_(static_cast<std::size_t>(count_)),
        paths_(terrain.size()) {
    for (int i = 0; i < terrain.size(); ++i) {
      Region& own = region(labels_[i]);
      own.members.push_back(i);
      own.mass += terrain[i].mass;
      own.volume += terrain[i].self_link;
      for (const Link& link : terrain[i].links) {
        own.volume += link.strength;
        if (labels_[link.to] == labels_[i]) continue;
        own.contacts[labels_[link.to]].add({link.strength, pass_of(terrain, i, link), {}, 0});
      }
    }
    for (int label = 0; label < count_; ++label) {
      for (const auto& contact : region(label).contacts) {
        if (label < contact.first) enlist({label, contact.first});
      }
    }
  }

  [[nodiscard]] Index count() const { return count_; }

  /// All boundaries with their `looseness`, ascending.
  [[nodiscard]] const std::set<std::pair<double, Boundary>>& tightest_first() const {
    return order_;
  }

  /// The mass of the lighter of a boundary's regions.
  [[nodiscard]] double lesser_mass(Boundary boundary) {
    return std::min(region(boundary.first).mass, region(boundary.second).mass);
  }

  /// A boundary's strength, over that of the strongest one that the smaller of its regions has.
  [[nodiscard]] double relative_strength(Boundary boundary) {
    const Region& first = region(boundary.first);
    const Region& second = region(boundary.second);
    double strongest = 0;
    for (const auto& other : (first.volume < second.volume ? first : second).contacts) {
      strongest = std::max(strongest, other.second.strength);
    }
    return contact(boundary).strength / strongest;
  }

  /// Its `valley_evidence`.
  double evidence(Boundary boundary) {
    std::optional<double>& known = contact(boundary).evidence;
    if (!known) {
      known = valley_evidence(bank(boundary.first, boundary.second),
                              bank(boundary.second, boundary.first), terrain_.observations);
    }
    return *known;
  }

  /// The union has the first label.
  void merge(Boundary boundary) {
    const auto [kept, gone] = boundary;
    for (const int label : {kept, gone}) {
      for (const auto& other : region(label).contacts) {
        const Boundary stale = std::minmax(label, other.first);
        order_.erase({contact(stale).looseness, stale});
      }
    }
    Region& whole = region(kept);
    const Region part = std::exchange(region(gone), {});
    for (const int i : part.members) labels_[i] = kept;
    whole.members.insert(whole.members.end(), part.members.begin(), part.members.end());
    whole.mass += part.mass;
    whole.volume += part.volume;
    for (const auto& [other, links] : part.contacts) {
      region(other).contacts.erase(gone);
      if (other == kept) continue;
      whole.contacts[other].add(links);
      region(other).contacts[kept].add(links);
    }
    for (const auto& other : whole.contacts) enlist(std::minmax(kept, other.first));
    --count_;
  }

 private:
  /// The links over a boundary. The last two fields are kept on the side of the lower label.
  struct Contact {
    double strength = 0;
    double pass = std::numeric_limits<double>::max();  ///< The spacing at the densest of them.
    std::optional<double> evidence;                    ///< Once it was needed.
    double looseness = 0;

    void add(const Contact& other) {
      strength += other.strength;
      pass = std::min(pass, other.pass);
    }
  };

  struct Region {
    std::vector<int> members;
    double mass = 0;
    double volume = 0;  ///< The strength of all its links.
    std::map<int, Contact> contacts;
  };

  Region& region(int label) { return regions_[static_cast<std::size_t>(label)]; }
  Contact& contact(Boundary boundary) { return region(boundary.first).contacts[boundary.second]; }

  /// The looseness is low for small regions, with many of their links over the boundary, and those
  /// in a dense place. So a cluster is whole before its boundary with the next is judged. The
  /// density counts for less in many dimensions, where it falls towards every cluster's rim.
  void enlist(Boundary boundary) {
    const Region& a = region(boundary.first);
    const Region& b = region(boundary.second);
    Contact& links = contact(boundary);
    const double pass = std::max(links.pass, std::numeric_limits<double>::min());
    links.evidence.reset();
    links.looseness = tuned::pass_power / terrain_.dimension * std::log(pass) -
                      2 * std::log(1 / a.mass + 1 / b.mass) -
                      std::log(links.strength / a.volume + links.strength / b.volume);
    order_.emplace(links.looseness, boundary);
  }

  Bank bank(int own, int other) {
    return bank_of(terrain_, labels_, region(own).members, other, paths_);
  }

  const Terrain& terrain_;
  Eigen::VectorXi labels_;
  Index count_;
  std::vector<Region> regions_;
  std::set<std::pair<double, Boundary>> order_;
  Vector<double> paths_;  // Scratch space.
};

}  // namespace llec::detail
