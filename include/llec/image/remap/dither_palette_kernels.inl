/// 1 where a pixel is a grey that only grey entries may mix, and elsewhere 0.
LLEC_DETAIL_INLINE Floats mixed_from_greys(const DitherPalette& palette, Words pixels) {
  if (palette.grey_reach == 0) return Floats{};
  const Floats spread = spread_of(pixels);
  if (!any_grey(spread)) return Floats{};
  const Floats by_level = look_up_byte(palette.is_mixed_from_greys.data(), channel_of(pixels, 1));
  return spread <= static_cast<float>(tuned::grey_spread) ? by_level : Floats{};
}

LLEC_DETAIL_INLINE Floats reach_of(const DitherPalette& palette, Floats from_greys,
                                   Floats foreignness) {
  return greater(from_greys > 0.0F ? splat(palette.grey_reach) : splat(palette.reach),
                 foreignness * palette.foreign_reach);
}

/// The position of the entry nearest to `wanted`, among those that `pixels` may take.
LLEC_DETAIL_SHARED inline Ints nearest_mixed(const DitherPalette& palette, const Colors& wanted,
                                             Words pixels, Floats from_greys) {
  const Ints position = nearest_in_grid(palette.grid, wanted, channel_of(pixels, 3));
  if (bits_at_most<float>(splat(1.0F), from_greys) == 0) return position;
  const Ints grey = position_in(least_distance<3>(palette.grid, palette.index.greys, wanted));
  return from_greys > 0.0F ? grey : position;
}
