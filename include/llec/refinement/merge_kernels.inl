/// The least of |x_j - x_cell|^2 / (1 / w_j + 1 / w_cell) over j != cell, and its j.
/// `positions` holds `stride` values per axis; it and `inverse_weights` can be read in whole packs.
inline Partner cheapest_partner(Target /*target*/, const double* positions,
                                const double* inverse_weights, std::ptrdiff_t dimension,
                                std::ptrdiff_t stride, std::ptrdiff_t count, std::ptrdiff_t cell) {
  using Values = Pack<double>;
  static constexpr std::array<double, 8> counting{0, 1, 2, 3, 4, 5, 6, 7};
  const Values never = splat(std::numeric_limits<double>::max());
  Values least = never;
  Values where = splat(cell == 0 ? 1.0 : 0.0);
  Values index = load(counting.data());
  for (std::ptrdiff_t j = 0; j < count; j += lanes<double>) {
    Values cost{};
    for (std::ptrdiff_t d = 0; d < dimension; ++d) {
      const Values step = load(positions + d * stride + j) - positions[d * stride + cell];
      cost += step * step;
    }
    cost /= load(inverse_weights + j) + inverse_weights[cell];
    cost = index == static_cast<double>(cell) ? never : cost;
    cost = index < static_cast<double>(count) ? cost : never;
    where = cost < least ? index : where;
    least = lesser(cost, least);
    index += static_cast<double>(lanes<double>);
  }
  const double cost = least_lane<double>(least);
  return {cost, static_cast<std::ptrdiff_t>(least_lane<double>(least == cost ? where : never))};
}
