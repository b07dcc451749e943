#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <llec/image/mapped_image.hpp>
#include <shrink/png/png_write.hpp>
#include <shrink/recipe.hpp>

namespace llec::shrinking {

/// Finds the smallest of several PNGs. Each is given up as soon as it passes the best so far.
class Contest {
 public:
  /// Makes a file, or nothing if that passes `PngOptions::most_bytes`.
  using Candidate = std::function<std::string(const io::PngOptions&)>;

  /// No file of over `most_bytes` wins.
  Contest(const Recipe& recipe, const io::Metadata& metadata, std::size_t most_bytes = SIZE_MAX);

  /// Whether `candidate` is the smallest so far.
  bool enter(const Candidate& candidate);

  /// Enters `image` in each layout that promises well. If one wins, the image's palette and counts
  /// are put in its order, and its indices no longer hold.
  bool enter(MappedImage& image);

  /// Empty while nothing has won.
  [[nodiscard]] std::string& winner() { return winner_; }
  /// What the next winner may take.
  [[nodiscard]] std::size_t most_bytes() const { return options_.most_bytes; }
  [[nodiscard]] double seconds() const { return seconds_; }

 private:
  struct Entrant {
    Candidate candidate;
    /// From this size on, its rows are a photograph's after a filter.
    std::size_t least_grain_bytes = SIZE_MAX;
  };

  /// The place of the one that is the smallest so far, if any is.
  std::optional<std::size_t> enter_all(const std::vector<Entrant>& entrants);
  [[nodiscard]] std::vector<std::uint8_t> entries_to_write(const MappedImage& image) const;

  const Recipe& recipe_;
  io::PngOptions options_;
  std::string winner_;
  double seconds_ = 0;
};

}  // namespace llec::shrinking
