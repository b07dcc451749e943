// Deflate for graphics, whose matches are long. The bytes are parsed a stretch at a time, and
// stretches join in a block while one code serves them better than two.

#include <shrink/deflate/graphics.hpp>

#include <algorithm>
#include <cstdint>
#include <utility>

#include <shrink/deflate/blocks.hpp>
#include <shrink/deflate/run_parser.hpp>

namespace llec::io::detail {
namespace {

/// Higher: quicker, with blocks that follow the picture less closely.
constexpr std::size_t stretch_runs = 2048;

/// The tokens for bytes [begin, end).
struct Block {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  Tokens tokens;
  TokenTable counts;
  std::size_t bits = 0;
};

Block block_of(std::uint32_t begin, std::uint32_t end, Tokens tokens) {
  const TokenTable counts = count_tokens(tokens.data(), tokens.size());
  return {begin, end, std::move(tokens), counts, block_bits(counts)};
}

Block next_stretch(RunParser& parser, std::uint32_t begin, std::uint32_t last) {
  // No stretch is left so short that it cannot pay for a code.
  const bool is_last = parser.runs_after(begin, stretch_runs * 3 / 2) == last;
  std::uint32_t end = is_last ? last : parser.runs_after(begin, stretch_runs);
  Tokens tokens = parser.parse(begin, end, parser.guessed_costs(begin, end));
  if (!is_last) {  // Its last token may have been cut short.
    end -= length_of(tokens.back());
    tokens.pop_back();
  }
  return block_of(begin, end, std::move(tokens));
}

/// Adds `next` to `block`, unless they take fewer bits apart.
bool join(Block& block, const Block& next) {
  TokenTable counts = block.counts;
  for (std::size_t kind = 0; kind < token_kinds; ++kind)
    counts.kinds[kind] += next.counts.kinds[kind];
  for (std::size_t range = 0; range < distance_ranges; ++range)
    counts.ranges[range] += next.counts.ranges[range];
  const std::size_t bits = block_bits(counts);
  if (bits > block.bits + next.bits) return false;
  block.end = next.end;
  block.tokens.insert(block.tokens.end(), next.tokens.begin(), next.tokens.end());
  block.counts = counts;
  block.bits = bits;
  return true;
}

void parse_again(RunParser& parser, int passes, Block& block) {
  for (int pass = 0; pass < passes; ++pass) {
    Block again = block_of(block.begin, block.end,
                           parser.parse(block.begin, block.end, ideal_costs(block.counts)));
    if (again.bits >= block.bits) return;
    block = std::move(again);
  }
}

}  // namespace

std::string deflate_graphics(ByteView data, std::size_t begin, std::size_t end, std::size_t stride,
                             GraphicsEffort effort, Allowance& allowance) {
  const std::size_t origin = begin - std::min<std::size_t>(begin, deflate_window);
  const auto last = static_cast<std::uint32_t>(end - origin);
  RunParser parser(unsigned_data(data) + origin, last, stride, effort.depth);
  // A stretch has all but one token of its runs, and so at least half as many bytes.
  BlockWriter writer(end - begin, 2 * (end - begin) / stretch_runs + 1);
  const auto write = [&](Block& block) {
    parse_again(parser, effort.passes, block);
    writer.write(block.tokens.data(), block.tokens.size(), block.counts,
                 block.end == last && end == data.size());
  };

  Block block = next_stretch(parser, static_cast<std::uint32_t>(begin - origin), last);
  for (std::size_t spent = 0; block.end < last;) {
    // The open block may yet shrink by a few percent.
    const std::size_t certain = std::max(writer.size() + block.bits / 9, spent);
    allowance.spend(certain - spent);
    spent = certain;
    if (allowance.is_spent()) return {};
    Block next = next_stretch(parser, block.end, last);
    if (join(block, next)) continue;
    write(block);
    block = std::move(next);
  }
  write(block);
  return writer.finish();
}

}  // namespace llec::io::detail
