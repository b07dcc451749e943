/// A pack of pixels in working coordinates.
struct Colors {
  Floats axis[4];  // NOLINT(modernize-avoid-c-arrays): std::array drops vector attributes
};

/// For x > 0. Dividing the exponent by -3 guesses y = x^(-1/3); Newton's step y (4 - x y^3) / 3
/// needs no division; the root is x y^2.
LLEC_DETAIL_INLINE Floats cube_root(Floats x) {
  const Floats exponent = convert<Floats>(same_bits<Ints>(x)) * (1.0F / 3);
  auto y = same_bits<Floats>(0x54A23280 - convert<Ints>(exponent));
  const Floats third = x * (1.0F / 3);
  LLEC_DETAIL_UNROLL
  for (int step = 0; step < 3; ++step) y = y * (4.0F / 3) - (third * y) * (y * y) * y;
  return x * y * y;
}

LLEC_DETAIL_INLINE Colors times_matrix(const std::array<float, 9>& matrix, const Colors& in) {
  Colors out{};
  LLEC_DETAIL_UNROLL
  for (std::size_t i = 0; i < 3; ++i) {
    out.axis[i] = matrix[3 * i] * in.axis[0] + matrix[3 * i + 1] * in.axis[1] +
                  matrix[3 * i + 2] * in.axis[2];
  }
  return out;
}

LLEC_DETAIL_INLINE Ints channel_of(Words pixels, unsigned channel) {
  return same_bits<Ints>((pixels >> (8 * channel)) & 255U);
}

LLEC_DETAIL_SHARED inline Colors to_working_space(const ColorModel& model, Words pixels) {
  Colors colors{};
  LLEC_DETAIL_UNROLL
  for (unsigned i = 0; i < 3; ++i)
    colors.axis[i] = (convert<Floats>(channel_of(pixels, i)) - 127.5F) * (1.0F / 255);
  if (model.perceptual) {
    const Colors stored = times_matrix(model.from_stored, colors);
    LLEC_DETAIL_UNROLL
    for (unsigned i = 0; i < 3; ++i) {
      colors.axis[i] = look_up_byte(model.linear.data(), channel_of(pixels, i));
    }
    colors = times_matrix(model.to_cones, colors);
    LLEC_DETAIL_UNROLL
    for (unsigned i = 0; i < 3; ++i) colors.axis[i] = cube_root(colors.axis[i]);
    colors = times_matrix(model.to_opponent, colors);
    colors.axis[0] -= model.mid_lightness;
    LLEC_DETAIL_UNROLL
    for (unsigned i = 0; i < 3; ++i) colors.axis[i] += stored.axis[i];
  }
  const Floats clearness = convert<Floats>(255 - channel_of(pixels, 3)) * (1.0F / 255);
  LLEC_DETAIL_UNROLL
  for (unsigned i = 0; i < 3; ++i) colors.axis[i] *= 1.0F - clearness;
  colors.axis[3] = clearness * static_cast<float>(-grey_axis_length / 2);
  return colors;
}

/// `axes` holds 256 values for each of four axes.
LLEC_DETAIL_SHARED inline Colors look_up_colors(const float* axes, Ints index) {
  Colors colors;
  for (std::ptrdiff_t d = 0; d < 4; ++d) colors.axis[d] = look_up_byte(axes + 256 * d, index);
  return colors;
}

/// A whole pack, or `count` pixels and then copies of the first.
LLEC_DETAIL_INLINE Words load_pixels(const Pixel* pixels, std::ptrdiff_t count) {
  if (count >= lanes<Pixel>) return load(pixels);
  std::array<Pixel, lanes<Pixel>> padded{};
  padded.fill(pixels[0]);
  std::copy_n(pixels, count, padded.begin());
  return load(padded.data());
}

/// Writes `dimension` consecutive coordinates for each lane, or for the first `count`.
LLEC_DETAIL_INLINE void store_points(const Colors& colors, std::ptrdiff_t count,
                                     std::ptrdiff_t dimension, float* out) {
  const std::ptrdiff_t filled = lesser(lanes<float>, count);
  for (std::ptrdiff_t d = 0; d < dimension; ++d) {
    const auto values = lanes_of<float>(colors.axis[d]);
    for (std::ptrdiff_t i = 0; i < filled; ++i) out[i * dimension + d] = values.data()[i];
  }
}

/// Writes `dimension` consecutive coordinates per pixel.
inline void convert_pixels(Target /*target*/, const ColorModel& model, const Pixel* pixels,
                           std::ptrdiff_t count, std::ptrdiff_t dimension, float* out) {
  for (std::ptrdiff_t first = 0; first < count; first += lanes<float>) {
    const Colors colors = to_working_space(model, load_pixels(pixels + first, count - first));
    store_points(colors, count - first, dimension, out + first * dimension);
  }
}
