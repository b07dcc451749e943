#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include <llec/core/column_math.hpp>
#include <llec/core/dense.hpp>

// The parts of a set: finding those that hang together, and summing over them.
namespace llec::detail {

/// Union and find.
class DisjointSets {
 public:
  explicit DisjointSets(Index size) : parents_(size) {
    std::iota(parents_.data(), parents_.data() + size, 0);
  }

  /// The lowest member of its set.
  int first_of(int member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  void join(int a, int b) {
    a = first_of(a);
    b = first_of(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  Eigen::VectorXi parents_;
};

/// Cuts each piece into the parts that hang together, and numbers those in order of appearance.
///
/// \param for_each_linked Given a node and a function, calls that with each node linked to it.
template <class ForEachLinked>
Eigen::VectorXi linked_parts(const Eigen::VectorXi& pieces, const ForEachLinked& for_each_linked) {
  Eigen::VectorXi parts = filled(pieces.size(), -1);
  std::vector<int> open;
  int count = 0;
  for (int first = 0; first < parts.size(); ++first) {
    if (parts[first] >= 0) continue;
    parts[first] = count++;
    for (open.push_back(first); !open.empty();) {
      const int from = open.back();
      open.pop_back();
      for_each_linked(from, [&](int to) {
        if (parts[to] >= 0 || pieces[to] != pieces[from]) return;
        parts[to] = parts[from];
        open.push_back(to);
      });
    }
  }
  return parts;
}

/// The columns of `values`, summed by their labels, which are below `count`.
LLEC_DETAIL_LAZY Matrix<double> summed_columns(const Matrix<double>& values,
                                               const Eigen::VectorXi& labels, Index count) {
  Matrix<double> sums = zeros<double>(values.rows(), count);
  for (Index i = 0; i < labels.size(); ++i) {
    add_multiple(&sums(0, labels[i]), 1.0, &values(0, i), values.rows());
  }
  return sums;
}

}  // namespace llec::detail
