constexpr std::ptrdiff_t rows_at_once(Target /*target*/) {
  return lanes<float>;
}

LLEC_DETAIL_INLINE Colors to_mixing_space(const MixingSpace& space, Words pixels) {
  Colors colors{};
  colors.axis[3] = convert<Floats>(channel_of(pixels, 3));
  LLEC_DETAIL_UNROLL
  for (unsigned d = 0; d < 3; ++d) {
    const Ints level = channel_of(pixels, d);
    const Floats value =
        space.linear ? gather(space.value_of.data(), level) : convert<Floats>(level);
    colors.axis[d] = (value - MixingSpace::middle) * (colors.axis[3] * (1.0F / 255));
  }
  return colors;
}

/// The nearest pixel that exists, and is not clear.
LLEC_DETAIL_INLINE Words from_mixing_space(const MixingSpace& space, const Colors& colors) {
  const Floats alpha = clamped(colors.axis[3], splat(1.0F), splat(255.0F));
  const Floats uncover = 255.0F / alpha;
  Words pixels = same_bits<Words>(convert<Ints>(alpha + 0.5F)) << 24U;
  LLEC_DETAIL_UNROLL
  for (unsigned d = 0; d < 3; ++d) {
    Floats value = clamped(colors.axis[d] * uncover + MixingSpace::middle, Floats{}, splat(255.0F));
    if (space.linear) {
      value = gather(space.level_at.data(), convert<Ints>(square_root(255.0F * value) + 0.5F));
    }
    pixels |= same_bits<Words>(convert<Ints>(value + 0.5F)) << (8 * d);
  }
  return pixels;
}

LLEC_DETAIL_INLINE Floats grey_of(const Colors& colors) {
  return (colors.axis[0] + colors.axis[2]) * 0.25F + colors.axis[1] * 0.5F;
}

/// How far `value` lies outside -`bound` to `bound`.
LLEC_DETAIL_INLINE Floats beyond(Floats value, Floats bound) {
  return value - clamped(value, -bound, bound);
}

/// `owed`, cut to the plan's reach. A hue that no entry has is owed for ever and holds the channels
/// at their bounds, where errors of lightness would be lost; there those are let through.
LLEC_DETAIL_INLINE Colors within_reach(const DitherPlan& plan, Colors owed) {
  Colors excess{};
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 0; d < 4; ++d) {
    excess.axis[d] = beyond(owed.axis[d], splat(plan.reach));
    owed.axis[d] -= excess.axis[d];
  }
  const Floats grey = grey_of(excess);
  const Floats hue = greater(greater(excess.axis[0], excess.axis[1]), excess.axis[2]) -
                     lesser(lesser(excess.axis[0], excess.axis[1]), excess.axis[2]);
  const Floats share = clamped(hue * (1 / tuned::missing_hue) - 1, Floats{}, splat(1.0F));
  const Floats most = splat(tuned::most_extra_grey);
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 0; d < 3; ++d) owed.axis[d] += share * clamped(grey, -most, most);
  return owed;
}

/// The position of the entry nearest to `wanted` in the mixing space itself, also from outside the
/// gamut; only so are large errors made up for. A grey pixel takes greys, if they can mix its
/// level.
LLEC_DETAIL_INLINE Ints nearest_mixed(const DitherPlan& plan, const Colors& wanted, Words pixels,
                                      Ints alpha) {
  const MixingSpace& mixing = plan.mixing;
  const Floats barred = splat(1e9F);
  const Ints level = channel_of(pixels, 1);
  const Ints outside =
      level - clamped(level, splat(mixing.darkest_grey), splat(mixing.lightest_grey));
  const Floats off_grey = greater(spread_of(pixels), convert<Floats>(greater(outside, -outside)));
  const bool has_greys = mixing.darkest_grey < mixing.lightest_grey;
  const Floats if_tinted =
      off_grey <= static_cast<float>(has_greys ? tuned::grey_spread : -1) ? barred : Floats{};
  const Floats if_translucent = alpha == 255 ? 2 * barred : Floats{};
  Floats least = 4 * barred;
  Ints nearest{};
  for (std::int32_t position = 0; position < plan.index.size; ++position) {
    Floats distance = position >= plan.index.opaque ? if_translucent : Floats{};
    if (plan.index.tinted.data()[position] != 0) distance += if_tinted;
    LLEC_DETAIL_UNROLL
    for (std::ptrdiff_t d = 0; d < 4; ++d) {
      const Floats step = wanted.axis[d] - mixing.entries[256 * d + position];
      distance += step * step;
    }
    nearest = distance < least ? splat(position) : nearest;
    least = lesser(distance, least);
  }
  return nearest;
}

/// The position of the entry for pixels that dithering has moved to `wanted`, where their
/// `strength` is above 0. Replaces `pixels` by colours that those entries are nearest to.
LLEC_DETAIL_SHARED inline Ints entry_for(const DitherPlan& plan, const Colors& wanted,
                                         Floats strength, Ints alpha, Words& pixels) {
  if (plan.mixing.coarseness() < 0.5F) {
    const Words own = pixels;
    pixels = strength > 0.0F ? from_mixing_space(plan.mixing, wanted) : own;
    const Ints position = nearest_position(Target{}, plan.index, pixels, alpha);
    if (!plan.mixing.has_outliers) return position;
    // The entry of a rare colour would show as speckle, so dithering does not call it in.
    const Floats outlying = gather(plan.mixing.outlying.data(), position);
    if (bits_at_most<float>(splat(1.0F), outlying) == 0) return position;
    pixels = outlying > 0.0F ? own : pixels;
    return nearest_position(Target{}, plan.index, pixels, alpha);
  }
  const Ints position = nearest_mixed(plan, wanted, pixels, alpha);
  pixels = gather(plan.mixing.colors.data(), position);
  return position;
}

/// Chooses the entries of one pixel per lane, and returns the errors that they pass on.
///
/// A pixel is moved by its strength times the error that it is `owed`, but passes all of that on.
/// Texture, where the strength is low, so gets little added noise and yet keeps its mean colour.
LLEC_DETAIL_INLINE Colors dither_pixels(const DitherPlan& plan, DitherRows& rows, Ints offsets,
                                        std::ptrdiff_t count, Floats given_strength, Colors owed) {
  const Words pixels = gather(rows.pixels.data(), offsets);
  // A settled pixel passes for opaque, so that it does not call for the search with alpha.
  const Ints alpha = given_strength < 0.0F ? splat<std::int32_t>(255) : channel_of(pixels, 3);
  const Floats strength = alpha == 0 ? Floats{} : given_strength;
  owed.axis[3] = alpha == 255 ? Floats{} : owed.axis[3];
  const Colors own = to_mixing_space(plan.mixing, pixels);
  const Floats grey = grey_of(owed);
  Colors wanted{};
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 0; d < 4; ++d) {
    const Floats taken = d < 3 ? grey + plan.chroma_share * (owed.axis[d] - grey) : owed.axis[d];
    wanted.axis[d] = own.axis[d] + strength * taken;
  }
  Words moved = pixels;
  const Ints position = entry_for(plan, wanted, strength, alpha, moved);
  const std::uint64_t in_use = (std::uint64_t{1} << count) - 1;
  for (std::uint64_t open = bits_at_most<float>(Floats{}, strength) & in_use; open != 0;
       open &= open - 1) {
    const int i = lowest_bit(open);
    const std::ptrdiff_t at = lane<std::int32_t>(offsets, i);
    rows.aims[at] = lane<Pixel>(moved, i);
    rows.entries[at] = plan.index.entry_at.data()[lane<std::int32_t>(position, i)];
  }

  const Colors shown = look_up_colors(plan.mixing.entries.data(), position);
  Colors missed{};
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t d = 0; d < 4; ++d) {
    missed.axis[d] = own.axis[d] + plan.kept * owed.axis[d] - shown.axis[d];
  }
  // The strength fell by 1 + (bend / hiding_bend)^2, which gives the bend back.
  const float sensitivity =
      plan.hiding_bend * plan.hiding_bend / (tuned::grain_bend * tuned::grain_bend);
  const Floats grain =
      lesser((plan.strength / greater(strength, splat(1e-9F)) - 1) * sensitivity, splat(1.0F));
  const Floats unseen_grey = plan.unseen + grain * plan.hidden_grey;
  const Floats unseen_tint = plan.unseen + grain * plan.hidden_tint;
  const Floats missed_grey = grey_of(missed);
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 0; d < 4; ++d) {
    const Floats seen =
        d < 3 ? beyond(missed_grey, unseen_grey) + beyond(missed.axis[d] - missed_grey, unseen_tint)
              : beyond(missed.axis[d], unseen_grey);
    missed.axis[d] = strength > 0.0F ? seen : Floats{};
  }
  return missed;
}

/// Floyd-Steinberg on `count` rows at once. Each lane runs two pixels behind the one above it, so
/// that the three errors it needs from that row are ready.
inline void diffuse_rows(Target /*target*/, const DitherPlan& plan, std::ptrdiff_t count,
                         DitherRows& rows) {
  std::array<std::int32_t, lanes<float>> starts{};
  for (std::ptrdiff_t i = 0; i < lanes<float>; ++i) {
    const std::ptrdiff_t row = lesser(i, count - 1);  // Spare lanes work for nothing.
    starts[static_cast<std::size_t>(i)] = static_cast<std::int32_t>(rows.start(row) - 2 * row);
  }
  const std::ptrdiff_t lag = 2 * (count - 1);
  float* carried = &rows.carried[4 * DitherRows::margin];

  Colors older{};    // The errors of the previous step.
  Colors pending{};  // For the row below, still missing this step's share.
  Colors down{};     // For the row below, complete.
  for (std::ptrdiff_t t = 0; t <= rows.width + lag; ++t) {
    const Ints offsets = load(starts.data()) + static_cast<std::int32_t>(t);
    const Floats strength = gather(rows.strengths.data(), offsets);
    Colors error{};
    if (bits_at_most<float>(Floats{}, strength) != 0) {
      Colors owed{};
      LLEC_DETAIL_UNROLL
      for (std::ptrdiff_t d = 0; d < 4; ++d) {
        const Floats from_above = shift_in(carried[4 * t + d], down.axis[d]);
        owed.axis[d] = older.axis[d] * (7.0F / 16) + from_above;
      }
      error = dither_pixels(plan, rows, offsets, count, strength, within_reach(plan, owed));
    }
    LLEC_DETAIL_UNROLL
    for (std::ptrdiff_t d = 0; d < 4; ++d) {
      down.axis[d] = pending.axis[d] + error.axis[d] * (3.0F / 16);
      pending.axis[d] = older.axis[d] * (1.0F / 16) + error.axis[d] * (5.0F / 16);
      carried[4 * (t - lag - 1) + d] = lane<float>(down.axis[d], count - 1);
    }
    older = error;
  }
}
