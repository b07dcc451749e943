/// The squared distance, with four sums in flight.
template <class Scalar>
LLEC_DETAIL_INLINE Scalar wide_distance2(const Scalar* a, const Scalar* b,
                                         std::ptrdiff_t dimension) {
  constexpr std::ptrdiff_t width = lanes<Scalar>;
  // NOLINTNEXTLINE(modernize-avoid-c-arrays): std::array drops vector attributes
  Pack<Scalar> sums[4] = {};
  std::ptrdiff_t axis = 0;
  for (; axis + 4 * width <= dimension; axis += 4 * width) {
    LLEC_DETAIL_UNROLL
    for (std::ptrdiff_t p = 0; p < 4; ++p) {
      const Pack<Scalar> step = load(a + axis + p * width) - load(b + axis + p * width);
      sums[p] += step * step;
    }
  }
  Pack<Scalar> total = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  for (; axis + width <= dimension; axis += width) {
    const Pack<Scalar> step = load(a + axis) - load(b + axis);
    total += step * step;
  }
  Scalar sum = 0;
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t i = 0; i < width; ++i) sum += lane<Scalar>(total, i);
  for (; axis < dimension; ++axis) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sum;
}

/// Lowers a point's bounds by the centres' moves. Returns a centre whose bound is then least.
LLEC_DETAIL_LAZY std::ptrdiff_t loosen_bounds(float* lower, const float* moves,
                                              std::ptrdiff_t count) {
  constexpr std::ptrdiff_t width = lanes<float>;
  constexpr float never = std::numeric_limits<float>::max();
  const std::ptrdiff_t padded = pad_to_lanes(count);
  for (std::ptrdiff_t cell = count; cell < padded; ++cell) lower[cell] = never;
  Floats least = splat(never);
  for (std::ptrdiff_t cell = 0; cell < padded; cell += width) {
    const Floats bounds = load(lower + cell) * (1 - 0x1p-22F) - load(moves + cell);  // Rounds down.
    store(lower + cell, bounds);
    least = lesser(least, bounds);
  }
  least = splat(least_lane<float>(least));
  for (std::ptrdiff_t cell = 0; cell < padded; cell += width) {
    const std::uint64_t bits = bits_at_most<float>(load(lower + cell), least);
    if (bits != 0) return cell + lowest_bit(bits);
  }
  return 0;
}

/// The nearest of `count` centres, ties to the lower index. Sets `distance2`, and tightens the
/// bounds in `lower` of the centres that it had to measure.
template <class Scalar>
std::int32_t nearest_unexcluded(Target /*target*/, const Scalar* point, const Scalar* centers,
                                std::ptrdiff_t dimension, std::ptrdiff_t count, const float* moves,
                                float* lower, Scalar& distance2) {
  const std::ptrdiff_t guess = loosen_bounds(lower, moves, count);
  std::ptrdiff_t nearest = guess;
  Scalar least = wide_distance2(point, centers + guess * dimension, dimension);
  lower[guess] = static_cast<float>(std::sqrt(least));
  float limit = lower[guess] * (1 + bound_margin) + least_bound;
  for (std::ptrdiff_t first = 0; first < count; first += lanes<float>) {
    std::uint64_t bits = bits_at_most<float>(load(lower + first), splat(limit));
    for (; bits != 0; bits &= bits - 1) {
      const std::ptrdiff_t cell = first + lowest_bit(bits);
      if (cell == guess || lower[cell] > limit) continue;
      const Scalar measured = wide_distance2(point, centers + cell * dimension, dimension);
      lower[cell] = static_cast<float>(std::sqrt(measured)) * (1 - bound_margin);
      if (measured < least || (measured == least && cell < nearest)) {
        nearest = cell;
        least = measured;
        limit = static_cast<float>(std::sqrt(least)) * (1 + bound_margin) + least_bound;
      }
    }
  }
  lower[guess] *= 1 - bound_margin;
  distance2 = least;
  return static_cast<std::int32_t>(nearest);
}

/// How many centres a block's box cannot rule out.
template <class Scalar>
std::ptrdiff_t count_candidates(Target /*target*/, const PointBlocks<Scalar>& points,
                                const CenterTable<Scalar>& centers, std::ptrdiff_t block) {
  Buffer<Scalar> scratch(centers.stride);
  Buffer<std::uint64_t> mask(centers.mask_words());
  filter_centers<0>(centers, points.middle(block), points.half(block), scratch.data(), mask.data());
  std::ptrdiff_t count = 0;
  for (std::uint64_t bits : mask) {
    for (; bits != 0; bits &= bits - 1) ++count;
  }
  return count;
}
