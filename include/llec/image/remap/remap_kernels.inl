/// The sum of `scaled_squared_error` over at most 4096 pairs of pixels.
inline std::uint64_t sum_squared_errors(Target /*target*/, const Pixel* a, const Pixel* b,
                                        std::ptrdiff_t count) {
  Words sums{};
  Words common_bits = splat(opaque_bits);
  std::ptrdiff_t done = 0;
  for (; done + lanes<Pixel> <= count; done += lanes<Pixel>) {
    const Words x = load(a + done);
    const Words y = load(b + done);
    common_bits &= x == y ? splat(opaque_bits) : x & y;
    LLEC_DETAIL_UNROLL
    for (unsigned channel = 0; channel < 3; ++channel) {
      const Ints step = channel_of(x, channel) - channel_of(y, channel);
      sums += same_bits<Words>(step * step);
    }
  }
  std::uint64_t sum = 0;
  if (least_lane<Pixel>(common_bits) == opaque_bits) {
    for (std::ptrdiff_t i = 0; i < lanes<Pixel>; ++i) sum += lane<Pixel>(sums, i);
    sum *= std::uint64_t{255} * 255;
  } else {
    done = 0;  // The short formula holds for opaque or equal pixels only.
  }
  for (; done < count; ++done) {
    if (a[done] != b[done]) sum += scaled_squared_error(a[done], b[done]);
  }
  return sum;
}
