#pragma once

#include <string>
#include <vector>

#include <common/plots/markup.hpp>

namespace llec::paper {

/// Plain text. The first row of a table is its heading.
using Row = std::vector<std::string>;
using Table = std::vector<Row>;

/// What an experiment writes.
struct Report {
  std::string markdown;
  std::string svg;
};

/// A heading, a paragraph and a table whose columns line up.
std::string markdown(const std::string& heading, const std::string& text, const Table& table);

double mean(const std::vector<double>& values);
double median(std::vector<double> values);

/// "least-most", in whole numbers.
std::string range(const std::vector<double>& values);

}  // namespace llec::paper
