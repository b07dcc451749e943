// Tables long enough for several threads, and for the rules that stop early.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <random>

#include <common/files/text.hpp>
#include <common/tables/csv.hpp>
#include <support/catch.hpp>

namespace llec::test {
namespace {

constexpr std::size_t long_rows = 40000;

/// Under the header `a;b;c`, the rows that `row_at` gives.
template <class RowAt>
std::string long_table(const RowAt& row_at) {
  std::string text = "a;b;c\n";
  for (std::size_t i = 0; i < long_rows; ++i) text += row_at(i) + "\n";
  return text;
}

/// From 0 to 100, in no order.
std::size_t scattered(std::size_t i) {
  return i * 37 % 101;
}

io::CsvOptions on_threads(int threads) {
  io::CsvOptions options;
  options.threads = threads;
  return options;
}

}  // namespace

TEST_CASE("a number in a table is the double that strtod gives") {
  std::mt19937_64 random(1);
  const auto digits = [&random](std::size_t count) {
    std::string text;
    while (text.size() < count) text += static_cast<char>('0' + random() % 10);
    return text;
  };
  std::vector<std::string> cells{"9007199254740993",
                                 "18446744073709551617",
                                 "1e22",
                                 "1e23",
                                 "4.9e-324",
                                 "2e-324",
                                 "1.7976931348623157e308",
                                 "-0",
                                 "0e99999999999999999999",
                                 "1e-18446744073709551615",
                                 "0." + std::string(400, '0') + "7e401"};
  for (int i = 0; i < 20000; ++i) {
    std::string cell = random() % 2 == 0 ? "-" : "";
    cell += digits(1 + random() % 11) + ".";
    cell += digits(random() % 12);
    if (i % 2 == 0) cell += "e" + std::to_string(static_cast<int>(random() % 70) - 35);
    cells.push_back(cell);
  }
  std::vector<std::string> wrong;
  for (std::string cell : cells) {
    const double expected = std::strtod(cell.c_str(), nullptr);
    const double by_point = io::read_number(cell, io::DecimalMark::point).value;
    std::replace(cell.begin(), cell.end(), '.', ',');
    if (by_point != expected || std::signbit(by_point) != std::signbit(expected) ||
        io::parse_cell(cell, io::DecimalMark::comma) != expected) {
      wrong.push_back(cell);
    }
  }
  CHECK(wrong == std::vector<std::string>());
  CHECK(io::parse_cell("1,234,567,890,123,456.75", io::DecimalMark::point) == 1234567890123456.75);
  for (const char* cell : {"1e", "1e+", "e5", ".", "-", "1e309", "1e18446744073709551617", "0x10"})
    CHECK_FALSE(io::is_number(cell));
}

TEST_CASE("a long table reads the same on any number of threads") {
  std::vector<std::string> names;
  std::vector<double> values;
  const std::string text = long_table([&](std::size_t i) {
    const std::string number = std::to_string(scattered(i));
    names.push_back(i % 7 == 0 ? "p;\"\n" + number : "p" + number);
    values.insert(values.end(), {static_cast<double>(scattered(i)) + 0.25, std::stod(number)});
    return number + ",25;" + (i % 7 == 0 ? "\"p;\"\"\r\n" + number + '"' : "p" + number) +
           (i % 3 == 0 ? "; \"" + number + "\"\r" : ";" + number + "; ;");
  });
  const io::CsvTable table = io::decode_csv(text, on_threads(GENERATE(1, 3)));
  CHECK(table.headings == std::vector<std::string>{"a", "c"});
  CHECK((table.names == names));
  CHECK((table.values == values));
}

TEST_CASE("the first fault of a long table is named, whichever thread finds it") {
  const auto [usual, fault, cause] = GENERATE(table<std::string, std::string, std::string>({
      {",5", "7O", "is \"7O\", but must be a finite number"},
      {",5", "", "is empty, but must be a finite number; --skip-incomplete"},
      {",5", "2.5", "is \"2.5\", but this file has decimal commas"},
      {"", "1.234", "is \"1.234\", which may be a fraction or thousands"},
      {"%", "5", "is \"5\", but its column is in \"%\""},
      {"$", "5%", "is \"5%\", but its column is in \"$\""},
  }));
  const std::string text = long_table([usual = usual, fault = fault](std::size_t i) {
    const std::string cell = std::to_string(scattered(i)) + usual;
    return cell + ";" + (i >= 25000 && i % 1000 == 0 ? fault : cell) + ";" +
           (i >= 25000 && i % 500 == 0 ? fault : cell);
  });
  CHECK_THROWS_WITH(io::decode_csv(text, on_threads(3)),
                    mentions("row 25002, column 2 (\"b\") " + cause));
}

TEST_CASE("a late cell can settle the decimal mark, and an ignored one cannot") {
  const std::string text = long_table([](std::size_t i) {
    return (i == 39000 ? "0,5;2.5;" : "0,5;1.250;") + std::to_string(scattered(i));
  });
  io::CsvOptions options = on_threads(3);
  options.ignored = {"a"};
  const io::CsvTable table = io::decode_csv(text, options);
  CHECK(table.values.at(0) == 1.25);
  CHECK(table.values.at(2 * 39000) == 2.5);
}

TEST_CASE("running numbers and dates are judged by the whole of a long column") {
  const std::size_t odd_row = GENERATE(63U, 64U, 30000U, 40000U);
  const bool is_date = GENERATE(false, true);
  const std::string text = long_table([&](std::size_t i) {
    const std::size_t key = is_date ? 20240101 + i % 28 : i;
    return std::to_string(i == odd_row ? 5 : key) + ";" + std::to_string(scattered(i)) + ";" +
           std::to_string(scattered(i * i));
  });
  CHECK(io::decode_csv(text).headings.size() == (odd_row < long_rows ? 3 : 2));
}

TEST_CASE("the sums under a long table may drift by the finest digit of any row") {
  // One tenth among 40,000 rows allows 0.1 * 200, and the seven digits of the sum 2 more.
  const bool has_tenth = GENERATE(true, false);
  std::size_t sum = 0;
  const std::string text = long_table([&](std::size_t i) {
    sum += scattered(i);
    const std::string cell = std::to_string(scattered(i)) + (has_tenth && i == 30000 ? ",1" : "");
    return cell + ";" + cell + ";" + cell;
  });
  const auto is_left_out = [&](std::size_t excess) {
    const std::string cell = std::to_string(sum + excess);
    return io::decode_csv(text + cell + ";" + cell + ";" + cell, on_threads(3)).rows() == long_rows;
  };
  CHECK(is_left_out(0));
  CHECK(is_left_out(15) == has_tenth);
  CHECK_FALSE(is_left_out(30));
}

TEST_CASE("UTF-16 may grow by half, and a pair of surrogates is one character") {
  CHECK(io::decode_text("\xFF\xFE\xAC\x20\xAC\x20\xAC\x20") == "\u20AC\u20AC\u20AC");
  CHECK(io::decode_text("\xFE\xFF\xD8\x3D\xDE\x01\x01\x41") == "\U0001F601\u0141");
}

TEST_CASE("text is mended wherever in a word the byte falls") {
  const std::string a(GENERATE(range(0U, 20U)), 'a');
  const std::string saved = a + "\r\n" + a + "\xC2\xA0\xC3\xA0" + a + "\xEF\xBB\xBF\r" + a + "\x1A";
  CHECK(io::decode_text(saved) == a + "\n" + a + " \xC3\xA0" + a + "\n" + a);
}

}  // namespace llec::test
