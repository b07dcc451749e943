#include <tools/cluster/precision.hpp>

#include <type_traits>
#include <utility>

#include <llec/pipeline.hpp>

namespace llec::cluster {

Result<double> fit(const PointSet& points, const Options& options) {
  return points.read([&](auto map) {
    using Scalar = typename decltype(map)::Scalar;
    if constexpr (std::is_same_v<Scalar, float>) {
      // Beside a larger value, such as a fill value, float may lose the other distances.
      constexpr float largest = 1e14F;
      if (map.cwiseAbs().maxCoeff() > largest) {
        return Pipeline<double>(options).fit(Matrix<double>(map.template cast<double>()));
      }
    }
    auto own = Pipeline<Scalar>(options).fit(map);
    return Result<double>{own.centers.template cast<double>(),
                          std::move(own.labels),
                          own.distortion,
                          own.metric,
                          std::move(own.summary),
                          std::move(own.labeler),
                          std::move(own.confidence),
                          std::move(own.levels),
                          own.best_level,
                          std::move(own.tree)};
  });
}

Embedding<double> embed(const PointSet& points, const Options& options) {
  return points.read([&](auto map) {
    const auto own = Pipeline<typename decltype(map)::Scalar>(options).embed(map);
    Embedding<double> wide;
    wide.coordinates = own.coordinates.template cast<double>();
    wide.corank = own.corank;
    return wide;
  });
}

}  // namespace llec::cluster
