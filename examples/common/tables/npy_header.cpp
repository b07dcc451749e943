#include <common/tables/npy_header.hpp>

#include <algorithm>
#include <charconv>
#include <set>

#include <common/files/text.hpp>

namespace llec::io::detail {
namespace {

/// Reads the few Python literals that a header is made of.
class Literals {
 public:
  explicit Literals(std::string_view text) : rest_(text) {}

  bool accept(std::string_view token) {
    rest_ = trimmed(rest_);
    if (!starts_with(rest_, token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void expect(const std::string& token) {
    if (!accept(token)) fail('"' + token + '"');
  }

  void expect_end() const {
    if (!trimmed(rest_).empty()) fail("nothing more");
  }

  /// Calls `read_item` for each item of a comma-separated list that ends with `close`.
  template <class ReadItem>
  void items(const std::string& close, const ReadItem& read_item) {
    while (!accept(close)) {
      read_item();
      if (!accept(",")) return expect(close);
    }
  }

  std::string_view string() {
    const char quote = accept("'") ? '\'' : accept("\"") ? '"' : '\0';
    const std::size_t end = rest_.find(quote);
    if (quote == '\0' || end == std::string_view::npos) fail("a quoted string");
    const std::string_view text = rest_.substr(0, end);
    rest_.remove_prefix(end + 1);
    return text;
  }

  bool boolean() {
    if (accept("True")) return true;
    if (!accept("False")) fail("True or False");
    return false;
  }

  std::size_t length() {
    rest_ = trimmed(rest_);
    std::size_t value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc{}) fail("the length of an axis");
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    accept("L");  // Python 2's suffix.
    return value;
  }

 private:
  [[noreturn]] void fail(const std::string& wanted) const {
    throw DecodeError("malformed .npy header: expected " + wanted + " at " + excerpt(rest_));
  }

  std::string_view rest_;
};

void parse_type(std::string_view descriptor, NpyHeader& header) {
  std::string_view code = descriptor;
  if (code.find_first_of("<>|=") == 0) code.remove_prefix(1);
  const bool boolean = code == "b1" || code == "?";
  const bool numeric = code.size() == 2 && code.find_first_of("iuf") == 0 &&
                       code.find_first_of("1248") == 1 && code != "f1";
  if (!boolean && !numeric) {
    throw DecodeError("the .npy type " + excerpt(descriptor) +
                      " is not supported: save bool, integers, or float16, float32 or float64");
  }
  header.byte_order = descriptor[0] == '>' ? Endian::big : Endian::little;
  header.item_size = boolean ? 1 : static_cast<std::size_t>(code[1] - '0');
  header.kind = boolean          ? NumberKind::boolean
                : code[0] == 'i' ? NumberKind::signed_integer
                : code[0] == 'u' ? NumberKind::unsigned_integer
                                 : NumberKind::floating;
}

NpyHeader parse_dictionary(std::string_view text) {
  NpyHeader header;
  std::set<std::string_view> missing{"descr", "fortran_order", "shape"};
  Literals literals(text);
  literals.expect("{");
  literals.items("}", [&] {
    const std::string_view key = literals.string();
    if (missing.erase(key) == 0) {
      throw DecodeError("malformed .npy header: the key " + excerpt(key) +
                        " is unknown or repeated");
    }
    literals.expect(":");
    if (key == "descr") {
      if (literals.accept("[")) throw DecodeError("a structured .npy array is not supported");
      parse_type(literals.string(), header);
    } else if (key == "fortran_order") {
      header.fortran_order = literals.boolean();
    } else {
      literals.expect("(");
      literals.items(")", [&] { header.shape.push_back(literals.length()); });
    }
  });
  literals.expect_end();
  if (!missing.empty())
    throw DecodeError("malformed .npy header: it lacks " + excerpt(*missing.begin()));
  return header;
}

std::size_t data_size(const NpyHeader& header) {
  constexpr std::size_t most_axes = 64;  // As in NumPy.
  if (header.shape.size() > most_axes) throw DecodeError("malformed .npy header: over 64 axes");
  std::size_t size = header.item_size;
  bool empty = false;
  for (const std::size_t length : header.shape) {
    if (length > PTRDIFF_MAX / size)
      throw DecodeError("malformed .npy header: the shape is too large");
    size *= std::max<std::size_t>(length, 1);
    empty = empty || length == 0;
  }
  return empty ? 0 : size;
}

}  // namespace

NpyHeader parse_npy_header(ByteView file) {
  if (starts_with(file, "PK")) {
    throw DecodeError("this is a .npz archive: save the one array with numpy.save instead");
  }
  if (!starts_with(file, npy_magic)) {
    throw DecodeError(file.empty()
                          ? "the file is empty"
                          : "not a .npy file: it starts with " + excerpt(file.substr(0, 12)));
  }
  const auto take = [&file](std::size_t size) {
    if (file.size() < size) throw DecodeError("truncated .npy file: it ends inside its header");
    const ByteView taken = file.substr(0, size);
    file.remove_prefix(size);
    return taken;
  };
  take(npy_magic.size());
  const std::uint8_t* version = unsigned_data(take(2));
  if (version[0] < 1 || version[0] > 3 || version[1] != 0) {
    throw DecodeError(".npy version " + std::to_string(version[0]) + "." +
                      std::to_string(version[1]) + " is not supported, only 1.0, 2.0 and 3.0");
  }
  const std::size_t text_size = load_integer(take(version[0] == 1 ? 2 : 4), Endian::little);
  NpyHeader header = parse_dictionary(take(text_size));
  const std::size_t size = data_size(header);
  if (file.size() != size) {
    throw DecodeError(std::string(file.size() < size ? "truncated" : "malformed") +
                      " .npy file: its shape and type need " + std::to_string(size) +
                      " bytes of data, but it has " + std::to_string(file.size()));
  }
  header.data = file;
  return header;
}

}  // namespace llec::io::detail
