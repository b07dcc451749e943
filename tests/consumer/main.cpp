#include <iostream>

#include <llec/llec.hpp>

#include "two_groups.hpp"

int main() {
  llec::Options options;
  options.clusters = 2;
  const auto result = llec::Pipeline<double>(options).fit(two_groups(400));
  const int first = result.labels[0];
  const bool separated = (result.labels.head(200).array() == first).all() &&
                         (result.labels.tail(200).array() != first).all();
  std::cout << "llec " << llec::version_string
            << (separated ? " separated the groups\n" : " mixed the groups\n");
  return separated ? 0 : 1;
}
