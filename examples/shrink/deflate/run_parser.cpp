#include <shrink/deflate/run_parser.hpp>

#include <cmath>

namespace llec::io::detail {

// Twice or half of any of these numbers changes the files by under 1%.
TokenTable RunParser::guessed_costs(std::uint32_t begin, std::uint32_t end) const {
  const std::vector<std::uint32_t>& starts = matches_.starts();
  TokenTable counts;
  for (std::size_t run = run_at(begin); starts[run] < end; ++run)
    ++counts.kinds[data_[starts[run]]];
  TokenTable costs = ideal_costs(counts);
  for (std::uint32_t byte = 0; byte < 256; ++byte) costs.kinds[byte] += cost_unit / 2;
  for (std::uint32_t length = shortest_match; length < longest_match; ++length)
    costs.kinds[256 + length] = static_cast<std::uint32_t>(cost_unit * (5 + std::log2(length - 2)));
  costs.kinds[256 + longest_match] = cost_unit * 5;
  for (std::uint32_t range = 0; range < no_distance_range; ++range)
    costs.ranges[range] = cost_unit * (range == 0 ? 2 : 5 + extra_bits_of_range(range));
  return costs;
}

Tokens RunParser::parse(std::uint32_t begin, std::uint32_t end, const TokenTable& costs) {
  const std::uint32_t* starts = matches_.starts().data();
  const std::uint8_t* range_of = ranges_by_distance();
  std::uint32_t run = run_at(begin);
  ways_.restart(begin, end);
  for (std::uint32_t at = begin; at < end; at = ways_.next_from(at + 1)) {
    const std::uint32_t cost = ways_.settle(at);
    if (ways_.is_overtaken(at, cost)) continue;
    const auto spell = [&] { ways_.offer(at + 1, cost + costs.kinds[data_[at]], data_[at]); };
    const auto copy = [&](std::uint32_t distance, std::uint32_t to) {
      const std::uint32_t kind = 256 + to - at;
      ways_.offer(to, cost + costs.kinds[kind] + costs.ranges[range_of[distance]],
                  distance << 16U | kind);
    };
    const auto follow_run = [&](std::uint32_t to) {
      to - at < shortest_match ? spell() : copy(1, to);
    };

    while (starts[run + 1] <= at) ++run;
    const std::uint32_t run_end = starts[run + 1];
    const std::uint32_t limit = std::min(at + longest_match, end);
    const bool is_in_run = at > starts[run];
    follow_run(is_in_run ? std::min(run_end, limit) : at + 1);
    if (is_in_run && run_end >= limit) continue;
    for (const RunMatch match : matches_.of_run(run)) {
      const std::uint32_t start = run_end - match.before;
      const std::uint32_t reach = std::min(run_end + match.after, limit);
      if (start > at) {
        if (is_in_run) follow_run(start);
        continue;
      }
      // Ending a byte or two early can leave enough for the next match.
      for (std::uint32_t to = std::max(reach, at + 2 * shortest_match - 1) - (shortest_match - 1);
           to <= reach; ++to) {
        copy(match.distance, to);
      }
    }
  }
  ways_.settle(end);
  return ways_.between(begin, end);
}

}  // namespace llec::io::detail
