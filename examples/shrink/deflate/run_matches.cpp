#include <shrink/deflate/run_matches.hpp>

#include <algorithm>
#include <utility>

#include <llec/core/simd/packs.hpp>
#include <shrink/deflate/blocks.hpp>

namespace llec::io::detail {
namespace {

/// The short key is a run's last byte and the next two. The long one is that byte, so many whole
/// runs, and the byte after them.
constexpr std::uint32_t long_key_runs = 2;

/// The first byte of a word that is not 0.
std::uint32_t first_set_byte(std::uint64_t word) {
  return static_cast<std::uint32_t>(llec::detail::lowest_bit(word)) / 8;
}

/// How many bytes from `at` on, up to `most`, equal those `distance` before them.
std::uint32_t repeated_bytes(const std::uint8_t* at, std::size_t distance, std::uint32_t most) {
  std::uint32_t count = 0;
  for (; count + 8 <= most; count += 8) {
    const std::uint64_t difference = load_word(at + count) ^ load_word(at + count - distance);
    if (difference != 0) return count + first_set_byte(difference);
  }
  while (count < most && at[count] == (at - distance)[count]) ++count;
  return count;
}

}  // namespace

RunMatches::RunMatches(const std::uint8_t* data, std::uint32_t size, std::size_t stride, int depth)
    : data_(data), size_(size), stride_(stride), depth_(depth) {
  find_runs();
  link_runs();
  lists_.resize(starts_.size());
  found_.reserve(starts_.size());
}

void RunMatches::find_runs() {
  starts_.reserve(size_ / 8 + 2);
  for (std::uint32_t at = 0; at < size_; at += repeated_bytes(data_ + at, 1, size_ - at))
    starts_.push_back(at++);
  starts_.push_back(size_);
}

void RunMatches::link_runs() {
  unsigned bits = 8;
  while (bits < 15 && std::size_t{1} << bits < starts_.size()) ++bits;
  const auto hash = [bits](std::uint64_t key) {
    return static_cast<std::size_t>(key * 0x9E3779B97F4A7C15U >> (64 - bits));
  };
  std::vector<Links> latest(std::size_t{1} << bits);
  links_.resize(starts_.size());
  for (std::uint32_t next = 1; next < starts_.size() && starts_[next] + 2 <= size_; ++next) {
    const std::uint8_t* last = data_ + starts_[next] - 1;
    const std::uint64_t short_key = last[0] | unsigned{last[1]} << 8U | unsigned{last[2]} << 16U;
    links_[next].by_short_key = std::exchange(latest[hash(short_key)].by_short_key, next);
    if (next + long_key_runs + 1 >= starts_.size()) continue;
    std::uint64_t long_key = last[0];
    for (std::uint32_t run = next; run < next + long_key_runs; ++run)
      long_key = long_key << 20U ^ (starts_[run + 1] - starts_[run]) << 8U ^ data_[starts_[run]];
    long_key = long_key << 8U | data_[starts_[next + long_key_runs]];
    links_[next].by_long_key = std::exchange(latest[hash(long_key)].by_long_key, next);
  }
}

void RunMatches::search(std::uint32_t run) {
  const std::uint32_t end = starts_[run + 1];
  const std::uint8_t* at = data_ + end;
  const std::uint32_t most_before = std::min(end - starts_[run], longest_match);
  const std::uint32_t most_after = std::min(size_ - end, longest_match - 1);
  const auto first = static_cast<std::uint32_t>(found_.size());
  bool is_complete = false;
  const auto consider = [&](std::uint32_t distance, std::uint32_t before) {
    std::uint32_t needed = before < shortest_match ? shortest_match - before : 0;
    for (std::size_t i = first; i < found_.size(); ++i) {
      if (found_[i].before >= before && found_[i].distance <= distance)
        needed = std::max(needed, found_[i].after + 1U);
    }
    if (needed > most_after || (needed > 0 && at[needed - 1] != (at - distance)[needed - 1]))
      return;
    const std::uint32_t after = repeated_bytes(at, distance, most_after);
    if (after < needed) return;
    found_.push_back({static_cast<std::uint16_t>(before), static_cast<std::uint16_t>(after),
                      static_cast<std::uint16_t>(distance)});
    is_complete = before == most_before && after == most_after;
  };
  const auto follow = [&](std::uint32_t Links::*link, int depth) {
    for (std::uint32_t next = links_[run + 1].*link; next != 0 && depth-- > 0 && !is_complete;
         next = links_[next].*link) {
      const std::uint32_t distance = end - starts_[next];
      if (distance > deflate_window) return;
      if (at[-1] != (at - distance)[-1]) continue;
      consider(distance, std::min(starts_[next] - starts_[next - 1], most_before));
    }
  };
  follow(&Links::by_short_key, depth_ / 2);
  follow(&Links::by_long_key, depth_);
  if (stride_ <= deflate_window && stride_ < end) {
    const std::uint32_t most = std::min(most_before, end - static_cast<std::uint32_t>(stride_));
    std::uint32_t before = 0;
    while (before < most && *(at - stride_ - before - 1) == at[-1]) ++before;
    if (before > 0) consider(static_cast<std::uint32_t>(stride_), before);
  }
  lists_[run] = {first, static_cast<std::uint32_t>(found_.size())};
}

}  // namespace llec::io::detail
