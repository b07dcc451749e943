#include <tools/cluster/input.hpp>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <stdexcept>
#include <unordered_map>
#include <utility>

#include <common/files/file.hpp>
#include <common/files/folders.hpp>
#include <common/files/gzip.hpp>
#include <common/files/text.hpp>
#include <shrink/png/foreign_formats.hpp>
#include <shrink/png/png_read.hpp>

namespace llec::cluster {
namespace {

/// As Python prints it.
std::string tuple_text(const io::Shape& numbers) {
  std::string text;
  for (const std::size_t number : numbers)
    text += (text.empty() ? "" : ", ") + std::to_string(number);
  return "(" + text + (numbers.size() == 1 ? ",)" : ")");
}

template <class Scalar>
void require_finite(const Scalar* values, Index count, const io::Shape& shape,
                    const std::string& advice) {
  const Index bad = first_not_finite(values, count);
  if (bad == count) return;
  auto rest = static_cast<std::size_t>(bad);
  io::Shape place(shape.size());
  for (std::size_t axis = place.size(); axis-- > 0; rest /= shape[axis]) {
    place[axis] = rest % shape[axis];
  }
  throw io::DecodeError("the value at " + tuple_text(place) + " is " +
                        (std::isnan(values[bad]) ? "NaN" : "infinite") +
                        ", but all must be finite" + advice);
}

std::filesystem::path without_gz(std::filesystem::path path) {
  return io::has_extension(path, ".gz") ? path.replace_extension() : path;
}

bool is_named_npy(const std::string& path) {
  return io::has_extension(without_gz(path), ".npy");
}

/// `decode` of the file's contents, unpacked if need be.
template <class Decode>
auto decode_file(const std::string& path, const Decode& decode) {
  io::Buffer file = io::read_file(path);
  return io::naming_errors(path, [&] {
    if (io::is_gzip(file.view())) file = io::decode_gzip(file.view());
    return decode(std::move(file));
  });
}

Input array_input(io::Buffer file, const io::CsvOptions& options) {
  if (options.has_header || options.decimal || !options.names.empty() || !options.ignored.empty() ||
      !options.kept.empty() || options.summary_rows) {
    throw std::invalid_argument("the flags for tables do not apply to a .npy array");
  }
  io::NpyBlock array = io::unpack_npy(std::move(file));
  const io::Shape shape = array.shape;
  if (shape.size() < 2 || shape.size() > 3 || std::count(shape.begin(), shape.end(), 0U) > 0) {
    throw io::DecodeError("the shape is " + tuple_text(shape) +
                          ", but must be points x features or rows x columns x bands, none 0");
  }
  Input input;
  input.layout.assign(shape.begin(), shape.end() - 1);
  input.points = PointSet(std::move(array));
  if (!options.allows_incomplete) {
    input.points.read([&](auto points) {
      require_finite(points.data(), points.size(), shape, "; --skip-incomplete skips such points");
    });
  }
  return input;
}

Input table_input(io::Buffer file, const io::CsvOptions& options) {
  io::CsvTable table = io::decode_csv(std::move(file), options);
  Input input;
  input.layout = {table.rows()};
  input.points =
      PointSet(std::exchange(table.values, {}), static_cast<Index>(table.headings.size()));
  input.notes = table.notes;
  for (const std::string& heading : table.left_out) {
    input.notes.push_back(io::excerpt(heading) + " is not numbers, and is left out");
  }
  std::unordered_map<std::string, double> codes{{"", std::nan("")}, {"NA", std::nan("")}};
  for (const std::string& name : std::exchange(table.classes, {})) {
    input.classes.push_back(
        codes.try_emplace(name, static_cast<double>(codes.size())).first->second);
  }
  input.table = std::move(table);
  return input;
}

std::vector<double> decode_classes(io::ByteView file, const io::Shape& layout) {
  io::NpyArray<double> array = io::decode_npy<double>(file);
  require_finite(array.values.data(), static_cast<Index>(array.values.size()), array.shape, "");
  if (array.shape != layout) {
    throw io::DecodeError("the shape is " + tuple_text(array.shape) +
                          ", but must be that of the labels, " + tuple_text(layout));
  }
  return std::move(array.values);
}

void drop_incomplete(Input& input) {
  const Index count = input.points.size();
  input.is_complete = input.points.keep_finite();
  const Index kept = input.points.size();
  if (kept == 0) throw io::DecodeError("no point has all its values");
  std::vector<double> classes;
  for (std::size_t i = 0; i < input.classes.size(); ++i) {
    if (input.is_complete[i]) classes.push_back(input.classes[i]);
  }
  input.classes = std::move(classes);
  if (kept < count) {
    input.notes.push_back("skipped as incomplete: " + std::to_string(count - kept) + " of " +
                          std::to_string(count) + " points");
  }
}

}  // namespace

Input read_input(const std::string& path, io::CsvOptions options, const std::string& truth) {
  std::error_code absent;
  const bool is_file = is_named_npy(truth) || (std::filesystem::exists(truth, absent) &&
                                               !std::filesystem::is_directory(truth, absent));
  if (!is_file) options.classes = truth;
  Input input = decode_file(path, [&](io::Buffer file) {
    if (io::detail::is_png(file.view()) || io::detail::is_jpeg(file.view()))
      throw io::DecodeError("is a picture; llec-segment groups its pixels");
    const bool is_array = io::starts_with(file.view(), "\x93NUMPY") || is_named_npy(path);
    return is_array ? array_input(std::move(file), options) : table_input(std::move(file), options);
  });
  if (!truth.empty() && input.classes.empty()) {
    input.classes = decode_file(
        truth, [&](const io::Buffer& file) { return decode_classes(file.view(), input.layout); });
  }
  if (options.allows_incomplete) {
    io::naming_errors(path, [&] { drop_incomplete(input); });
  } else {
    input.is_complete.assign(static_cast<std::size_t>(input.points.size()), true);
  }
  const auto unknown = std::count_if(input.classes.begin(), input.classes.end(),
                                     [](double code) { return std::isnan(code); });
  if (unknown > 0) {
    input.notes.push_back("points without a class in " + io::excerpt(truth) +
                          " are not scored: " + std::to_string(unknown));
  }
  return input;
}

std::string stem_of(const std::string& path) {
  return without_gz(path).replace_extension().string();
}

}  // namespace llec::cluster
