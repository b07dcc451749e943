#pragma once

#include <stdexcept>

#include <Eigen/SparseCholesky>

#include <llec/core/errors.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

template <class Real>
class ShiftedInverse {
 public:
  ShiftedInverse(const Eigen::SparseMatrix<Real>& matrix, Real unit, const Execution&) {
    factor_.analyzePattern(matrix);
    for (shift_ = 1e-13 * unit; shift_ < 1e-6 * unit; shift_ *= 100) {
      factor_.setShift(shift_);
      factor_.factorize(matrix);
      if (factor_.info() == Eigen::Success && factor_.vectorD().minCoeff() > 0) return;
    }
    throw std::runtime_error(message("the matrix to embed with is not positive semidefinite"));
  }
  [[nodiscard]] Real shift() const { return shift_; }
  void apply(Vector<Real>& x) const { x = factor_.solve(x).eval(); }

 private:
  Real shift_ = 0;
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<Real>> factor_;
};

}  // namespace llec::detail
