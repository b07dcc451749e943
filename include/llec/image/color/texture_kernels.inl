struct Surroundings {
  Floats activity;
  Ints similar_neighbors;
};

LLEC_DETAIL_INLINE Surroundings surroundings(const Pixel* above, const Pixel* row,
                                             const Pixel* below) {
  const Words center = load(row);
  Ints sum{};
  Ints similar{};
  LLEC_DETAIL_UNROLL
  for (int i = 0; i < 9; ++i) {
    if (i == 4) continue;
    const Pixel* neighbor = (i < 3 ? above : (i < 6 ? row : below)) + i % 3 - 1;
    const auto distance = same_bits<Ints>(byte_distance(center, load(neighbor)));
    sum += distance;
    similar = distance <= tuned::coherent_distance ? similar + 1 : similar;
  }
  return {convert<Floats>(sum) * 0.125F, similar};
}

/// Per pixel: its weight at full importance, times 2, plus 1 if it is coherent. With `masking`,
/// texture lowers the weight, as it hides errors.
inline void measure_visibility(Target /*target*/, const RowWindow& window, bool masking,
                               std::int32_t* out) {
  const Pixel* above = window.row(-1);
  const Pixel* row = window.row();
  const Pixel* below = window.row(1);
  for (std::ptrdiff_t x = 0, width = window.width(); x < width; x += lanes<float>) {
    const Surroundings around = surroundings(above + x, row + x, below + x);
    const Floats busy = around.activity * (masking ? 1 / tuned::masking_activity : 0.0F);
    const Floats visible = tuned::masking_floor + (1 - tuned::masking_floor) / (1.0F + busy * busy);
    const auto doubled =
        convert<Ints>(visible * static_cast<float>(full_visibility) + 0.5F) * (2 * full_importance);
    store(out + x, around.similar_neighbors >= 2 ? doubled + 1 : doubled);
  }
}

/// The distance from `center` to the midpoint of two opposite neighbours.
LLEC_DETAIL_INLINE Words bend(Words center, const Pixel* one, const Pixel* other) {
  const Words a = load(one);
  const Words b = load(other);
  return byte_distance(center, (a & b) + (((a ^ b) >> 1U) & 0x7F7F7F7FU));
}

/// See `measure_smoothness`.
inline void smoothness_of_row(Target /*target*/, const RowWindow& window, float* out) {
  const Pixel* above = window.row(-1);
  const Pixel* row = window.row();
  const Pixel* below = window.row(1);
  for (std::ptrdiff_t x = 0, width = window.width(); x < width; x += lanes<float>) {
    const Words center = load(row + x);
    const Words sum = bend(center, row + x - 1, row + x + 1) + bend(center, above + x, below + x) +
                      bend(center, above + x - 1, below + x + 1) +
                      bend(center, above + x + 1, below + x - 1);
    const Floats busy = convert<Floats>(same_bits<Ints>(sum)) * (0.25F / tuned::hiding_bend);
    store(out + x, 1.0F / (1.0F + busy * busy));
  }
}
