inline void fill_grid(Target /*target*/, const CenterTable<float>& entries, std::int32_t begin,
                      std::int32_t end, EntryGrid& grid) {
  Buffer<float> scratch(entries.stride);
  std::array<float, 3> middle{};
  std::array<float, 3> half{};
  for (std::int32_t cell = begin; cell < end; ++cell) {
    std::int32_t rest = cell;
    for (std::size_t d = 3; d-- > 0;) {
      const GridAxis& axis = grid.layout[d];
      const float low = axis.edge(rest % axis.cells);
      const float high = axis.edge(rest % axis.cells + 1);
      middle[d] = (low + high) / 2;
      half[d] = (high - low) / 2;
      rest /= axis.cells;
    }
    filter_centers<3>(entries, middle.data(), half.data(), scratch.data(),
                      grid.candidates[cell].words.data());
  }
}

/// The squared distance to the nearest of `entries`, with its position in the low byte. The bits
/// order as an integer's do, so one minimum finds both.
template <int Dimension>
LLEC_DETAIL_INLINE Ints least_distance(const EntryGrid& grid, const EntrySet& entries,
                                       const Colors& colors) {
  const SearchedEntry* word = grid.searched.data();
  Ints best = splat<std::int32_t>(0x7FFFFF00);
  for (std::uint64_t bits : entries.words) {
    for (; bits != 0; bits &= bits - 1) {
      const SearchedEntry& entry = word[static_cast<unsigned>(lowest_bit(bits))];
      Floats distance{};
      LLEC_DETAIL_UNROLL
      for (std::size_t d = 0; d < Dimension; ++d) {
        const Floats step = colors.axis[d] - entry.point[d];
        distance = d == 0 ? step * step : distance + step * step;
      }
      best = lesser(best, (same_bits<Ints>(distance) & ~255) | entry.position);
    }
    word += 64;
  }
  return best;
}

LLEC_DETAIL_INLINE Ints position_in(Ints distance) {
  return distance & 255;
}

/// The entries that any lane's grid cell lists.
LLEC_DETAIL_INLINE EntrySet candidates_for(const EntryGrid& grid, const Colors& colors) {
  if (grid.candidates.size() == 1) return grid.candidates[0];
  Ints cell{};
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 0; d < 3; ++d) {
    const GridAxis& axis = grid.layout[d];
    const auto along = convert<Ints>((colors.axis[d] - axis.start) * axis.cells_per_unit);
    cell = cell * axis.cells + clamped(along, Ints{}, splat(axis.cells - 1));
  }
  EntrySet all;
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t i = 0; i < lanes<float>; ++i) {
    const EntrySet& listed = grid.candidates[lane<std::int32_t>(cell, i)];
    LLEC_DETAIL_UNROLL
    for (std::size_t word = 0; word < 4; ++word) all.words[word] |= listed.words[word];
  }
  return all;
}

/// The position of the entry nearest to `colors`, which stand for pixels of this `alpha`: an opaque
/// pixel takes an opaque entry and a clear pixel the clear entry, if the palette has such.
LLEC_DETAIL_INLINE Ints nearest_in_grid(const EntryGrid& grid, const Colors& colors, Ints alpha) {
  const Ints to_opaque = least_distance<3>(grid, candidates_for(grid, colors), colors);
  Ints position = position_in(to_opaque);
  if (grid.clear_position >= 0) {
    position = alpha == 0 ? splat(grid.clear_position) : position;
    alpha = alpha == 0 ? splat<std::int32_t>(256) : alpha;
  }
  const std::int32_t most_alpha = grid.opaque > 0 ? 254 : 255;
  if (bits_at_most<float>(convert<Floats>(alpha), splat(static_cast<float>(most_alpha))) == 0)
    return position;
  Ints least = least_distance<4>(grid, grid.not_opaque, colors);
  if (grid.opaque > 0) {
    // Opaque entries are all at 0 on the fourth axis, so the nearest of them stays the same.
    const Floats distance = same_bits<Floats>(to_opaque & ~255) + colors.axis[3] * colors.axis[3];
    least = lesser(least, (same_bits<Ints>(distance) & ~255) | position_in(to_opaque));
  }
  return alpha <= most_alpha ? position_in(least) : position;
}
