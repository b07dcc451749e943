#pragma once

#include <cstdint>
#include <vector>

namespace llec::io::detail {

/// Bits in the order of the stream: the first is the lowest.
struct Bits {
  std::uint32_t value = 0;
  std::uint32_t count = 0;

  [[nodiscard]] Bits then(Bits next) const {
    return {value | next.value << count, count + next.count};
  }
};

/// A number per symbol.
using Counts = std::vector<std::uint32_t>;

/// The lengths of a Huffman code of at most `longest` bits. It has two symbols or more, as some
/// decoders refuse an incomplete code. Counts are below 2^23.
Counts huffman_lengths(const Counts& counts, std::uint32_t longest);

/// The canonical code with these lengths.
std::vector<Bits> code_of_lengths(const Counts& lengths);

/// `counts`, with stretches that differ only as by chance set to their mean. Their codes then have
/// one length, which a block's header stores as a run. A count joins a stretch if it is within
/// `deviations` of the mean.
Counts evened(Counts counts, double deviations);

}  // namespace llec::io::detail
