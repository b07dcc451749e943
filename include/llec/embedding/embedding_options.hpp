#pragma once

#include <llec/core/errors.hpp>

namespace llec {

/// The graph whose Laplacian is the perturbation T. Both join consecutive points.
enum class Coupling {
  cycle,  ///< Also joins the last point to the first.
  path
};

enum class EmbeddingMethod {
  standard,  ///< One vector of weights per point.
  modified   ///< Several (Zhang and Wang, 2006), which keeps the shape. Needs k above d.
};

/// What an embedding is for. That decides how far M is perturbed, and how closely it is solved.
enum class EmbeddingPurpose {
  paper,     ///< T joins all consecutive points, however far apart.
  seeding,   ///< The same for points in spatial order, to rough accuracy. It never fails.
  unrolling  ///< For points in spatial order: T only as far as the co-rank needs.
};

struct EmbeddingOptions {
  int neighbors = 4;   ///< k.
  double radius = 0;   ///< Above 0: the neighbours are all points within this distance instead.
  int dimensions = 2;  ///< d.
  double regularization = 1e-3;  ///< tol in C + tol * trace(C) * I.
  double perturbation = 1e-9;    ///< lambda in M + lambda * T.
  Coupling coupling = Coupling::cycle;
  /// For `Pipeline::embed` and `locally_linear_embedding`; all else uses the standard method.
  EmbeddingMethod method = EmbeddingMethod::standard;

  void validate() const {
    detail::require_at_least("embedding.neighbors", neighbors, 1);
    detail::require_non_negative("embedding.radius", radius);
    detail::require_at_least("embedding.dimensions", dimensions, 1);
    detail::require(regularization >= 1e-12 && regularization <= 1e12, "embedding.regularization",
                    regularization, "be from 1e-12 to 1e12");
    detail::require(perturbation >= 0 && perturbation <= 1e12, "embedding.perturbation",
                    perturbation, "be from 0 to 1e12");
    detail::require(coupling == Coupling::cycle || coupling == Coupling::path, "embedding.coupling",
                    static_cast<int>(coupling), "be cycle or path");
    const bool is_standard = method == EmbeddingMethod::standard;
    detail::require(is_standard || method == EmbeddingMethod::modified, "embedding.method",
                    static_cast<int>(method), "be standard or modified");
    detail::require(is_standard || radius > 0 || neighbors > dimensions, "embedding.neighbors",
                    neighbors, "be above embedding.dimensions, ", dimensions,
                    ", for the modified method");
  }
};

}  // namespace llec
