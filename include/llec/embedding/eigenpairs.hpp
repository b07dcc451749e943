#pragma once

#include <stdexcept>

#include <llec/core/errors.hpp>
#include <llec/core/types.hpp>

namespace llec {

struct Eigenpairs {
  Vector<double> values;   ///< Ascending.
  Matrix<double> vectors;  ///< Orthonormal columns; the entry of largest magnitude is positive.
};

namespace detail {

[[noreturn]] inline void throw_not_converged(Index size) {
  throw std::runtime_error(message("the eigensolver did not converge on ", size,
                                   " points; try more neighbours or another perturbation"));
}

}  // namespace detail
}  // namespace llec
