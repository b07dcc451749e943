#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <llec/image/image_view.hpp>

// Colours as people write them, for every front end.
namespace llec::io {

/// #rgb, #rgba, #rrggbb or #rrggbbaa; the # may be left out of the last two.
std::optional<Rgba> parse_color(std::string_view text);

/// "white", "black", or an opaque colour that `parse_color` reads.
std::optional<Rgba> parse_background(std::string_view text);

/// #rrggbb, or #rrggbbaa unless opaque.
std::string format_color(Rgba color);

}  // namespace llec::io
