#include <shrink/deflate/huffman.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace llec::io::detail {
namespace {

/// The depths in Huffman's tree of `weights`, which ascend.
Counts leaf_depths(Counts weights) {
  const std::size_t leaves = weights.size();
  Counts parent(2 * leaves - 1);
  std::size_t leaf = 0;
  for (std::size_t node = leaves; weights.size() < parent.size();) {
    std::uint32_t sum = 0;
    for (int child = 0; child < 2; ++child) {
      const bool takes_leaf =
          leaf < leaves && (node == weights.size() || weights[leaf] <= weights[node]);
      const std::size_t taken = takes_leaf ? leaf++ : node++;
      parent[taken] = static_cast<std::uint32_t>(weights.size());
      sum += weights[taken];
    }
    weights.push_back(sum);
  }
  Counts depths(parent.size());
  for (std::size_t node = parent.size() - 1; node-- > 0;) depths[node] = depths[parent[node]] + 1;
  depths.resize(leaves);
  return depths;
}

}  // namespace

Counts huffman_lengths(const Counts& counts, std::uint32_t longest) {
  constexpr std::uint32_t per_count = 512;
  Counts used;
  used.reserve(counts.size());
  for (std::uint32_t symbol = 0; symbol < counts.size(); ++symbol) {
    if (counts[symbol] > 0) used.push_back(counts[symbol] * per_count + symbol);
  }
  for (std::uint32_t symbol = 0; used.size() < 2; ++symbol) {
    if (counts[symbol] == 0) used.push_back(symbol);
  }
  std::sort(used.begin(), used.end());
  // Raising the smallest counts flattens the tree.
  Counts depths{longest + 1};
  for (std::uint32_t least = 1; *std::max_element(depths.begin(), depths.end()) > longest;
       least *= 2) {
    Counts weights = used;
    for (std::uint32_t& weight : weights) weight = std::max(weight / per_count, least);
    depths = leaf_depths(weights);
  }
  Counts lengths(counts.size());
  for (std::size_t i = 0; i < used.size(); ++i) lengths[used[i] % per_count] = depths[i];
  return lengths;
}

std::vector<Bits> code_of_lengths(const Counts& lengths) {
  std::array<std::uint32_t, 17> next{};  // By length: the next code, with its first bit highest.
  for (const std::uint32_t length : lengths) next[length + 1] += length > 0 ? 1 : 0;
  for (std::size_t length = 1; length < next.size(); ++length)
    next[length] = 2 * (next[length - 1] + next[length]);
  std::vector<Bits> code(lengths.size());
  for (std::size_t symbol = 0; symbol < lengths.size(); ++symbol) {
    Bits& bits = code[symbol];
    bits.count = lengths[symbol];
    std::uint32_t forwards = next[bits.count]++;
    for (std::uint32_t i = 0; i < bits.count; ++i, forwards /= 2)
      bits.value = 2 * bits.value + forwards % 2;
  }
  return code;
}

Counts evened(Counts counts, double deviations) {
  constexpr std::ptrdiff_t shortest_run = 4;  // A length, and the three repeats of a run.
  constexpr std::uint32_t scale = 2;          // So that a mean can be a half.
  const auto is_gap = [&](Counts::iterator at) {
    const auto end = at + std::min(shortest_run, counts.end() - at);
    return std::all_of(at, end, [](std::uint32_t count) { return count == 0; });
  };
  for (auto first = counts.begin(); first != counts.end();) {
    auto last = first + 1;
    double sum = *first;
    const auto mean = [&] { return sum / static_cast<double>(last - first); };
    // A count that arises by chance has the variance of its mean.
    while (sum > 0 && last != counts.end() && !is_gap(last) &&
           std::abs(*last - mean()) <= deviations * std::sqrt(mean())) {
      sum += *last++;
    }
    if (last - first < shortest_run) {
      *first++ *= scale;
    } else {
      std::fill(first, last, std::max(static_cast<std::uint32_t>(std::lround(scale * mean())), 1U));
      first = last;
    }
  }
  return counts;
}

}  // namespace llec::io::detail
