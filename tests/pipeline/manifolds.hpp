#pragma once

#include <llec/pipeline.hpp>
#include <support/shapes.hpp>

namespace manifolds {

using llec::Index;
using point_sets::misplaced;
using point_sets::Points;

inline llec::Options manifold_options(int clusters) {
  llec::Options options;
  options.mode = llec::Mode::manifold;
  options.clusters = clusters;
  return options;
}

inline llec::Result<double> fit_manifolds(const Points& points, int clusters) {
  return llec::Pipeline<double>(manifold_options(clusters)).fit(points);
}

inline Points beside(const Points& left, const Points& right) {
  Points both(left.rows(), left.cols() + right.cols());
  both << left, right;
  return both;
}

}  // namespace manifolds
