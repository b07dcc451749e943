#pragma once

#include <stdexcept>

#include <Eigen/SparseCore>

#include <llec/core/compile_cost.hpp>
#include <llec/core/errors.hpp>
#include <llec/core/types.hpp>

namespace llec {

struct Eigenpairs {
  Vector<double> values;   ///< Ascending.
  Matrix<double> vectors;  ///< Orthonormal columns; the entry of largest magnitude is positive.
};

namespace detail {

// The wanted eigenvalues are below float's rounding, so the embedding is in double throughout.
using SparseColumns = Eigen::SparseMatrix<double>;
using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

[[noreturn]] LLEC_DETAIL_COLD inline void throw_not_converged(Index size) {
  throw std::runtime_error(message("the eigensolver did not converge on ", size,
                                   " points; try more neighbours or another perturbation"));
}

}  // namespace detail
}  // namespace llec
