#include <tools/cluster/scaling.hpp>

#include <cmath>

#include <common/files/text.hpp>

namespace llec::cluster {
namespace {

/// Taken from the first point, so that a constant feature's mean is exact.
Vector<double> feature_means(const PointSet& set) {
  return set.read([](auto points) -> Vector<double> {
    const Vector<double> first = points.col(0).template cast<double>();
    Vector<double> sum = Vector<double>::Zero(points.rows());
    for (Index i = 0; i < points.cols(); ++i) sum += points.col(i).template cast<double>() - first;
    return first + sum / static_cast<double>(points.cols());
  });
}

/// Each feature's root mean square distance from `origin`.
Vector<double> feature_spreads(const PointSet& set, const Vector<double>& origin) {
  Vector<double> sum = Vector<double>::Zero(set.features());
  set.read([&](auto points) {
    for (Index i = 0; i < points.cols(); ++i)
      sum += (points.col(i).template cast<double>() - origin).cwiseAbs2();
  });
  return (sum / static_cast<double>(set.size())).cwiseSqrt();
}

}  // namespace

Matrix<double> Scaling::restored(const Matrix<double>& points) const {
  return (unit.asDiagonal() * points).colwise() + origin;
}

Scaling standardize(Input& input, Metric metric) {
  Scaling scaling{feature_means(input.points), {}};
  if (metric == Metric::spectral_angle) scaling.origin.setZero();
  scaling.unit = feature_spreads(input.points, scaling.origin);
  if (!scaling.unit.allFinite())
    throw io::DecodeError("the values are too large for --standardize");
  scaling.unit = (scaling.unit.array() > 0).select(scaling.unit, 1.0);
  input.points.change([&scaling](auto points) {
    for (Index i = 0; i < points.cols(); ++i) {
      points.col(i) = (points.col(i).template cast<double>() - scaling.origin)
                          .cwiseQuotient(scaling.unit)
                          .template cast<typename decltype(points)::Scalar>();
    }
  });
  return scaling;
}

std::optional<std::string> dominance_note(const Input& input) {
  const Vector<double> variances =
      feature_spreads(input.points, feature_means(input.points)).cwiseAbs2();
  Index largest = 0;
  const double share = variances.maxCoeff(&largest) / variances.sum();
  if ((variances.array() > 0).count() < 2 || !(share >= 0.95)) return std::nullopt;
  const std::string name =
      input.table ? io::excerpt(input.table->headings[static_cast<std::size_t>(largest)])
                  : "feature " + std::to_string(largest + 1);
  return name + " holds " + std::to_string(static_cast<int>(100 * share)) +
         "% of the variance, so the others hardly count; --standardize weighs all alike" +
         (input.table ? ", and --ignore leaves it out" : "");
}

}  // namespace llec::cluster
