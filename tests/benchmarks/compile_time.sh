#!/usr/bin/env bash
# Usage: tests/benchmarks/compile_time.sh
# Times $CXX (g++) at -O2 on a file that calls quantize, beside one that only calls Spectra.
set -euo pipefail

include=$(cd "$(dirname "$0")/../../include" && pwd)
read -ra eigen_flags <<<"$(pkg-config --cflags-only-I eigen3)"

# measure LABEL [FLAG...]: compiles standard input.
measure() {
  env time -f "$1: %e s, %M KB" "${CXX:-g++}" -std=c++17 -O2 -DNDEBUG -I "$include" \
    "${eigen_flags[@]}" "${@:2}" -x c++ -c - -o /dev/null
}

measure "Spectra's shift-invert solver alone" <<'END'
#include <Eigen/SparseCore>
#include <Spectra/MatOp/SparseSymShiftSolve.h>
#include <Spectra/SymEigsShiftSolver.h>
Eigen::MatrixXd smallest(const Eigen::SparseMatrix<double>& matrix) {
  Spectra::SparseSymShiftSolve<double> op(matrix);
  Spectra::SymEigsShiftSolver<Spectra::SparseSymShiftSolve<double>> solver(op, 2, 10, 0.0);
  solver.init();
  solver.compute(Spectra::SortRule::LargestMagn);
  return solver.eigenvectors();
}
END

caller='#include <llec/llec.hpp>
llec::IndexedImage reduce(const llec::ImageView& image) {
  return llec::Pipeline<float>().quantize(image);
}'
measure "quantize, header-only" <<<"$caller"
measure "quantize, with llec::compiled" -DLLEC_COMPILED <<<"$caller"
