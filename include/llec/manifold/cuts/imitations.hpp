#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

#include <llec/core/principal_axes.hpp>
#include <llec/core/random.hpp>
#include <llec/core/ranking.hpp>

// Draws single clouds that are as like a table as a cloud can be. A table has a row per point here.
namespace llec::detail {

/// Draws another imitation at each call. The table and the random numbers must outlive it.
using Imitator = std::function<Matrix<double>()>;

/// Standard normal values, by Box and Muller's method.
LLEC_DETAIL_LAZY Matrix<double> normal_table(Index rows, Index columns, Random& random) {
  Matrix<double> table(rows, columns);
  for (Index i = 0; i < table.size(); ++i) {
    const double radius = std::sqrt(-2 * std::log(1 - random.uniform()));
    table.data()[i] = radius * std::cos(2 * std::acos(-1.0) * random.uniform());
  }
  return table;
}

LLEC_DETAIL_LAZY Matrix<double> centered(Matrix<double> table) {
  for (Index j = 0; j < table.cols(); ++j) {
    double mean = 0;
    for (Index i = 0; i < table.rows(); ++i) mean += table(i, j);
    mean /= static_cast<double>(table.rows());
    for (Index i = 0; i < table.rows(); ++i) table(i, j) -= mean;
  }
  return table;
}

/// Q of the centred table's QR factorization: uncorrelated columns of length 1, or 0.
LLEC_DETAIL_LAZY Matrix<double> whitened(const Matrix<double>& table) {
  Matrix<double> white = centered(table);
  for (Index j = 0; j < white.cols(); ++j) orthonormalize_column(white, j);
  return white;
}

/// R of that factorization, given its Q as `white`.
LLEC_DETAIL_LAZY Matrix<double> covariance_factor(const Matrix<double>& table,
                                                  const Matrix<double>& white) {
  Matrix<double> factor = zeros<double>(table.cols(), table.cols());
  for (Index j = 0; j < table.cols(); ++j) {
    for (Index i = 0; i <= j; ++i)
      factor(i, j) = column_dot(&white(0, i), &table(0, j), table.rows());
  }
  return factor;
}

/// `draws`, mixed linearly so that they have exactly the covariance of the table with this
/// `covariance_factor`.
LLEC_DETAIL_LAZY Matrix<double> with_covariance(const Matrix<double>& factor,
                                                const Matrix<double>& draws) {
  const Index rows = draws.rows();
  const Matrix<double> white = whitened(draws);
  Matrix<double> mixed = zeros<double>(rows, draws.cols());
  for (Index j = 0; j < draws.cols(); ++j) {
    for (Index i = 0; i <= j; ++i) add_multiple(&mixed(0, j), factor(i, j), &white(0, i), rows);
  }
  return mixed;
}

/// The table's covariance, and its points' Mahalanobis distances from the mean, in random
/// directions. This imitates clouds with elliptical contours, whatever their tails.
LLEC_DETAIL_LAZY Imitator elliptical_imitator(const Matrix<double>& table, Random& random) {
  const Matrix<double> white = whitened(table);
  return [&table, &random, white, mixing = covariance_factor(table, white)] {
    Matrix<double> draws = normal_table(table.rows(), table.cols(), random);
    for (Index j = 0; j < table.cols(); ++j) {
      // The table has no extent in this direction.
      if (largest_magnitude(&white(0, j), table.rows()) == 0) {
        std::fill_n(&draws(0, j), table.rows(), 0.0);
      }
    }
    for (Index i = 0; i < table.rows(); ++i) {
      double wanted = 0;
      double drawn = 0;
      for (Index j = 0; j < table.cols(); ++j) {
        wanted += white(i, j) * white(i, j);
        drawn += draws(i, j) * draws(i, j);
      }
      const double factor = drawn > 0 ? std::sqrt(wanted / drawn) : 0;
      for (Index j = 0; j < table.cols(); ++j) draws(i, j) *= factor;
    }
    return with_covariance(mixing, draws);
  };
}

/// Moves the `count` sorted values after `mode[0]`, in steps of `stride`, so that their gaps never
/// shrink: Grenander's estimate of a falling density, by pooling adjacent violators.
inline void widen_gaps_outwards(double* mode, Index stride, Index count) {
  const auto gap = [&](Index from, Index to) {
    return (mode[to * stride] - mode[from * stride]) / static_cast<double>(to - from);
  };
  std::vector<Index> corners{0};
  for (Index i = 1; i <= count; ++i) {
    while (corners.size() > 1 &&
           std::abs(gap(corners.back(), i)) <= std::abs(gap(corners.end()[-2], corners.back()))) {
      corners.pop_back();
    }
    corners.push_back(i);
  }
  for (auto corner = corners.begin() + 1; corner != corners.end(); ++corner) {
    const double even = gap(corner[-1], *corner);
    for (Index i = corner[-1] + 1; i < *corner; ++i)
      mode[i * stride] = mode[(i - 1) * stride] + even;
  }
}

/// Sorts each column, and evens it out to a single peak at its densest stretch.
LLEC_DETAIL_LAZY Matrix<double> single_peaked_columns(Matrix<double> table) {
  const Index rows = table.rows();
  const auto stretch = static_cast<Index>(std::sqrt(static_cast<double>(rows)));
  for (Index j = 0; j < table.cols(); ++j) {
    double* values = &table(0, j);
    std::sort(values, values + rows);
    const auto width = [&](Index first) { return values[first + stretch] - values[first]; };
    const Index mode = ranked_by(rows - stretch, width).front().second + stretch / 2;
    widen_gaps_outwards(values + mode, 1, rows - 1 - mode);
    widen_gaps_outwards(values + mode, -1, mode);
  }
  return table;
}

/// Normal values in the order of each column's. Ties fall at random.
LLEC_DETAIL_LAZY Matrix<double> normal_scores(const Matrix<double>& table, Random& random) {
  const Index rows = table.rows();
  Matrix<double> values = normal_table(rows, 1, random);
  std::sort(values.data(), values.data() + rows);
  Matrix<double> scores(rows, table.cols());
  for (Index j = 0; j < table.cols(); ++j) {
    const auto shuffled = ranked_by(rows, [&](Index /*i*/) { return random.uniform(); });
    const auto row_at = [&](Index i) { return shuffled[static_cast<std::size_t>(i)].second; };
    Index rank = 0;
    for (const Ranked& next : ranked_by(rows, [&](Index i) { return table(row_at(i), j); })) {
      scores(row_at(next.second), j) = values(rank++, 0);
    }
  }
  return scores;
}

/// The table's rank correlations, and its columns' distributions evened out to one peak each: a
/// Gaussian copula. This imitates boxes and skewed clouds.
LLEC_DETAIL_LAZY Imitator copula_imitator(const Matrix<double>& table, Random& random) {
  const Matrix<double> scores = normal_scores(table, random);
  return [&random, mixing = covariance_factor(scores, whitened(scores)),
          sorted = single_peaked_columns(table)] {
    const Index rows = sorted.rows();
    Matrix<double> draws = with_covariance(mixing, normal_table(rows, sorted.cols(), random));
    for (Index j = 0; j < draws.cols(); ++j) {
      const double deviation =
          std::sqrt(column_dot(&draws(0, j), &draws(0, j), rows) / static_cast<double>(rows));
      for (Index i = 0; i < rows; ++i) {
        // The normal distribution's share below the draw picks a place among the sorted values.
        const double share = std::erfc(-draws(i, j) / deviation / std::sqrt(2.0)) / 2;
        const double place = share * static_cast<double>(rows - 1);
        const Index below = std::min(static_cast<Index>(place), rows - 2);
        draws(i, j) = sorted(below, j) + (place - static_cast<double>(below)) *
                                             (sorted(below + 1, j) - sorted(below, j));
      }
    }
    return draws;
  };
}

}  // namespace llec::detail
