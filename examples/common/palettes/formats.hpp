#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <common/palettes/palette_file.hpp>

// The parts of `decode_palette` and `encode_palette`. Text has been through `decode_text`.
namespace llec::io::detail {

bool is_opaque(const Palette& palette);

Palette parse_gpl(std::string_view text);
std::string encode_gpl(const Palette& palette);

Palette parse_jasc(std::string_view text);
std::string encode_jasc(const Palette& palette);

/// A .hex file or a Paint.NET palette. They differ only in where alpha stands.
bool is_hex_list(std::string_view text);
Palette parse_hex_list(std::string_view text, std::optional<PaletteFormat> named);
std::string encode_hex_list(const Palette& palette);
std::string encode_paint_net(const Palette& palette);

Palette parse_json_palette(const std::string& text);
std::string encode_json_palette(const Palette& palette, const std::vector<std::uint64_t>& counts);

/// An Adobe colour table has no signature, only a size.
bool has_act_size(ByteView file);
Palette parse_act(ByteView file, std::optional<PaletteFormat> named);
std::string encode_act(const Palette& palette);

}  // namespace llec::io::detail
