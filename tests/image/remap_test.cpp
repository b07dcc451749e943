#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <vector>

#include <llec/image/remap.hpp>
#include <support/catch.hpp>
#include <support/images.hpp>
#include <support/instruction_sets.hpp>

namespace detail = llec::detail;
using images::color;
using images::Size;
using llec::ColorSpace;
using llec::Index;

namespace {

llec::ImageOptions dithered() {
  llec::ImageOptions options;
  options.dither = 1;
  return options;
}

llec::Palette greys(Size count) {
  return images::paint(count, 1,
                       [&](Size x, Size) {
                         const Size level = x * 255 / (count - 1);
                         return color(level, level, level);
                       })
      .pixels;
}

}  // namespace

TEST_CASE("the working space is Oklab with flare, and in part its tangent at mid-grey") {
  const llec::Palette colors{color(255, 0, 0), color(0, 255, 0), color(0, 0, 255), color(0, 0, 0),
                             color(255, 255, 255)};
  const auto points =
      detail::WorkingSpace(ColorSpace::oklab, 256).coordinates(detail::pack_palette(colors), 3);
  // Oklab's other published route, through CIE XYZ.
  Eigen::Matrix3d to_xyz;
  Eigen::Matrix3d to_cones;
  to_xyz << 0.41239, 0.35758, 0.18048, 0.21264, 0.71517, 0.07219, 0.01933, 0.11919, 0.95053;
  to_cones << 0.81893, 0.36187, -0.12886, 0.03298, 0.92931, 0.03615, 0.04820, 0.26437, 0.63385;
  const auto opponents = [&](const Eigen::Array3d& stored) {
    const Eigen::Array3d light = (stored > 0).select(((stored + 0.055) / 1.055).pow(2.4), 0);
    const Eigen::Vector3d roots =
        (to_cones * to_xyz * (light + detail::tuned::flare).matrix()).array().pow(1.0 / 3);
    return Eigen::Vector2d(roots.dot(Eigen::Vector3d(1.97800, -2.42859, 0.45059)),
                           roots.dot(Eigen::Vector3d(0.02590, 0.78277, -0.80868)));
  };
  for (Index i = 0; i < 3; ++i) {
    const Eigen::Array3d primary = Eigen::Vector3d::Unit(i);
    const Eigen::Vector2d tangent =
        (opponents(0.5 + 0.01 * primary) - opponents(0.5 - 0.01 * primary)) / 0.02;
    const double share = detail::tuned::stored_share;
    const Eigen::Vector2d mixed = (1 - share) * opponents(primary) + share * tangent;
    CHECK(std::atan2(points(2, i), points(1, i)) ==
          Approx(std::atan2(mixed[1], mixed[0])).margin(0.003));
  }
  CHECK(points.col(3).isApprox(Eigen::Vector3f(-0.8660254F, 0, 0), 1e-4F));
  CHECK(points.col(4).isApprox(Eigen::Vector3f(0.8660254F, 0, 0), 1e-4F));
}

TEST_CASE("every conversion kernel equals the scalar one, stays in the gamut and can be undone") {
  const ColorSpace kind = GENERATE(ColorSpace::oklab, ColorSpace::rgb);
  const Size palette_size = GENERATE(2, 256);
  detail::Buffer<detail::Pixel> pixels;
  for (Size i = 0; i < 4096; ++i) {
    pixels.push_back(detail::pack_pixel(color(i % 16 * 17, i / 16 % 16 * 17, i / 256 * 17)));
  }
  for (const llec::Rgba pixel : images::noise(501, 1, true, 3).pixels) {
    if (pixel.a > 0) pixels.push_back(detail::pack_pixel(pixel));
  }
  const auto scalar = detail::WorkingSpace(kind, palette_size, 0, detail::InstructionSet::scalar)
                          .coordinates(pixels, 4);
  for (const auto set : instruction_sets()) {
    const detail::WorkingSpace space(kind, palette_size, 0, set);
    const auto points = space.coordinates(pixels, 4);
    CHECK((points - scalar).cwiseAbs().maxCoeff() < 1e-5F);
    const auto back = space.nearest_pixels(points.cast<double>());
    CHECK(std::equal(back.begin(), back.end(), pixels.begin()));
    Index axis = 0;
    for (const detail::GridAxis& bounds :
         detail::index_palette(detail::pack_palette(greys(2)), space, 1).grid.layout) {
      CHECK(points.row(axis).minCoeff() >= bounds.domain.low);
      CHECK(points.row(axis++).maxCoeff() <= bounds.domain.high);
    }
  }
}

TEST_CASE("every remap kernel finds the nearest allowed entry") {
  const ColorSpace kind = GENERATE(ColorSpace::oklab, ColorSpace::rgb);
  const bool with_alpha = GENERATE(false, true);
  const Size size = GENERATE(1, 7, 256);
  llec::Palette palette = images::noise(size, 1, with_alpha, 4).pixels;
  for (llec::Rgba& entry : palette) entry.g /= 2;  // Leaves pixels outside the grid.
  const auto entries = detail::pack_palette(palette);
  const auto pixels = detail::pack_palette(images::noise(1003, 1, with_alpha, 5).pixels);
  const bool has_opaque = *std::max_element(entries.begin(), entries.end()) >= detail::opaque_bits;
  for (const auto set : instruction_sets()) {
    const detail::WorkingSpace space(kind, size, 0, set);
    const auto points = space.coordinates(pixels, 4);
    const auto centers = space.coordinates(entries, 4);
    const auto index = detail::index_palette(entries, space, 400000);
    detail::Buffer<std::uint8_t> found(pixels.size());
    detail::dispatch(set, [&](auto target) {
      map_pixels(target, index, pixels.data(), pixels.size(), found.data());
    });
    int wrong = 0;
    for (Index i = 0; i < pixels.size(); ++i) {
      const llec::Rgba c = detail::unpack_pixel(pixels[i]);
      const bool is_grey =
          std::max({c.r, c.g, c.b}) - std::min({c.r, c.g, c.b}) <= detail::tuned::grey_spread;
      if (is_grey && pixels[i] >= detail::opaque_bits && kind == ColorSpace::oklab)
        continue;  // These have a rule of their own.
      Eigen::ArrayXf distances = (centers.colwise() - points.col(i)).colwise().squaredNorm();
      for (Index j = 0; j < size && has_opaque && pixels[i] >= detail::opaque_bits; ++j) {
        if (entries[j] < detail::opaque_bits) distances[j] = std::numeric_limits<float>::infinity();
      }
      wrong += distances[found[i]] > distances.minCoeff() * 1.0001F ? 1 : 0;
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("remembered searches equal fresh ones") {
  const auto pool = detail::pack_palette(images::noise(3000, 1, true, 8).pixels);
  const auto index =
      detail::index_palette(detail::pack_palette(images::noise(200, 1, true, 9).pixels),
                            detail::WorkingSpace(ColorSpace::oklab, 200), 1);
  detail::Random random(1);
  detail::Buffer<detail::Pixel> pixels(10001);
  for (detail::Pixel& pixel : pixels) pixel = pool[random.below(pool.size())];
  std::vector<std::uint8_t> fresh(10001);
  std::vector<std::uint8_t> remembered(10001);
  map_pixels(detail::scalar::Target{}, index, pixels.data(), pixels.size(), fresh.data());
  detail::MappingCache(GENERATE(1, 1000000))
      .map(index, pixels.data(), pixels.size(), remembered.data());
  CHECK(remembered == fresh);
}

TEST_CASE("dithering removes the bands of a sky and leaves no seam between its rows") {
  const images::Image sky = images::paint(
      256, 192, [](Size x, Size) { return color(60 + x / 2, 60 + x / 2, 60 + x / 2); });
  const auto drift = [&](const llec::ImageOptions& options) {
    images::Image out = images::shown(llec::remap(sky.view(), greys(9), options));
    Eigen::ArrayXXd errors(256, 192);
    for (Size i = 0; i < errors.size(); ++i) {
      const auto at = static_cast<std::size_t>(i);
      errors(i) = out.pixels[at].g - sky.pixels[at].g;
    }
    double worst = 0;
    for (Size x = 0; x < 256; x += 8) {
      for (Size y = 8; y < 184; y += 4)
        worst = std::max(worst, std::abs(errors.block(x, y, 8, 8).mean()));
    }
    return worst;
  };
  CHECK(drift({}) > 12);
  CHECK(drift(dithered()) < 3);
}

TEST_CASE("a flat shape and the flat bands of a slow gradient both keep their tone") {
  images::Image image = images::paint(
      128, 240, [](Size, Size y) { return color(72 + y / 20, 72 + y / 20, 72 + y / 20); });
  image.fill(80, 30, 40, color(135, 135, 135));  // Halfway between two of 17 entries.
  for (const Size entries : {9, 17}) {
    const images::Image out = images::shown(llec::remap(image.view(), greys(entries), dithered()));
    int in_shape = 0;
    for (Size i = 0; i < 1600; ++i) in_shape += out.at(80 + i % 40, 30 + i / 40).g;
    CHECK(in_shape / 1600.0 == Approx(135).margin(2));
    int sum = 0;
    for (Size i = 0; i < 640; ++i) sum += out.at(i % 64, 25 + i / 64).g;
    CHECK(sum / 640.0 == Approx(73).margin(1.5));
  }
}

TEST_CASE("every lossy kernel makes as few stretches, at the same error") {
  llec::Random random(1);
  const images::Image image = images::paint(550, 20, [&](Size x, Size) {
    const Size level = 60 + x / 5 + random.below(9);
    return color(level, level, level);
  });
  llec::ImageOptions options;
  const auto changes = [](const std::vector<std::uint8_t>& indices) {
    return std::inner_product(indices.begin() + 1, indices.end(), indices.begin(), 0, std::plus<>(),
                              std::not_equal_to<>());
  };
  const llec::MappedImage faithful = llec::remap(image.view(), greys(86), options);
  options.lossy = 100;
  const llec::MappedImage scalar =
      detail::map_image(image.view(), greys(86), options, {}, detail::InstructionSet::scalar);
  CHECK(changes(scalar.indices) < changes(faithful.indices) / 3);
  for (const auto set : instruction_sets()) {
    // Rounding tips the ties, so the stretches are not the same ones.
    const llec::MappedImage out = detail::map_image(image.view(), greys(86), options, {}, set);
    CHECK(changes(out.indices) == Approx(changes(scalar.indices)).epsilon(0.05));
    CHECK(out.distortion == Approx(scalar.distortion).epsilon(0.03));
  }
}

TEST_CASE("a pixel that equals an entry keeps it under dithering") {
  images::Image image = images::gradient(64);
  const llec::Palette palette{color(252, 252, 252), color(255, 255, 255), color(0, 0, 0),
                              color(250, 252, 252)};
  image.fill(20, 20, 9, palette[0]);
  images::Image out = images::shown(llec::remap(image.view(), palette, dithered()));
  for (Size i = 0; i < 81; ++i) CHECK(out.at(20 + i % 9, 20 + i / 9) == palette[0]);
}

TEST_CASE("remap counts and measures what it wrote, on any number of threads") {
  const images::Image image = images::noise(530, 150, GENERATE(false, true), 6);
  const llec::Palette palette = images::noise(40, 1, true, 7).pixels;
  const llec::ImageOptions options = GENERATE(llec::ImageOptions{}, dithered());
  const llec::MappedImage out = llec::remap(image.view(), palette, options, {1});
  CHECK(out.distortion == Approx(images::mean_squared_error(image, images::shown(out))));
  CHECK(out.counts[3] ==
        static_cast<std::uint64_t>(std::count(out.indices.begin(), out.indices.end(), 3)));
  CHECK(out.indices == llec::remap(image.view(), palette, options, {3}).indices);
  CHECK_THROWS_WITH(llec::remap(image.view(), {}), mentions("palette.size() is 0"));
}

TEST_CASE("an entry that dithering passes by takes back a pixel that is nearest to it") {
  // Errors owed by the surrounding grey push the one lighter pixel past its own entry.
  llec::ImageOptions options;
  options.space = ColorSpace::rgb;
  options.dither = 1;
  const llec::Palette palette{color(0, 0, 0),       color(100, 100, 100), color(120, 120, 120),
                              color(122, 122, 122), color(124, 124, 124), color(255, 255, 255)};
  for (Size x = 0; x < 16; ++x) {
    images::Image image = images::paint(16, 8, [](Size, Size) { return color(107, 107, 107); });
    image.at(x, 4) = color(122, 122, 121);
    const llec::MappedImage out = llec::remap(image.view(), palette, options);
    CHECK(out.counts[3] >= 1);
    CHECK(out.counts[0] + out.counts[5] == 0);
    CHECK(out.distortion == Approx(images::mean_squared_error(image, images::shown(out))));
  }
}
