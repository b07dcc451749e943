#include <algorithm>
#include <cmath>

#include <common/files/gzip.hpp>
#include <common/tables/csv.hpp>
#include <support/catch.hpp>

namespace llec::test {
namespace {

using Texts = std::vector<std::string>;
using Numbers = std::vector<double>;

/// Ten rows of two features, with the sums 50.93 and 129.41, each after the key `first + i * step`.
std::string keyed_rows(const std::string& prefix, int first = 0, int step = 1) {
  std::string text;
  for (const char* row : {"1.25,17.31", "9.12,11.07", "2.47,19.53", "8.33,10.29", "4.71,12.84",
                          "0.58,15.66", "7.94,9.45", "3.06,14.18", "6.89,8.72", "6.58,10.36"}) {
    text += prefix + std::to_string(first) + "," + row + "\n";
    first += step;
  }
  return text;
}

std::string notes_of(const io::CsvTable& table) {
  std::string text;
  for (const std::string& note : table.notes) text += note + "\n";
  return text;
}

}  // namespace

TEST_CASE("a table reads the same however it was saved") {
  const std::string text =
      GENERATE(as<std::string>(), "who,x,y\nAda,1.5,-2\nBo,1234.25,3e2\n",
               "\xEF\xBB\xBFwho;x;y\r\nAda;1,5;-2\r\nBo;1.234,25;3E+02",
               "who\tx\ty\t\rAda\t1.5\t\xE2\x88\x92"
               "2\t\r\r\t\t\rBo\t1 234.25\t+300\t\r",
               "sep=;\nSurvey of 2024\n\nwho;x;y\n;cm;kg\nAda;1.5;-2\nBo;1'234.25;300\n",
               "\"who\", \"x\", \"y\"\n\"Ada\", \"1.5\", -2\nBo, \"1,234.25\", 300\n",
               "# made by hand, today\n# who x y\nAda  1.5 -2\n Bo 1234.25 300 \n",
               "x,who,y\n1.5,Ada,-2\n1234.25,Bo,300\n", "x,y\nAda,1.5,-2\nBo,1234.25,300\n",
               ",who,x,y\n,Ada,1.5,-2\n,Bo,1234.25,300\n");
  CAPTURE(text);
  const io::CsvTable table = io::decode_csv(text);
  CHECK(table.headings == Texts{"x", "y"});
  CHECK(table.names == Texts{"Ada", "Bo"});
  CHECK(table.values == Numbers{1.5, -2, 1234.25, 300});
}

TEST_CASE("an index is no feature, and numbers can be headings") {
  CHECK(io::decode_csv("1,2\n3,4\n").values == Numbers{1, 2, 3, 4});
  CHECK(io::decode_csv(",0,1\n0,5,6\n1,7,8\n").values == Numbers{5, 6, 7, 8});
  CHECK(io::decode_csv("ID,x\n007,5\n008,6\n").names == Texts{"007", "008"});
  CHECK(io::decode_csv("sample,400,410\na,1,2\n").headings == Texts{"400", "410"});
  CHECK(io::decode_csv("#f00,1\n#0f0,2\n").names == Texts{"#f00", "#0f0"});
  CHECK(io::decode_csv("a,b,c\nu,1,v\n").left_out == Texts{"c"});

  const io::CsvTable told = io::decode_csv("9,8,7\n1,2,3\n", {true, {}, "2", {"7"}});
  CHECK(told.values == Numbers{1});
  CHECK(told.names == Texts{"2"});
  CHECK(io::decode_csv("0,1\n2.5,3\n", {false, {}, "", {}}).rows() == 2);
  CHECK(io::decode_csv("1,234\t5\n", {{}, io::DecimalMark::comma, "", {}}).values[0] == 1.234);
}

TEST_CASE("what is wrong or ambiguous in a table is named") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {"x,y\n1,2\n\n3,\n", "row 4, column 2 (\"y\") is empty"},
      {"x,y\n1,2\n3\n", "row 3, column 2 (\"y\") is empty"},
      {"1,,3\n4,5,6\n", "row 1, column 2 is empty"},
      {"1,2\n3,NaN\n", "row 2, column 2 is \"NaN\""},
      {"1,2\n3,1e999\n", "must be a finite number"},
      {"1,2\n3,4O\n5,6\n", "row 2, column 2 is \"4O\""},
      {"1,2\n3,4,5\n", "row 2 has 3 cells"},
      {"1,5;2\n2.5;3\n", "decimal commas"},
      {"1,234\t5\n6\t7\n", "--decimal"},
      {"0,1\n2.5,3\n", "--header"},
      {"#DIV/0!,1\n2,3\n", "--header"},
      {"a,1\nb,2\nTotal,3\n", "row 3, column 1 is \"Total\""},
      {"x,y\nNA,NA\n1,2\n", "row 2, column 1"},
      {"NA,NA\n1,2\n3,4\n", "--skip-incomplete"},
      {"who,x,y\n,cm,kg\na,,\nb,1,2\n", "row 3, column 2"},
      {"x,y\n$1,2\n\u00A33,4\n", "one unit"},
      {"x,y\n10%,2\n0.5,4\n", "one unit"},
      {"x,y\n1,2\n3,4\n5,6\n9,12\n", "--summary-rows 1"},
      {"band,450,660\n" + keyed_rows("p"), "--header"},
      {"land,2019\na,1.5\nb,2.5\n", "--header"},
      {"x\n1,5\n2,25\n", "--decimal"},
      {"1,2\n\"3,4\n", "row 2 opens a quote"},
      {"x,y\n", "nor a table with numbers"},
      {"", "nor a table with numbers"},
      {std::string("PK\3\4\0\0\0\0\0\1", 10), "nor text"},
  }));
  CAPTURE(text);
  CHECK_THROWS_AS(io::decode_csv(text), io::DecodeError);
  CHECK_THROWS_WITH(io::decode_csv(text), mentions(cause));
  CHECK_THROWS_WITH(io::decode_csv("x\n1\n", {{}, {}, "z", {}}), mentions("no column \"z\""));
}

TEST_CASE("running numbers and dates name the rows, unless they are kept") {
  const std::string text = "Kunde,x,y\n" + GENERATE(keyed_rows("", 1000), keyed_rows("", 10, -1),
                                                    keyed_rows("", 20240101, 3));
  const io::CsvTable table = io::decode_csv(text);
  CHECK(table.headings == Texts{"x", "y"});
  CHECK(table.names_heading == "Kunde");
  CHECK_THAT(notes_of(table), mentions("\"Kunde\"") && mentions("--keep"));
  io::CsvOptions options;
  options.kept = {"Kunde"};
  CHECK(io::decode_csv(text, options).headings.size() == 3);
}

TEST_CASE("the axis of a curve is a feature") {
  std::string text = "t,x,y\n";
  for (int t = 0; t < 40; ++t) {
    text += std::to_string(t) + "," + std::to_string(std::sin(t / 4.0)) + "," +
            std::to_string(t * t) + "\n";
  }
  CHECK(io::decode_csv(text).headings == Texts{"t", "x", "y"});
  CHECK(io::decode_csv("t,x,y\n" + keyed_rows("", 0, 5)).headings.size() == 3);
}

TEST_CASE("years, wavelengths and percentiles are headings") {
  CHECK(io::decode_csv("Land,2019,2020\n" + keyed_rows("p")).headings == Texts{"2019", "2020"});
  CHECK(io::decode_csv("Nr,2019,2020\n" + keyed_rows("")).headings == Texts{"2019", "2020"});
  CHECK(io::decode_csv("400,410,420\n" + keyed_rows("", 0, 2)).rows() == 10);
  CHECK(io::decode_csv("q,25%,75%\na,1,2\n").headings == Texts{"25%", "75%"});
  CHECK(io::decode_csv("Land,2019,2020\n" + keyed_rows("p"), {false, {}, "", {}}).rows() == 11);
}

TEST_CASE("an amount is read without its sign of per cent or currency") {
  const std::string cell =
      GENERATE(as<std::string>(), "-9.61%", "-9,61 %", "-$9.61", "$-9.61", "($9.61)", "$ (9.61)",
               "-9,61 \u20AC", "\u2212\u00A39.61", "\u20B9 -9.61", "-R$ 9,61", "-9,61\x80");
  CAPTURE(cell);
  const io::CsvTable table = io::decode_csv("price;y\n" + cell + ";1\n");
  CHECK(table.values == Numbers{-9.61, 1});
  CHECK_THAT(notes_of(table), mentions("\"price\""));
  CHECK_THAT(notes_of(io::decode_csv("price;y\n9,61 kr;1\n")), mentions("\"price\""));
}

TEST_CASE("last rows of sums and means are no points, whatever they are called") {
  const std::string text =
      "who,x,y\n" + keyed_rows(GENERATE("p", "")) +
      GENERATE("Gesamt,50.93,129.41\n", ",50.93,129.41\n", "m,5.09,12.94\n", "s,50.93,12.941\n",
               "s,50.93,\n", "s,50.93,129.41\nm,5.093,12.941\n", "m,5.09,12.94\ns,50.93,129.41\n");
  CAPTURE(text);
  const io::CsvTable table = io::decode_csv(text);
  CHECK(table.values.size() == 20);
  CHECK_THAT(notes_of(table), mentions("row 12"));
}

TEST_CASE("small counts are told from their sums and means") {
  std::string text;
  for (int i = 0; i < 30; ++i) text += i % 3 == 0 ? "1,1\n" : "0,0\n";
  CHECK(io::decode_csv(text + GENERATE("10,10\n", "0.33,0.33\n", "")).rows() == 30);
}

TEST_CASE("the number of summary rows can be told") {
  io::CsvOptions options;
  options.summary_rows = 0;
  CHECK(io::decode_csv(keyed_rows("p") + "Total,50.93,129.41\n", options).rows() == 11);
  options.summary_rows = 3;
  CHECK(io::decode_csv(keyed_rows("p"), options).rows() == 7);
  CHECK_THROWS_AS(io::decode_csv("1\n2\n", options), io::DecodeError);
}

TEST_CASE("chance patterns in honest data are left alone") {
  const std::string text =
      GENERATE(as<std::string>(), "1.2,3.4\n5.6,7.8\n3.4,5.6\n", "0,0\n10,0\n0,10\n10,10\n5,5\n",
               "1,2\n3,4\n4,6\n", "1,2,3\n4,5,6\n7,8,9\n", "1,2,3\n5,1,1\n2,2,4\n3,5,1\n4,4,2\n",
               "1990,1995\n1971,2004\n1985,1986\n");
  CAPTURE(text);
  const io::CsvTable table = io::decode_csv(text);
  CHECK(table.rows() == static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')));
  CHECK(table.notes.empty());
}

TEST_CASE("incomplete rows can keep their places") {
  io::CsvOptions options;
  options.allows_incomplete = true;
  CHECK(io::encode_csv(io::decode_csv("x,y\nNA,NA\n1,2\n,\n\n3\n4,5\n", options)) ==
        "x,y\n,\n1,2\n,\n3,\n4,5\n");
  CHECK(io::encode_csv(io::decode_csv("x\n1\n\"\"\n2\n", options)) == "x\n1\n\"\"\n2\n");
  CHECK_THROWS_WITH(io::decode_csv("1,2\n3,4O\n5,6\n", options), mentions("\"4O\""));
  CHECK_THAT(notes_of(io::decode_csv("x,y\n1,2\n,\n4,5\n")), mentions("row 3"));
}

TEST_CASE("gzip members are joined, and damage is named") {
  const std::string member(
      "\x1F\x8B\x08\0\0\0\0\0\0\x03\x4B\x4C\x4A\x06\0\xC2\x41\x24\x35\x03\0\0\0", 23);
  CHECK(io::decode_gzip(member + member + std::string(9, '\0'), 6).view() == "abcabc");
  CHECK(io::decode_gzip(member, 3).view() == "abc");
  CHECK(io::decode_gzip(member + member).view() == "abcabc");
  CHECK_THROWS_WITH(io::decode_gzip(member, 2), mentions("more than 2 bytes"));
  CHECK_THROWS_WITH(io::decode_gzip(member + member, 5), mentions("more than 5 bytes"));
  CHECK_THROWS_WITH(io::decode_gzip(member + "junk"), mentions("corrupt"));
  CHECK_THROWS_WITH(io::decode_gzip(std::string(member).replace(15, 1, "x")), mentions("corrupt"));
  for (std::size_t size = 1; size < member.size(); ++size) {
    CHECK_THROWS_WITH(io::decode_gzip(member + member.substr(0, size)), mentions("truncated"));
  }
}

TEST_CASE("a table is written as it was saved, and its names stay text") {
  const std::string text = "\xEF\xBB\xBFwho;x\n\"a;\"\"b\"\"\nc\";0,1\n-3;1e-30\nd;7\n";
  CHECK(io::encode_csv(io::decode_csv(text)) == text);
  CHECK(io::encode_csv(io::decode_csv("who\t@x\n=1+1\t2\na,b\t3\n")) ==
        "who,'@x\n'=1+1,2\n\"a,b\",3\n");
}

}  // namespace llec::test
