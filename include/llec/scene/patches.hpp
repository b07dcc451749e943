#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include <llec/core/dense.hpp>
#include <llec/manifold/tree/parts.hpp>
#include <llec/scene/pixels/plane.hpp>
#include <llec/scene/scene_model.hpp>

// The connected patches of a map of labels. Pixels that touch at a corner are connected.
namespace llec::detail {

/// The map as runs of equal labels within a row. A patch is named by its first run.
LLEC_DETAIL_LAZY class Patches {
 public:
  Patches(const std::uint8_t* labels, Grid grid) : labels_(labels), width_(grid.width) {
    for (Index row = 0; row < grid.size(); row += width_) {
      starts_.push_back(static_cast<int>(row));
      for (Index at = row + 1; at < row + width_; ++at) {
        if (labels[at] != labels[at - 1]) starts_.push_back(static_cast<int>(at));
      }
    }
    patches_.resize(static_cast<Index>(starts_.size()));
    starts_.push_back(static_cast<int>(grid.size()));
    DisjointSets sets(runs());
    for_each_contact([&](int a, int b) {
      if (label(a) == label(b)) sets.join(a, b);
    });
    areas_ = filled<int>(runs(), 0);
    for (int run = 0; run < runs(); ++run) {
      patches_[run] = sets.first_of(run);
      areas_[patches_[run]] += end(run) - begin(run);
    }
  }

  [[nodiscard]] int runs() const { return static_cast<int>(patches_.size()); }
  /// A run's pixels, by their places in reading order.
  [[nodiscard]] int begin(int run) const { return starts_[static_cast<std::size_t>(run)]; }
  [[nodiscard]] int end(int run) const { return begin(run + 1); }
  [[nodiscard]] std::uint8_t label(int run) const { return labels_[begin(run)]; }
  [[nodiscard]] int patch(int run) const { return patches_[run]; }
  [[nodiscard]] int area(int patch) const { return areas_[patch]; }

  /// Calls `take(a, b)` for each two runs that touch.
  template <class Take>
  void for_each_contact(const Take& take) const {
    int above = 0;
    Index row = 0;
    for (int run = 0; run < runs(); ++run) {
      if (begin(run) == row + width_) row += width_;
      if (begin(run) > row) take(run - 1, run);
      if (row == 0) continue;
      while (end(above) <= std::max<Index>(begin(run) - 1, row) - width_) ++above;
      const Index limit = std::min<Index>(end(run) + Index{1} - width_, row);
      for (int other = above; begin(other) < limit; ++other) take(other, run);
    }
  }

 private:
  const std::uint8_t* labels_;
  Index width_;
  std::vector<int> starts_;
  Eigen::VectorXi patches_;
  Eigen::VectorXi areas_;
};

/// Gives each patch of fewer than `least` pixels the label of its largest neighbour, if that is
/// larger than itself. Returns whether any changed, which outdates `patches`.
LLEC_DETAIL_LAZY bool dissolve_small(const Patches<>& patches, Index least, std::uint8_t* labels) {
  Eigen::VectorXi hosts(patches.runs());
  std::iota(hosts.data(), hosts.data() + hosts.size(), 0);
  const auto offer = [&](int guest, int host) {
    if (patches.area(guest) >= least) return;
    const int lead = patches.area(host) - patches.area(hosts[guest]);
    if (lead > 0 || (lead == 0 && host < hosts[guest])) hosts[guest] = host;
  };
  patches.for_each_contact([&](int a, int b) {
    if (patches.label(a) == no_class || patches.label(b) == no_class) return;
    offer(patches.patch(a), patches.patch(b));
    offer(patches.patch(b), patches.patch(a));
  });
  bool has_changed = false;
  for (int run = 0; run < patches.runs(); ++run) {
    int host = patches.patch(run);
    while (hosts[host] != host) host = hosts[host] = hosts[hosts[host]];
    if (host == patches.patch(run)) continue;
    std::fill(labels + patches.begin(run), labels + patches.end(run), patches.label(host));
    has_changed = true;
  }
  return has_changed;
}

/// Dissolves the patches of fewer than `least` pixels, and counts the pixels and patches of each
/// class of `map`. A small patch stays only if nothing but clear pixels surround it.
LLEC_DETAIL_LAZY void tidy_and_count(ClassMap& map, Index least) {
  for (;;) {
    const Patches<> patches(map.labels.data(), {map.width, map.height});
    if (dissolve_small(patches, least, map.labels.data())) continue;
    for (int run = 0; run < patches.runs(); ++run) {
      if (patches.patch(run) != run || patches.label(run) == no_class) continue;
      ClassCover& cover = map.classes[patches.label(run)];
      cover.pixels += patches.area(run);
      ++cover.patches;
    }
    return;
  }
}

}  // namespace llec::detail
