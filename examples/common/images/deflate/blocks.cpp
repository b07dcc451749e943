#include <common/images/deflate/blocks.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace llec::io::detail {
namespace {

/// Bits in the order of the stream: the first is the lowest.
struct Bits {
  std::uint32_t value = 0;
  std::uint32_t count = 0;

  [[nodiscard]] Bits then(Bits next) const {
    return {value | next.value << count, count + next.count};
  }
};

/// Goes on from bit `start` of `out`. It writes eight bytes at a time, so `out` needs that slack.
class BitStream {
 public:
  BitStream(std::uint8_t* out, std::size_t start)
      : out_(out), at_(out + start / 8), filled_(start % 8), pending_(filled_ > 0 ? *at_ : 0) {}

  /// At most 56 bits together.
  void put(Bits first, Bits second = {}) {
    pending_ |= (first.value | std::uint64_t{second.value} << first.count) << filled_;
    filled_ += first.count + second.count;
    store_word(pending_, at_);
    at_ += filled_ / 8;
    pending_ >>= filled_ & 56U;
    filled_ %= 8;
  }

  [[nodiscard]] std::size_t position() const {
    return 8 * static_cast<std::size_t>(at_ - out_) + filled_;
  }

 private:
  std::uint8_t* out_;
  std::uint8_t* at_;
  std::size_t filled_;
  std::uint64_t pending_;
};

using Counts = std::vector<std::uint32_t>;
using Code = std::vector<Bits>;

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

/// The canonical Huffman code, of at most `longest` bits. It has two symbols or more, as some
/// decoders refuse an incomplete code. Counts are below 2^23.
Code huffman_code(const Counts& counts, std::uint32_t longest) {
  constexpr std::uint32_t per_count = 512;
  Counts used;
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

  Code code(counts.size());
  std::array<std::uint32_t, 17> next{};  // By length: the next code, with its first bit highest.
  for (std::size_t i = 0; i < used.size(); ++i) {
    code[used[i] % per_count].count = depths[i];
    ++next[depths[i] + 1];
  }
  for (std::size_t length = 1; length < next.size(); ++length)
    next[length] = 2 * (next[length - 1] + next[length]);
  for (Bits& bits : code) {
    std::uint32_t forwards = next[bits.count]++;
    for (std::uint32_t i = 0; i < bits.count; ++i, forwards /= 2)
      bits.value = 2 * bits.value + forwards % 2;
  }
  return code;
}

struct Symbol {
  std::uint32_t number;
  Bits extra;
};

Symbol symbol_of(std::uint32_t kind) {
  if (kind < 256 + shortest_match) return {std::min(kind, 256U), {}};
  if (kind == 256 + longest_match) return {285, {}};
  const std::uint32_t above = kind - 256 - shortest_match;
  std::uint32_t extra = 0;
  while (above >> extra >= 8) ++extra;
  return {257 + 4 * extra + (above >> extra), {above % (1U << extra), extra}};
}

/// The lengths of both codes, with runs shortened and in a third code (section 3.2.7).
void put_codes(const Code& symbols, const Code& ranges, BitStream& stream) {
  Counts lengths;
  for (const auto& [code, least] : {std::pair(&symbols, 257U), std::pair(&ranges, 1U)}) {
    auto size = static_cast<std::uint32_t>(code->size());
    while (size > least && (*code)[size - 1].count == 0) --size;
    stream.put({size - least, 5});
    for (std::size_t i = 0; i < size; ++i) lengths.push_back((*code)[i].count);
  }
  std::vector<Symbol> shortened;
  for (std::size_t at = 0; at < lengths.size();) {
    const std::uint32_t length = lengths[at];
    const std::uint32_t most = length == 0 ? 138 : (at > 0 && lengths[at - 1] == length ? 6 : 1);
    std::uint32_t run = 1;
    while (run < most && at + run < lengths.size() && lengths[at + run] == length) ++run;
    if (run < 3) {
      shortened.push_back({length, {}});
    } else if (length > 0) {
      shortened.push_back({16, {run - 3, 2}});
    } else {
      shortened.push_back(run < 11 ? Symbol{17, {run - 3, 3}} : Symbol{18, {run - 11, 7}});
    }
    at += run < 3 ? 1 : run;
  }

  constexpr std::array<std::size_t, 19> order{16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                              11, 4,  12, 3, 13, 2, 14, 1, 15};
  Counts counts(order.size());
  for (const Symbol& symbol : shortened) ++counts[symbol.number];
  const Code code = huffman_code(counts, 7);
  auto size = static_cast<std::uint32_t>(order.size());
  while (size > 4 && code[order[size - 1]].count == 0) --size;
  stream.put({size - 4, 4});
  for (std::size_t i = 0; i < size; ++i) stream.put({code[order[i]].count, 3});
  for (const Symbol& symbol : shortened) stream.put(code[symbol.number], symbol.extra);
}

}  // namespace

const std::uint8_t* ranges_by_distance() {
  static const std::vector<std::uint8_t> ranges = [] {
    std::vector<std::uint8_t> table{no_distance_range};
    for (std::uint8_t range = 0; range < no_distance_range; ++range)
      table.resize(table.size() + (std::size_t{1} << extra_bits_of_range(range)), range);
    return table;
  }();
  return ranges.data();
}

// A match of three bytes takes at most 43 bits, and a byte 15. The codes take under 600 bytes.
BlockWriter::BlockWriter(std::size_t bytes, std::size_t blocks)
    : out_(2 * bytes + 600 * blocks + 16) {}

TokenTable BlockWriter::write(const Token* tokens, std::size_t count, const TokenTable& counts,
                              bool last) {
  Counts symbol_counts(286);
  symbol_counts[256] = 1;
  for (std::uint32_t kind = 0; kind < token_kinds; ++kind)
    symbol_counts[symbol_of(kind).number] += counts.kinds[kind];
  const Code symbols = huffman_code(symbol_counts, 15);
  const Code ranges = huffman_code({counts.ranges.begin(), counts.ranges.end() - 1}, 15);

  constexpr std::uint32_t unseen_symbol = 13;
  constexpr std::uint32_t unseen_range = 9;
  TokenTable costs;
  std::array<Bits, token_kinds> kind_bits{};
  for (std::uint32_t kind = 0; kind < token_kinds; ++kind) {
    const Symbol symbol = symbol_of(kind);
    kind_bits[kind] = symbols[symbol.number].then(symbol.extra);
    costs.kinds[kind] =
        kind_bits[kind].count + (symbols[symbol.number].count == 0 ? unseen_symbol : 0);
  }
  std::array<Bits, distance_ranges> range_bits{};
  std::array<Bits, distance_ranges> extra_masks{};
  for (std::uint32_t range = 0; range < no_distance_range; ++range) {
    const std::uint32_t extra = extra_bits_of_range(range);
    range_bits[range] = ranges[range];
    extra_masks[range] = {(1U << extra) - 1, extra};
    costs.ranges[range] = extra + (ranges[range].count == 0 ? unseen_range : ranges[range].count);
  }

  const std::uint8_t* range_of = ranges_by_distance();
  BitStream header(out_.data(), bits_written_);
  header.put({last ? 1U : 0U, 1}, {2, 2});  // Type 2 has codes of its own.
  put_codes(symbols, ranges, header);
  BitStream stream(out_.data(), header.position());  // One that stays in registers.
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint32_t distance = distance_of(tokens[i]);
    const std::uint32_t range = range_of[distance];
    const Bits extra{(distance - 1) & extra_masks[range].value, extra_masks[range].count};
    stream.put(kind_bits[kind_of(tokens[i])], range_bits[range].then(extra));
  }
  stream.put(symbols[256]);
  bits_written_ = stream.position();
  ended_ = last;
  return costs;
}

std::string BlockWriter::finish() {
  BitStream stream(out_.data(), bits_written_);
  if (!ended_) {
    // An empty stored block: three zero bits, padding, and a length of 0 with its complement.
    stream.put({0, static_cast<std::uint32_t>(3 + (8 - (bits_written_ + 3) % 8) % 8)});
    stream.put({0xFFFF0000U, 32});
  }
  return std::string(out_.view().substr(0, (stream.position() + 7) / 8));
}

}  // namespace llec::io::detail
