/// Rows [begin, end) of `product`.
LLEC_DETAIL_LAZY void multiply_panel(Target /*target*/, SparseLines matrix, PanelProduct product,
                                     std::ptrdiff_t begin, std::ptrdiff_t end) {
  constexpr std::ptrdiff_t width = lanes<double>;
  constexpr std::ptrdiff_t packs = panel_width / width;
  for (std::ptrdiff_t row = begin; row < end; ++row) {
    // NOLINTNEXTLINE(modernize-avoid-c-arrays): std::array drops vector attributes
    Pack<double> sums[packs] = {};
    const int last = matrix.starts[row + 1];
    for (int entry = matrix.starts[row]; entry < last; ++entry) {
      const double* in = product.in + matrix.indices[entry] * panel_width;
      LLEC_DETAIL_UNROLL
      for (std::ptrdiff_t p = 0; p < packs; ++p) {
        sums[p] += matrix.values[entry] * load(in + p * width);
      }
    }
    LLEC_DETAIL_UNROLL
    for (std::ptrdiff_t p = 0; p < packs; ++p) {
      const std::ptrdiff_t at = row * panel_width + p * width;
      if (product.kept != nullptr) {
        sums[p] = product.slope * sums[p] + product.offset * load(product.kept + at) -
                  load(product.out + at);
      }
      store(product.out + at, sums[p]);
    }
  }
}
