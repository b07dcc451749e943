#include <io/csv.hpp>
#include <support/catch.hpp>

namespace llec::test {
namespace {

using Texts = std::vector<std::string>;
using Numbers = std::vector<double>;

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

TEST_CASE("a table is written as it was saved, and its names stay text") {
  const std::string text = "\xEF\xBB\xBFwho;x\n\"a;\"\"b\"\"\nc\";0,1\n-3;1e-30\nd;7\n";
  CHECK(io::encode_csv(io::decode_csv(text)) == text);
  CHECK(io::encode_csv(io::decode_csv("who\t@x\n=1+1\t2\na,b\t3\n")) ==
        "who,'@x\n'=1+1,2\n\"a,b\",3\n");
}

}  // namespace llec::test
