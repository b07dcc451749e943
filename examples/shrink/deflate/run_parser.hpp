#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include <llec/core/simd/packs.hpp>
#include <shrink/deflate/blocks.hpp>
#include <shrink/deflate/run_matches.hpp>

// The cheapest tokens for a range of bytes, by dynamic programming. It goes forwards, and visits
// only the places where some token ends, so it leaps over long runs and matches.
namespace llec::io::detail {

using Tokens = std::vector<Token>;

/// The cheapest known way to each place of a range.
class Ways {
 public:
  explicit Ways(std::uint32_t size)
      : reached_(size / 64 + 2), last_tokens_(sizeof(Token) * (size + 1)) {}

  void restart(std::uint32_t begin, std::uint32_t end) {
    std::fill(&reached_[begin / 64], &reached_[end / 64 + 1], 0);
    ahead_.fill(never);
    furthest_ = begin;
    offer(begin, 0, 0);
  }

  void offer(std::uint32_t place, std::uint32_t cost, Token token) {
    std::uint64_t& way = ahead_[place % ahead_.size()];
    way = std::min(way, std::uint64_t{cost} << 32U | token);
    reached_[place / 64] |= std::uint64_t{1} << place % 64;
    furthest_ = std::max(furthest_, place);
  }

  /// The first place from `place` on that a token ends at. There must be one.
  [[nodiscard]] std::uint32_t next_from(std::uint32_t place) const {
    std::uint64_t bits = reached_[place / 64] >> place % 64;
    while (bits == 0) bits = reached_[(place = (place | 63U) + 1) / 64];
    return place + static_cast<std::uint32_t>(llec::detail::lowest_bit(bits));
  }

  /// Whether a later place is reached as cheaply. What can be copied from here can be from there.
  [[nodiscard]] bool is_overtaken(std::uint32_t place, std::uint32_t cost) const {
    const std::uint64_t least =
        std::min(ahead_[furthest_ % ahead_.size()], ahead_[(place + 1) % ahead_.size()]);
    return least >> 32U <= cost;
  }

  /// Ends the offers for `place`, and returns its cost.
  std::uint32_t settle(std::uint32_t place) {
    const std::uint64_t way = std::exchange(ahead_[place % ahead_.size()], never);
    const auto token = static_cast<Token>(way);
    std::memcpy(last_tokens_.data() + sizeof(Token) * place, &token, sizeof(Token));
    return static_cast<std::uint32_t>(way >> 32U);
  }

  [[nodiscard]] Tokens between(std::uint32_t begin, std::uint32_t end) const {
    Tokens tokens;
    for (std::uint32_t place = end; place > begin; place -= length_of(tokens.back()))
      std::memcpy(&tokens.emplace_back(), last_tokens_.data() + sizeof(Token) * place,
                  sizeof(Token));
    std::reverse(tokens.begin(), tokens.end());
    return tokens;
  }

 private:
  static constexpr std::uint64_t never = UINT64_MAX;

  std::array<std::uint64_t, 512> ahead_{};  // A ring of costs, each above its last token.
  std::vector<std::uint64_t> reached_;      // A bit per place.
  Buffer last_tokens_;                      // By place; uninitialized, as few places are reached.
  std::uint32_t furthest_ = 0;
};

class RunParser {
 public:
  RunParser(const std::uint8_t* data, std::uint32_t size, std::size_t stride, int depth)
      : data_(data), matches_(data, size, stride, depth), ways_(size) {}

  /// The place so many runs after `place`, or the end.
  [[nodiscard]] std::uint32_t runs_after(std::uint32_t place, std::size_t runs) const {
    const std::vector<std::uint32_t>& starts = matches_.starts();
    return starts[std::min(run_at(place) + runs, starts.size() - 1)];
  }

  /// For the first parse of [begin, end), in `cost_unit`s. A byte is as likely as a run of it.
  [[nodiscard]] TokenTable guessed_costs(std::uint32_t begin, std::uint32_t end) const;

  Tokens parse(std::uint32_t begin, std::uint32_t end, const TokenTable& costs);

 private:
  [[nodiscard]] std::uint32_t run_at(std::uint32_t place) const {
    const std::vector<std::uint32_t>& starts = matches_.starts();
    const auto next = std::upper_bound(starts.begin(), starts.end(), place);
    return static_cast<std::uint32_t>(next - starts.begin() - 1);
  }

  const std::uint8_t* data_;
  RunMatches matches_;
  Ways ways_;
};

}  // namespace llec::io::detail
