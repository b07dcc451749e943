#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <io/image.hpp>

namespace llec::io {

enum class PaletteFormat { gpl, json, png };

/// By the extension, in either case.
std::optional<PaletteFormat> palette_format(const std::string& path);

/// `counts` has the pixels per entry, from which JSON gets each colour's share.
std::string encode_palette(const Palette& palette, const std::vector<std::uint64_t>& counts,
                           PaletteFormat format);

/// A GIMP palette, JSON, or the colours of an image, told apart by content. Throws DecodeError.
Palette decode_palette(Buffer file, const ReadOptions& options = {});
Palette read_palette(const std::string& path, const ReadOptions& options = {});

/// #rgb, #rgba, #rrggbb or #rrggbbaa; the # may be left out of the last two.
std::optional<Rgba> parse_color(std::string_view text);

/// #rrggbb, or #rrggbbaa unless opaque.
std::string format_color(Rgba color);

namespace detail {

Palette parse_json_palette(const std::string& text);

}  // namespace detail
}  // namespace llec::io
