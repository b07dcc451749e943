#include <algorithm>

#include <support/catch.hpp>
#include <tools/paper/report.hpp>
#include <tools/paper/synthetic.hpp>

TEST_CASE("a square that wraps over noise embeds as a torus") {
  // An unlucky field of noise can bend one coordinate, so the claim is for the median field.
  std::vector<double> least_explained;
  for (const unsigned seed : {0U, 1U, 2U, 3U, 4U}) {
    const llec::paper::Torus torus = llec::paper::measure_torus(seed);
    CHECK(torus.grid_neighbors >= 0.98);
    const auto [least, most] = std::minmax_element(torus.explained.begin(), torus.explained.end());
    least_explained.push_back(*least);
    CHECK(*most >= 0.97);
  }
  CHECK(llec::paper::median(least_explained) >= 0.85);
}

TEST_CASE("one pixel's illuminations fall apart at k = 4, and the perturbation joins them") {
  const auto seed = GENERATE(0U, 1U, 2U);
  const llec::paper::Illumination found = llec::paper::measure_illumination(seed);
  CHECK(found.corank > 1);
  CHECK(found.zeros_before == found.corank);
  CHECK(found.zeros_after == 1);
  CHECK(found.second_eigenvalue > 100 * llec::paper::zero_eigenvalue);
  CHECK(found.connecting_neighbors > 4);
}
