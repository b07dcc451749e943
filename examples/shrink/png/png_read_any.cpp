// Every depth, interlacing and colour keys, through libpng.

#include <png.h>

#include <array>
#include <csetjmp>
#include <cstdio>
#include <cstring>
#include <new>
#include <vector>

#include <shrink/png/png_read.hpp>

namespace llec::io::detail {
namespace {

/// libpng gets only the chunks that `parse_png` accepted, so that one place decides which count. It
/// would drop a tRNS that comes before a suggested palette.
class PngReader {
 public:
  explicit PngReader(const std::vector<ByteView>& chunks)
      : chunks_(chunks),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, on_warning)),
        info_(png_create_info_struct(png_)) {}
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;

  void read(bool indexed, Image& image) {
    if (info_ == nullptr) throw std::bad_alloc();
    int passes = 0;
    if (!completes([&] { passes = start(indexed); })) fail();
    image = Image(png_get_image_width(png_, info_), png_get_image_height(png_, info_),
                  png_get_channels(png_, info_));
    const auto read_rows = [&] {
      for (int pass = 0; pass < passes; ++pass) {
        for (std::size_t y = 0; y < image.height; ++y) png_read_row(png_, image.row(y), nullptr);
      }
    };
    if (!completes(read_rows)) fail();
  }

 private:
  /// libpng reports errors by jumping here, past frames that must have nothing to destroy. Nor may
  /// this one: Clang 19 cannot compile setjmp beside a destructor for WebAssembly.
  template <class Step>
  bool completes(const Step& step) {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;  // NOLINT(cert-err52-cpp)
    step();
    return true;
  }

  [[noreturn]] void fail() const {
    if (std::strstr(message_.data(), "memory") != nullptr) throw std::bad_alloc();
    throw DecodeError(std::string("corrupt PNG: ") + message_.data());
  }

  int start(bool indexed) {
    png_set_read_fn(png_, this, on_read);
    // Size, checksums and metadata have been seen to by parse_png.
    png_set_user_limits(png_, largest_png_integer, largest_png_integer);
    png_set_chunk_malloc_max(png_, 0);
    png_set_crc_action(png_, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);
    // Some encoders declare a smaller window than they use.
    png_set_option(png_, PNG_MAXIMUM_INFLATE_WINDOW, PNG_OPTION_ON);
    png_read_info(png_, info_);
    if (indexed) {
      png_set_packing(png_);
    } else {
      png_set_expand(png_);
      png_set_scale_16(png_);
    }
    const int passes = png_set_interlace_handling(png_);
    png_read_update_info(png_, info_);
    return passes;
  }

  static void on_read(png_structp png, png_bytep to, std::size_t size) {
    PngReader& reader = *static_cast<PngReader*>(png_get_io_ptr(png));
    ByteView& rest = reader.rest_;
    if (rest.empty() && reader.next_chunk_ < reader.chunks_.size()) {
      rest = reader.chunks_[reader.next_chunk_++];
    }
    // No single read spans two chunks.
    if (size > rest.size()) png_error(png, "it ends too soon");
    std::memcpy(to, rest.data(), size);
    rest.remove_prefix(size);
  }

  [[noreturn]] static void on_error(png_structp png, png_const_charp text) {
    auto& message = static_cast<PngReader*>(png_get_error_ptr(png))->message_;
    std::snprintf(message.data(), message.size(), "%s", text);
    png_longjmp(png, 1);
  }

  /// libpng only warns of a wrong Adler-32 that it meets after the last row.
  static void on_warning(png_structp png, png_const_charp text) {
    if (std::strstr(text, "incorrect data check") != nullptr) on_error(png, text);
  }

  const std::vector<ByteView>& chunks_;
  std::size_t next_chunk_ = 0;
  ByteView rest_ = png_signature;
  std::array<char, 200> message_{};
  png_structp png_;
  png_infop info_;
};

}  // namespace

Image decode_any_png(const PngLayout& png) {
  Image image;
  PngReader(png.essential_chunks).read(png.header.color_type == ColorType::indexed, image);
  return image;
}

}  // namespace llec::io::detail
