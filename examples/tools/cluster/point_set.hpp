#pragma once

#include <variant>
#include <vector>

#include <common/tables/npy.hpp>
#include <llec/core/types.hpp>

namespace llec::cluster {

/// Points in float or in double, which stay where the reader put them.
class PointSet {
 public:
  PointSet() = default;
  /// Of two or more axes, none empty. The last has the features.
  explicit PointSet(io::NpyBlock array);
  PointSet(std::vector<double> values, Index features);

  [[nodiscard]] Index features() const { return features_; }
  [[nodiscard]] Index size() const { return size_; }

  /// `use` of a map with a column per point.
  template <class Use>
  [[nodiscard]] auto read(const Use& use) const {
    return std::visit([&](const auto* values) { return use(map_of(values)); }, values_);
  }

  /// The same, with a map that can be written to.
  template <class Use>
  auto change(const Use& use) {
    return std::visit([&](auto* values) { return use(map_of(values)); }, values_);
  }

  /// Removes the points that have a NaN or an infinity, and tells for each whether it was kept.
  std::vector<bool> keep_finite();

 private:
  template <class Scalar>
  [[nodiscard]] Eigen::Map<Matrix<Scalar>> map_of(Scalar* values) const {
    return {values, features_, size_};
  }
  template <class Scalar>
  [[nodiscard]] Eigen::Map<const Matrix<Scalar>> map_of(const Scalar* values) const {
    return {values, features_, size_};
  }

  Index features_ = 0;
  Index size_ = 0;
  std::variant<float*, double*> values_;
  std::variant<io::Buffer, std::vector<double>> storage_;
};

/// The place of the first NaN or infinity, or `count`. For float and double.
template <class Scalar>
Index first_not_finite(const Scalar* values, Index count);

}  // namespace llec::cluster
