#include <algorithm>
#include <cmath>

#include <common/tables/npy.hpp>
#include <fuzz/harness.hpp>

namespace llec::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const io::ByteView input = io::view_of(data, size);
  unless_refused([&] { return io::decode_npy<float>(input); });
  const auto array = unless_refused([&] { return io::decode_npy<double>(input); });
  if (!array) return 0;
  std::size_t count = 1;
  for (const std::size_t length : array->shape) count *= length;
  expect(array->values.size() == count, "the values fill the shape");
  const io::NpyBlock block = io::unpack_npy(io::Buffer(input));
  const auto is_same = [](double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
  };
  const auto agrees = [&](const auto* values) {
    return std::equal(array->values.begin(), array->values.end(), values, is_same);
  };
  expect(std::visit(agrees, block.values), "unpacking loses nothing");

  // Doubles are wider than what was read, so an empty array's shape may no longer be addressable.
  if (count == 0) return 0;
  const std::string saved = io::encode_npy(array->shape, array->values.data());
  const io::NpyArray<double> again = io::decode_npy<double>(saved);
  expect(io::encode_npy(again.shape, again.values.data()) == saved, "a saved array reads back");
  return 0;
}

}  // namespace llec::fuzz
