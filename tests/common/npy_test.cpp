#include <support/catch.hpp>

#include <algorithm>
#include <limits>
#include <variant>

#include <common/tables/npy.hpp>

#include "png_samples.hpp"
#include "scratch.hpp"

namespace llec::test {
namespace {

std::string reversed(const std::string& bytes) {
  return {bytes.rbegin(), bytes.rend()};
}

std::string npy_with(const std::string& dictionary, const std::string& data, char version = 1) {
  return "\x93NUMPY" + std::string{version, 0} +
         reversed(big_endian(dictionary.size() + 1, version == 1 ? 2 : 4)) + dictionary + "\n" +
         data;
}

std::string npy_of(const std::string& type, const std::string& shape, const std::string& data,
                   const std::string& fortran = "False", char version = 1) {
  return npy_with(
      "{'descr': '" + type + "', 'fortran_order': " + fortran + ", 'shape': " + shape + ", }", data,
      version);
}

double unpacked_value(const io::NpyBlock& block, std::size_t i) {
  return std::visit([i](const auto* values) { return double{values[i]}; }, block.values);
}

TEST_CASE(".npy numbers of every type and byte order") {
  struct Number {
    std::string type;
    std::uint64_t bits;
    double value;
  };
  const std::vector<Number> numbers{{"b1", 1, 1},
                                    {"u1", 0xFE, 254},
                                    {"i1", 0xFE, -2},
                                    {"u2", 0xFF01, 65281},
                                    {"i2", 0xFF01, -255},
                                    {"u4", 0x80000001, 2147483649},
                                    {"i4", 0x80000001, -2147483647},
                                    {"u8", 0x8000000000000000, 0x1p63},
                                    {"i8", 0xFFFFFFFFFFFFFFFD, -3},
                                    {"f2", 0xC100, -2.5},
                                    {"f2", 0x0003, 0x3p-24},
                                    {"f2", 0x7BFF, 65504},
                                    {"f2", 0x7C00, std::numeric_limits<double>::infinity()},
                                    {"f4", 0x3FC00000, 1.5},
                                    {"f8", 0x3FB999999999999A, 0.1}};
  for (const Number& number : numbers) {
    CAPTURE(number.type, number.bits);
    const std::string bytes = big_endian(number.bits, number.type[1] - '0');
    CHECK(io::decode_npy<double>(npy_of(">" + number.type, "(1,)", bytes)).values.at(0) ==
          number.value);
    CHECK(io::decode_npy<float>(npy_of("<" + number.type, "()", reversed(bytes))).values.at(0) ==
          static_cast<float>(number.value));
    for (const std::string& file : {npy_of(">" + number.type, "(1,)", bytes),
                                    npy_of("<" + number.type, "()", reversed(bytes))}) {
      const io::NpyBlock block = io::unpack_npy(io::Buffer(file));
      CHECK(unpacked_value(block, 0) == number.value);
      CHECK(std::holds_alternative<float*>(block.values) ==
            (bytes.size() <= 2 || number.type == "f4"));
    }
  }
  CHECK(std::isnan(io::decode_npy<float>(npy_of(">f2", "()", "\x7E\x01")).values.at(0)));
}

TEST_CASE(".npy arrays come out in C order from every version") {
  std::string fortran;
  for (int k = 0; k < 4; ++k) {
    for (int j = 0; j < 3; ++j) {
      for (int i = 0; i < 2; ++i) fortran += static_cast<char>(12 * i + 4 * j + k);
    }
  }
  for (const char version : {'\1', '\2', '\3'}) {
    const auto array = io::decode_npy<double>(npy_of("|u1", "(2, 3, 4)", fortran, "True", version));
    REQUIRE(array.shape == io::Shape{2, 3, 4});
    for (std::size_t i = 0; i < 24; ++i) CHECK(array.values.at(i) == static_cast<double>(i));
  }
  const io::NpyBlock block =
      io::unpack_npy(io::Buffer(npy_of("|u1", "(2, 3, 4)", fortran, "True")));
  for (std::size_t i = 0; i < 24; ++i) CHECK(unpacked_value(block, i) == static_cast<double>(i));
  const std::string by_hand = R"({"shape":(1L,2L),"fortran_order":False,"descr":"u1"})";
  CHECK(io::decode_npy<float>(npy_with(by_hand, "ab")).values == std::vector<float>{97, 98});
  CHECK(io::decode_npy<float>(npy_of("<f4", "(0, 3)", "", "True")).values.empty());
}

TEST_CASE("a .npy array is unpacked in its file's memory, aligned whatever its header") {
  const auto [type, data] = GENERATE(table<std::string, std::string>({
      {"<f4", reversed(big_endian(0x404000003F800000, 8))},
      {">f4", big_endian(0x3F80000040400000, 8)},
      {">i8", big_endian(1, 8) + big_endian(3, 8)},
  }));
  for (std::size_t padding = 0; padding < 8; ++padding) {
    io::Buffer file(npy_of(type, "(2,)" + std::string(padding, ' '), data));
    const void* const memory = file.data();
    const io::NpyBlock block = io::unpack_npy(std::move(file));
    CHECK(static_cast<const void*>(block.storage.data()) == memory);
    std::visit([](auto* at) { CHECK(reinterpret_cast<std::uintptr_t>(at) % sizeof *at == 0); },
               block.values);
    CHECK(unpacked_value(block, 0) == 1);
    CHECK(unpacked_value(block, 1) == 3);
  }
}

TEST_CASE("a malformed .npy is refused with the cause") {
  const std::vector<BrokenFile> files{
      {"", "empty"},
      {"1,2,3\n", "not a .npy"},
      {"PK\3\4", ".npz"},
      {npy_of("<f4", "(1,)", "abcd", "False", 4), "version 4.0"},
      {npy_of("<f4", "(1,)", "abcd").substr(0, 30), "inside its header"},
      {npy_of("<f4", "(2,)", "abcd"), "need 8 bytes of data, but it has 4"},
      {npy_of("<f4", "(1,)", "abcde"), "but it has 5"},
      {npy_of("<c8", "(1,)", "abcdefgh"), "\"<c8\" is not supported"},
      {npy_of("|O", "(1,)", "abcdefgh"), "\"|O\" is not supported"},
      {npy_of("<f4", "(-1,)", "abcd"), "length of an axis"},
      {npy_of("<f4", "(4294967296, 4294967296)", ""), "too large"},
      {npy_of("<f4", "(1,)", "abcd", "0"), "True or False"},
      {npy_of(">f8", "()", big_endian(0x7FE0000000000000, 8)), "single precision"},
      {npy_with("{'descr': [('a', '<f4')]}", ""), "structured"},
      {npy_with("{'descr': '<f4', 'fortran_order': False}", "abcd"), "lacks \"shape\""},
      {npy_with("{'shape': (), 'shape': ()}", ""), "repeated"}};
  for (const BrokenFile& file : files) {
    CHECK_THROWS_WITH(io::decode_npy<float>(file.bytes), mentions(file.cause));
  }
}

TEST_CASE(".npy files are written aligned and read back") {
  const std::vector<std::int32_t> labels{-2, 258};
  const std::string dictionary = "{'descr': '<i4', 'fortran_order': False, 'shape': (2, ), }";
  CHECK(io::encode_npy({2}, labels.data()) ==
        npy_with(dictionary + std::string(117 - dictionary.size(), ' '),
                 std::string("\xFE\xFF\xFF\xFF\2\1\0\0", 8)));

  const Scratch scratch;
  const std::vector<double> doubles{0.1, -1e300, 3, 4, 5, 6};
  io::write_npy("a.npy", {3, 2}, doubles.data());
  CHECK(io::read_npy<double>("a.npy").values == doubles);
  CHECK(io::read_npy<double>("a.npy").shape == io::Shape{3, 2});
  const std::vector<float> floats{0.1F};
  io::write_npy("a.npy", {}, floats.data());
  CHECK(io::read_npy<float>("a.npy").values == floats);
  CHECK_THROWS_WITH(io::read_npy<float>(save("b.npy", "")), mentions("b.npy: "));
}

}  // namespace
}  // namespace llec::test
