/// For each pixel, the rank of the entry that its threshold picks. `thresholds` is a row of the
/// tile; `pixels` and `ranks` hold whole packs.
inline void pick_ranks(Target /*target*/, const OrderedPlan& plan, const Pixel* pixels,
                       std::ptrdiff_t count, const std::int32_t* thresholds, std::int32_t* ranks) {
  const DitherPalette& palette = plan.palette;
  Ints list[tile_side];  // NOLINT(modernize-avoid-c-arrays)
  for (std::ptrdiff_t x = 0; x < count; x += lanes<float>) {
    const Words pack = load(pixels + x);
    const Floats strength = pack == 0 ? Floats{} : splat(plan.strength);
    const Colors own = to_mixing_space(palette.model, pack);
    const Floats from_greys = mixed_from_greys(palette, pack);
    Colors owed{};
    for (int step = 0; step < plan.length; ++step) {
      const Ints position =
          nearest_mixed(palette, plus_multiple(own, strength, owed), pack, from_greys);
      list[step] = gather(plan.rank_of.data(), position);
      owed = difference(plus_multiple(own, splat(1.0F), owed),
                        look_up_colors(palette.grid.axes.data(), position));
      owed = times(lesser(reach_of(palette, from_greys) / length_of(owed), splat(1.0F)), owed);
    }

    // The value at this place if the list were sorted, found bit by bit.
    const Ints place = load(thresholds + x % tile_side) * plan.length / tile_area;
    Ints rank{};
    for (std::int32_t bit = 128; bit > 0; bit /= 2) {
      Ints below{};
      for (int i = 0; i < plan.length; ++i) below = list[i] < rank + bit ? below + 1 : below;
      rank = below <= place ? rank + bit : rank;
    }
    store(ranks + x, rank);
  }
}
