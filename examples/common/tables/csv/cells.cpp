#include <common/tables/csv/cells.hpp>

#include <common/files/errors.hpp>

namespace llec::io {

std::string_view CellReader::take_within_quotes() {
  const std::string_view text = rest().substr(1);
  const std::size_t close = find_marked(text, [](auto word) { return mark_first('"', word); });
  if (close == text.size()) {
    throw DecodeError("row " + std::to_string(row_) + " opens a quote that is never closed");
  }
  at_ += close + 2;
  return {text.data(), close};
}

std::string_view CellReader::take_quoted() {
  const std::string_view first = take_within_quotes();
  if (at_ == end_ || *at_ == delimiter_ || *at_ == '\n') return first;
  joined_ = first;
  while (at_ != end_ && *at_ == '"') (joined_ += '"') += take_within_quotes();
  return joined_ += take_plain();
}

std::vector<std::string> cells_of(const CsvRecord& record, char delimiter) {
  std::vector<std::string> cells(record.width);
  CellReader reader(record, delimiter);
  for (std::string& cell : cells) cell = reader.next();
  return cells;
}

std::string cell_of(const CsvRecord& record, std::size_t column, char delimiter) {
  CellReader reader(record, delimiter);
  for (; column > 0 && reader.has_next(); --column) reader.next();
  return std::string(reader.next());
}

}  // namespace llec::io
