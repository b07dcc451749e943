#include <tools/cluster/point_set.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

namespace llec::cluster {

PointSet::PointSet(io::NpyBlock array)
    : features_(static_cast<Index>(array.shape.back())),
      size_(static_cast<Index>(std::accumulate(array.shape.begin(), array.shape.end() - 1,
                                               std::size_t{1}, std::multiplies<>()))),
      values_(array.values),
      storage_(std::move(array.storage)) {}

PointSet::PointSet(std::vector<double> values, Index features)
    : features_(features),
      size_(static_cast<Index>(values.size()) / features),
      values_(values.data()),
      storage_(std::move(values)) {}

std::vector<bool> PointSet::keep_finite() {
  std::vector<bool> is_kept;
  size_ = change([&](auto points) {
    Index kept = 0;
    for (Index i = 0; i < size_; ++i) {
      is_kept.push_back(first_not_finite(&points(0, i), features_) == features_);
      if (!is_kept.back()) continue;
      if (kept < i) std::copy_n(&points(0, i), features_, &points(0, kept));
      ++kept;
    }
    return kept;
  });
  return is_kept;
}

template <class Scalar>
Index first_not_finite(const Scalar* values, Index count) {
  return std::find_if(values, values + count, [](Scalar x) { return !std::isfinite(x); }) - values;
}

template Index first_not_finite(const float*, Index);
template Index first_not_finite(const double*, Index);

}  // namespace llec::cluster
