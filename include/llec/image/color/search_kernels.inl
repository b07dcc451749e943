/// From the lowest of red, green and blue to the highest. A pixel that is not opaque is no grey.
LLEC_DETAIL_INLINE Floats spread_of(Words pixels) {
  const Ints r = channel_of(pixels, 0);
  const Ints g = channel_of(pixels, 1);
  const Ints b = channel_of(pixels, 2);
  const Ints spread = greater(greater(r, g), b) - lesser(lesser(r, g), b);
  return convert<Floats>(pixels >= opaque_bits ? spread : splat<std::int32_t>(255));
}

LLEC_DETAIL_INLINE bool any_grey(Floats spread) {
  return bits_at_most<float>(spread, splat(static_cast<float>(tuned::grey_spread))) != 0;
}

/// Where a pixel is grey and its entry visibly is not, the grey entry that takes its place.
LLEC_DETAIL_INLINE Ints keep_greys(const PaletteIndex& index, Words pixels, Ints position) {
  const Floats spread = spread_of(pixels);
  if (!any_grey(spread)) return position;
  const Ints grey = gather(index.grey_position.data(), channel_of(pixels, 1));
  const Ints instead = gather(index.tinted.data(), position) != 0 ? grey : position;
  return spread <= static_cast<float>(tuned::grey_spread) ? (instead >= 0 ? instead : position)
                                                          : position;
}

/// The nearest entry of each pixel.
inline void map_pixels(Target /*target*/, const PaletteIndex& index, const Pixel* pixels,
                       std::ptrdiff_t count, std::uint8_t* entries) {
  const std::uint8_t* entry_at = index.entry_at.data();
  for (std::ptrdiff_t first = 0; first < count; first += lanes<float>) {
    const Words pack = load_pixels(pixels + first, count - first);
    Ints position =
        nearest_in_grid(index.grid, to_working_space(index.model, pack), channel_of(pack, 3));
    if (index.guards_greys) position = keep_greys(index, pack, position);
    const std::ptrdiff_t filled = lesser(lanes<float>, count - first);
    const auto positions = lanes_of<std::int32_t>(position);
    for (std::ptrdiff_t i = 0; i < filled; ++i) entries[first + i] = entry_at[positions.data()[i]];
  }
}
