#include <common/images/read.hpp>

#include <utility>

#include <common/files/file.hpp>
#include <common/files/text.hpp>
#include <shrink/png/foreign_formats.hpp>
#include <shrink/png/png_read.hpp>

namespace llec::io {
namespace {

bool is_netpbm(ByteView file) {
  return file.size() >= 2 && file[0] == 'P' && file[1] >= '1' && file[1] <= '7';
}

}  // namespace

bool is_image(ByteView file) {
  return detail::is_png(file) || detail::is_jpeg(file) || is_netpbm(file);
}

void check_is_image(ByteView start) {
  if (is_image(start)) return;
  if (start.empty()) throw DecodeError("the file is empty");
  if (const auto format = detail::foreign_format(start)) {
    throw DecodeError(std::string(*format) + " files are not supported; convert this one to PNG");
  }
  throw DecodeError("not a PNG, JPEG, PPM or PGM file: it starts with " +
                    excerpt(start.substr(0, 12)));
}

Image decode_image(Buffer file, const ReadOptions& options) {
  check_is_image(file.view());
  if (detail::is_png(file.view())) return detail::decode_png(std::move(file), options);
  if (detail::is_jpeg(file.view())) return detail::decode_jpeg(file.view(), options);
  return detail::decode_pnm(std::move(file), options);
}

Image read_image(const std::string& path, const ReadOptions& options) {
  return naming_errors(path,
                       [&] { return decode_image(read_file(path, check_is_image), options); });
}

Image decode_rereadable(const std::string& path, std::optional<std::string>& kept,
                        const ReadOptions& options) {
  Buffer file = read_input(path, kept, check_is_image);
  if (path == standard_stream || is_stream(path)) kept = file.view();
  return decode_image(std::move(file), options);
}

}  // namespace llec::io
