/// Sets in `mask` the bit of each centre that can be the nearest to some point of the box
/// middle +- half. With p the centre nearest to the middle m, c beats p somewhere in the box iff
///   |c - m|^2 - |p - m|^2 <= 2 sum_d half_d |c_d - p_d|.
/// `Dimension` is 0 when known only at run time. `scratch` holds `centers.stride` values.
template <int Dimension, class Scalar>
LLEC_DETAIL_INLINE void filter_centers(const CenterTable<Scalar>& centers, const Scalar* middle,
                                       const Scalar* half, Scalar* scratch, std::uint64_t* mask) {
  using Values = Pack<Scalar>;
  const std::ptrdiff_t dimension = Dimension > 0 ? Dimension : centers.dimension;
  const std::ptrdiff_t count = centers.count;
  const std::ptrdiff_t stride = centers.stride;
  const Scalar* values = centers.values.data();

  Values least = splat(std::numeric_limits<Scalar>::max());
  for (std::ptrdiff_t i = 0; i < count; i += lanes<Scalar>) {
    Values distance{};
    LLEC_DETAIL_UNROLL_AXES
    for (std::ptrdiff_t d = 0; d < dimension; ++d) {
      const Values step = load(values + d * stride + i) - middle[d];
      distance += step * step;
    }
    store(scratch + i, distance);
    least = lesser(least, distance);
  }
  const Values pivot_distance = splat(least_lane<Scalar>(least));
  std::ptrdiff_t pivot = 0;
  for (std::ptrdiff_t i = 0; i < count; i += lanes<Scalar>) {
    const std::uint64_t found = bits_at_most<Scalar>(load(scratch + i), pivot_distance);
    if (found != 0) {
      pivot = i + lowest_bit(found);
      break;
    }
  }

  const auto slack = static_cast<Scalar>(1.001);  // Rounding may keep a centre, never drop one.
  for (std::ptrdiff_t first = 0; first < count; first += 64) {
    const std::ptrdiff_t in_word = lesser<std::ptrdiff_t>(64, count - first);
    std::uint64_t bits = 0;
    for (std::ptrdiff_t i = 0; i < in_word; i += lanes<Scalar>) {
      Values reach{};
      LLEC_DETAIL_UNROLL_AXES
      for (std::ptrdiff_t d = 0; d < dimension; ++d) {
        const Values step = load(values + d * stride + first + i) - values[d * stride + pivot];
        reach += greater(step, -step) * half[d];
      }
      const Values bound = (pivot_distance + reach + reach) * slack;
      bits |= bits_at_most<Scalar>(load(scratch + first + i), bound) << i;
    }
    mask[first / 64] = bits & (~std::uint64_t{0} >> (64 - in_word));
  }
}
