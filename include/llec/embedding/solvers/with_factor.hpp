#pragma once

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <utility>

#include <llec/core/errors.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/symmetric_eigen.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/cost_matrix.hpp>
#include <llec/embedding/eigenpairs.hpp>
#include <llec/embedding/solvers/lanczos.hpp>
#include <llec/embedding/solvers/lobpcg.hpp>
#include <llec/embedding/solvers/sparse_cholesky.hpp>
#include <llec/embedding/tuning.hpp>

namespace llec::detail {

/// Settles the vectors' signs, and lifts values that rounding made negative.
LLEC_DETAIL_LAZY Eigenpairs finish_eigenpairs(Eigenpairs pairs, const Execution& execution) {
  const Index size = pairs.vectors.rows();
  for (Index j = 0; j < pairs.values.size(); ++j) {
    double* vector = &pairs.vectors(0, j);
    const auto [least, most] = std::minmax_element(vector, vector + size);
    if (*most < -*least) multiply_by(vector, -1.0, size);
    pairs.values[j] = std::max(pairs.values[j], 0.0);
  }
  report(execution, Stage::eigensolve, 1);
  return pairs;
}

LLEC_DETAIL_COLD inline void check_affordable(const FactorPattern& pattern) {
  if (pattern.entries <= tuned::most_factor_entries &&
      pattern.multiplications <= tuned::most_factor_multiplications) {
    return;
  }
  throw std::runtime_error(
      message("embedding ", pattern.place.size(), " points would take a factor of ",
              pattern.entries >> 27, " GB and ", pattern.multiplications,
              " multiplications; embed a sample and transform the rest, or take fewer neighbours"));
}

/// The smallest eigenpairs, after the constant vector's, of a matrix like M + lambda T: by
/// shift-invert Lanczos on its Cholesky factor, or densely if it is tiny.
LLEC_DETAIL_LAZY class BottomEigensolver {
 public:
  /// `count` is from 1 to the matrix's size less one.
  /// `null_vector`, of length 1, takes the constant vector's place unless it is null.
  BottomEigensolver(const SparseColumns& matrix, Index count, const Execution& execution,
                    const double* null_vector = nullptr)
      : matrix_(matrix), count_(count), execution_(execution), null_vector_(null_vector) {
    report(execution, Stage::eigensolve, 0);
    double trace = 0;
    for (Index j = 0; j < matrix.cols(); ++j) {
      for (SparseColumns::InnerIterator entry(matrix, j); entry; ++entry) {
        trace += entry.row() == j ? entry.value() : 0;
      }
    }
    if (trace > 0) unit_ = trace / static_cast<double>(matrix.cols());
    if (!is_tiny()) pattern_ = PatternBuilder<>::analyze(matrix);
  }

  Eigenpairs solve(EigenAccuracy accuracy) {
    if (is_tiny()) return finish(solve_densely());
    DeflatedInverse<> op = inverse();
    return finish(shift_invert_eigenpairs(op, count_, accuracy));
  }

  /// Empty if the smallest eigenvalue is lost in the matrix's rounding errors. Converging among
  /// such eigenvalues is slow, so where they are likely, `probe_first` takes a rough look.
  std::optional<Eigenpairs> solve_if_resolved(bool probe_first) {
    const double rounding = is_tiny() ? tuned::dense_rounding : tuned::sparse_rounding;
    if (probe_first && !is_tiny()) {
      DeflatedInverse<> op = inverse();
      if (lanczos(op, 1, tuned::magnitude_tolerance).pairs.values[0] < rounding) {
        return std::nullopt;
      }
    }
    Eigenpairs pairs = solve(EigenAccuracy::full);
    if (pairs.values[0] < rounding * unit_) return std::nullopt;
    return pairs;
  }

  /// For the matrix R'R, where R has `height` rows of M above those of `strength` T. Distant links
  /// fill the factor in, so this factors M + strength I alone, as LOBPCG's preconditioner. Empty
  /// if the whole factor is cheaper, or the iteration fails and that factor is affordable.
  std::optional<Eigenpairs> iterate_past_links(const SparseRows& root, Index height,
                                               double strength) {
    if (pattern_.multiplications < tuned::lobpcg_least_multiplications ||
        strength < tuned::least_shift * unit_) {
      return std::nullopt;
    }
    const SparseColumns unlinked = normal_matrix(root, height);
    FactorPattern pattern = PatternBuilder<>::analyze(unlinked);
    const Index block = count_ + tuned::lobpcg_spare_vectors;
    const auto round =
        static_cast<double>(block * (2 * pattern.entries + 50 * block * root.cols()));
    if (pattern.multiplications + tuned::lobpcg_round_equivalents * round <
        pattern_.multiplications) {
      const SparseCholesky<> preconditioner(unlinked, std::move(pattern), strength, execution_);
      std::optional<Eigenpairs> pairs = lobpcg(root, preconditioner, count_, execution_);
      if (pairs) return finish(std::move(*pairs));
      if (pattern_.entries > tuned::most_fallback_entries) throw_not_converged(root.cols());
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool is_tiny() const {
    return matrix_.rows() <= tuned::dense_rows + tuned::dense_rows_per_pair * count_;
  }

  DeflatedInverse<> inverse() {
    if (!factor_) {
      check_affordable(pattern_);
      factor_.emplace(matrix_, std::move(pattern_), tuned::least_shift * unit_, execution_);
    }
    return {*factor_, unit_, execution_, Matrix<double>(matrix_.rows(), 0), null_vector_};
  }

  [[nodiscard]] LLEC_DETAIL_COLD Eigenpairs solve_densely() const {
    const Index size = matrix_.rows();
    Matrix<double> dense = zeros<double>(size, size);
    double norm = unit_;
    for (Index j = 0; j < size; ++j) {
      double sum = 0;
      for (SparseColumns::InnerIterator entry(matrix_, j); entry; ++entry) {
        sum += std::abs(dense(entry.row(), j) = entry.value());
      }
      norm = std::max(norm, sum);
    }
    // Lifts the constant vector's eigenvalue above all the others.
    const double lift = 2 * norm;
    for (Index i = 0; i < dense.size(); ++i) {
      dense.data()[i] += null_vector_ == nullptr
                             ? lift / static_cast<double>(size)
                             : lift * null_vector_[i / size] * null_vector_[i % size];
    }
    const DenseEigenpairs all = symmetric_eigenpairs(std::move(dense));
    if (all.values[0] < -1e-5 * lift) throw_not_semidefinite();
    return {with_size(all.values, count_), with_columns(all.vectors, count_)};
  }

  [[nodiscard]] Eigenpairs finish(Eigenpairs pairs) const {
    return finish_eigenpairs(std::move(pairs), execution_);
  }

  const SparseColumns& matrix_;
  Index count_;
  const Execution& execution_;
  const double* null_vector_;
  double unit_ = 1;  // The mean of the diagonal.
  FactorPattern pattern_;
  std::optional<SparseCholesky<>> factor_;
};

}  // namespace llec::detail
