LLEC_DETAIL_INLINE Colors to_mixing_space(const MixingModel& model, Words pixels) {
  const Floats clearness = convert<Floats>(255 - channel_of(pixels, 3)) * one_level;
  Colors colors{};
  LLEC_DETAIL_UNROLL
  for (unsigned d = 0; d < 3; ++d) {
    const Ints level = channel_of(pixels, d);
    const Floats value = model.linear_light ? gather(model.light.data(), level)
                                            : convert<Floats>(level) * one_level - 0.5F;
    colors.axis[d] = model.scales[d] * (1.0F - clearness) * value;
  }
  colors.axis[3] = clearness * static_cast<float>(-grey_axis_length / 2);
  return colors;
}

/// Writes four consecutive coordinates per pixel.
inline void convert_for_mixing(Target /*target*/, const MixingModel& model, const Pixel* pixels,
                               std::ptrdiff_t count, float* out) {
  for (std::ptrdiff_t first = 0; first < count; first += lanes<float>) {
    const Colors colors = to_mixing_space(model, load_pixels(pixels + first, count - first));
    store_points(colors, count - first, 4, out + 4 * first);
  }
}

/// a + factor * b
LLEC_DETAIL_INLINE Colors plus_multiple(Colors a, Floats factor, const Colors& b) {
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 0; d < 4; ++d) a.axis[d] += factor * b.axis[d];
  return a;
}

LLEC_DETAIL_INLINE Colors times(Floats factor, Colors colors) {
  LLEC_DETAIL_UNROLL
  for (Floats& axis : colors.axis) axis *= factor;
  return colors;
}

LLEC_DETAIL_INLINE Colors difference(Colors a, const Colors& b) {
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 0; d < 4; ++d) a.axis[d] -= b.axis[d];
  return a;
}

LLEC_DETAIL_INLINE Floats squared_length(const Colors& colors) {
  Floats sum = colors.axis[0] * colors.axis[0];
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 1; d < 4; ++d) sum += colors.axis[d] * colors.axis[d];
  return sum;
}

/// Never 0, so that one may divide by it.
LLEC_DETAIL_INLINE Floats length_of(const Colors& colors) {
  return square_root(squared_length(colors) + 1e-20F);
}

/// `steps` is at most `most_shift_steps` long.
LLEC_DETAIL_INLINE Words pack_shift(const Colors& steps) {
  Words biased{};
  LLEC_DETAIL_UNROLL
  for (unsigned d = 0; d < 4; ++d)
    biased |= same_bits<Words>(convert<Ints>(steps.axis[d] + 128.5F)) << (8 * d);
  return biased ^ 0x80808080U;
}

LLEC_DETAIL_INLINE Colors unpack_shift(Words packed) {
  Colors steps;
  LLEC_DETAIL_UNROLL
  for (unsigned d = 0; d < 4; ++d)
    steps.axis[d] = convert<Floats>(same_bits<Ints>(packed << (24 - 8 * d)) >> 24);
  return steps;
}
