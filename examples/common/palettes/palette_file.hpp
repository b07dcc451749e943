#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <common/images/read.hpp>
#include <shrink/color_text.hpp>

namespace llec::io {

enum class PaletteFormat { gpl, json, png, hex, jasc, paint_net, act };

/// By the extension, in either case.
std::optional<PaletteFormat> palette_format(const std::string& path);

/// The extensions that `palette_format` knows, for a message.
std::string palette_extensions();

/// `counts` has the pixels per entry, from which JSON gets each colour's share. Throws
/// std::invalid_argument if the format cannot hold a colour's alpha.
std::string encode_palette(const Palette& palette, const std::vector<std::uint64_t>& counts,
                           PaletteFormat format);

/// A palette file or the colours of an image, told apart by content. `named`, the format that the
/// file's name claims, settles only what the content leaves open. Throws DecodeError.
Palette decode_palette(Buffer file, const ReadOptions& options = {},
                       std::optional<PaletteFormat> named = std::nullopt);
Palette read_palette(const std::string& path, const ReadOptions& options = {});

}  // namespace llec::io
