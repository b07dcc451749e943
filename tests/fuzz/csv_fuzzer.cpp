#include <fuzz/harness.hpp>
#include <io/csv.hpp>

namespace llec::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  auto table = unless_refused([&] { return io::decode_csv(io::view_of(data, size)); });
  if (!table) return 0;
  expect(table->rows() > 0 && table->values.size() == table->rows() * table->headings.size(),
         "the values fill the rows");
  expect(table->names.empty() || table->names.size() == table->rows(), "each row has its name");

  // Under headings that cannot be taken for data, whatever the names hold.
  table->headings.assign(table->headings.size(), "x");
  table->names_heading = "name";
  for (std::string& name : table->names) name.insert(0, "n");
  const io::CsvTable again =
      io::decode_csv(io::encode_csv(*table), {std::nullopt, table->style.decimal, "", {}});
  expect(again.values == table->values, "a saved table reads back");
  return 0;
}

}  // namespace llec::fuzz
