// Colour profiles, and what happens to the colours when one is dropped.

#include <cmath>

#include <support/catch.hpp>

#include <llec/shrink.hpp>

#include "../common/drawings.hpp"
#include "../common/jpeg_samples.hpp"
#include "../common/png_samples.hpp"

namespace llec::test::profiles {
namespace {

std::string numbers(const std::vector<double>& values, double unit) {
  std::string bytes;
  for (const double value : values)
    bytes += big_endian(static_cast<std::uint64_t>(std::llround(value * unit)), 4);
  return bytes;
}

std::string power_curve(double gamma) {
  return "curv" + big_endian(1, 8) +
         big_endian(static_cast<std::uint64_t>(std::lround(gamma * 256)), 2);
}

std::string sampled_curve(double gamma) {
  std::string tag = "curv" + big_endian(101, 8);
  for (int i = 0; i <= 100; ++i)
    tag +=
        big_endian(static_cast<std::uint64_t>(std::lround(65535 * std::pow(i / 100.0, gamma))), 2);
  return tag;
}

std::string parametric_curve(std::uint64_t kind, const std::vector<double>& parameters) {
  return "para" + big_endian(kind << 16U, 8) + numbers(parameters, 65536);
}

std::string srgb_curve() {
  return parametric_curve(3, {2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045});
}

std::string profile_of(const std::string& space,
                       const std::vector<std::pair<std::string, std::string>>& tags) {
  std::string table = big_endian(tags.size(), 4);
  std::string data;
  for (const auto& [name, contents] : tags) {
    table +=
        name + big_endian(132 + 12 * tags.size() + data.size(), 4) + big_endian(contents.size(), 4);
    data += contents;
  }
  return big_endian(128 + table.size() + data.size(), 4) + std::string(12, '\0') + space + "XYZ " +
         std::string(104, '\0') + table + data;
}

std::string rgb_profile(const std::vector<double>& red, const std::string& curve) {
  const auto primary = [](const std::vector<double>& xyz) {
    return "XYZ " + big_endian(0, 4) + numbers(xyz, 65536);
  };
  return profile_of("RGB ", {{"rXYZ", primary(red)},
                             {"gXYZ", primary({0.3851, 0.7169, 0.0971})},
                             {"bXYZ", primary({0.1431, 0.0606, 0.7141})},
                             {"rTRC", curve},
                             {"gTRC", curve},
                             {"bTRC", curve}});
}

std::string chunk_of(const std::string& profile) {
  return chunk("iCCP", std::string("p\0\0", 3) + zlib_stream(profile));
}

/// Three greys, the last of them half transparent.
std::string grey_png(const std::string& extra) {
  return png_start(3, 1, {4, 8}) + extra + png_end(std::string("\0\0\xFF\x77\xFF\xC8\x80", 7));
}

std::string bytes_of(const Shrunk& result) {
  return {result.bytes.begin(), result.bytes.end()};
}

TEST_CASE("stripping warns if the colours change, and can spare what describes them") {
  const std::vector<double> srgb_red{0.4361, 0.2225, 0.0139};
  const std::string usual_gamma = chunk("gAMA", big_endian(45455, 4));
  const std::string linear = chunk("gAMA", big_endian(100'000, 4));
  const std::vector<std::pair<std::string, bool>> cases{
      {"", false},
      {chunk_of(rgb_profile(srgb_red, srgb_curve())), false},
      {chunk_of(rgb_profile(srgb_red, sampled_curve(2.2))) + linear, false},
      {chunk_of(rgb_profile({0.5151, 0.2412, -0.0011}, srgb_curve())), true},
      {chunk_of(rgb_profile(srgb_red, power_curve(1.8))), true},
      {usual_gamma + chunk("cHRM", numbers({0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06}, 1e5)),
       false},
      {usual_gamma +
           chunk("cHRM", numbers({0.3127, 0.329, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06}, 1e5)),
       true},
      {linear, true},
      {linear + chunk("sRGB", std::string(1, '\0')), false},
      {chunk("cICP", std::string("\x01\x0D\0\x01", 4)), false},
      {chunk("cICP", std::string("\x09\x10\0\x01", 4)), true}};
  const int mode = GENERATE(0, 1, 2);
  for (const auto& [chunks, changes] : cases) {
    CAPTURE(mode, chunks.substr(0, 8), chunks.size());
    const std::string file = png_of(gradient(20), chunks + chunk("tEXt", std::string("a\0b", 3)));
    ShrinkOptions options;
    options.strip = true;
    options.optimize = mode > 0;
    options.lossless = mode == 2;
    const Shrunk bare = shrink(file, options);
    CHECK(bare.warnings.size() == (changes ? 1 : 0));
    CHECK(decode(bytes_of(bare)).metadata.empty());

    options.keep_profile = true;
    const Shrunk kept = shrink(file, options);
    CHECK(kept.warnings.empty());
    CHECK(bytes_of(kept).find(chunks) != std::string::npos);
    CHECK(chunk_in(decode(bytes_of(kept)), "tEXt") == "none");
    if (options.optimize) CHECK((shrink(kept.bytes, options).bytes == kept.bytes));
  }
}

TEST_CASE("stripping spares the marks of a compiled nine-patch") {
  ShrinkOptions options;
  options.strip = true;
  options.optimize = options.lossless = GENERATE(false, true);
  const Shrunk result = shrink(png_of(gradient(20), chunk("npTc", "marks")), options);
  CHECK(chunk_in(decode(bytes_of(result)), "npTc") == "marks");
}

TEST_CASE("a grey profile becomes the sRGB greys that look the same") {
  const std::string profile = profile_of(
      "GRAY",
      {{"kTRC", GENERATE(power_curve(1.8), sampled_curve(1.8), parametric_curve(0, {1.8}))}});
  // (119 / 255)^1.8 is 25.4% of white, which sRGB stores as 138; and 200 gives 64.6%, or 210.
  const std::vector<Rgba> expected{rgba(0, 0, 0), rgba(138, 138, 138), rgba(210, 210, 210, 128)};
  const std::string file = grey_png(chunk_of(profile) + chunk("gAMA", big_endian(55556, 4)));
  ShrinkOptions options;
  options.optimize = false;
  options.strip = GENERATE(false, true);
  const Shrunk result = shrink(file, options);
  CHECK(picture_in(bytes_of(result)).pixels == expected);
  CHECK(decode(bytes_of(result)).metadata.empty());
  CHECK(result.warnings.empty());

  const Picture flat = paint(8, 8, [](int, int) { return rgba(119, 119, 119); });
  CHECK(picture_in(jpeg_of(flat, {JCS_GRAYSCALE, false, "", profile})).at(3, 3) == expected[1]);
}

TEST_CASE("optimizing keeps the samples of a grey profile, and the profile unless it is stripped") {
  const std::string profile = chunk_of(profile_of("GRAY", {{"kTRC", power_curve(1.8)}}));
  ShrinkOptions options;
  options.strip = GENERATE(false, true);
  options.keep_profile = GENERATE(false, true);
  const bool is_dropped = options.strip && !options.keep_profile;
  const Shrunk result = shrink(grey_png(profile), options);
  CHECK((bytes_of(result).find(profile) == std::string::npos) == is_dropped);
  CHECK(result.warnings.size() == (is_dropped ? 1 : 0));
  CHECK(picture_in(bytes_of(result)).at(1, 0).g == (is_dropped ? 119 : 138));
}

TEST_CASE("a background replaces even a file that cannot shrink, and only once") {
  const std::string file = bytes_of(shrink(grey_png("")));
  ShrinkOptions options;
  options.background = Rgba{255, 0, 0};
  const Shrunk once = shrink(file, options);
  CHECK(picture_in(bytes_of(once)).at(2, 0) == rgba(227, 100, 100));
  CHECK(shrink(once.bytes, options).action == ShrinkAction::unchanged);
  options.lossless = true;
  CHECK_THROWS_WITH(shrink(file, options), mentions("lossless excludes background"));
}

}  // namespace
}  // namespace llec::test::profiles
