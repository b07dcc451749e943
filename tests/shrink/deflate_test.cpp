// The hand-written compressors, against zlib's inflate.

#include <support/catch.hpp>

#include <bitset>

#include <shrink/deflate/blocks.hpp>
#include <shrink/deflate/deflate.hpp>
#include <shrink/deflate/graphics.hpp>
#include <shrink/deflate/huffman.hpp>
#include <shrink/deflate/recent.hpp>

#include "../common/png_samples.hpp"

namespace llec::test {
namespace {

std::string zlib_frame(const std::string& blocks, const std::string& data) {
  return "\x78\x9C" + blocks + big_endian(adler32_z(1, io::unsigned_data(data), data.size()), 4);
}

/// Fresh bytes, between copies of every length from up to beyond the window.
std::string with_copies(std::size_t size, int symbols, detail::Random& random) {
  std::string data = random_bytes(size, size, symbols);
  for (std::ptrdiff_t at = 1, end = static_cast<std::ptrdiff_t>(size); at < end;) {
    const std::ptrdiff_t distance =
        1 + random.below(std::min(at, std::ptrdiff_t{2} << random.below(16)));
    const std::ptrdiff_t stop = std::min(at + random.below(2 << random.below(9)), end);
    for (; at < stop; ++at) data.data()[at] = data.data()[at - distance];
    at += random.below(60);
  }
  return data;
}

constexpr std::size_t page_width = 700;

/// Lines of 30 different glyphs, far apart on a flat ground.
std::string page_of_glyphs() {
  detail::Random random(3);
  const std::string glyphs = random_bytes(std::size_t{30} * 8 * 4, 5, 40);
  std::string page(page_width * 400, '\0');
  for (std::size_t top = 0; top < 390; top += 13) {
    for (std::size_t left = 0; left < 690; left += 5 + static_cast<std::size_t>(random.below(90))) {
      const auto glyph = static_cast<std::size_t>(random.below(30));
      for (std::size_t y = 0; y < 8; ++y)
        page.replace((top + y) * page_width + left, 4, glyphs, (glyph * 8 + y) * 4, 4);
    }
  }
  return page;
}

TEST_CASE("pieces join into one zlib stream, whatever their blocks and the threads") {
  // From constant to incompressible, so that last blocks are of every type and end at any bit.
  std::uint64_t seed = 0;
  for (const int symbols : {1, 2, 3, 7, 20, 90, 256}) {
    for (const int level : {0, 1, 2, 6}) {
      ++seed;
      CAPTURE(symbols, level);
      const std::string data = random_bytes((1U << 18U) + 37 * seed, seed, symbols);
      const std::string stream = io::detail::zlib_compress(data, {level, {2}});
      CHECK((zlib_contents(stream, data.size()) == data));
      if (level == 1) CHECK((stream == io::detail::zlib_compress(data, {level})));
    }
  }
  CHECK(zlib_contents(io::detail::zlib_compress("", {}), 0).empty());
}

TEST_CASE("the compressors for grain and graphics give a valid stream for any mix of bytes") {
  detail::Random random(1);
  for (const std::size_t size : {0U, 1U, 2U, 16U, 17U, 40U, 32768U, 32769U, 32790U, 70001U}) {
    for (const int symbols : {1, 2, 30, 256}) {
      const std::string data = with_copies(size, symbols, random);
      const std::size_t cut = symbols == 2 ? size / 3 : 0;  // As two pieces.
      const std::size_t most =
          io::detail::deflated_size(data, 1) * 11 / 10 + 40 * (size / 32768 + 2);
      const auto check = [&](const auto& deflate) {
        io::detail::Allowance allowance(SIZE_MAX);
        const std::string blocks =
            (cut > 0 ? deflate(0, cut, allowance) : "") + deflate(cut, size, allowance);
        CHECK((zlib_contents(zlib_frame(blocks, data), size) == data));
        CHECK(blocks.size() < most);
      };
      CAPTURE(size, symbols);
      using io::detail::RecentEffort;
      for (const RecentEffort effort : {RecentEffort::usual, RecentEffort::thorough}) {
        check([&](std::size_t begin, std::size_t end, io::detail::Allowance& allowance) {
          return io::detail::deflate_recent(data, begin, end, effort, allowance);
        });
      }
      check([&](std::size_t begin, std::size_t end, io::detail::Allowance& allowance) {
        return io::detail::deflate_graphics(data, begin, end, 1 + size % 97, {8, symbols % 4},
                                            allowance);
      });
    }
  }
}

TEST_CASE("an image's rows give the same stream on any threads") {
  detail::Random random(2);
  const std::string data =
      GENERATE(true, false) ? page_of_glyphs() : with_copies(270001, 30, random);
  const std::string stream = io::detail::zlib_compress(data, {6, {2}, page_width});
  CHECK((zlib_contents(stream, data.size()) == data));
  CHECK((stream == io::detail::zlib_compress(data, {6, {1}, page_width})));
}

TEST_CASE("a page of glyphs takes fewer bytes than zlib makes of it at its best") {
  const std::string page = page_of_glyphs();
  uLongf size = compressBound(page.size());
  std::vector<Bytef> theirs(size);
  REQUIRE(compress2(theirs.data(), &size, io::unsigned_data(page), page.size(), 9) == Z_OK);
  const std::size_t quick = io::detail::zlib_compress(page, {7, {1}, page_width}).size();
  CHECK(quick < size);
  CHECK(io::detail::zlib_compress(page, {10, {1}, page_width}).size() < quick);
}

TEST_CASE("the grain of a filtered photograph takes little more than its entropy") {
  // The sum of 32 random bits has 3.55 bits of entropy.
  Random random(1);
  std::string rows(std::size_t{512} * 512, '\0');
  for (char& byte : rows) byte = static_cast<char>(std::bitset<32>(random.next()).count());
  const std::string stream = io::detail::zlib_compress(rows, {io::usual_level, {1}, 512});
  CHECK(8 * static_cast<double>(stream.size()) < 1.03 * 3.55 * static_cast<double>(rows.size()));
}

TEST_CASE(
    "the thorough search of grain takes fewer bytes than the usual one, and than zlib's best") {
  // A walk among few levels, whose short patterns come back as a photograph's do.
  Random random(1);
  std::string rows(std::size_t{512} * 512, '\0');
  std::ptrdiff_t level = 0;
  for (char& byte : rows) byte = static_cast<char>(level = (level + 62 + random.below(5)) % 64);
  const std::string stream = io::detail::zlib_compress(rows, {io::thorough_level, {1}, 512});
  CHECK((zlib_contents(stream, rows.size()) == rows));
  CHECK(stream.size() < io::detail::zlib_compress(rows, {io::usual_level, {1}, 512}).size());
  uLongf size = compressBound(rows.size());
  std::vector<Bytef> theirs(size);
  REQUIRE(compress2(theirs.data(), &size, io::unsigned_data(rows), rows.size(), 9) == Z_OK);
  CHECK(stream.size() < size);
}

TEST_CASE("a code stays within 15 bits where Huffman's tree is deeper") {
  // Counts that grow as Fibonacci's numbers give each byte a level of its own.
  std::string data;
  io::detail::TokenTable counts;
  for (std::uint32_t byte = 0, count = 2, before = 1; byte < 22; ++byte) {
    data.append(counts.kinds[byte] = count, static_cast<char>(byte));
    count += std::exchange(before, count);
  }
  const std::vector<io::detail::Token> tokens(data.begin(), data.end());
  io::detail::BlockWriter writer(data.size(), 1);
  writer.write(tokens.data(), tokens.size(), counts, true);
  const io::detail::Counts bits =
      io::detail::huffman_lengths({counts.kinds.begin(), counts.kinds.begin() + 22}, 15);
  CHECK(*std::max_element(bits.begin(), bits.end()) <= 15);
  CHECK((zlib_contents(zlib_frame(writer.finish(), data), data.size()) == data));
}

}  // namespace
}  // namespace llec::test
