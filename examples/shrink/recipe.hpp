#pragma once

#include <cstddef>
#include <optional>

#include <llec/options.hpp>
#include <llec/shrink.hpp>
#include <shrink/png/image.hpp>

// Every default of the compressor, and every rule by which one setting changes what another means.
// "How the flags combine", in docs/llec-quantize.md, is the same as a table.
namespace llec::shrinking {

/// What decides the number of colours.
enum class CountRule {
  exact,       ///< The user named it.
  at_most,     ///< 256, less the entries that nobody would miss.
  tolerances,  ///< As many as there are subspaces.
  map,         ///< The palette is given.
};

enum class PaletteSource { own, shared, given };

enum class PaletteOrder {
  smallest,    ///< Whichever makes the smallest file.
  fitted,      ///< As it was fitted or given.
  clear_last,  ///< Likewise, but for readers that look for the clear colour at the end.
};

/// What llec's own programs can ask for beyond `ShrinkOptions`.
struct Extras {
  /// All that `ShrinkOptions` has no field for. Unset: `Options::for_png`.
  std::optional<Options> method;
  bool has_tolerances = false;  ///< They were chosen, and so decide the count if nothing else does.
  PaletteSource palette = PaletteSource::own;
  PaletteOrder order = PaletteOrder::smallest;
};

/// What the compressor will do.
struct Recipe {
  Options options;
  io::ReadOptions reading;
  CountRule count_rule = CountRule::at_most;
  PaletteSource palette = PaletteSource::own;
  PaletteOrder order = PaletteOrder::smallest;
  int least_quality = 0;
  double lossy_for_quality = 0;  ///< What a quality below 100 added to the loss.

  std::size_t max_bytes = 0;     ///< 0: no limit.
  bool may_drop_dither = false;  ///< To meet that limit.

  bool optimize = false;
  bool lossless = false;
  bool compresses_harder = false;  ///< Than the speed alone would.
  int level = 0;                   ///< Of deflate.
  bool reports_quality = false;    ///< Measures it even if there is no least one.

  /// Whether `options.clusters` decides the number of colours, or bounds it.
  [[nodiscard]] bool has_count() const {
    return count_rule == CountRule::exact || count_rule == CountRule::at_most;
  }

  /// To meet `max_bytes`.
  [[nodiscard]] bool may_drop_colors() const {
    return count_rule == CountRule::at_most && palette == PaletteSource::own;
  }
};

/// Throws std::invalid_argument.
Recipe resolve(const ShrinkOptions& asked, const Extras& extras = {});

/// `recipe` with one pool of threads for all its steps. They take a millisecond to get going, and
/// can do so while the file is decoded.
Recipe with_running_threads(Recipe recipe);

}  // namespace llec::shrinking
