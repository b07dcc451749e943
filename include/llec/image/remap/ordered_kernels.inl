/// For each pixel, the rank of the entry that its threshold picks. `thresholds` is a row of the
/// tile; `pixels` and `ranks` hold whole packs.
inline void pick_ranks(Target /*target*/, const OrderedPlan& plan, const Pixel* pixels,
                       std::ptrdiff_t count, const std::int32_t* thresholds, std::int32_t* ranks) {
  const DitherPlan& dither = plan.dither;
  const Floats reach = splat(dither.reach);
  Ints list[tuned::longest_ordered_list];  // NOLINT(modernize-avoid-c-arrays)
  for (std::ptrdiff_t x = 0; x < count; x += lanes<float>) {
    const Words pack = load(pixels + x);
    const Ints alpha = channel_of(pack, 3);
    const Floats strength = alpha == 0 ? Floats{} : splat(dither.level);
    const Colors own = to_mixing_space(dither.mixing, pack);
    Colors owed{};
    Colors wanted = own;
    for (int step = 0; step < plan.length; ++step) {
      Words moved = pack;
      const Ints position = entry_for(dither, wanted, strength, alpha, moved);
      list[step] = gather(plan.rank_of.data(), position);
      const Colors shown = look_up_colors(dither.mixing.entries.data(), position);
      for (std::ptrdiff_t d = 0; d < 4; ++d) {
        owed.axis[d] = clamped(owed.axis[d] + own.axis[d] - shown.axis[d], -reach, reach);
        wanted.axis[d] = own.axis[d] + strength * owed.axis[d];
      }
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
