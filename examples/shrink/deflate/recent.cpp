// Deflate for the indices of a photograph, whose matches are short and barely pay. A deep search
// finds little there, and spends its time on mispredicted branches. So each place gets just a few
// candidates, and the cheapest way through a block is found by dynamic programming, backwards.

#include <shrink/deflate/recent.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include <llec/core/simd/packs.hpp>
#include <shrink/deflate/blocks.hpp>

namespace llec::io::detail {
namespace {

// Chosen on the Kodak photographs at 32 and 256 colours, by time and bytes.
constexpr std::size_t block_size = 32768;

/// A place has a candidate for each key: the last place that began with so many equal bytes.
struct UsualSearch {
  static constexpr std::array<unsigned, 2> keys{3, 5};
  static constexpr unsigned hash_bits = 15;
  /// A match counts beyond its first word only if it has this many bytes more.
  static constexpr unsigned least_beyond = 8;
  static constexpr int passes = 1;
  static constexpr int first_passes = 1;  ///< For the first block, whose costs are a guess.
};

/// As small as libdeflate's level 10, in a third of its time.
struct ThoroughSearch {
  static constexpr std::array<unsigned, 5> keys{3, 4, 5, 6, 8};
  static constexpr unsigned hash_bits = 17;
  static constexpr unsigned least_beyond = 1;
  static constexpr int passes = 2;
  static constexpr int first_passes = 4;
};

constexpr std::size_t word_match = 7;  ///< The longest that one comparison finds.
constexpr std::size_t read_ahead = 16;
constexpr std::uint32_t impossible = 1U << 26U;  ///< More than any block costs.

LLEC_DETAIL_INLINE std::size_t equal_bytes(const std::uint8_t* at, std::size_t distance) {
  const std::uint64_t difference = load_word(at) ^ load_word(at - distance);
  return static_cast<std::size_t>(llec::detail::lowest_bit(difference | 1ULL << 63U)) / 8;
}

/// For the first block, which has no codes to learn from. Later blocks keep its balance of bytes
/// and matches, so a byte must not seem dearer than it is.
TokenTable guessed_costs(ByteView block) {
  TokenTable counts;
  for (const char byte : block) ++counts.kinds[static_cast<std::uint8_t>(byte)];
  TokenTable costs = ideal_costs(counts);
  for (std::uint32_t length = shortest_match; length <= longest_match; ++length)
    costs.kinds[256 + length] =
        cost_unit * (2 + static_cast<std::uint32_t>(2 * std::log2(length - 1)));
  for (std::uint32_t range = 0; range < no_distance_range; ++range)
    costs.ranges[range] = cost_unit * (4 + extra_bits_of_range(range));
  return costs;
}

template <class Search>
class Parser {
 public:
  explicit Parser(const std::uint8_t* data) : data_(data) {}

  /// Finds the candidates of places [begin, end). Only that of the longest key is followed past one
  /// word.
  void look_back(std::size_t begin, std::size_t end) {
    const std::uint8_t* data = data_;
    std::uint16_t* places = places_.data();
    Token* out = candidates_.data();
    Token last_long = 0;
    for (std::size_t at = begin; at < end; ++at) {
      const std::uint64_t word = load_word(data + at);
      std::size_t distance = 0;
      std::size_t length = 0;
      LLEC_DETAIL_UNROLL
      for (std::size_t key = 0; key < key_count; ++key) {
        const std::uint64_t hash = (word << (64 - 8 * Search::keys[key])) * 0x9E3779B97F4A7C15U;
        std::uint16_t& slot = places[(key << Search::hash_bits) +
                                     static_cast<std::size_t>(hash >> (64 - Search::hash_bits))];
        // A stale slot gives some other place in the window, which is harmless: bytes are compared.
        distance = (at - slot) % deflate_window;
        slot = static_cast<std::uint16_t>(at);
        length = equal_bytes(data + at, distance);
        *out++ = match(length, distance);
      }
      // One test, as a branch on the length alone would be unpredictable.
      const std::uint8_t* after = data + at + word_match;
      const std::uint64_t beyond = (load_word(after) ^ load_word(after - distance))
                                   << (64 - 8 * Search::least_beyond);
      if (((length ^ word_match) | beyond) != 0) {
        last_long = 0;
        continue;
      }
      // It is often the last one without its first byte.
      if (distance == distance_of(last_long))
        length = std::max<std::size_t>(length_of(last_long) - 1, length);
      const std::size_t most = std::min<std::size_t>(end - at, longest_match);
      for (std::size_t more = word_match; more == word_match && length < most; length += more)
        more = equal_bytes(data + at + length, distance);
      out[-1] = last_long = match(std::min(length, most), distance);
    }
  }

  /// Gives each place of [begin, end) the first token of the cheapest way from it to `end`.
  void choose(std::size_t begin, std::size_t end, TokenTable costs, Token* tokens) {
    std::fill_n(&costs.kinds[256], shortest_match, impossible);
    costs.ranges[no_distance_range] = impossible;
    const std::uint8_t* bytes = data_ + begin;
    const std::uint8_t* range_of = ranges_by_distance();
    const Token* candidates = candidates_.data();
    std::uint32_t* to_end = cost_to_end_.data();
    const std::size_t count = end - begin;
    to_end[count] = 0;
    std::fill_n(to_end + count + 1, word_match, impossible);

    std::uint64_t best = 0;  // The cost to the end, above the token, so that one minimum decides.
    for (std::size_t i = count; i-- > 0;) {
      const std::uint64_t literal = ((best >> 32U) + costs.kinds[bytes[i]]) << 32U | bytes[i];
      best = UINT64_MAX;
      LLEC_DETAIL_UNROLL
      for (std::size_t key = 0; key < key_count; ++key) {
        const Token token = candidates[i * key_count + key];
        const std::uint64_t cost = costs.kinds[kind_of(token)] +
                                   costs.ranges[range_of[distance_of(token)]] +
                                   to_end[i + kind_of(token) - 256];
        best = std::min(best, cost << 32U | token);
      }
      best = std::min(best, literal);
      to_end[i] = static_cast<std::uint32_t>(best >> 32U);
      tokens[i] = static_cast<Token>(best);
    }
  }

 private:
  static constexpr std::size_t key_count = Search::keys.size();

  /// A distance of 0, or a length below the shortest, stands for none.
  static Token match(std::size_t length, std::size_t distance) {
    return static_cast<Token>(distance << 16U | (256 + length));
  }

  const std::uint8_t* data_;
  std::vector<std::uint16_t> places_ = std::vector<std::uint16_t>(key_count << Search::hash_bits);
  std::vector<Token> candidates_ = std::vector<Token>(key_count * block_size);
  std::vector<std::uint32_t> cost_to_end_ = std::vector<std::uint32_t>(block_size + 1 + word_match);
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

template <class Search>
std::string deflate_with(ByteView data, std::size_t begin, std::size_t end, Allowance& allowance) {
  const std::uint8_t* bytes = unsigned_data(data);
  const std::size_t searched = data.size() - std::min(data.size(), read_ahead);
  Parser<Search> parser(bytes);
  parser.look_back(begin - std::min(begin, block_size), std::min(begin, searched));
  BlockWriter writer(end - begin, (end - begin) / block_size + 1);
  std::vector<Token> tokens(block_size);
  TokenTable costs = guessed_costs(data.substr(begin, block_size));
  int passes = Search::first_passes;
  do {
    const std::size_t block_end = std::min(begin + block_size, end);
    const std::size_t search_end = std::clamp(searched, begin, block_end);
    parser.look_back(begin, search_end);
    TokenTable counts;
    std::size_t count = 0;
    for (int pass = 0; pass < passes; ++pass) {
      parser.choose(begin, search_end, costs, tokens.data());
      std::copy(bytes + search_end, bytes + block_end, tokens.data() + (search_end - begin));
      counts = {};
      count = follow(tokens.data(), block_end - begin, counts);
      costs = ideal_costs(counts);
    }
    passes = Search::passes;
    const std::size_t written = writer.size();
    writer.write(tokens.data(), count, counts, block_end == data.size());
    allowance.spend(writer.size() - written);
    begin = block_end;
  } while (begin < end && !allowance.is_spent());
  return writer.finish();
}

}  // namespace

std::string deflate_recent(ByteView data, std::size_t begin, std::size_t end, RecentEffort effort,
                           Allowance& allowance) {
  return effort == RecentEffort::usual ? deflate_with<UsualSearch>(data, begin, end, allowance)
                                       : deflate_with<ThoroughSearch>(data, begin, end, allowance);
}

}  // namespace llec::io::detail
