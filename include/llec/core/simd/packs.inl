// Packs and what they need beyond the language's operators. All intrinsics are in this file.

#if LLEC_DETAIL_VECTOR_BYTES == 0
template <class T>
using Pack = T;
#else
template <class T>
struct PackOf {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from a dependent alias
  typedef T Type __attribute__((vector_size(LLEC_DETAIL_VECTOR_BYTES)));
};
template <class T>
using Pack = typename PackOf<T>::Type;
#endif

using Floats = Pack<float>;
using Ints = Pack<std::int32_t>;
using Words = Pack<std::uint32_t>;

template <class T>
inline constexpr std::ptrdiff_t lanes = sizeof(Pack<T>) / sizeof(T);

template <class T>
LLEC_DETAIL_INLINE Pack<T> load(const T* from) {
  Pack<T> pack;
  std::memcpy(&pack, from, sizeof pack);
  return pack;
}

template <class T>
LLEC_DETAIL_INLINE void store(T* to, Pack<T> pack) {
  std::memcpy(to, &pack, sizeof pack);
}

template <class T>
LLEC_DETAIL_INLINE Pack<T> splat(T value) {
  return value - Pack<T>{};
}

template <class To, class From>
LLEC_DETAIL_INLINE To same_bits(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

/// Lane-by-lane `static_cast`.
template <class To, class From>
LLEC_DETAIL_INLINE To convert(From from) {
#if LLEC_DETAIL_VECTOR_BYTES == 0
  return static_cast<To>(from);
#else
  return __builtin_convertvector(from, To);
#endif
}

template <class P>
LLEC_DETAIL_INLINE P lesser(P a, P b) {
  return a < b ? a : b;
}

template <class P>
LLEC_DETAIL_INLINE P greater(P a, P b) {
  return a > b ? a : b;
}

template <class P>
LLEC_DETAIL_INLINE P clamped(P value, P low, P high) {
  return lesser(greater(value, low), high);
}

template <class T>
LLEC_DETAIL_INLINE T lane(Pack<T> pack, [[maybe_unused]] std::ptrdiff_t index) {
#if LLEC_DETAIL_VECTOR_BYTES == 0
  return pack;
#else
  return pack[index];
#endif
}

/// For a loop that is not unrolled, where `lane` would store the whole pack for each lane again.
template <class T>
LLEC_DETAIL_INLINE std::array<T, lanes<T>> lanes_of(Pack<T> pack) {
  return same_bits<std::array<T, lanes<T>>>(pack);
}

template <class T>
LLEC_DETAIL_INLINE T least_lane(Pack<T> pack) {
  auto values = lanes_of<T>(pack);
  LLEC_DETAIL_UNROLL
  for (std::size_t i = values.size() - 1; i > 0; --i)
    values[(i - 1) / 2] = lesser(values[(i - 1) / 2], values[i]);
  return values[0];
}

template <class T>
LLEC_DETAIL_INLINE Pack<T> least_in_all_lanes(Pack<T> pack) {
#if LLEC_DETAIL_VECTOR_BYTES == 64
  if constexpr (std::is_same_v<T, float>) {
    pack = lesser<Floats>(pack, _mm512_maskz_shuffle_f32x4(0xFFFF, pack, pack, 0x4E));
    pack = lesser<Floats>(pack, _mm512_maskz_shuffle_f32x4(0xFFFF, pack, pack, 0xB1));
    pack = lesser<Floats>(pack, _mm512_maskz_permute_ps(0xFFFF, pack, 0x4E));
    return lesser<Floats>(pack, _mm512_maskz_permute_ps(0xFFFF, pack, 0xB1));
  }
#endif
  return splat(least_lane<T>(pack));
}

/// As many values as a pack of doubles holds.
template <class T>
LLEC_DETAIL_INLINE Pack<double> load_as_doubles(const T* from) {
#if LLEC_DETAIL_VECTOR_BYTES == 64
  if constexpr (std::is_same_v<T, float>) return _mm512_maskz_cvtps_pd(0xFF, _mm256_loadu_ps(from));
#elif LLEC_DETAIL_VECTOR_BYTES == 32
  if constexpr (std::is_same_v<T, float>) return _mm256_cvtps_pd(_mm_loadu_ps(from));
#endif
  double values[lanes<double>];  // NOLINT(modernize-avoid-c-arrays)
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t i = 0; i < lanes<double>; ++i) values[i] = double{from[i]};
  return load(values);
}

/// Added along a tree, which is quicker than one by one.
template <class T>
LLEC_DETAIL_INLINE T sum_of_lanes(Pack<T> pack) {
  T values[lanes<T>];  // NOLINT(modernize-avoid-c-arrays)
  store(values, pack);
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t i = lanes<T> - 1; i > 0; --i) values[(i - 1) / 2] += values[i];
  return values[0];
}

/// For lanes that are not negative.
LLEC_DETAIL_INLINE Floats square_root(Floats pack) {
#if LLEC_DETAIL_VECTOR_BYTES == 64
  return _mm512_maskz_sqrt_ps(0xFFFF, pack);
#elif LLEC_DETAIL_VECTOR_BYTES == 32
  return _mm256_sqrt_ps(pack);
#elif LLEC_DETAIL_VECTOR_BYTES == 16 && defined(__wasm_simd128__)
  return same_bits<Floats>(wasm_f32x4_sqrt(same_bits<v128_t>(pack)));
#elif LLEC_DETAIL_VECTOR_BYTES == 16
  return Floats{std::sqrt(pack[0]), std::sqrt(pack[1]), std::sqrt(pack[2]), std::sqrt(pack[3])};
#else
  return std::sqrt(pack);
#endif
}

/// Bit i is set where a[i] <= b[i].
template <class T>
LLEC_DETAIL_INLINE std::uint64_t bits_at_most(Pack<T> a, Pack<T> b) {
#if LLEC_DETAIL_VECTOR_BYTES == 64
  if constexpr (std::is_same_v<T, float>) {
    return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ);
  } else {
    return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
  }
#elif LLEC_DETAIL_VECTOR_BYTES == 32
  if constexpr (std::is_same_v<T, float>) {
    return static_cast<std::uint64_t>(_mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_LE_OQ)));
  } else {
    return static_cast<std::uint64_t>(_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LE_OQ)));
  }
#elif LLEC_DETAIL_VECTOR_BYTES == 16 && defined(__wasm_simd128__)
  const auto holds = same_bits<v128_t>(a <= b);
  return sizeof(T) == 4 ? wasm_i32x4_bitmask(holds) : wasm_i64x2_bitmask(holds);
#else
  std::uint64_t bits = 0;
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t i = 0; i < lanes<T>; ++i) {
    bits |= static_cast<std::uint64_t>(lane<T>(a, i) <= lane<T>(b, i)) << i;
  }
  return bits;
#endif
}

template <class T>
LLEC_DETAIL_INLINE Pack<T> gather(const T* table, Ints index) {
#if LLEC_DETAIL_VECTOR_BYTES == 0
  return table[index];
#else
  Pack<T> values{};
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t i = 0; i < lanes<float>; ++i) values[i] = table[index[i]];
  return values;
#endif
}

LLEC_DETAIL_INLINE Ints gather_bytes(const std::uint8_t* table, Ints index) {
  std::int32_t values[lanes<float>];  // NOLINT(modernize-avoid-c-arrays)
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t i = 0; i < lanes<float>; ++i) values[i] = table[lane<std::int32_t>(index, i)];
  return load(values);
}

/// table[index] for a table of 256 values.
LLEC_DETAIL_INLINE Floats look_up_byte(const float* table, Ints index) {
#if LLEC_DETAIL_VECTOR_BYTES == 64
  // Eight two-register permutes and a tree of selects beat the gather instruction.
  Floats part[8];  // NOLINT(modernize-avoid-c-arrays): std::array drops vector attributes
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t i = 0; i < 8; ++i) {
    part[i] = _mm512_permutex2var_ps(load(table + 32 * i), same_bits<__m512i>(index),
                                     load(table + 32 * i + 16));
  }
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t i = 0; i < 4; ++i) part[i] = (index & 128) != 0 ? part[i + 4] : part[i];
  LLEC_DETAIL_UNROLL
  for (std::ptrdiff_t i = 0; i < 2; ++i) part[i] = (index & 64) != 0 ? part[i + 2] : part[i];
  return (index & 32) != 0 ? part[1] : part[0];
#else
  return gather(table, index);
#endif
}

/// Moves each lane up by one and puts `first` in lane 0.
LLEC_DETAIL_INLINE Floats shift_in(float first, [[maybe_unused]] Floats pack) {
#if LLEC_DETAIL_VECTOR_BYTES == 64
  const Ints from = {16, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14};
  return _mm512_permutex2var_ps(pack, same_bits<__m512i>(from), splat(first));
#elif LLEC_DETAIL_VECTOR_BYTES == 32
  const Ints from = {0, 0, 1, 2, 3, 4, 5, 6};
  return _mm256_blend_ps(_mm256_permutevar8x32_ps(pack, same_bits<__m256i>(from)), splat(first), 1);
#elif LLEC_DETAIL_VECTOR_BYTES == 16
  return Floats{first, pack[0], pack[1], pack[2]};
#else
  return first;
#endif
}

/// Per word, the sum of the absolute differences of its four bytes.
LLEC_DETAIL_INLINE Words byte_distance(Words a, Words b) {
#if LLEC_DETAIL_VECTOR_BYTES == 0
  Words apart = 0;
  for (unsigned shift = 0; shift < 32; shift += 8) {
    const Words x = (a >> shift) & 255U;
    const Words y = (b >> shift) & 255U;
    apart |= (greater(x, y) - lesser(x, y)) << shift;
  }
#else
  const auto x = same_bits<Pack<std::uint8_t>>(a);
  const auto y = same_bits<Pack<std::uint8_t>>(b);
  const auto apart = same_bits<Words>(greater(x, y) - lesser(x, y));
#endif
  const Words pairs = (apart & 0x00FF00FFU) + ((apart >> 8U) & 0x00FF00FFU);
  return (pairs & 0xFFFFU) + (pairs >> 16U);
}
