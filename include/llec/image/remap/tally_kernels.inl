/// The sum of `scaled_squared_error` over at most 4096 pairs of pixels.
inline std::uint64_t sum_squared_errors(Target /*target*/, const Pixel* a, const Pixel* b,
                                        std::ptrdiff_t count) {
  Words sums{};
  std::uint64_t sum = 0;
  std::ptrdiff_t done = 0;
  for (; done + lanes<Pixel> <= count; done += lanes<Pixel>) {
    const Words x = load(a + done);
    const Words y = load(b + done);
    Ints squares{};
    LLEC_DETAIL_UNROLL
    for (unsigned channel = 0; channel < 3; ++channel) {
      const Ints step = channel_of(x, channel) - channel_of(y, channel);
      squares += step * step;
    }
    // That short formula holds for opaque or equal pixels only.
    const Words common_bits = x == y ? splat(opaque_bits) : x & y;
    sums += common_bits >= opaque_bits ? same_bits<Words>(squares) : Words{};
    const Floats common_alpha = convert<Floats>(channel_of(common_bits, 3));
    for (std::uint64_t rest = bits_at_most<float>(common_alpha, splat(254.0F)); rest != 0;
         rest &= rest - 1) {
      sum += scaled_squared_error(a[done + lowest_bit(rest)], b[done + lowest_bit(rest)]);
    }
  }
  for (const Pixel part : lanes_of<Pixel>(sums)) sum += std::uint64_t{255} * 255 * part;
  for (; done < count; ++done) sum += scaled_squared_error(a[done], b[done]);
  return sum;
}
