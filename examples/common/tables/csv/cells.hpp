#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <common/files/bytes.hpp>
#include <common/files/text.hpp>

namespace llec::io {

/// A row, as a view of the text. Its cells are cut when they are wanted.
struct CsvRecord {
  std::string_view text;
  std::size_t row = 0;             ///< From 1, as a spreadsheet shows it.
  std::uint32_t width = 0;         ///< The number of cells.
  std::uint32_t filled_width = 0;  ///< Without the empty ones at the end.
};

/// Cuts the first row of a text into trimmed cells, with quotes as in RFC 4180.
class CellReader {
 public:
  /// A `delimiter` that is a space stands for any run of spaces. `row` is for messages.
  CellReader(std::string_view text, char delimiter, std::size_t row)
      : at_(text.data()), end_(text.data() + text.size()), delimiter_(delimiter), row_(row) {}
  CellReader(const CsvRecord& record, char delimiter)
      : CellReader(record.text, delimiter, record.row) {}

  [[nodiscard]] bool has_next() const { return has_next_; }

  /// Valid until the next call, and empty past the row's end. Throws DecodeError.
  std::string_view next() {
    skip_spaces();
    const std::string_view cell = at_ != end_ && *at_ == '"' ? take_quoted() : take_plain();
    if (delimiter_ == ' ') skip_spaces();
    has_next_ = at_ != end_ && *at_ != '\n';
    if (has_next_ && delimiter_ != ' ') ++at_;
    return trimmed(cell);
  }

  /// The text from the next cell on, or from the row's end.
  [[nodiscard]] std::string_view rest() const {
    return {at_, static_cast<std::size_t>(end_ - at_)};
  }

 private:
  void skip_spaces() {
    while (at_ != end_ && *at_ == ' ') ++at_;
  }

  std::string_view take_plain() {
    const char* const start = at_;
    const auto marks = [this](std::uint64_t word) {
      return mark_first(delimiter_, word) | mark_first('\n', word);
    };
    at_ += find_marked(rest(), marks);
    return {start, static_cast<std::size_t>(at_ - start)};
  }

  std::string_view take_within_quotes();
  std::string_view take_quoted();

  const char* at_;
  const char* end_;
  char delimiter_;
  std::size_t row_;
  bool has_next_ = true;
  std::string joined_;  ///< For a cell that is no one piece of the text.
};

std::vector<std::string> cells_of(const CsvRecord& record, char delimiter);

/// Empty past the row's end. It passes all the cells before, so a whole row takes a `CellReader`.
std::string cell_of(const CsvRecord& record, std::size_t column, char delimiter);

}  // namespace llec::io
