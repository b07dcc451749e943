#pragma once

#include <optional>
#include <string>

#include <llec/options.hpp>
#include <tools/cluster/input.hpp>

namespace llec::cluster {

/// The way back from standardized points to the file's own units.
struct Scaling {
  Vector<double> origin;
  Vector<double> unit;

  [[nodiscard]] Matrix<double> restored(const Matrix<double>& points) const;
};

/// Gives each feature mean 0 and variance 1. Angles are taken at the file's origin, so for them it
/// stays, and the mean square becomes 1.
Scaling standardize(Input& input, Metric metric);

/// A note, if one of several features holds nearly all the variance.
std::optional<std::string> dominance_note(const Input& input);

}  // namespace llec::cluster
