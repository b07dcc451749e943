#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

// Matches in graphics, found run by run. Most bytes of a chart or a screenshot lie in long runs,
// which fill a table of places with equal keys. Here only the end of each run is a place, so the
// work follows the detail of a picture and not its size.
namespace llec::io::detail {

/// Bytes around the end of a run that repeat those `distance` before them.
struct RunMatch {
  std::uint16_t before;  ///< So many of the run's last bytes; at least 1.
  std::uint16_t after;   ///< So many bytes after the run.
  std::uint16_t distance;
};

class RunMatches {
 public:
  struct List {
    const RunMatch* first;
    const RunMatch* last;
    [[nodiscard]] const RunMatch* begin() const { return first; }
    [[nodiscard]] const RunMatch* end() const { return last; }
  };

  /// \param stride The distance to the row above, which is always tried.
  /// \param depth  How many earlier places with the same long key are tried; half as many with the
  ///               same short key.
  RunMatches(const std::uint8_t* data, std::uint32_t size, std::size_t stride, int depth);

  /// Where each run starts, and last the size.
  [[nodiscard]] const std::vector<std::uint32_t>& starts() const { return starts_; }

  /// The matches of a run that no nearer one covers, about nearest first. They are searched for
  /// once, and hold until the next call.
  List of_run(std::uint32_t run) {
    if (lists_[run].first == unsearched) search(run);
    return {found_.data() + lists_[run].first, found_.data() + lists_[run].last};
  }

 private:
  static constexpr std::uint32_t unsearched = UINT32_MAX;

  /// For the start of a run: the last run before which the same bytes meet, or 0.
  struct Links {
    std::uint32_t by_short_key = 0;
    std::uint32_t by_long_key = 0;
  };
  struct Range {
    std::uint32_t first = unsearched;
    std::uint32_t last = 0;
  };

  void find_runs();
  void link_runs();
  void search(std::uint32_t run);

  const std::uint8_t* data_;
  std::uint32_t size_;
  std::size_t stride_;
  int depth_;
  std::vector<std::uint32_t> starts_;
  std::vector<Links> links_;
  std::vector<Range> lists_;  // Into `found_`.
  std::vector<RunMatch> found_;
};

}  // namespace llec::io::detail
