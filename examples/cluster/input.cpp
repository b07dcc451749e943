#include <cluster/input.hpp>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include <io/file.hpp>
#include <io/text.hpp>

namespace llec::cluster {
namespace {

using Array = io::NpyArray<double>;

/// As Python prints it.
std::string tuple_text(const io::Shape& numbers) {
  std::string text;
  for (const std::size_t number : numbers)
    text += (text.empty() ? "" : ", ") + std::to_string(number);
  return "(" + text + (numbers.size() == 1 ? ",)" : ")");
}

Array decode_finite(io::ByteView file) {
  Array array = io::decode_npy<double>(file);
  const auto bad = std::find_if(array.values.begin(), array.values.end(),
                                [](double value) { return !std::isfinite(value); });
  if (bad == array.values.end()) return array;
  auto rest = static_cast<std::size_t>(bad - array.values.begin());
  io::Shape place(array.shape.size());
  for (std::size_t axis = place.size(); axis-- > 0; rest /= array.shape[axis]) {
    place[axis] = rest % array.shape[axis];
  }
  throw io::DecodeError("the value at " + tuple_text(place) + " is " +
                        (std::isnan(*bad) ? "NaN" : "infinite") + ", but all must be finite");
}

Input array_input(io::ByteView file, const io::CsvOptions& options) {
  if (options.has_header || options.decimal || !options.names.empty() || !options.ignored.empty()) {
    throw std::invalid_argument("the flags for tables do not apply to a .npy array");
  }
  Array array = decode_finite(file);
  if (array.shape.size() < 2 || array.shape.size() > 3 || array.values.empty()) {
    throw io::DecodeError("the shape is " + tuple_text(array.shape) +
                          ", but must be points x features or rows x columns x bands, none 0");
  }
  return {{array.shape.begin(), array.shape.end() - 1},
          array.shape.back(),
          std::move(array.values),
          std::nullopt};
}

Input table_input(io::ByteView file, const io::CsvOptions& options) {
  io::CsvTable table = io::decode_csv(file, options);
  Input input{{table.rows()}, table.headings.size(), std::exchange(table.values, {}), std::nullopt};
  input.table = std::move(table);
  return input;
}

}  // namespace

Input read_input(const std::string& path, const io::CsvOptions& options) {
  const io::Buffer file = io::read_file(path);
  const bool is_array = io::starts_with(file.view(), "\x93NUMPY") ||
                        io::lower_case(std::filesystem::path(path).extension().string()) == ".npy";
  return io::naming_errors(path, [&] {
    return is_array ? array_input(file.view(), options) : table_input(file.view(), options);
  });
}

std::vector<double> read_classes(const std::string& path, const io::Shape& layout) {
  const io::Buffer file = io::read_file(path);
  Array array = io::naming_errors(path, [&] { return decode_finite(file.view()); });
  if (array.shape != layout) {
    throw io::DecodeError(path + ": the shape is " + tuple_text(array.shape) +
                          ", but must be that of the labels, " + tuple_text(layout));
  }
  return std::move(array.values);
}

}  // namespace llec::cluster
