// Unrolls a spiral into one coordinate, and places a new point along it.
#include <cmath>
#include <iostream>

#include <llec/llec.hpp>

Eigen::VectorXd on_spiral(double angle) {
  return Eigen::VectorXd{{angle * std::cos(angle), angle * std::sin(angle)}};
}

int main() {
  Eigen::MatrixXd points(2, 1001);  // A column per point.
  for (int i = 0; i < points.cols(); ++i) points.col(i) = on_spiral(5 + i / 100.0);

  llec::Options options;
  options.embedding.neighbors = 10;
  options.embedding.dimensions = 1;
  const llec::Embedding<double> embedding = llec::Pipeline<double>(options).embed(points);

  for (int i = 0; i < points.cols(); i += 250) {
    std::cout << "angle " << 5 + i / 100.0 << " is at " << embedding.coordinates(0, i) << '\n';
  }
  std::cout << "a new point, at angle 8.765, is at " << embedding.transform(on_spiral(8.765))(0, 0)
            << '\n';
}
