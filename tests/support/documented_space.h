/* The working space and the quality scale of a full palette, worked out in double from
   docs/method.md and docs/llec-quantize.md. For opaque colours; in C, so that all tests can use it.
 */
#ifndef LLEC_TESTS_DOCUMENTED_SPACE_H
#define LLEC_TESTS_DOCUMENTED_SPACE_H

#include <math.h>

/* The cube root of the light of an sRGB value from 0 to 1 is taken with 1% of flare. */
static inline double light_with_flare(double value) {
  return 0.01 + (value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4));
}

/* Lightness for axis 0, and colour for 1 and 2. From black to white is sqrt(3). */
static inline double documented_axis(int axis, double r, double g, double b) {
  /* Ottosson's matrices. */
  const double cones[3][3] = {{0.4122214708, 0.5363325363, 0.0514459929},
                              {0.2119034982, 0.6806995451, 0.1073969566},
                              {0.0883024619, 0.2817188376, 0.6299787005}};
  const double opponents[3][3] = {{0.2104542553, 0.7936177850, -0.0040720468},
                                  {1.9779984951, -2.4285922050, 0.4505937099},
                                  {0.0259040371, 0.7827717662, -0.8086757660}};
  const double values[3] = {r / 255, g / 255, b / 255};
  const double range = cbrt(light_with_flare(1)) - cbrt(light_with_flare(0));
  const double mid_slope = (cbrt(light_with_flare(0.6)) - cbrt(light_with_flare(0.4))) / 0.2;
  double oklab = 0;
  double stored = 0;
  for (int cone = 0; cone < 3; ++cone) {
    double light = 0;
    for (int c = 0; c < 3; ++c) {
      light += cones[cone][c] * light_with_flare(values[c]);
      stored += opponents[axis][cone] * cones[cone][c] * values[c];
    }
    oklab += opponents[axis][cone] * cbrt(light) / range;
  }
  if (axis == 0) return sqrt(3) * (0.55 * oklab + 0.45 * stored);
  return 1.08 * sqrt(3) * (0.55 * oklab + 0.45 * stored * mid_slope / range);
}

/* The squared distance between two colours, each given by its red, green and blue bytes. */
static inline double documented_error(const unsigned char* x, const unsigned char* y,
                                      double lightness_weight) {
  double sum = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double step =
        documented_axis(axis, x[0], x[1], x[2]) - documented_axis(axis, y[0], y[1], y[2]);
    sum += pow(axis == 0 ? lightness_weight * step : step, 2);
  }
  return sum;
}

/* Of a mean `documented_error`. */
static inline double documented_quality(double error) {
  const double on_line = 100 - error * 255 * 255 / 1.67;
  return on_line >= 25 ? on_line : 25 * 25 / (50 - on_line);
}

#endif
