#include <shrink/png/color_profile.hpp>

#include <algorithm>
#include <cmath>
#include <initializer_list>

#include <common/files/text.hpp>
#include <llec/image/color/srgb.hpp>
#include <shrink/deflate/deflate.hpp>

namespace llec::io::detail {
namespace {

constexpr std::size_t header_size = 128;
/// Of sRGB's primaries in any of its profiles, which differ by their rounding and adaptation.
constexpr double primary_tolerance = 0.01;

std::uint64_t number_at(ByteView bytes, std::uint64_t at, std::uint64_t size = 4) {
  return load_integer(bytes_at(bytes, at, size), Endian::big);
}

/// ICC's signed number with 16 bits of fraction.
double fixed_at(ByteView bytes, std::uint64_t at) {
  return static_cast<std::int32_t>(number_at(bytes, at)) / 65536.0;
}

ByteView space_of(ByteView profile) {
  return bytes_at(profile, 16, 4);
}

/// Empty if there is none.
ByteView find_tag(ByteView profile, ByteView name) {
  constexpr std::uint64_t entry_size = 12;
  const ByteView table =
      bytes_at(profile, header_size + 4, entry_size * number_at(profile, header_size));
  for (std::size_t at = 0; at + entry_size <= table.size(); at += entry_size) {
    if (table.substr(at, 4) == name)
      return bytes_at(profile, number_at(table, at + 4), number_at(table, at + 8));
  }
  return {};
}

/// A curveType at `x`, from 0 to 1: the identity, a power, or evenly spaced samples.
std::optional<double> sampled_curve(ByteView tag, double x) {
  const std::uint64_t count = number_at(tag, 8);
  if (tag.size() < 12 + 2 * count) return std::nullopt;
  const auto sample = [&](std::uint64_t i) {
    return static_cast<double>(number_at(tag, 12 + 2 * i, 2));
  };
  if (count < 2) return count == 0 ? x : std::pow(x, sample(0) / 256);
  const double place = x * static_cast<double>(count - 1);
  const std::uint64_t left = std::min(static_cast<std::uint64_t>(place), count - 2);
  const double share = place - static_cast<double>(left);
  return ((1 - share) * sample(left) + share * sample(left + 1)) / 65535;
}

/// A parametricCurveType at `x`. All five kinds are a power of a x + b, with some other part below.
std::optional<double> parametric_curve(ByteView tag, double x) {
  constexpr std::array<std::size_t, 5> counts{1, 3, 4, 5, 7};
  const auto kind = static_cast<std::size_t>(number_at(tag, 8, 2));
  if (kind >= counts.size() || tag.size() < 12 + 4 * counts[kind]) return std::nullopt;
  std::array<double, 7> given{1, 1};
  for (std::size_t i = 0; i < counts[kind]; ++i) given[i] = fixed_at(tag, 12 + 4 * i);
  const auto [gamma, a, b, c, d, e, f] = given;
  const double power = std::pow(std::max(a * x + b, 0.0), gamma);
  if (kind <= 2) return power + c;
  return x >= d ? power + e : c * x + f;
}

/// CIELAB's lightness, on 0 to 1, as light.
double light_of_lightness(double lightness) {
  return lightness > 0.08 ? std::pow((lightness + 0.16) / 1.16, 3) : lightness / 9.033;
}

std::uint8_t srgb_level(double light) {
  const double share = light > 0 ? llec::detail::encoded(std::min(light, 1.0)) : 0;
  return static_cast<std::uint8_t>(std::lround(255 * share));
}

std::optional<Tones> tones_of_curve(ByteView tag, bool gives_lightness = false) {
  const bool is_sampled = starts_with(tag, "curv");
  if (!is_sampled && !starts_with(tag, "para")) return std::nullopt;
  Tones tones{};
  for (std::size_t level = 0; level < tones.size(); ++level) {
    const double x = static_cast<double>(level) / 255;
    const std::optional<double> y = is_sampled ? sampled_curve(tag, x) : parametric_curve(tag, x);
    if (!y) return std::nullopt;
    tones[level] = srgb_level(gives_lightness ? light_of_lightness(*y) : *y);
  }
  return tones;
}

/// A power of 2.2 passes, though it differs from sRGB in the deepest shadows.
template <class Tone>
bool has_srgb_tones(const Tone& tone) {
  constexpr int unnoticed = 3;
  constexpr std::array levels{64, 96, 128, 160, 192, 224, 255};
  return std::all_of(levels.begin(), levels.end(),
                     [&](int level) { return std::abs(tone(level) - level) <= unnoticed; });
}

bool is_srgb_curve(const std::optional<Tones>& tones) {
  return tones && has_srgb_tones([&](int level) { return tones->data()[level]; });
}

template <class ValueAt>
bool are_close(std::initializer_list<double> usual, const ValueAt& value_at) {
  std::uint64_t i = 0;
  return std::all_of(usual.begin(), usual.end(), [&](double value) {
    return std::abs(value_at(i++) - value) <= primary_tolerance;
  });
}

bool is_srgb_profile(ByteView profile) {
  const auto has = [&](const std::string& channel, std::initializer_list<double> xyz) {
    const ByteView primary = find_tag(profile, channel + "XYZ");
    return are_close(xyz, [&](std::uint64_t i) { return fixed_at(primary, 8 + 4 * i); }) &&
           is_srgb_curve(tones_of_curve(find_tag(profile, channel + "TRC")));
  };
  return has("r", {0.436, 0.222, 0.014}) && has("g", {0.385, 0.717, 0.097}) &&
         has("b", {0.143, 0.061, 0.714});
}

template <class IsDropped>
void drop_chunks(Metadata& metadata, const IsDropped& is_dropped) {
  metadata.erase(std::remove_if(metadata.begin(), metadata.end(),
                                [&](const Chunk& chunk) { return is_dropped(chunk.type); }),
                 metadata.end());
}

constexpr const char* stripped_profile =
    "stripping drops a colour profile or gamma that is not sRGB's, so the colours will change; "
    "--keep-profile keeps it";

}  // namespace

bool describes_color(const std::string& type) {
  return type == "iCCP" || type == "gAMA" || type == "cHRM" || type == "sRGB" || type == "cICP" ||
         type == "mDCV" || type == "cLLI";
}

bool is_like_srgb(const Metadata& metadata) {
  // A viewer goes by the first of these that is there.
  if (const std::string* codes = find_chunk(metadata, "cICP"))
    return starts_with(*codes, "\x01\x0D");
  if (const std::string* profile = find_chunk(metadata, "iCCP"))
    return is_srgb_profile(unpack_profile(*profile));
  if (find_chunk(metadata, "sRGB") != nullptr) return true;
  const auto value_at = [](ByteView data, std::uint64_t i) {
    return static_cast<double>(number_at(data, 4 * i)) / 100'000;
  };
  const std::string* points = find_chunk(metadata, "cHRM");
  if (points != nullptr && !are_close({0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06},
                                      [&](std::uint64_t i) { return value_at(*points, i); })) {
    return false;
  }
  const std::string* gamma = find_chunk(metadata, "gAMA");
  return gamma == nullptr || value_at(*gamma, 0) == 0 || has_srgb_tones([&](int level) {
           return srgb_level(std::pow(level / 255.0, 1 / value_at(*gamma, 0)));
         });
}

std::string unpack_profile(ByteView data) {
  constexpr std::uint64_t largest = 64 << 20;  // A printer's profile has a few megabytes.
  // It follows a name, a zero and a compression method.
  const ByteView stream = bytes_at(data, std::min(data.find('\0'), data.size()) + 2, data.size());
  const std::uint64_t size = inflated_size(stream);
  if (size == 0 || size > largest) return {};
  Buffer profile(static_cast<std::size_t>(size));
  return std::string(
      profile.view().substr(0, inflate_start(stream, profile.data(), profile.size())));
}

bool check_profile(ByteView profile, std::vector<std::string>& warnings) {
  const std::uint64_t stated_size = number_at(profile, 0);
  if (stated_size >= header_size && stated_size <= profile.size()) return true;
  warnings.emplace_back("dropped the colour profile, which is cut off or damaged");
  return false;
}

bool is_rgb_profile(ByteView profile) {
  return space_of(profile) == "RGB ";
}

std::optional<Tones> tones_of(ByteView profile) {
  if (space_of(profile) != "GRAY") return std::nullopt;
  return tones_of_curve(find_tag(profile, "kTRC"), bytes_at(profile, 20, 4) == "Lab ");
}

void do_without_profile(ByteView profile, const ReadOptions& options, Image& image) {
  const std::optional<Tones> tones = image.channels < 3 ? tones_of(profile) : std::nullopt;
  if (!tones) {
    image.warnings.push_back(
        "dropped the " + printable(trimmed(space_of(profile))) +
        " colour profile, which an indexed PNG cannot hold; colours may shift");
    return;
  }
  drop_chunks(image.metadata, describes_color);  // They stood in for the profile.
  if (options.keeps_samples) {
    if (options.strip && !is_srgb_curve(tones)) image.warnings.emplace_back(stripped_profile);
    return;
  }
  for (std::size_t y = 0; y < image.height; ++y) {
    std::uint8_t* grey = image.row(y);
    for (std::size_t x = 0; x < image.width; ++x, grey += image.channels) *grey = (*tones)[*grey];
  }
}

void strip_metadata(const ReadOptions& options, Image& image) {
  if (!options.strip) return;
  if (!options.keep_profile && !is_like_srgb(image.metadata))
    image.warnings.emplace_back(stripped_profile);
  drop_chunks(image.metadata, [&](const std::string& type) {
    return describes_color(type) ? !options.keep_profile : !is_nine_patch_chunk(type);
  });
}

}  // namespace llec::io::detail
