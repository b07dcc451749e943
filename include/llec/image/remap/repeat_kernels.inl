/// An entry in each lane.
struct Choice {
  Ints entry;
  Colors color;
};

LLEC_DETAIL_SHARED inline void look_up_entries(const RepeatPlan& plan, const std::uint8_t* entries,
                                               Ints offsets, Choice& choice) {
  choice.entry = gather_bytes(entries, offsets);
  choice.color = look_up_colors(plan.axes.data(), choice.entry);
}

/// A pixel in each lane, as far as the search needs it.
struct Aim {
  Colors twice_miss;  ///< From the faithful entry to the colour aimed at.
  Floats weight;
  Choice faithful;
};

/// With f the faithful entry, |aim - choice|^2 - |aim - f|^2 = |change|^2 - 2 change (aim - f).
LLEC_DETAIL_INLINE Floats added_error(const Aim& aim, const Choice& choice) {
  const Colors change = difference(choice.color, aim.faithful.color);
  const Floats square = squared_length(change);
  Floats added = square;
  LLEC_DETAIL_UNROLL
  for (std::size_t d = 0; d < 4; ++d) added -= change.axis[d] * aim.twice_miss.axis[d];
  return aim.weight * greater(added, tuned::least_change_cost * square);
}

/// The cheapest known way to reach a step with a stretch of some kind.
struct Path {
  Floats cost;
  Ints stretch;  ///< The last one, as a `Stretch`.
};

LLEC_DETAIL_INLINE Path cheaper(const Path& kept, const Path& other) {
  return {lesser(other.cost, kept.cost), other.cost < kept.cost ? other.stretch : kept.stretch};
}

/// Fills `row.aims` for the segments that start at `offsets`. In a loop of their own, the long
/// chains of the steps overlap.
inline void convert_aims(const RepeatPlan& plan, RepeatRow& row, Ints offsets) {
  Colors color{};
  Words before{};
  for (std::ptrdiff_t t = 0; t < row.segment; ++t) {
    const Words pixels = gather(&row.pixels[t], offsets);
    if (plan.aims == Aims::shifted_pixels) {
      color = plus_multiple(to_mixing_space(plan.mixing, pixels), splat(plan.shift_step),
                            unpack_shift(gather(&row.shifts[t], offsets)));
    } else if (t == 0 ||
               bits_at_most<float>(pixels == before ? splat(1.0F) : Floats{}, Floats{}) != 0) {
      color = to_working_space(plan.index.model, pixels);
    }
    before = pixels;
    LLEC_DETAIL_UNROLL
    for (std::ptrdiff_t d = 0; d < 4; ++d) store(&row.aims[(4 * t + d) * max_lanes], color.axis[d]);
  }
}

/// The aim of step `t`, less the drift above it. Brings the `drift` of that step up to this row.
LLEC_DETAIL_INLINE void read_aim(const RepeatPlan& plan, const RepeatRow& row, std::ptrdiff_t t,
                                 Ints offsets, const Choice& above, float* drift, Aim& aim) {
  look_up_entries(plan, &row.faithful[t], offsets, aim.faithful);
  Floats smoothness = gather(&row.smoothness[t], offsets);
  smoothness = smoothness < 0.0F ? smoothness + settled_mark : smoothness;
  // What pads the last segment has no weight, or a run could spoil real pixels to suit it.
  aim.weight = offsets >= static_cast<std::int32_t>(row.width - t)
                   ? Floats{}
                   : tuned::masking_floor + (1 - tuned::masking_floor) * smoothness;
  Colors color;
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t d = 0; d < 4; ++d) color.axis[d] = load(&row.aims[(4 * t + d) * max_lanes]);
  // The aim joins the alpha class of its entry, which rounding towards 0 finds.
  const auto alpha_class = convert<Ints>(aim.faithful.color.axis[3] * (1 / alpha_class_offset));
  color.axis[3] += alpha_class_offset * convert<Floats>(alpha_class);
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t d = 0; d < 4; ++d) {
    const Floats changed =
        row.has_above ? load(drift + d * max_lanes) + above.color.axis[d] : Floats{};
    aim.twice_miss.axis[d] =
        2.0F * (color.axis[d] - tuned::drift_pull * changed - aim.faithful.color.axis[d]);
    // The constant keeps what fades from becoming denormal, which is slow.
    store(drift + d * max_lanes,
          (1 - tuned::drift_pull) * changed + 1e-12F - aim.faithful.color.axis[d]);
  }
}

/// Fills `row.stretches` and `row.copyable` for the segments from `first` on, which start at
/// `offsets`.
inline void search_segments(const RepeatPlan& plan, RepeatRow& row, std::ptrdiff_t first,
                            Ints offsets) {
  // NOLINTBEGIN(modernize-avoid-c-arrays): std::array drops vector attributes
  const Floats never = splat(1e20F);
  Aim aims[4]{};  // Of the last four steps, by step % 4; and the cost of the best path to each.
  Floats best[4]{};
  Choice above[4]{};  // By column % 4, as in `row.above`.
  Path copies[slants];
  // NOLINTEND(modernize-avoid-c-arrays)
  for (std::int32_t slant = 0; slant < slants; ++slant) {
    // What goes on from the segment before is paid for.
    copies[slant] = {slant == straight ? Floats{} : splat(plan.slanted_cost - plan.copy_cost),
                     splat(Stretch::is_copy + slant)};
    look_up_entries(plan, &row.above[slant], offsets, above[slant]);
  }
  Path run{never, Ints{}};
  Choice run_choice{};
  Path unchanged{never, Ints{}};  // A run of the faithful entries, since they last changed.

  for (std::int32_t t = 0; t < row.segment; ++t) {
    look_up_entries(plan, &row.above[t + 2], offsets, above[(t + 2) & 3]);
    Aim& aim = aims[t & 3];
    read_aim(plan, row, t, offsets, above[(t + 1) & 3], &row.drift[4 * max_lanes * t + first], aim);
    const Choice& before = aims[(t + 3) & 3].faithful;
    const Floats so_far = best[(t + 3) & 3];
    const Path single{so_far + plan.single_cost, aim.faithful.entry + Stretch::per_step * t};

    // Deflate's shortest run is a pixel and three copies. It takes the entry of one in the middle.
    const Ints changed = t == 0 ? splat<std::int32_t>(1) : aim.faithful.entry ^ before.entry;
    unchanged = {changed != 0 ? so_far + plan.run_cost : unchanged.cost,
                 changed != 0 ? single.stretch : unchanged.stretch};
    run.cost += added_error(aim, run_choice);
    if (t >= 3) {
      Path fresh{best[t & 3] + plan.run_cost, before.entry + Stretch::per_step * (t - 3)};
      for (const Aim& each : aims) fresh.cost += added_error(each, before);
      fresh =
          cheaper(fresh, {unchanged.stretch < Stretch::per_step * (t - 2) ? unchanged.cost : never,
                          unchanged.stretch});
      LLEC_DETAIL_UNROLL
      for (std::size_t d = 0; d < 4; ++d) {
        run_choice.color.axis[d] =
            fresh.cost < run.cost ? before.color.axis[d] : run_choice.color.axis[d];
      }
      run = cheaper(run, fresh);
      run_choice.entry = run.stretch & Stretch::entry_mask;
    }

    Path path = cheaper(single, run);
    for (std::int32_t slant = 0; row.has_above && slant < slants; ++slant) {
      const float start = slant == straight ? plan.copy_cost : plan.slanted_cost;
      copies[slant] = cheaper(
          copies[slant], {so_far + start, splat(Stretch::is_copy + slant + Stretch::per_step * t)});
      copies[slant].cost += added_error(aim, above[(t + slant) & 3]);
      path = cheaper(path, copies[slant]);
    }
    best[t & 3] = path.cost;
    store(&row.stretches[max_lanes * t], path.stretch);
    store(&row.copyable[max_lanes * t],
          above[t & 3].entry | above[(t + 1) & 3].entry << 8 | above[(t + 2) & 3].entry << 16);
  }
}

/// Fills `row.chosen`.
inline void choose_repeats(Target /*target*/, const RepeatPlan& plan, RepeatRow& row) {
  for (std::ptrdiff_t first = 0; first * row.segment < row.width; first += lanes<float>) {
    std::array<std::int32_t, lanes<float>> starts{};
    for (std::ptrdiff_t i = 0; i < lanes<float>; ++i) {
      starts.data()[i] = static_cast<std::int32_t>((first + i) * row.segment);
    }
    convert_aims(plan, row, load(starts.data()));
    search_segments(plan, row, first, load(starts.data()));

    Ints stretch = splat(static_cast<std::int32_t>(Stretch::per_step * row.segment));
    for (auto t = static_cast<std::int32_t>(row.segment); t-- > 0;) {
      stretch =
          stretch >= Stretch::per_step * (t + 1) ? load(&row.stretches[max_lanes * t]) : stretch;
      const Ints copied =
          load(&row.copyable[max_lanes * t]) >> (8 * (stretch & Stretch::slant_mask));
      const auto entries =
          lanes_of<std::int32_t>((stretch & Stretch::is_copy) != 0 ? copied : stretch);
      std::uint8_t* const chosen = &row.chosen[t + 1];
      for (std::size_t i = 0; i < entries.size(); ++i)
        chosen[starts[i]] = static_cast<std::uint8_t>(entries[i]);
    }
  }
}
