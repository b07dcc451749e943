#pragma once

#include <llec/embedding/embedding.hpp>
#include <llec/options.hpp>
#include <llec/result.hpp>
#include <tools/cluster/point_set.hpp>

// The pipeline in the points' own precision, so that they are not copied. Only the results, which
// are small, are widened to double.
namespace llec::cluster {

Result<double> fit(const PointSet& points, const Options& options);

/// Only `coordinates` and `corank` are set.
Embedding<double> embed(const PointSet& points, const Options& options);

}  // namespace llec::cluster
