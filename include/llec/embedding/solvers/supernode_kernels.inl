// NOLINTBEGIN(modernize-avoid-c-arrays): std::array drops vector attributes

/// Rows [begin, end) of a node's `panel`, times the inverse transpose of the triangle at its top,
/// whose diagonal is inverted. A lane takes a row.
LLEC_DETAIL_LAZY void divide_rows(Target /*target*/, const Supernode& node, double* panel,
                                  std::ptrdiff_t begin, std::ptrdiff_t end) {
  constexpr std::ptrdiff_t width = lanes<double>;
  constexpr std::ptrdiff_t packs = 4;
  constexpr std::ptrdiff_t height = packs * width;
  const std::ptrdiff_t stride = node.stride();
  double tile[Supernode::most_columns][height];
  for (std::ptrdiff_t first = begin; first < end; first += height) {
    for (std::ptrdiff_t i = 0; i < height; ++i) {
      const double* row = panel + lesser(first + i, end - 1) * stride;
      for (std::ptrdiff_t j = 0; j < node.width; ++j) tile[j][i] = row[j];
    }
    for (std::ptrdiff_t j = 0; j < node.width; ++j) {
      const double* pivot_row = panel + j * stride;
      Pack<double> sums[packs] = {};
      for (std::ptrdiff_t k = 0; k < j; ++k) {
        LLEC_DETAIL_UNROLL
        for (std::ptrdiff_t p = 0; p < packs; ++p)
          sums[p] += pivot_row[k] * load(&tile[k][p * width]);
      }
      LLEC_DETAIL_UNROLL
      for (std::ptrdiff_t p = 0; p < packs; ++p) {
        store(&tile[j][p * width], (load(&tile[j][p * width]) - sums[p]) * pivot_row[j]);
      }
    }
    for (std::ptrdiff_t i = 0; i < lesser(height, end - first); ++i) {
      double* row = panel + (first + i) * stride;
      for (std::ptrdiff_t j = 0; j < node.width; ++j) row[j] = tile[j][i];
    }
  }
}

// NOLINTEND(modernize-avoid-c-arrays)
