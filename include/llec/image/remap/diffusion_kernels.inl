constexpr std::ptrdiff_t rows_at_once(Target /*target*/) {
  return lanes<float>;
}

/// A weighted sum of errors, and the sum of the weights.
struct Debt {
  Colors sum;
  Floats weight;
};

/// a + factor * b
LLEC_DETAIL_INLINE Debt plus_multiple(const Debt& a, float factor, const Debt& b) {
  return {plus_multiple(a.sum, splat(factor), b.sum), a.weight + factor * b.weight};
}

LLEC_DETAIL_INLINE Debt times(float factor, const Debt& debt) {
  return {times(splat(factor), debt.sum), factor * debt.weight};
}

/// Moves each row's debt to the row below; the first row's is read from `stored`.
LLEC_DETAIL_INLINE Debt from_row_above(const float* stored, Debt debt) {
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 0; d < 4; ++d) debt.sum.axis[d] = shift_in(stored[d], debt.sum.axis[d]);
  return {debt.sum, shift_in(stored[4], debt.weight)};
}

LLEC_DETAIL_INLINE void store_row(const Debt& debt, std::ptrdiff_t row, float* stored) {
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 0; d < 4; ++d) stored[d] = lane<float>(debt.sum.axis[d], row);
  stored[4] = lane<float>(debt.weight, row);
}

LLEC_DETAIL_INLINE Floats value_at(ByTexture value, Floats smoothness) {
  return value.rough + (value.smooth - value.rough) * smoothness;
}

/// Chooses the entries of one pixel per lane, and returns the errors that they pass on. `open` has
/// a bit for each lane whose pixel is not settled.
LLEC_DETAIL_INLINE Debt dither_pixels(const DiffusionPlan& plan, DiffusionRows& rows, Ints offsets,
                                      std::uint64_t open, Floats smoothness, const Debt& debt) {
  const DitherPalette& palette = plan.palette;
  // A settled pixel passes for opaque red, which calls for no search with alpha or among greys.
  const Words pixels =
      smoothness < 0.0F ? splat(pack_pixel(255, 0, 0, 255)) : gather(rows.pixels.data(), offsets);
  const Floats takes_part = (smoothness < 0.0F ? Words{} : pixels) != 0 ? splat(1.0F) : Floats{};
  const Floats is_translucent = pixels >= opaque_bits ? Floats{} : splat(1.0F);

  const Colors own = to_mixing_space(palette.model, pixels);
  Colors owed = times(takes_part / greater(debt.weight, splat(1e-6F)), debt.sum);
  owed.axis[3] *= is_translucent;
  const Floats strength = value_at(plan.strength, smoothness);
  const Floats from_greys = mixed_from_greys(palette, pixels);
  Floats reach = reach_of(palette, from_greys, Floats{});
  if (!rows.foreignness.empty()) {
    reach = reach_of(palette, from_greys, gather(rows.foreignness.data(), offsets));
    // What a foreign colour passes on may be beyond the reach of its neighbour.
    owed = times(lesser(reach / length_of(owed), splat(1.0F)), owed);
  }
  const Ints position =
      nearest_mixed(palette, plus_multiple(own, strength, owed), pixels, from_greys);

  const auto shifts = lanes_of<Shift>(pack_shift(times(strength * (1 / plan.shift_step()), owed)));
  const auto places = lanes_of<std::int32_t>(offsets);
  const auto positions = lanes_of<std::int32_t>(position);
  // Storing a byte could change any pointer, for all that the compiler knows.
  Shift* const row_shifts = rows.shifts.data();
  std::uint8_t* const row_entries = rows.entries.data();
  const std::uint8_t* const entry_at = palette.index.entry_at.data();
  for (; open != 0; open &= open - 1) {
    const auto i = static_cast<std::size_t>(lowest_bit(open));
    row_shifts[places[i]] = shifts[i];
    row_entries[places[i]] = entry_at[positions[i]];
  }

  const Colors error = difference(plus_multiple(own, splat(1.0F), owed),
                                  look_up_colors(palette.grid.axes.data(), position));
  const Floats length = length_of(error);
  // A lone dot that is right over white is wrong over black, so a translucent pixel may leak twice
  // as much before it calls for one.
  const Floats most_leak = plan.most_leak * (1.0F + is_translucent);
  const Floats leak =
      clamped(value_at(plan.fade, smoothness) * length, splat(plan.least_leak), most_leak);
  const Floats passed = clamped(plan.passed * length - leak, Floats{}, reach);
  return {times(takes_part * passed / length, error), takes_part};
}

/// Diffuses `count` rows at once. Each lane runs two pixels behind the one above it, so that the
/// errors it needs from that row are ready.
inline void diffuse_rows(Target /*target*/, const DiffusionPlan& plan, std::ptrdiff_t count,
                         DiffusionRows& rows) {
  std::array<std::int32_t, lanes<float>> starts{};
  for (std::ptrdiff_t i = 0; i < lanes<float>; ++i) {
    const std::ptrdiff_t row = lesser(i, count - 1);  // Spare lanes work for nothing.
    starts[static_cast<std::size_t>(i)] = static_cast<std::int32_t>(rows.start(row) - 2 * row);
  }
  const std::uint64_t in_use = (std::uint64_t{1} << count) - 1;
  const std::ptrdiff_t lag = 2 * (count - 1);
  constexpr std::ptrdiff_t size = DiffusionRows::debt_size;
  float* for_first_row = &rows.for_first_row[size * DiffusionRows::margin];
  float* for_second_row = &rows.for_second_row[size * DiffusionRows::margin];
  const DiffusionWeights weights = plan.weights;
  const bool is_wide = weights.second_below > 0;

  Debt last{};         // The errors of the previous step.
  Debt before_last{};  // Those of the step before it.
  Debt oldest{};       // And of the one before that.
  Debt down{};         // What is complete for the row below, under the pixel before the last.
  for (std::ptrdiff_t t = 0; t <= rows.width + lag; ++t) {
    const Ints offsets = load(starts.data()) + static_cast<std::int32_t>(t);
    const Floats smoothness = gather(rows.smoothness.data(), offsets);
    const std::uint64_t open = bits_at_most<float>(Floats{}, smoothness) & in_use;
    Debt error{};
    if (open != 0) {
      Debt debt =
          plus_multiple(from_row_above(for_first_row + size * t, down), weights.right, last);
      if (is_wide) debt = plus_multiple(debt, weights.second_right, before_last);
      error = dither_pixels(plan, rows, offsets, open, smoothness, debt);
    }
    down = plus_multiple(times(weights.below_right, before_last), weights.below, last);
    down = plus_multiple(down, weights.below_left, error);
    if (is_wide) {
      // The row above made its error in that column three steps ago.
      down = plus_multiple(down, weights.second_below,
                           from_row_above(for_second_row + size * (t - 1), oldest));
      store_row(last, count - 1, for_second_row + size * (t - lag - 1));
      oldest = before_last;
    }
    store_row(down, count - 1, for_first_row + size * (t - lag - 1));
    before_last = last;
    last = error;
  }
}
