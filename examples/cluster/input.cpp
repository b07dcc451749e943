#include <cluster/input.hpp>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <stdexcept>
#include <utility>

#include <io/file.hpp>
#include <io/gzip.hpp>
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

void require_finite(const Array& array, const std::string& advice) {
  const auto bad = std::find_if(array.values.begin(), array.values.end(),
                                [](double value) { return !std::isfinite(value); });
  if (bad == array.values.end()) return;
  auto rest = static_cast<std::size_t>(bad - array.values.begin());
  io::Shape place(array.shape.size());
  for (std::size_t axis = place.size(); axis-- > 0; rest /= array.shape[axis]) {
    place[axis] = rest % array.shape[axis];
  }
  throw io::DecodeError("the value at " + tuple_text(place) + " is " +
                        (std::isnan(*bad) ? "NaN" : "infinite") + ", but all must be finite" +
                        advice);
}

std::filesystem::path without_gz(std::filesystem::path path) {
  return io::lower_case(path.extension().string()) == ".gz" ? path.replace_extension() : path;
}

bool is_named_npy(const std::string& path) {
  return io::lower_case(without_gz(path).extension().string()) == ".npy";
}

/// `decode` of the file's contents, unpacked if need be.
template <class Decode>
auto decode_file(const std::string& path, const Decode& decode) {
  const io::Buffer file = io::read_file(path);
  return io::naming_errors(path, [&] {
    return io::is_gzip(file.view()) ? decode(io::decode_gzip(file.view())) : decode(file.view());
  });
}

Input array_input(io::ByteView file, const io::CsvOptions& options) {
  if (options.has_header || options.decimal || !options.names.empty() || !options.ignored.empty() ||
      !options.kept.empty() || options.summary_rows) {
    throw std::invalid_argument("the flags for tables do not apply to a .npy array");
  }
  Array array = io::decode_npy<double>(file);
  if (array.shape.size() < 2 || array.shape.size() > 3 || array.values.empty()) {
    throw io::DecodeError("the shape is " + tuple_text(array.shape) +
                          ", but must be points x features or rows x columns x bands, none 0");
  }
  if (!options.allows_incomplete) require_finite(array, "; --skip-incomplete skips such points");
  Input input;
  input.layout.assign(array.shape.begin(), array.shape.end() - 1);
  input.features = array.shape.back();
  input.values = std::move(array.values);
  return input;
}

Input table_input(io::ByteView file, const io::CsvOptions& options) {
  io::CsvTable table = io::decode_csv(file, options);
  Input input;
  input.layout = {table.rows()};
  input.features = table.headings.size();
  input.values = std::exchange(table.values, {});
  input.notes = table.notes;
  for (const std::string& heading : table.left_out) {
    input.notes.push_back(io::excerpt(heading) + " is not numbers, and is left out");
  }
  std::map<std::string, double> codes{{"", std::nan("")}, {"NA", std::nan("")}};
  for (const std::string& name : table.classes) {
    input.classes.push_back(codes.emplace(name, static_cast<double>(codes.size())).first->second);
  }
  input.table = std::move(table);
  return input;
}

std::vector<double> decode_classes(io::ByteView file, const io::Shape& layout) {
  Array array = io::decode_npy<double>(file);
  require_finite(array, "");
  if (array.shape != layout) {
    throw io::DecodeError("the shape is " + tuple_text(array.shape) +
                          ", but must be that of the labels, " + tuple_text(layout));
  }
  return std::move(array.values);
}

void drop_incomplete(Input& input) {
  const Index count = input.points().cols();
  Eigen::Map<Matrix<double>> points(input.values.data(), input.points().rows(), count);
  std::vector<double> classes;
  Index kept = 0;
  for (Index i = 0; i < count; ++i) {
    input.is_complete.push_back(points.col(i).allFinite());
    if (!input.is_complete.back()) continue;
    points.col(kept++) = points.col(i);
    if (!input.classes.empty()) classes.push_back(input.classes[static_cast<std::size_t>(i)]);
  }
  if (kept == 0) throw io::DecodeError("no point has all its values");
  input.values.resize(static_cast<std::size_t>(kept) * input.features);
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
  Input input = decode_file(path, [&](io::ByteView file) {
    const bool is_array = io::starts_with(file, "\x93NUMPY") || is_named_npy(path);
    return is_array ? array_input(file, options) : table_input(file, options);
  });
  if (!truth.empty() && input.classes.empty()) {
    input.classes =
        decode_file(truth, [&](io::ByteView file) { return decode_classes(file, input.layout); });
  }
  io::naming_errors(path, [&] { drop_incomplete(input); });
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
