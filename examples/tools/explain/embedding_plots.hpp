#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <tools/explain/account.hpp>

namespace llec::explain {

/// Every point and every line, on axes.
plot::Panel all_lines_plot(const Account& account);

/// Made-up materials in less and less light, by their red and green.
plot::Panel shading_sketch();

/// SVG elements of the embedding, framed on the bulk of its points: LLE often puts a few so far out
/// that the rest would shrink to a blot.
class EmbeddingMap {
 public:
  /// `dots` must not be empty.
  explicit EmbeddingMap(const std::vector<plot::Dot>& dots);

  /// The points in their colours, without lines.
  [[nodiscard]] std::string overview() const;
  [[nodiscard]] std::size_t points_outside() const;

  /// The points in grey. It shows nothing, but a page needs it once for all its `highlighting`.
  [[nodiscard]] std::string backdrop() const;
  /// One subspace over the backdrop. The frame widens to hold all of it, or closes in on a tiny
  /// one.
  [[nodiscard]] std::string highlighting(const Peel& peel) const;

 private:
  [[nodiscard]] plot::Point placed(plot::Point point) const;
  [[nodiscard]] std::vector<plot::Dot> placed(std::vector<plot::Dot> dots) const;

  plot::Point center_;
  double scale_ = 1;
  std::vector<plot::Dot> dots_;  // Placed.
};

}  // namespace llec::explain
