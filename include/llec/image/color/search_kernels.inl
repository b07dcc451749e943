inline void fill_grid(Target /*target*/, const CenterTable<float>& entries, std::int32_t begin,
                      std::int32_t end, PaletteIndex& index) {
  Buffer<float> scratch(entries.stride);
  std::array<float, 3> middle{};
  std::array<float, 3> half{};
  for (std::int32_t cell = begin; cell < end; ++cell) {
    std::int32_t rest = cell;
    for (std::size_t d = 3; d-- > 0;) {
      const GridAxis& axis = index.grid[d];
      const float low = axis.edge(rest % axis.cells);
      const float high = axis.edge(rest % axis.cells + 1);
      middle[d] = (low + high) / 2;
      half[d] = (high - low) / 2;
      rest /= axis.cells;
    }
    filter_centers<3>(entries, middle.data(), half.data(), scratch.data(),
                      index.candidates[cell].words.data());
  }
}

/// The position of the nearest of `entries`. It rides in the low byte of the squared distance,
/// whose bits order as an integer's do, so one minimum finds both.
template <int Dimension>
LLEC_DETAIL_INLINE Ints nearest_of(const PaletteIndex& index, const EntrySet& entries,
                                   const Colors& colors) {
  const float* axes = index.axes.data();
  Ints best = splat<std::int32_t>(0x7FFFFF00);
  std::int32_t first = 0;
  for (std::uint64_t bits : entries.words) {
    for (; bits != 0; bits &= bits - 1) {
      const std::int32_t position = first + lowest_bit(bits);
      Floats distance{};
      LLEC_DETAIL_UNROLL
      for (std::ptrdiff_t d = 0; d < Dimension; ++d) {
        const Floats step = colors.axis[d] - axes[256 * d + position];
        distance = d == 0 ? step * step : distance + step * step;
      }
      best = lesser(best, (same_bits<Ints>(distance) & ~255) | position);
    }
    first += 64;
  }
  return best & 255;
}

/// The entries that any lane's grid cell lists.
LLEC_DETAIL_INLINE EntrySet candidates_for(const PaletteIndex& index, const Colors& colors) {
  if (index.candidates.size() == 1) return index.candidates[0];
  Ints cell{};
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 0; d < 3; ++d) {
    const GridAxis& axis = index.grid[d];
    const auto along = convert<Ints>((colors.axis[d] - axis.start) * axis.cells_per_unit);
    cell = cell * axis.cells + clamped(along, Ints{}, splat(axis.cells - 1));
  }
  EntrySet all;
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t i = 0; i < lanes<float>; ++i) {
    const EntrySet& listed = index.candidates[lane<std::int32_t>(cell, i)];
    LLEC_DETAIL_UNROLL
    for (std::size_t word = 0; word < 4; ++word) all.words[word] |= listed.words[word];
  }
  return all;
}

/// From the lowest of red, green and blue to the highest.
LLEC_DETAIL_INLINE Floats spread_of(Words pixels) {
  const Ints r = channel_of(pixels, 0);
  const Ints g = channel_of(pixels, 1);
  const Ints b = channel_of(pixels, 2);
  return convert<Floats>(greater(greater(r, g), b) - lesser(lesser(r, g), b));
}

/// Where a pixel is grey and its entry visibly is not, the grey entry that takes its place.
LLEC_DETAIL_INLINE Ints keep_greys(const PaletteIndex& index, Words pixels, Ints position) {
  const Floats spread = spread_of(pixels);
  const Floats limit = splat(static_cast<float>(tuned::grey_spread));
  if (bits_at_most<float>(spread, limit) == 0) return position;
  const Ints grey = gather(index.grey_position.data(), channel_of(pixels, 1));
  const Ints instead = gather(index.tinted.data(), position) != 0 ? grey : position;
  return spread <= limit ? (instead >= 0 ? instead : position) : position;
}

/// The position of the entry nearest to `pixels`, which dithering may have moved from their own
/// `alpha`: an opaque pixel takes an opaque entry and a clear pixel the clear entry, if the palette
/// has such.
LLEC_DETAIL_SHARED inline Ints nearest_position(Target /*target*/, const PaletteIndex& index,
                                                Words pixels, Ints alpha) {
  const Colors colors = to_working_space(index.model, pixels);
  Ints position = nearest_of<3>(index, candidates_for(index, colors), colors);
  if (index.guards_greys) position = keep_greys(index, pixels, position);
  if (index.clear_position >= 0) {
    position = alpha == 0 ? splat(index.clear_position) : position;
    alpha = alpha == 0 ? splat<std::int32_t>(256) : alpha;
  }
  const std::int32_t most_alpha = index.opaque > 0 ? 254 : 255;
  if (bits_at_most<float>(convert<Floats>(alpha), splat(static_cast<float>(most_alpha))) != 0) {
    position = alpha <= most_alpha ? nearest_of<4>(index, index.every_entry, colors) : position;
  }
  return position;
}

/// The nearest entry of each pixel.
inline void map_pixels(Target target, const PaletteIndex& index, const Pixel* pixels,
                       std::ptrdiff_t count, std::uint8_t* entries) {
  const std::uint8_t* entry_at = index.entry_at.data();
  for (std::ptrdiff_t first = 0; first < count; first += lanes<float>) {
    const Words pack = load_pixels(pixels + first, count - first);
    const Ints position = nearest_position(target, index, pack, channel_of(pack, 3));
    const std::ptrdiff_t filled = lesser(lanes<float>, count - first);
    for (std::ptrdiff_t i = 0; i < filled; ++i) {
      entries[first + i] = entry_at[lane<std::int32_t>(position, i)];
    }
  }
}
