#include <algorithm>
#include <array>
#include <cmath>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <new>

// These need <cstdio> first, and this order.
#include <jpeglib.h>

#include <jerror.h>

#if !defined(LIBJPEG_TURBO_VERSION_NUMBER) || LIBJPEG_TURBO_VERSION_NUMBER < 2000000
#error "The programs need libjpeg-turbo 2.0 or later, but jpeglib.h is another libjpeg's."
#endif

#include <common/images/read.hpp>
#include <shrink/deflate/deflate.hpp>
#include <shrink/png/color_profile.hpp>
#include <shrink/png/orientation.hpp>

namespace llec::io::detail {
namespace {

constexpr int exif_marker = JPEG_APP0 + 1;
constexpr int profile_marker = JPEG_APP0 + 2;

/// Each channel is the light that its ink and the black let through. Adobe stores 255 for no ink.
void cmyk_to_rgb(const std::uint8_t* from, std::size_t width, bool adobe, std::uint8_t* to) {
  const int flip = adobe ? 0 : 255;
  for (std::size_t x = 0; x < width; ++x, from += 4) {
    for (int ink = 0; ink < 3; ++ink) {
      *to++ = static_cast<std::uint8_t>(((from[ink] ^ flip) * (from[3] ^ flip) + 127) / 255);
    }
  }
}

/// A broken download ends in zeros, which libjpeg would take for pixels without complaint.
ByteView without_filler(ByteView file) {
  const std::size_t last = file.find_last_not_of('\0');
  return file.substr(0, last + (file[last] == '\xFF' ? 2 : 1));  // In a scan, FF 00 spells FF.
}

/// libjpeg reports errors by a jump to `read` or `check_ending`, past frames that must have nothing
/// to destroy. So whatever owns memory is a member.
class JpegReader {
 public:
  explicit JpegReader(ByteView file) : file_(file) {
    info_.err = jpeg_std_error(&errors_);
    info_.client_data = this;
    errors_.error_exit = on_error;
    errors_.emit_message = on_message;
  }
  ~JpegReader() { jpeg_destroy_decompress(&info_); }
  JpegReader(const JpegReader&) = delete;
  JpegReader& operator=(const JpegReader&) = delete;

  Image read(const ReadOptions& options) {
    if (setjmp(on_failure_) != 0) throw_failure();  // NOLINT(cert-err52-cpp)
    jpeg_create_decompress(&info_);
    jpeg_mem_src(&info_, unsigned_data(file_), file_.size());
    jpeg_save_markers(&info_, exif_marker, 0xFFFF);
    jpeg_save_markers(&info_, profile_marker, 0xFFFF);
    jpeg_read_header(&info_, TRUE);
    check_size(info_.image_width, info_.image_height, options);
    allocate();
    const int orientation = find_orientation();
    read_profile();
    read_density(orientation);
    read_pixels();
    if (!foreign_profile_.empty()) do_without_profile(foreign_profile_, options, image_);
    strip_metadata(options, image_);
    if (warning_[0] != '\0') image_.warnings.emplace_back(warning_.data());
    check_ending();
    make_upright(image_, orientation);
    return std::move(image_);
  }

 private:
  void allocate() {
    const bool gray = info_.out_color_space == JCS_GRAYSCALE;
    if (!gray && info_.out_color_space != JCS_RGB && info_.out_color_space != JCS_CMYK) {
      throw DecodeError("a JPEG of " + std::to_string(info_.num_components) +
                        " channels is not supported");
    }
    image_ = Image(info_.image_width, info_.image_height, gray ? 1 : 3);
    if (info_.out_color_space == JCS_CMYK) inks_ = Buffer(4 * image_.width);
  }

  [[nodiscard]] bool has_every_channel() const {
    // libjpeg picks a channel's table when its first scan starts.
    return std::all_of(
        info_.comp_info, info_.comp_info + info_.num_components,
        [](const jpeg_component_info& channel) { return channel.quant_table != nullptr; });
  }

  /// Whether the scans so far leave nothing for another to add.
  [[nodiscard]] bool has_every_bit() const {
    for (int channel = 0; info_.coef_bits != nullptr && channel < info_.num_components; ++channel) {
      const int* const missing_bits = info_.coef_bits[channel];
      if (std::count(missing_bits, missing_bits + DCTSIZE2, 0) != DCTSIZE2) return false;
    }
    return has_every_channel();
  }

  /// Stops after the last scan that is needed, so that what follows cannot spoil the pixels.
  void read_scans() {
    // Each scan is a pass over the whole image, so a small file with thousands takes hours.
    constexpr int most_scans = 500;
    for (int event = JPEG_REACHED_SOS; event != JPEG_REACHED_EOI;) {
      if (info_.input_scan_number > most_scans) {
        throw DecodeError("a JPEG of over " + std::to_string(most_scans) +
                          " scans is not supported");
      }
      event = jpeg_consume_input(&info_);
      if (event == JPEG_SCAN_COMPLETED && has_every_bit()) return;
    }
    if (ran_out_) throw_failure();
    if (!has_every_channel()) throw DecodeError("corrupt JPEG: a channel has no pixels");
  }

  void read_pixels() {
    info_.buffered_image = jpeg_has_multiple_scans(&info_);
    jpeg_start_decompress(&info_);
    if (info_.buffered_image != 0) {
      read_scans();
      jpeg_start_output(&info_, info_.input_scan_number);
    }
    for (std::size_t y = 0; y < image_.height; ++y) {
      JSAMPROW row = inks_.size() != 0 ? inks_.data() : image_.row(y);
      jpeg_read_scanlines(&info_, &row, 1);
      if (inks_.size() != 0) {
        cmyk_to_rgb(row, image_.width, info_.saw_Adobe_marker != 0, image_.row(y));
      }
    }
  }

  /// Whether the pixels ended in the middle of a run of zeros that has an end marker after it.
  [[nodiscard]] bool ended_in_filler() const {
    constexpr std::size_t run = 16;  // Twice what libjpeg reads ahead.
    if (ran_out_ || info_.src->bytes_in_buffer == 0) return false;
    const std::size_t end = file_.size() - info_.src->bytes_in_buffer;
    return end >= run && file_.substr(end - run, run + 1).find_first_not_of('\0') == ByteView::npos;
  }

  /// Every pixel has been read, so whatever libjpeg objects to from here on is only a warning.
  void check_ending() {
    if (ended_in_filler()) throw DecodeError("truncated JPEG: zeros stand in for its last pixels");
    past_pixels_ = true;
    if (setjmp(on_failure_) == 0) {  // NOLINT(cert-err52-cpp)
      if (jpeg_consume_input(&info_) == JPEG_REACHED_EOI && !ran_out_) return;
    }
    // Damage within the pixels can make them end early, and then looks the same.
    const std::string flaw = ran_out_ ? "lacks its end marker" : "has stray bytes after its pixels";
    image_.warnings.push_back("the JPEG " + flaw + "; check the result for damage");
  }

  [[nodiscard]] int find_orientation() const {
    for (jpeg_saved_marker_ptr at = info_.marker_list; at != nullptr; at = at->next) {
      const ByteView data = view_of(at->data, at->data_length);
      if (at->marker == exif_marker && starts_with(data, "Exif")) return exif_orientation(data);
    }
    return 1;
  }

  void read_profile() {
    JOCTET* data = nullptr;
    unsigned size = 0;
    if (jpeg_read_icc_profile(&info_, &data, &size) == 0) return;
    const std::unique_ptr<JOCTET, decltype(&std::free)> owner(data, std::free);
    const ByteView profile = view_of(data, size);
    if (!check_profile(profile, image_.warnings)) return;
    if (!is_rgb_profile(profile)) {
      foreign_profile_ = profile;
      return;
    }
    const std::string name_and_method("ICC profile\0\0", 13);
    image_.metadata.push_back({"iCCP", name_and_method + zlib_compress(profile, {})});
  }

  /// JFIF's unit is 0 for a bare aspect ratio, 1 for inches or 2 for centimetres.
  void read_density(int orientation) {
    const int unit = info_.density_unit;
    std::array<double, 2> density{1.0 * info_.X_density, 1.0 * info_.Y_density};
    if (unit > 2 || density[0] == 0 || density[1] == 0) return;
    if (unit == 0 && density[0] == density[1]) return;
    if (is_transposed(orientation)) std::swap(density[0], density[1]);
    const double per_metre = unit == 0 ? 1 : unit == 1 ? 1 / 0.0254 : 100;
    std::string data;
    for (const double dots : density) {
      append_big_endian(data, static_cast<std::uint32_t>(std::lround(dots * per_metre)));
    }
    data += unit == 0 ? '\0' : '\1';
    image_.metadata.push_back({"pHYs", data});
  }

  /// Cameras leave a few bytes or a run of zeros between parts of the pixels. More than that means
  /// that the decoder lost its place.
  [[nodiscard]] bool skipped_only_padding() const {
    constexpr std::size_t few = 16;
    const auto count = static_cast<std::size_t>(errors_.msg_parm.i[0]);
    if (info_.input_scan_number == 0 || count <= few) return true;
    const std::size_t end = file_.size() - info_.src->bytes_in_buffer;
    return count <= end &&
           file_.substr(end - count, count).find_first_not_of('\0') == ByteView::npos;
  }

  [[nodiscard]] bool is_harmless(int code) const {
    if (past_pixels_) return false;
    // libjpeg reads ahead, and warns anew if it needs bits that are not there. Not so with
    // arithmetic coding, where missing bits count as zeros.
    if (code == JWRN_JPEG_EOF) return info_.input_scan_number > 0 && info_.arith_code == 0;
    return code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM || code == JWRN_NOT_SEQUENTIAL ||
           code == JWRN_BOGUS_ICC || (code == JWRN_EXTRANEOUS_DATA && skipped_only_padding());
  }

  [[noreturn]] void throw_failure() const {
    if (errors_.msg_code == JERR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (ran_out_) throw DecodeError("truncated JPEG: it ends too soon");
    throw DecodeError(std::string("corrupt or unsupported JPEG: ") + failure_.data());
  }

  static JpegReader& from(j_common_ptr info) {
    return *static_cast<JpegReader*>(info->client_data);
  }

  [[noreturn]] static void on_error(j_common_ptr info) {
    info->err->format_message(info, from(info).failure_.data());
    std::longjmp(from(info).on_failure_, 1);  // NOLINT(cert-err52-cpp)
  }

  /// libjpeg only warns of missing or damaged pixels, and fills them with grey.
  static void on_message(j_common_ptr info, int trace_level) {
    if (trace_level >= 0) return;
    JpegReader& reader = from(info);
    const bool at_end = info->err->msg_code == JWRN_JPEG_EOF;
    reader.ran_out_ = reader.ran_out_ || at_end;
    if (!reader.is_harmless(info->err->msg_code)) on_error(info);
    if (!at_end) info->err->format_message(info, reader.warning_.data());
  }

  ByteView file_;
  jpeg_decompress_struct info_{};
  jpeg_error_mgr errors_{};
  std::jmp_buf on_failure_{};
  std::array<char, JMSG_LENGTH_MAX> failure_{};
  std::array<char, JMSG_LENGTH_MAX> warning_{};
  bool ran_out_ = false;  ///< libjpeg asked for bytes past the end of the file.
  bool past_pixels_ = false;
  Image image_;
  std::string foreign_profile_;  ///< One that is not for RGB.
  Buffer inks_;                  ///< One row, for CMYK only.
};

}  // namespace

Image decode_jpeg(ByteView file, const ReadOptions& options) {
  return JpegReader(without_filler(file)).read(options);
}

}  // namespace llec::io::detail
