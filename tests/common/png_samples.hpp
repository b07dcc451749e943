#pragma once

// PNG files built straight from the specification, with none of the code under test.

#include <zlib.h>

#include <array>
#include <cmath>
#include <cstdlib>

#include "pictures.hpp"

namespace llec::test {

inline std::string zlib_stream(const std::string& data) {
  uLongf size = compressBound(data.size());
  std::vector<Bytef> stream(size);
  compress2(stream.data(), &size, io::unsigned_data(data), data.size(), 1);
  return std::string(io::view_of(stream.data(), size));
}

/// "corrupt" unless the stream is valid to its last byte and holds `size` bytes.
inline std::string zlib_contents(const std::string& stream, std::size_t size) {
  std::vector<Bytef> data(size + 1);
  uLongf written = data.size();
  uLong read = stream.size();
  const int status = uncompress2(data.data(), &written, io::unsigned_data(stream), &read);
  if (status != Z_OK || written != size || read != stream.size()) return "corrupt";
  return std::string(io::view_of(data.data(), size));
}

inline std::string chunk(const std::string& type, const std::string& data) {
  const std::string body = type + data;
  return big_endian(data.size(), 4) + body +
         big_endian(crc32_z(0, io::unsigned_data(body), body.size()), 4);
}

inline std::string profile_chunk_data(const std::string& space) {
  return std::string("name\0\0", 6) + zlib_stream(icc_profile(space));
}

struct PngKind {
  int type = 2;
  int depth = 8;
  bool interlaced = false;
  bool transparency = false;  ///< With a tRNS chunk.

  [[nodiscard]] int channels() const { return type == 3 ? 1 : 1 + (type & 2) + (type & 4) / 4; }
};

inline std::vector<PngKind> all_png_kinds() {
  std::vector<PngKind> kinds;
  for (const int type : {0, 2, 3, 4, 6}) {
    for (const int depth : {1, 2, 4, 8, 16}) {
      if ((depth < 8 && type != 0 && type != 3) || (depth == 16 && type == 3)) continue;
      for (const bool interlaced : {false, true}) {
        kinds.push_back({type, depth, interlaced, false});
        if (type < 4) kinds.push_back({type, depth, interlaced, true});
      }
    }
  }
  return kinds;
}

/// The signature and IHDR.
inline std::string png_start(int width, int height, const PngKind& kind = {}) {
  const std::string methods{static_cast<char>(kind.depth), static_cast<char>(kind.type), 0, 0,
                            static_cast<char>(kind.interlaced)};
  return "\x89PNG\r\n\x1A\n" +
         chunk("IHDR", big_endian(static_cast<unsigned>(width), 4) +
                           big_endian(static_cast<unsigned>(height), 4) + methods);
}

inline std::string png_end(const std::string& rows) {
  return chunk("IDAT", zlib_stream(rows)) + chunk("IEND", "");
}

/// RGBA, with `extra` chunks before the pixels.
inline std::string png_of(const Picture& picture, const std::string& extra = "") {
  std::string rows;
  for (int y = 0; y < picture.height; ++y) {
    rows += '\0';
    for (int x = 0; x < picture.width; ++x) {
      const Rgba c = picture.at(x, y);
      for (const std::uint8_t sample : {c.r, c.g, c.b, c.a}) rows += static_cast<char>(sample);
    }
  }
  return png_start(picture.width, picture.height, {6, 8}) + extra + png_end(rows);
}

inline std::string filtered(const std::string& row, const std::string& prior, std::size_t step,
                            std::size_t filter) {
  const auto byte = [](const std::string& bytes, std::size_t i) -> int {
    return i < bytes.size() ? io::unsigned_data(bytes)[i] : 0;
  };
  std::string result(1, static_cast<char>(filter));
  for (std::size_t i = 0; i < row.size(); ++i) {
    const int a = byte(row, i - step);
    const int b = byte(prior, i);
    const int c = byte(prior, i - step);
    const auto off = [p = a + b - c](int value) { return std::abs(p - value); };
    const int paeth = off(a) <= off(b) && off(a) <= off(c) ? a : off(b) <= off(c) ? b : c;
    const std::array predictions{0, a, b, (a + b) / 2, paeth};
    result += static_cast<char>(byte(row, i) - predictions[filter]);
  }
  return result;
}

/// Random samples of one kind, as a file and as the pixels that it stands for.
class PngSample {
 public:
  PngSample(const PngKind& kind, int width, int height, std::uint64_t seed)
      : kind_(kind), width_(width), height_(height), seed_(seed) {}

  [[nodiscard]] std::string file() const {
    std::string file = png_start(width_, height_, kind_);
    if (kind_.type == 3) file += chunk("PLTE", colors_.substr(0, std::size_t{3} << kind_.depth));
    if (kind_.transparency) file += chunk("tRNS", kind_.type == 3 ? "\x40" : color_key());
    const std::string stream = zlib_stream(rows());
    const std::size_t cut = seed_ % stream.size();
    return file + chunk("IDAT", stream.substr(0, cut)) + chunk("IDAT", "") +
           chunk("IDAT", stream.substr(cut)) + chunk("IEND", "");
  }

  [[nodiscard]] Picture picture() const {
    return paint(width_, height_, [this](int x, int y) { return color(x, y); });
  }

 private:
  /// For odd seeds the values are few, which makes ties in the Paeth filter common.
  [[nodiscard]] unsigned sample(int x, int y, int channel) const {
    const auto place = static_cast<std::uint64_t>((std::int64_t{y} * width_ + x) * 4 + channel);
    const std::uint64_t draw = detail::Random(seed_ << 32U | place).next();
    return static_cast<unsigned>(draw % (1U << kind_.depth) % (seed_ % 2 == 1 ? 5 : 1U << 16U));
  }

  [[nodiscard]] Rgba color(int x, int y) const {
    if (kind_.type == 3) {
      const std::uint8_t* entry = io::unsigned_data(colors_) + 3 * sample(x, y, 0);
      return rgba(entry[0], entry[1], entry[2],
                  kind_.transparency && sample(x, y, 0) == 0 ? 64 : 255);
    }
    const auto scaled = [&](int channel) {
      return static_cast<int>(
          std::lround(sample(x, y, channel) * 255.0 / ((1 << kind_.depth) - 1)));
    };
    bool keyed = kind_.transparency;
    for (int c = 0; c < kind_.channels(); ++c) keyed = keyed && sample(x, y, c) == sample(0, 0, c);
    const int alpha = kind_.type >= 4 ? scaled(kind_.channels() - 1) : keyed ? 0 : 255;
    const int step = kind_.channels() >= 3 ? 1 : 0;
    return rgba(scaled(0), scaled(step), scaled(2 * step), alpha);
  }

  [[nodiscard]] std::string color_key() const {
    std::string key;
    for (int c = 0; c < kind_.channels(); ++c) key += big_endian(sample(0, 0, c), 2);
    return key;
  }

  [[nodiscard]] std::string packed_row(int y, int first, int step) const {
    std::string row;
    int used = 0;
    for (int x = first; x < width_; x += step) {
      for (int c = 0; c < kind_.channels(); ++c) {
        for (int bit = kind_.depth; bit-- > 0; ++used) {
          if (used % 8 == 0) row += '\0';
          if ((sample(x, y, c) >> bit & 1U) != 0)
            row.back() = static_cast<char>(row.back() | 128 >> used % 8);
        }
      }
    }
    return row;
  }

  /// Every filter occurs, and Paeth in runs.
  [[nodiscard]] std::string rows() const {
    using Pass = std::array<int, 4>;  // First x and y, then the steps.
    const std::vector<Pass> adam7{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4},
                                  {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}};
    const auto pixel_size = static_cast<std::size_t>((kind_.channels() * kind_.depth + 7) / 8);
    std::string rows;
    std::size_t turn = seed_;
    for (const Pass& pass : kind_.interlaced ? adam7 : std::vector<Pass>{{0, 0, 1, 1}}) {
      std::string prior;
      for (int y = pass[1]; y < height_ && pass[0] < width_; y += pass[3]) {
        const std::string row = packed_row(y, pass[0], pass[2]);
        rows += filtered(row, prior, pixel_size, std::min<std::size_t>(turn++ % 13, 4));
        prior = row;
      }
    }
    return rows;
  }

  PngKind kind_;
  int width_;
  int height_;
  std::uint64_t seed_;
  std::string colors_ = random_bytes(768, seed_);
};

struct BrokenFile {
  std::string bytes;
  std::string cause;  ///< What the message must mention.
};

inline std::vector<BrokenFile> broken_pngs() {
  const std::string rows = std::string("\0abcdef\0ghijkl", 14);
  const std::string start = png_start(2, 2);
  const std::string good = start + png_end(rows);
  const auto flipped = [](std::string bytes, std::size_t at) {
    bytes[at] = static_cast<char>(bytes[at] ^ 1);
    return bytes;
  };
  const std::string end = chunk("IEND", "");
  const std::string stream = zlib_stream(rows);
  const std::string wrong_sum = chunk("IDAT", flipped(stream, stream.size() - 1));
  return {{"", "empty"},
          {flipped(good, 0), "not a PNG"},
          {flipped(good, 4), "signature"},
          {flipped(good, 18), "checksum of its IHDR"},
          {flipped(good, 44), "checksum of its IDAT"},
          {good.substr(0, 50), "truncated"},
          {good.substr(0, good.size() - 12), "truncated"},
          {start + end, "no IDAT"},
          {png_start(0, 2) + png_end(rows), "empty"},
          {png_start(2, 2, {1, 8}) + png_end(rows), "colour type 1"},
          {png_start(2, 2, {2, 3}) + png_end(rows), "bit depth 3"},
          {png_start(2, 3) + png_end(rows), "rows are missing"},
          {png_start(1, 3, {2, 16}) + png_end(rows), "image data"},
          {start + wrong_sum + end, "damaged"},
          {png_start(1, 2, {2, 16}) + wrong_sum + end, "data check"},
          {start + png_end("\5" + rows.substr(1)), "filter 5"},
          {start + chunk("ABCD", "") + png_end(rows), "ABCD"},
          {png_start(6, 2, {3, 8}) + png_end(rows), "no palette"},
          {start + chunk("acTL", big_endian(2, 4) + big_endian(0, 4)) + png_end(rows), "animated"},
          {png_start(900'000, 900'000) + png_end(rows), "limit"}};
}

}  // namespace llec::test
