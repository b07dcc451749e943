// NOLINTBEGIN(modernize-avoid-c-arrays): std::array drops vector attributes

/// Compares four packs of a block's points with an even number of candidates, two at a time:
/// eight sums in flight per load of the points. Differences, unlike the expansion into dot
/// products, lose nothing on data far from the origin.
template <int Dimension, class Scalar>
LLEC_DETAIL_INLINE void nearest_candidate(const Scalar* points, const CenterTable<Scalar>& centers,
                                          const std::int32_t* candidates, std::ptrdiff_t count,
                                          std::int32_t* labels, Scalar* distances) {
  using Values = Pack<Scalar>;
  using Label = std::conditional_t<sizeof(Scalar) == 4, std::int32_t, std::int64_t>;
  constexpr std::ptrdiff_t width = lanes<Scalar>;
  const std::ptrdiff_t dimension = Dimension > 0 ? Dimension : centers.dimension;
  Values best[4];
  Pack<Label> label[4] = {};
  LLEC_DETAIL_UNROLL
  for (Values& distance : best) distance = splat(std::numeric_limits<Scalar>::max());

  for (std::ptrdiff_t c = 0; c < count; c += 2) {
    Values first[4] = {};
    Values second[4] = {};
    LLEC_DETAIL_UNROLL_AXES
    for (std::ptrdiff_t d = 0; d < dimension; ++d) {
      const Scalar at_first = centers.axis(d)[candidates[c]];
      const Scalar at_second = centers.axis(d)[candidates[c + 1]];
      LLEC_DETAIL_UNROLL
      for (std::ptrdiff_t v = 0; v < 4; ++v) {
        const Values x = load(points + d * block_size + v * width);
        first[v] += (x - at_first) * (x - at_first);
        second[v] += (x - at_second) * (x - at_second);
      }
    }
    LLEC_DETAIL_UNROLL
    for (std::ptrdiff_t v = 0; v < 4; ++v) {
      label[v] = first[v] < best[v] ? splat<Label>(candidates[c]) : label[v];
      best[v] = lesser(first[v], best[v]);
      label[v] = second[v] < best[v] ? splat<Label>(candidates[c + 1]) : label[v];
      best[v] = lesser(second[v], best[v]);
    }
  }
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t v = 0; v < 4; ++v) {
    store(distances + v * width, best[v]);
    if constexpr (sizeof(Scalar) == 4) {
      store(labels + v * width, label[v]);
    } else {
      const auto found = lanes_of<Label>(label[v]);
      for (std::ptrdiff_t i = 0; i < width; ++i) {
        labels[v * width + i] = static_cast<std::int32_t>(found.data()[i]);
      }
    }
  }
}

// NOLINTEND(modernize-avoid-c-arrays)

template <int Dimension, class Scalar>
void assign_blocks_in(const PointBlocks<Scalar>& points, const CenterTable<Scalar>& centers,
                      std::ptrdiff_t begin, std::ptrdiff_t end, std::int32_t* labels,
                      Scalar* distances) {
  Buffer<Scalar> scratch(centers.stride);
  Buffer<std::uint64_t> mask(centers.mask_words());
  Buffer<std::int32_t> candidates(centers.count + 1);
  for (std::ptrdiff_t block = begin; block < end; ++block) {
    filter_centers<Dimension>(centers, points.middle(block), points.half(block), scratch.data(),
                              mask.data());
    std::ptrdiff_t count = 0;
    for (std::int32_t word = 0; word < mask.size(); ++word) {
      for (std::uint64_t bits = mask[word]; bits != 0; bits &= bits - 1) {
        candidates[count++] = word * 64 + lowest_bit(bits);
      }
    }
    candidates[count] = candidates[0];  // Makes an odd count even.
    for (std::ptrdiff_t i = 0; i < block_size; i += 4 * lanes<Scalar>) {
      const std::ptrdiff_t at = block * block_size + i;
      nearest_candidate<Dimension>(points.block(block) + i, centers, candidates.data(), count,
                                   labels + at, distances + at);
    }
  }
}

/// For each point of blocks [begin, end): the nearest centre, ties to the lower index, and the
/// squared distance to it.
template <class Scalar>
void assign_blocks(Target /*target*/, const PointBlocks<Scalar>& points,
                   const CenterTable<Scalar>& centers, std::ptrdiff_t begin, std::ptrdiff_t end,
                   std::int32_t* labels, Scalar* distances) {
  if (points.dimension() == 3) {
    assign_blocks_in<3>(points, centers, begin, end, labels, distances);
  } else if (std::is_same_v<Scalar, float> && points.dimension() == 4) {  // Colours with alpha.
    assign_blocks_in<std::is_same_v<Scalar, float> ? 4 : 0>(points, centers, begin, end, labels,
                                                            distances);
  } else {
    assign_blocks_in<0>(points, centers, begin, end, labels, distances);
  }
}

/// One bit for each of a block's points whose label differs between `a` and `b`.
inline std::uint64_t changed_labels(Target /*target*/, const std::int32_t* a,
                                    const std::int32_t* b) {
  std::uint64_t bits = 0;
  for (std::ptrdiff_t i = 0; i < block_size; i += lanes<float>) {
    const Floats differs = load(a + i) != load(b + i) ? Floats{} : splat(1.0F);
    bits |= bits_at_most<float>(differs, Floats{}) << i;
  }
  return bits;
}
