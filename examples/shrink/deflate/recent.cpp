// Deflate for the indices of a photograph, whose matches are short and barely pay. A deep search
// finds little there, and spends its time on mispredicted branches. So each place gets just two
// candidates, and the cheapest way through a block is found by dynamic programming, backwards.

#include <shrink/deflate/recent.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <llec/core/simd/packs.hpp>
#include <shrink/deflate/blocks.hpp>

namespace llec::io::detail {
namespace {

// Chosen on the Kodak photographs at 32 and 256 colours, by time and bytes.
constexpr std::size_t block_size = 32768;
constexpr unsigned hash_bits = 15;
constexpr unsigned short_key = 3;
constexpr unsigned long_key = 5;

constexpr std::size_t word_match = 7;  ///< The longest that one comparison finds.
constexpr std::size_t long_match = word_match + 8;
constexpr std::size_t read_ahead = 16;
constexpr std::uint32_t impossible = 1U << 24U;  ///< In bits; more than any block takes.

template <unsigned Bytes>
std::size_t hash_of(std::uint64_t word) {
  return (word << (64 - 8 * Bytes)) * 0x9E3779B97F4A7C15U >> (64 - hash_bits);
}

std::size_t equal_bytes(const std::uint8_t* at, std::size_t distance) {
  const std::uint64_t difference = load_word(at) ^ load_word(at - distance);
  return static_cast<std::size_t>(llec::detail::lowest_bit(difference | 1ULL << 63U)) / 8;
}

/// For the first block, which has no codes to learn from. Later blocks keep its balance of bytes
/// and matches, so a byte must not seem dearer than it is.
TokenTable guessed_costs(ByteView block) {
  TokenTable counts;
  for (const char byte : block) ++counts.kinds[static_cast<std::uint8_t>(byte)];
  TokenTable costs = ideal_costs(counts);
  for (std::uint32_t kind = 0; kind < token_kinds; ++kind) {
    const std::uint32_t length = std::max(kind, 256 + shortest_match) - 256;
    costs.kinds[kind] = kind < 256 ? (costs.kinds[kind] + cost_unit / 2) / cost_unit
                                   : 2 + static_cast<std::uint32_t>(2 * std::log2(length - 1));
  }
  for (std::uint32_t range = 0; range < no_distance_range; ++range)
    costs.ranges[range] = 4 + extra_bits_of_range(range);
  return costs;
}

class Parser {
 public:
  explicit Parser(const std::uint8_t* data) : data_(data) {}

  /// Finds the candidates of places [begin, end): the last ones that began with the same bytes.
  void look_back(std::size_t begin, std::size_t end) {
    const std::uint8_t* data = data_;
    std::uint16_t* long_places = long_places_.data();
    std::uint16_t* short_places = short_places_.data();
    Candidates* out = candidates_.data();
    for (std::size_t at = begin; at < end; ++at) {
      // A stale slot gives some other place in the window, which is harmless: bytes are compared.
      const auto exchange = [at](std::uint16_t& slot) {
        const auto distance = static_cast<std::uint16_t>((at - slot) % deflate_window);
        slot = static_cast<std::uint16_t>(at);
        return distance;
      };
      const std::uint64_t word = load_word(data + at);
      out[at - begin] = {exchange(long_places[hash_of<long_key>(word)]),
                         exchange(short_places[hash_of<short_key>(word)])};
    }
  }

  /// Gives each place of [begin, end) the first token of the cheapest way from it to `end`.
  void choose(std::size_t begin, std::size_t end, TokenTable costs, Token* tokens) {
    std::fill_n(&costs.kinds[256], shortest_match, impossible);
    costs.ranges[no_distance_range] = impossible;
    const std::uint8_t* bytes = data_ + begin;
    const std::uint8_t* range_of = ranges_by_distance();
    const Candidates* candidates = candidates_.data();
    std::uint32_t* to_end = bits_to_end_.data();
    const std::size_t count = end - begin;
    to_end[count] = 0;
    std::fill_n(to_end + count + 1, word_match, impossible);

    std::uint64_t best = 0;  // The bits to the end, above the token, so that one minimum decides.
    for (std::size_t i = count; i-- > 0;) {
      const auto match = [&](std::size_t length, std::size_t distance) {
        const std::uint64_t bits =
            costs.kinds[256 + length] + costs.ranges[range_of[distance]] + to_end[i + length];
        return bits << 32U | distance << 16U | (256 + length);
      };
      const std::uint8_t* at = bytes + i;
      const std::size_t distant = candidates[i].by_long_key;
      const std::size_t close = candidates[i].by_short_key;
      std::size_t length = equal_bytes(at, distant);
      // One test, as a branch on the length alone would be unpredictable.
      const std::uint64_t beyond =
          load_word(at + word_match) ^ load_word(at + word_match - distant);
      if (((length ^ word_match) | beyond) == 0) {
        length = long_length(at, distant, std::min<std::size_t>(count - i, longest_match));
      }
      const std::uint64_t literal = ((best >> 32U) + costs.kinds[*at]) << 32U | *at;
      best = std::min(match(length, distant), match(equal_bytes(at, close), close));
      best = std::min(best, literal);
      to_end[i] = static_cast<std::uint32_t>(best >> 32U);
      tokens[i] = static_cast<Token>(best);
    }
  }

 private:
  struct Candidates {
    std::uint16_t by_long_key;  ///< Distances; 0 for none.
    std::uint16_t by_short_key;
  };

  /// Of a match of `long_match` bytes or more. It is often the last one with a byte before it.
  std::size_t long_length(const std::uint8_t* at, std::size_t distance, std::size_t most) {
    std::size_t length = long_match;
    if (at + 1 == last_long_.at && distance == last_long_.distance) {
      length = last_long_.length + 1;
    } else {
      for (std::size_t more = word_match; more == word_match && length < most; length += more)
        more = equal_bytes(at + length, distance);
    }
    last_long_ = {at, distance, std::min(length, most)};
    return last_long_.length;
  }

  struct LongMatch {
    const std::uint8_t* at = nullptr;
    std::size_t distance = 0;
    std::size_t length = 0;
  };

  const std::uint8_t* data_;
  std::vector<std::uint16_t> long_places_ = std::vector<std::uint16_t>(1U << hash_bits);
  std::vector<std::uint16_t> short_places_ = long_places_;
  std::vector<Candidates> candidates_{block_size};
  std::vector<std::uint32_t> bits_to_end_ = std::vector<std::uint32_t>(block_size + 1 + word_match);
  LongMatch last_long_;
};

/// Moves the tokens on the way from the first place to the front. Returns their number.
std::size_t follow(Token* tokens, std::size_t places, TokenTable& counts) {
  const std::uint8_t* range_of = ranges_by_distance();
  std::size_t count = 0;
  for (std::size_t i = 0; i < places;) {
    const Token token = tokens[count++] = tokens[i];
    ++counts.kinds[kind_of(token)];
    ++counts.ranges[range_of[distance_of(token)]];
    i += length_of(token);
  }
  return count;
}

}  // namespace

std::string deflate_recent(ByteView data, std::size_t begin, std::size_t end,
                           Allowance& allowance) {
  const std::uint8_t* bytes = unsigned_data(data);
  const std::size_t searched = data.size() - std::min(data.size(), read_ahead);
  Parser parser(bytes);
  parser.look_back(begin - std::min(begin, block_size), std::min(begin, searched));
  BlockWriter writer(end - begin, (end - begin) / block_size + 1);
  std::vector<Token> tokens(block_size);
  TokenTable costs = guessed_costs(data.substr(begin, block_size));
  do {
    const std::size_t block_end = std::min(begin + block_size, end);
    const std::size_t search_end = std::clamp(searched, begin, block_end);
    parser.look_back(begin, search_end);
    parser.choose(begin, search_end, costs, tokens.data());
    std::copy(bytes + search_end, bytes + block_end, tokens.data() + (search_end - begin));
    TokenTable counts;
    const std::size_t count = follow(tokens.data(), block_end - begin, counts);
    const std::size_t written = writer.size();
    costs = writer.write(tokens.data(), count, counts, block_end == data.size());
    allowance.spend(writer.size() - written);
    begin = block_end;
  } while (begin < end && !allowance.is_spent());
  return writer.finish();
}

}  // namespace llec::io::detail
