constexpr std::ptrdiff_t rows_at_once(Target /*target*/) {
  return lanes<float>;
}

/// Floyd-Steinberg on `count` rows at once. Each lane runs two pixels behind the one above it, so
/// that the three errors it needs from that row are ready.
inline void diffuse_rows(Target /*target*/, const DitherPlan& plan, std::ptrdiff_t count,
                         DitherRows& rows) {
  const PaletteIndex& index = plan.index;
  std::array<std::int32_t, lanes<float>> starts{};
  for (std::ptrdiff_t i = 0; i < lanes<float>; ++i) {
    const std::ptrdiff_t row = lesser(i, count - 1);  // Spare lanes work for nothing.
    starts[static_cast<std::size_t>(i)] = static_cast<std::int32_t>(rows.start(row) - 2 * row);
  }
  const Ints offsets = load(starts.data());
  const std::ptrdiff_t lag = 2 * (count - 1);
  float* carried = &rows.carried[4 * DitherRows::margin];

  const Floats reach = splat(plan.reach);
  Colors error{};    // Of the previous step.
  Colors pending{};  // For the row below, still missing this step's share.
  Colors down{};     // For the row below, complete.
  for (std::ptrdiff_t t = 0; t <= rows.width + lag; ++t) {
    const Words pixels = gather(&rows.pixels[t], offsets);
    const Floats strength = gather(&rows.strengths[t], offsets);
    const Ints alpha = channel_of(pixels, 3);
    const Floats share = alpha == 0 ? Floats{} : greater(strength, Floats{});
    Colors wanted = to_working_space(index.model, pixels);
    LLEC_DETAIL_UNROLL
    for (std::size_t d = 0; d < 4; ++d) {
      const float from_above = carried[4 * t + static_cast<std::ptrdiff_t>(d)];
      const Floats owed = error.axis[d] * (7.0F / 16) + shift_in(from_above, down.axis[d]);
      const Floats incoming = clamped(owed, -reach, reach);
      if (d < 3) {
        const GridAxis& axis = index.grid[d];
        const Floats taken = d > 0 && index.model.perceptual ? share * tuned::dither_chroma : share;
        wanted.axis[d] = clamped(wanted.axis[d] + taken * incoming, splat(axis.gamut_low),
                                 splat(axis.gamut_high));
      } else {
        wanted.axis[d] += alpha == 255 ? Floats{} : share * incoming;
      }
    }

    const Ints position = nearest_position(index, wanted, alpha);
    for (std::ptrdiff_t i = 0; i < count; ++i) {
      rows.entries[t + lane<std::int32_t>(offsets, i)] =
          index.entry_at[static_cast<std::size_t>(lane<std::int32_t>(position, i))];
    }

    LLEC_DETAIL_UNROLL
    for (std::ptrdiff_t d = 0; d < 4; ++d) {
      const Floats missed = wanted.axis[d] - look_up_byte(&index.axes[256 * d], position);
      const Floats older = error.axis[d];
      error.axis[d] = strength < 0.0F ? Floats{} : missed;
      down.axis[d] = pending.axis[d] + error.axis[d] * (3.0F / 16);
      pending.axis[d] = older * (1.0F / 16) + error.axis[d] * (5.0F / 16);
      carried[4 * (t - lag - 1) + d] = lane<float>(down.axis[d], count - 1);
    }
  }
}
