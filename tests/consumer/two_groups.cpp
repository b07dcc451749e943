#include "two_groups.hpp"

#include <cmath>

llec::Matrix<double> two_groups(llec::Index count) {
  llec::Matrix<double> points(2, count);
  for (llec::Index i = 0; i < count; ++i) {
    const auto angle = static_cast<double>(i);
    points(0, i) = std::cos(angle) + (i < count / 2 ? 0 : 100);
    points(1, i) = std::sin(angle);
  }
  return points;
}
