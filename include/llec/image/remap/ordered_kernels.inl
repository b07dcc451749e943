/// For each pixel, the rank of the entry that its threshold picks. `thresholds` is a row of the
/// tile; the other arrays hold whole packs.
inline void pick_ranks(Target /*target*/, const OrderedPlan& plan, const Pixel* pixels,
                       const float* foreignness, std::ptrdiff_t count,
                       const std::int32_t* thresholds, std::int32_t* ranks) {
  const DitherPalette& palette = plan.palette;
  const Floats most_leak = splat(palette.leak_unit() * tuned::most_leak);
  Ints list[tile_side];  // NOLINT(modernize-avoid-c-arrays)
  for (std::ptrdiff_t x = 0; x < count; x += lanes<float>) {
    const Words pack = load(pixels + x);
    const Floats strength = pack == 0 ? Floats{} : splat(plan.strength);
    const Colors own = to_mixing_space(palette.model, pack);
    const Floats from_greys = mixed_from_greys(palette, pack);
    const Floats foreign = load(foreignness + x);
    const Floats reach = reach_of(palette, from_greys, foreign);
    const Floats fade = plan.fade * (1.0F - foreign);
    const Ints lengths =
        foreign > 0.0F ? splat<std::int32_t>(tile_side) : splat<std::int32_t>(plan.length);
    const int longest = bits_at_most<float>(foreign > 0.0F ? Floats{} : splat(1.0F), Floats{}) != 0
                            ? int{tile_side}
                            : plan.length;
    Colors owed{};
    for (int step = 0; step < longest; ++step) {
      const Ints position =
          nearest_mixed(palette, plus_multiple(own, strength, owed), pack, from_greys);
      // Past its length a list is filled with what is above every rank.
      list[step] =
          lengths > step ? gather(plan.rank_of.data(), position) : splat<std::int32_t>(256);
      owed = difference(plus_multiple(own, splat(1.0F), owed),
                        look_up_colors(palette.grid.axes.data(), position));
      const Floats length = length_of(owed);
      const Floats leak = lesser(fade * length, most_leak);
      owed = times(lesser(length - leak, reach) / length, owed);
    }

    // The value at this place if the list were sorted, found bit by bit.
    const Ints place = load(thresholds + x % tile_side) * lengths / tile_area;
    Ints rank{};
    for (std::int32_t bit = 128; bit > 0; bit /= 2) {
      Ints below{};
      for (int i = 0; i < longest; ++i) below = list[i] < rank + bit ? below + 1 : below;
      rank = below <= place ? rank + bit : rank;
    }
    store(ranks + x, rank);
  }
}
