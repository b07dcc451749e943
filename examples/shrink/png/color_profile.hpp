#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include <shrink/png/image.hpp>

// What ICC profiles and PNG's colour chunks say, as far as dropping them depends on it.
namespace llec::io::detail {

/// Whether a chunk of this type says what colours the samples stand for.
bool describes_color(const std::string& type);

/// Whether the samples look about the same without the colour chunks among `metadata`.
bool is_like_srgb(const Metadata& metadata);

/// The profile in the data of an iCCP chunk; empty if that is damaged or absurdly large.
std::string unpack_profile(ByteView data);

/// For each stored grey, the sRGB grey that looks like it.
using Tones = std::array<std::uint8_t, 256>;

/// Nothing unless the profile is a grey one with a curve.
std::optional<Tones> tones_of(ByteView profile);

/// For a profile that an indexed PNG cannot hold. The tones of a grey image are converted to sRGB;
/// any other gets a warning.
void do_without_profile(ByteView profile, const ReadOptions& options, Image& image);

/// Drops what `options` say of the image's metadata, with a warning if that changes the colours.
void strip_metadata(const ReadOptions& options, Image& image);

/// Whether the profile is whole. If not, adds the warning that it is dropped.
bool check_profile(ByteView profile, std::vector<std::string>& warnings);

/// Whether it describes RGB, the only kind that an indexed PNG can hold.
bool is_rgb_profile(ByteView profile);

}  // namespace llec::io::detail
