#pragma once

#include <cstdio>
#include <cstdlib>

// Needs <cstdio> first.
#include <jpeglib.h>

#include "pictures.hpp"

namespace llec::test {

struct JpegKind {
  J_COLOR_SPACE stored = JCS_YCbCr;
  bool progressive = false;
  std::string exif = {};
  std::string profile = {};
  /// Changes the encoder's settings.
  void (*adjust)(jpeg_compress_struct&) = nullptr;
};

/// At the highest quality, 300 by 150 dots an inch. Grey takes the red channel; CMYK takes all
/// four, with 255 for no ink.
inline std::string jpeg_of(const Picture& picture, const JpegKind& kind = {}) {
  jpeg_compress_struct info{};
  jpeg_error_mgr errors{};
  info.err = jpeg_std_error(&errors);
  jpeg_create_compress(&info);
  unsigned char* data = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&info, &data, &size);
  const bool gray = kind.stored == JCS_GRAYSCALE;
  const bool inks = kind.stored == JCS_CMYK || kind.stored == JCS_YCCK;
  info.image_width = static_cast<JDIMENSION>(picture.width);
  info.image_height = static_cast<JDIMENSION>(picture.height);
  info.input_components = gray ? 1 : inks ? 4 : 3;
  info.in_color_space = gray ? JCS_GRAYSCALE : inks ? JCS_CMYK : JCS_RGB;
  jpeg_set_defaults(&info);
  jpeg_set_colorspace(&info, kind.stored);
  for (int c = 0; c < info.num_components; ++c) {
    info.comp_info[c].h_samp_factor = info.comp_info[c].v_samp_factor = 1;
  }
  jpeg_set_quality(&info, 100, TRUE);
  if (kind.progressive) jpeg_simple_progression(&info);
  info.density_unit = 1;
  info.X_density = 300;
  info.Y_density = 150;
  if (kind.adjust != nullptr) kind.adjust(info);
  jpeg_start_compress(&info, TRUE);
  if (!kind.exif.empty()) {
    const std::string marker = std::string("Exif\0\0", 6) + kind.exif;
    jpeg_write_marker(&info, JPEG_APP0 + 1, io::unsigned_data(marker),
                      static_cast<unsigned>(marker.size()));
  }
  if (!kind.profile.empty()) {
    jpeg_write_icc_profile(&info, io::unsigned_data(kind.profile),
                           static_cast<unsigned>(kind.profile.size()));
  }
  for (int y = 0; y < picture.height; ++y) {
    std::vector<JSAMPLE> samples;
    for (int x = 0; x < picture.width; ++x) {
      const Rgba c = picture.at(x, y);
      const std::vector<JSAMPLE> all{c.r, c.g, c.b, c.a};
      samples.insert(samples.end(), all.begin(), all.begin() + info.input_components);
    }
    JSAMPROW row = samples.data();
    jpeg_write_scanlines(&info, &row, 1);
  }
  jpeg_finish_compress(&info);
  std::string file(io::view_of(data, size));
  jpeg_destroy_compress(&info);
  std::free(data);
  return file;
}

}  // namespace llec::test
