#pragma once

#include <optional>
#include <string>

#include <common/images/image.hpp>
#include <tools/quantize/flags/settings.hpp>
#include <tools/quantize/reduce.hpp>

namespace llec::tool {

struct Encoded {
  Reduced reduced;  ///< Without its indices.
  std::string png;
  double lossy = 0;  ///< The loss that its pixels were chosen with.
};

/// What stays the same in all attempts on one image.
struct Source {
  io::Image image;
  const Settings& settings;
  std::optional<FittedPalette> palette;       ///< One that is given, or shared.
  std::optional<ColorHistogram> histogram{};  ///< While a later recipe is likely to need it.
  double encode_seconds = 0;                  ///< Summed over the attempts.
};

enum class Attempt { only, one_of_many };

/// The PNG that `options` give, or that of their plainer form if that is no larger: `--quality` and
/// `--lossy` are there to save bytes, and on a smooth picture can cost them.
///
/// The only attempt frees the pixels as soon as it can, and encodes no result of too low a quality.
Encoded smallest_file(Source& source, const Options& options, Attempt attempt);

}  // namespace llec::tool
