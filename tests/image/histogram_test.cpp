#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

#include <llec/image/histogram.hpp>
#include <support/catch.hpp>
#include <support/images.hpp>
#include <support/instruction_sets.hpp>

namespace detail = llec::detail;
using images::Size;

namespace {

using Counts = std::map<std::uint32_t, std::uint64_t>;

Counts counts_of(const llec::ColorHistogram& histogram) {
  Counts counts;
  for (std::size_t i = 0; i < histogram.size(); ++i) {
    counts[detail::pack_pixel(histogram[i].color)] = histogram[i].pixels;
  }
  REQUIRE(counts.size() == histogram.size());
  return counts;
}

void count_directly(const llec::ImageView& view, Counts& counts) {
  for (Size i = 0; i < view.width * view.height; ++i) {
    ++counts[detail::pack_pixel(view.pixel(i % view.width, i / view.width))];
  }
}

}  // namespace

TEST_CASE("a Morton key interleaves the channels' bits") {
  for (unsigned bit = 0; bit < 32; ++bit) {
    const std::uint32_t key = 1U << (4 * (bit % 8) + bit / 8);
    CHECK(detail::morton_key(1U << bit) == key);
    CHECK(detail::pixel_of_key(key) == 1U << bit);
  }
}

TEST_CASE("a histogram equals a direct count for every layout") {
  const images::Image bytes = images::noise(70, 50, true, 1);
  const int channels = GENERATE(1, 2, 3, 4);
  const Size width = GENERATE(1, 16, 67);
  const bool bottom_up = GENERATE(false, true);
  const llec::ImageView view(bytes.view().row(bottom_up ? 49 : 0), width, 50, channels,
                             bottom_up ? -280 : 280);
  Counts expected;
  count_directly(view, expected);
  CHECK(counts_of(llec::color_histogram(view)) == expected);
}

TEST_CASE("histograms add up, and do not depend on the threads") {
  const images::Image a = images::noise(400, 400, true, 2);
  const images::Image b = images::gradient(90);
  Counts expected;
  count_directly(a.view(), expected);
  count_directly(b.view(), expected);
  const llec::ColorHistogram serial = llec::color_histogram(a.view(), {}, {}, {1});
  const llec::ColorHistogram parallel = llec::color_histogram(a.view(), {}, {}, {5});
  CHECK(counts_of(llec::ColorHistogram() + parallel + llec::color_histogram(b.view())) == expected);
  const auto& x = detail::HistogramAccess::counts(serial);
  const auto& y = detail::HistogramAccess::counts(parallel);
  CHECK(std::equal(x.begin(), x.end(), y.begin(), y.end(), [](const auto& p, const auto& q) {
    return p.key == q.key && p.tallies == q.tallies;
  }));
}

TEST_CASE("every texture kernel finds patches and lines coherent, and stray pixels not") {
  images::Image image = images::paint(37, 3, [](Size, Size) { return images::color(0, 90, 0); });
  const llec::Rgba red = images::color(255, 0, 0);
  image.at(0, 1) = image.at(5, 1) = red;                      // Stray, at the edge and inside.
  image.fill(15, 0, 2, red);                                  // A patch across two packs.
  image.at(25, 0) = image.at(26, 1) = image.at(27, 2) = red;  // A diagonal line.
  detail::RowWindow window(image.view());
  window.move_to(1);
  std::vector<std::int32_t> scalar(48);
  measure_visibility(detail::scalar::Target{}, window, true, scalar.data());
  for (std::size_t x = 0; x < 37; ++x) CHECK(scalar[x] % 2 == (x == 0 || x == 5 ? 0 : 1));
  CHECK(scalar[5] < scalar[10] / 2);
  for (const auto set : instruction_sets()) {
    std::vector<std::int32_t> measures(48);
    detail::dispatch(
        set, [&](auto target) { measure_visibility(target, window, true, measures.data()); });
    CHECK(std::equal(measures.begin(), measures.begin() + 37, scalar.begin()));
  }
}

TEST_CASE("a bad view is named") {
  const std::uint8_t byte = 0;
  CHECK_THROWS_WITH(llec::color_histogram({&byte, 0, 1, 1}), mentions("image.width is 0"));
  CHECK_THROWS_WITH(llec::color_histogram({&byte, 1, 1, 5}), mentions("image.channels is 5"));
  CHECK_THROWS_WITH(llec::color_histogram({nullptr, 1, 1, 1}), mentions("image.data is null"));
  CHECK_THROWS_WITH(llec::color_histogram({&byte, 4, 1, 3, 11}), mentions("image.stride is 11"));
  CHECK_THROWS_WITH(llec::color_histogram({&byte, 1, 1, 1}, llec::ImageView{&byte, 2, 1, 1}),
                    mentions("importance.width is 2"));
}
