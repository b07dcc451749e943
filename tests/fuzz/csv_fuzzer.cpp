#include <common/files/gzip.hpp>
#include <common/tables/csv.hpp>
#include <fuzz/harness.hpp>

namespace llec::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const io::ByteView file = io::view_of(data, size);
  io::CsvOptions options;
  options.allows_incomplete = size % 2 == 1;
  auto table = unless_refused([&] {
    return io::is_gzip(file) ? io::decode_csv(io::decode_gzip(file, 1U << 16U), options)
                             : io::decode_csv(file, options);
  });
  if (!table) return 0;
  expect(table->rows() > 0 && table->values.size() == table->rows() * table->headings.size(),
         "the values fill the rows");
  expect(table->names.empty() || table->names.size() == table->rows(), "each row has its name");

  if (options.allows_incomplete) return 0;  // NaN equals nothing.

  // Under headings that cannot be taken for data, whatever the names hold.
  table->headings.assign(table->headings.size(), "x");
  table->names_heading = "name";
  for (std::string& name : table->names) name.insert(0, "n");
  options.decimal = table->style.decimal;
  options.summary_rows = 0;
  for (std::size_t i = 0; i < table->headings.size(); ++i) {
    options.kept.push_back(std::to_string(i + (table->names.empty() ? 1 : 2)));
  }
  const io::CsvTable again = io::decode_csv(io::encode_csv(*table), options);
  expect(again.values == table->values, "a saved table reads back");
  return 0;
}

}  // namespace llec::fuzz
