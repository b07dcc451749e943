#include <shrink/deflate/blocks.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include <shrink/deflate/huffman.hpp>

namespace llec::io::detail {
namespace {

constexpr std::uint32_t end_of_block = 256;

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

struct Symbol {
  std::uint32_t number;
  Bits extra;
};

constexpr Symbol find_symbol(std::uint32_t kind) {
  if (kind < 256 + shortest_match) return {std::min(kind, 256U), {}};
  if (kind == 256 + longest_match) return {285, {}};
  const std::uint32_t above = kind - 256 - shortest_match;
  std::uint32_t extra = 0;
  while (above >> extra >= 8) ++extra;
  return {257 + 4 * extra + (above >> extra), {above % (1U << extra), extra}};
}

constexpr std::array<Symbol, token_kinds> symbols_by_kind = [] {
  std::array<Symbol, token_kinds> table{};
  for (std::uint32_t kind = 0; kind < token_kinds; ++kind) table[kind] = find_symbol(kind);
  return table;
}();

Counts symbol_counts(const TokenTable& counts) {
  Counts symbols(286);
  symbols[end_of_block] = 1;
  for (std::uint32_t kind = 0; kind < token_kinds; ++kind)
    symbols[symbols_by_kind[kind].number] += counts.kinds[kind];
  return symbols;
}

Counts range_counts(const TokenTable& counts) {
  return {counts.ranges.begin(), counts.ranges.end() - 1};
}

/// The lengths of a block's two codes, and the header that states them after its first bit.
struct BlockCodes {
  Counts symbols;
  Counts ranges;
  std::vector<Bits> header;

  /// Of a block with these counts, apart from the extra bits, which no code changes.
  [[nodiscard]] std::size_t bits(const Counts& of_symbols, const Counts& of_ranges) const {
    std::size_t sum = 0;
    for (const Bits field : header) sum += field.count;
    for (std::size_t i = 0; i < of_symbols.size(); ++i) sum += of_symbols[i] * symbols[i];
    for (std::size_t i = 0; i < of_ranges.size(); ++i) sum += of_ranges[i] * ranges[i];
    return sum;
  }
};

/// Section 3.2.6.
BlockCodes fixed_codes() {
  Counts symbols(288, 8);
  std::fill(&symbols[144], &symbols[256], 9);
  std::fill(&symbols[256], &symbols[280], 7);
  return {symbols, Counts(no_distance_range, 5), {{1, 2}}};
}

/// Code lengths with their runs shortened (section 3.2.7).
std::vector<Symbol> shortened(const Counts& lengths) {
  std::vector<Symbol> symbols;
  symbols.reserve(lengths.size());
  for (std::size_t at = 0; at < lengths.size();) {
    const std::uint32_t length = lengths[at];
    const std::uint32_t most = length == 0 ? 138 : (at > 0 && lengths[at - 1] == length ? 6 : 1);
    std::uint32_t run = 1;
    while (run < most + 3 && at + run < lengths.size() && lengths[at + run] == length) ++run;
    // What is left of a long run must be long enough to be one.
    if (run > most) run = most > 1 && run < most + 3 ? run - 3 : most;
    if (run < 3) {
      symbols.push_back({length, {}});
    } else if (length > 0) {
      symbols.push_back({16, {run - 3, 2}});
    } else {
      symbols.push_back(run < 11 ? Symbol{17, {run - 3, 3}} : Symbol{18, {run - 11, 7}});
    }
    at += run < 3 ? 1 : run;
  }
  return symbols;
}

/// Huffman's codes for these counts. The header has their lengths in a third code.
BlockCodes own_codes(const Counts& symbols, const Counts& ranges) {
  BlockCodes codes{huffman_lengths(symbols, 15), huffman_lengths(ranges, 15), {{2, 2}}};
  Counts lengths;
  for (const auto& [code, least] :
       {std::pair(&codes.symbols, 257U), std::pair(&codes.ranges, 1U)}) {
    auto size = static_cast<std::uint32_t>(code->size());
    while (size > least && (*code)[size - 1] == 0) --size;
    codes.header.push_back({size - least, 5});
    lengths.insert(lengths.end(), code->data(), code->data() + size);
  }
  const std::vector<Symbol> stated = shortened(lengths);

  constexpr std::array<std::size_t, 19> order{16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                              11, 4,  12, 3, 13, 2, 14, 1, 15};
  Counts counts(order.size());
  for (const Symbol& symbol : stated) ++counts[symbol.number];
  const std::vector<Bits> code = code_of_lengths(huffman_lengths(counts, 7));
  auto size = static_cast<std::uint32_t>(order.size());
  while (size > 4 && code[order[size - 1]].count == 0) --size;
  codes.header.push_back({size - 4, 4});
  for (std::size_t i = 0; i < size; ++i) codes.header.push_back({code[order[i]].count, 3});
  for (const Symbol& symbol : stated)
    codes.header.push_back(code[symbol.number].then(symbol.extra));
  return codes;
}

/// In a short block the header counts, so codes with a shorter one are tried too.
BlockCodes cheapest_codes(const Counts& symbols, const Counts& ranges) {
  constexpr std::size_t short_block_bits = 100'000;
  BlockCodes best = own_codes(symbols, ranges);
  std::size_t least = best.bits(symbols, ranges);
  if (least > short_block_bits) return best;
  const auto consider = [&](BlockCodes codes) {
    const std::size_t bits = codes.bits(symbols, ranges);
    if (bits >= least) return;
    least = bits;
    best = std::move(codes);
  };
  for (const double deviations : {1.5, 2.5})
    consider(own_codes(evened(symbols, deviations), evened(ranges, deviations)));
  consider(fixed_codes());
  return best;
}

/// In `cost_unit`s. A symbol that did not occur counts as half of one.
Counts information(Counts counts) {
  float total = 1;
  for (const std::uint32_t count : counts) total += static_cast<float>(count);
  for (std::uint32_t& count : counts) {
    const float bits = std::log2(total / std::max(static_cast<float>(count), 0.5F));
    count = static_cast<std::uint32_t>(cost_unit * std::max(bits, 1.0F));
  }
  return counts;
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

TokenTable count_tokens(const Token* tokens, std::size_t count) {
  const std::uint8_t* range_of = ranges_by_distance();
  TokenTable counts;
  for (std::size_t i = 0; i < count; ++i) {
    ++counts.kinds[kind_of(tokens[i])];
    ++counts.ranges[range_of[distance_of(tokens[i])]];
  }
  return counts;
}

TokenTable ideal_costs(const TokenTable& counts) {
  const Counts symbols = information(symbol_counts(counts));
  const Counts ranges = information(range_counts(counts));
  TokenTable costs;
  for (std::uint32_t kind = 0; kind < token_kinds; ++kind) {
    const Symbol symbol = symbols_by_kind[kind];
    costs.kinds[kind] = symbols[symbol.number] + cost_unit * symbol.extra.count;
  }
  for (std::uint32_t range = 0; range < no_distance_range; ++range)
    costs.ranges[range] = ranges[range] + cost_unit * extra_bits_of_range(range);
  return costs;
}

std::size_t block_bits(const TokenTable& counts) {
  const Counts symbols = symbol_counts(counts);
  const Counts ranges = range_counts(counts);
  std::size_t bits = own_codes(symbols, ranges).bits(symbols, ranges);
  for (std::uint32_t kind = 256; kind < token_kinds; ++kind)
    bits += counts.kinds[kind] * symbols_by_kind[kind].extra.count;
  for (std::uint32_t range = 0; range < no_distance_range; ++range)
    bits += ranges[range] * extra_bits_of_range(range);
  return bits;
}

// A match of three bytes takes at most 43 bits, and a byte 15. The codes take under 600 bytes.
BlockWriter::BlockWriter(std::size_t bytes, std::size_t blocks)
    : out_(2 * bytes + 600 * blocks + 16) {}

void BlockWriter::write(const Token* tokens, std::size_t count, const TokenTable& counts,
                        bool last) {
  const BlockCodes codes = cheapest_codes(symbol_counts(counts), range_counts(counts));
  const std::vector<Bits> symbols = code_of_lengths(codes.symbols);
  const std::vector<Bits> ranges = code_of_lengths(codes.ranges);

  std::array<Bits, token_kinds> kind_bits{};
  for (std::uint32_t kind = 0; kind < token_kinds; ++kind) {
    const Symbol symbol = symbols_by_kind[kind];
    kind_bits[kind] = symbols[symbol.number].then(symbol.extra);
  }
  std::array<Bits, distance_ranges> range_bits{};
  std::array<Bits, distance_ranges> extra_masks{};
  for (std::uint32_t range = 0; range < no_distance_range; ++range) {
    const std::uint32_t extra = extra_bits_of_range(range);
    range_bits[range] = ranges[range];
    extra_masks[range] = {(1U << extra) - 1, extra};
  }

  const std::uint8_t* range_of = ranges_by_distance();
  BitStream header(out_.data(), bits_written_);
  header.put({last ? 1U : 0U, 1});
  for (const Bits field : codes.header) header.put(field);
  BitStream stream(out_.data(), header.position());  // One that stays in registers.
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint32_t distance = distance_of(tokens[i]);
    const std::uint32_t range = range_of[distance];
    const Bits extra{(distance - 1) & extra_masks[range].value, extra_masks[range].count};
    stream.put(kind_bits[kind_of(tokens[i])], range_bits[range].then(extra));
  }
  stream.put(symbols[end_of_block]);
  bits_written_ = stream.position();
  ended_ = last;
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
