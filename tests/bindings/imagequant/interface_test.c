/* Drives the library from plain C. The argument names the case to run. */
#include <libimagequant.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <support/documented_space.h>

_Static_assert(sizeof(liq_color) == 4 && offsetof(liq_color, a) == 3, "layout");
_Static_assert(sizeof(liq_palette) == 1028 && offsetof(liq_palette, entries) == 4, "layout");
_Static_assert(sizeof(liq_histogram_entry) == 8 && offsetof(liq_histogram_entry, count) == 4,
               "layout");

#define CHECK(condition) check(condition, #condition, __LINE__)
#define SIDE 64
#define AREA 4096

static void check(int holds, const char* text, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s\n", line, text);
  exit(1);
}

static const liq_color clear = {0, 0, 0, 0};
static const liq_color red = {255, 0, 0, 255};
static const liq_color blue = {0, 0, 255, 255};

/* Each case starts with default settings and a ramp of 4096 colours. */
static liq_attr* attr;
static liq_color pixels[AREA];

static liq_color rgba(int r, int g, int b, int a) {
  return (liq_color){(unsigned char)r, (unsigned char)g, (unsigned char)b, (unsigned char)a};
}

static int same(liq_color a, liq_color b) {
  return memcmp(&a, &b, sizeof a) == 0;
}

static int square(liq_color a, liq_color b) {
  return (a.r - b.r) * (a.r - b.r) + (a.g - b.g) * (a.g - b.g) + (a.b - b.b) * (a.b - b.b);
}

static liq_image* image_of(const liq_color* bitmap) {
  liq_image* image = liq_image_create_rgba(attr, bitmap, SIDE, SIDE, 0);
  CHECK(image != NULL);
  return image;
}

/* What a client is left with. */
typedef struct Outcome {
  liq_palette palette;
  unsigned char indices[AREA];
  int quality;
} Outcome;

static liq_color shown(const Outcome* outcome, int pixel) {
  CHECK(outcome->indices[pixel] < outcome->palette.count);
  return outcome->palette.entries[outcome->indices[pixel]];
}

static double mean_error(const Outcome* outcome, int begin, int end) {
  double sum = 0;
  for (int i = begin; i < end; ++i) sum += square(shown(outcome, i), pixels[i]);
  return sum / (end - begin);
}

/* In the space that the library fits in. */
static double seen_error(const Outcome* outcome) {
  double sum = 0;
  for (int i = 0; i < AREA; ++i) {
    const liq_color color = shown(outcome, i);
    sum += documented_error((const unsigned char*)&color, (const unsigned char*)&pixels[i], 1);
  }
  return sum / AREA;
}

/* The ramp, with each square of this side in its mean colour. */
static Outcome even_grid(int side) {
  Outcome grid = {{0}, {0}, 0};
  grid.palette.count = (unsigned)(AREA / side / side);
  for (int i = 0; i < AREA; ++i) {
    const int corner = i / SIDE / side * side * SIDE + i % SIDE / side * side;
    const liq_color a = pixels[corner];
    const liq_color b = pixels[corner + (side - 1) * (SIDE + 1)];
    grid.indices[i] = (unsigned char)(i / SIDE / side * (SIDE / side) + i % SIDE / side);
    grid.palette.entries[grid.indices[i]] =
        rgba((a.r + b.r) / 2, (a.g + b.g) / 2, (a.b + b.b) / 2, 255);
  }
  return grid;
}

static int equal(Outcome a, Outcome b) {
  return memcmp(&a, &b, sizeof a) == 0;
}

/* Destroys both. */
static Outcome finish(liq_result* result, liq_image* image) {
  Outcome outcome = {*liq_get_palette(result), {0}, liq_get_quantization_quality(result)};
  CHECK(liq_write_remapped_image(result, image, outcome.indices, AREA) == LIQ_OK);
  CHECK(memcmp(&outcome.palette, liq_get_palette(result), sizeof(liq_palette)) == 0);
  liq_result_destroy(result);
  liq_image_destroy(image);
  return outcome;
}

static Outcome convert(liq_image* image) {
  liq_result* result = NULL;
  CHECK(liq_image_quantize(image, attr, &result) == LIQ_OK);
  return finish(result, image);
}

static void test_settings(void) {
  CHECK(liq_version() == LIQ_VERSION);
  CHECK(liq_get_max_colors(attr) == 256 && liq_get_speed(attr) == 4);
  CHECK(liq_get_min_quality(attr) == 0 && liq_get_max_quality(attr) == 100);
  CHECK(liq_set_max_colors(attr, 2) == 0 && liq_set_speed(attr, 10) == 0);
  CHECK(liq_set_quality(attr, 30, 70) == 0 && liq_set_min_posterization(attr, 4) == 0);
  CHECK(liq_set_min_opacity(attr, 200) == 0 && liq_get_min_opacity(attr) == 0);
  CHECK(liq_set_max_colors(attr, 1) == 100 && liq_set_max_colors(attr, 257) == 100);
  CHECK(liq_set_speed(attr, 0) == 100 && liq_set_speed(attr, 11) == 100);
  CHECK(liq_set_quality(attr, -1, 5) == 100 && liq_set_quality(attr, 6, 5) == 100);
  CHECK(liq_set_quality(attr, 0, 101) == 100);
  CHECK(liq_set_min_posterization(attr, -1) == 100 && liq_set_min_posterization(attr, 5) == 100);

  liq_attr* copy = liq_attr_copy(attr);
  liq_set_max_colors(attr, 99);
  CHECK(liq_get_max_colors(copy) == 2 && liq_get_speed(copy) == 10);
  CHECK(liq_get_min_quality(copy) == 30 && liq_get_max_quality(copy) == 70);
  CHECK(liq_get_min_posterization(copy) == 4);
  liq_attr_destroy(copy);
}

static void test_null_handles(void) {
  unsigned char bytes[AREA];
  unsigned char* no_rows[SIDE] = {bytes};
  const liq_histogram_entry entry = {red, 1};
  liq_image* image = image_of(pixels);
  liq_histogram* histogram = liq_histogram_create(attr);
  liq_result* result = liq_quantize_image(attr, image);
  liq_result* out = result;
  const liq_error errors[] = {liq_set_max_colors(NULL, 8),
                              liq_set_speed(NULL, 1),
                              liq_set_quality(NULL, 0, 1),
                              liq_set_min_posterization(NULL, 1),
                              liq_set_min_opacity(NULL, 1),
                              liq_image_set_memory_ownership(NULL, LIQ_OWN_PIXELS),
                              liq_image_set_importance_map(NULL, bytes, AREA, LIQ_COPY_PIXELS),
                              liq_image_set_importance_map(image, NULL, AREA, LIQ_COPY_PIXELS),
                              liq_image_set_background(NULL, image),
                              liq_image_set_background(image, NULL),
                              liq_image_add_fixed_color(NULL, red),
                              liq_histogram_add_image(NULL, attr, image),
                              liq_histogram_add_image(histogram, NULL, image),
                              liq_histogram_add_image(histogram, attr, NULL),
                              liq_histogram_add_colors(NULL, attr, &entry, 1, 0),
                              liq_histogram_add_colors(histogram, attr, NULL, 1, 0),
                              liq_histogram_add_fixed_color(NULL, red, 0),
                              liq_histogram_quantize(NULL, attr, &out),
                              liq_histogram_quantize(histogram, attr, NULL),
                              liq_image_quantize(NULL, attr, &out),
                              liq_image_quantize(image, NULL, &out),
                              liq_image_quantize(image, attr, NULL),
                              liq_set_dithering_level(NULL, 1),
                              liq_set_output_gamma(NULL, 0.5),
                              liq_write_remapped_image(NULL, image, bytes, AREA),
                              liq_write_remapped_image(result, NULL, bytes, AREA),
                              liq_write_remapped_image(result, image, NULL, AREA),
                              liq_write_remapped_image_rows(result, image, NULL),
                              liq_write_remapped_image_rows(result, image, no_rows)};
  for (size_t i = 0; i < sizeof errors / sizeof *errors; ++i) CHECK(errors[i] == 105);
  CHECK(out == NULL);
  const double values[] = {liq_get_max_colors(NULL),         liq_get_speed(NULL),
                           liq_get_min_quality(NULL),        liq_get_max_quality(NULL),
                           liq_get_min_posterization(NULL),  liq_image_get_width(NULL),
                           liq_image_get_height(NULL),       liq_get_output_gamma(NULL),
                           liq_get_quantization_error(NULL), liq_get_quantization_quality(NULL),
                           liq_get_remapping_error(NULL),    liq_get_remapping_quality(NULL)};
  for (size_t i = 0; i < sizeof values / sizeof *values; ++i) CHECK(values[i] == -1);
  CHECK(!liq_attr_copy(NULL) && !liq_histogram_create(NULL) && !liq_get_palette(NULL));
  CHECK(!liq_quantize_image(attr, NULL) && !liq_image_create_rgba(NULL, pixels, 1, 1, 0));
  liq_set_last_index_transparent(NULL, 1);
  liq_set_log_callback(NULL, NULL, NULL);
  liq_set_log_flush_callback(NULL, NULL, NULL);
  liq_attr_set_progress_callback(NULL, NULL, NULL);
  liq_result_set_progress_callback(NULL, NULL, NULL);
  liq_attr_destroy(NULL);
  liq_image_destroy(NULL);
  liq_histogram_destroy(NULL);
  liq_result_destroy(NULL);
  liq_histogram_destroy(histogram);
  finish(result, image);
}

static void test_bad_values(void) {
  void* rows[2] = {pixels, NULL};
  CHECK(!liq_attr_create_with_allocator(malloc, NULL));
  CHECK(!liq_image_create_rgba(attr, NULL, 1, 1, 0));
  CHECK(!liq_image_create_rgba(attr, pixels, 0, 1, 0));
  CHECK(!liq_image_create_rgba(attr, pixels, 1, -1, 0));
  CHECK(!liq_image_create_rgba(attr, pixels, 2147483647, 2147483647, 0));
  CHECK(!liq_image_create_rgba(attr, pixels, 1, 1, 2.2));
  CHECK(!liq_image_create_rgba(attr, pixels, 1, 1, NAN));
  CHECK(!liq_image_create_rgba_rows(attr, rows, 1, 2, 0));
  CHECK(!liq_image_create_rgba_rows(attr, NULL, 1, 2, 0));
  CHECK(!liq_image_create_custom(attr, NULL, NULL, 1, 1, 0));

  unsigned char bytes[AREA] = {0};
  liq_image* image = image_of(pixels);
  liq_image* small = liq_image_create_rgba(attr, pixels, 3, 5, 0);
  CHECK(liq_image_get_width(small) == 3 && liq_image_get_height(small) == 5);
  CHECK(liq_image_set_background(image, small) == 104);
  CHECK(liq_image_set_background(image, image) == 106);
  CHECK(liq_image_set_importance_map(image, bytes, AREA - 1, LIQ_COPY_PIXELS) == 104);
  CHECK(liq_image_set_importance_map(image, bytes, AREA, LIQ_OWN_ROWS) == 106);
  CHECK(liq_image_set_memory_ownership(image, 0) == 100);
  CHECK(liq_image_set_memory_ownership(image, LIQ_OWN_ROWS) == 100);
  CHECK(liq_image_set_memory_ownership(image, LIQ_COPY_PIXELS) == 100);
  liq_result* result = liq_quantize_image(attr, image);
  CHECK(liq_set_dithering_level(result, 1.5F) == 100);
  CHECK(liq_set_dithering_level(result, NAN) == 100);
  CHECK(liq_set_output_gamma(result, 0) == 100 && liq_set_output_gamma(result, 1) == 100);
  CHECK(liq_write_remapped_image(result, image, bytes, AREA - 1) == 104);
  liq_image_destroy(small);
  finish(result, image);
}

static void test_alpha(void) {
  const liq_color colors[4] = {red, {9, 200, 9, 128}, blue, clear};
  for (int i = 0; i < AREA; ++i) pixels[i] = colors[i % 4];
  for (int is_last = 0; is_last < 2; ++is_last) {
    liq_set_last_index_transparent(attr, is_last);
    const Outcome outcome = convert(image_of(pixels));
    CHECK(outcome.palette.count == 4 && outcome.quality == 100);
    for (int i = 0; i < AREA; ++i) CHECK(same(shown(&outcome, i), pixels[i]));
    CHECK(outcome.indices[3] == (is_last ? 3 : 0) && outcome.indices[1] == (is_last ? 0 : 1));
  }
}

static void read_row(liq_color out[], int row, int width, void* bitmap) {
  memcpy(out, (liq_color*)bitmap + row * width, (size_t)width * sizeof *out);
}

static void test_pixel_sources(void) {
  const Outcome expected = convert(image_of(pixels));
  const Outcome grid = even_grid(4);
  CHECK(expected.palette.count == 256 && seen_error(&expected) < seen_error(&grid));

  liq_image* custom = liq_image_create_custom(attr, read_row, pixels, SIDE, SIDE, 0);
  CHECK(liq_image_set_memory_ownership(custom, LIQ_OWN_PIXELS) == 100);
  CHECK(equal(convert(custom), expected));

  static liq_color padded[SIDE][SIDE + 3];
  void* rows[SIDE];
  const int shuffles[] = {0, SIDE - 1, 5}; /* Top-down, bottom-up and uneven. */
  for (int i = 0; i < 3; ++i) {
    for (int y = 0; y < SIDE; ++y) read_row(rows[y] = padded[y ^ shuffles[i]], y, SIDE, pixels);
    CHECK(equal(convert(liq_image_create_rgba_rows(attr, rows, SIDE, SIDE, 0)), expected));
  }

  unsigned char flipped[SIDE][SIDE];
  unsigned char* out_rows[SIDE];
  for (int y = 0; y < SIDE; ++y) out_rows[y] = flipped[SIDE - 1 - y];
  liq_image* image = image_of(pixels);
  liq_result* result = liq_quantize_image(attr, image);
  CHECK(liq_write_remapped_image_rows(result, image, out_rows) == LIQ_OK);
  for (int y = 0; y < SIDE; ++y) CHECK(!memcmp(out_rows[y], expected.indices + y * SIDE, SIDE));
  finish(result, image);
}

static int blocks_freed;

static void counting_free(void* block) {
  ++blocks_freed;
  free(block);
}

static void test_ownership(void) {
  liq_attr* counting = liq_attr_create_with_allocator(malloc, counting_free);
  liq_color* bitmap = calloc(AREA, sizeof *bitmap);
  void** rows = malloc(SIDE * sizeof *rows);
  for (int y = 0; y < SIDE; ++y) rows[y] = bitmap + (SIDE - 1 - y) * SIDE;
  liq_image* image = liq_image_create_rgba_rows(counting, rows, SIDE, SIDE, 0);
  liq_image* behind = liq_image_create_rgba(counting, calloc(AREA, 4), SIDE, SIDE, 0);
  liq_attr_destroy(counting);
  CHECK(liq_image_set_memory_ownership(image, LIQ_OWN_PIXELS) == LIQ_OK);
  CHECK(liq_image_set_memory_ownership(image, LIQ_OWN_ROWS | LIQ_OWN_PIXELS) == LIQ_OK);
  CHECK(liq_image_set_importance_map(image, calloc(AREA, 1), AREA, LIQ_OWN_PIXELS) == LIQ_OK);
  CHECK(liq_image_set_memory_ownership(behind, LIQ_OWN_PIXELS) == LIQ_OK);
  CHECK(liq_image_set_background(image, behind) == LIQ_OK);
  CHECK(blocks_freed == 0);
  CHECK(convert(image).palette.count == 1);
  CHECK(blocks_freed == 4);
}

static void test_importance(void) {
  liq_set_max_colors(attr, 16);
  const Outcome even = convert(image_of(pixels));
  unsigned char map[AREA] = {0};
  liq_image* image = image_of(pixels);
  CHECK(liq_image_set_importance_map(image, map, AREA, LIQ_COPY_PIXELS) == LIQ_OK);
  const Outcome nothing_matters = convert(image);
  const Outcome grid = even_grid(16);
  CHECK(seen_error(&even) < seen_error(&grid) && seen_error(&nothing_matters) < seen_error(&grid));
  CHECK(seen_error(&nothing_matters) < 1.05 * seen_error(&even));

  memset(map, 255, AREA / 4);
  image = image_of(pixels);
  CHECK(liq_image_set_importance_map(image, map, AREA, LIQ_COPY_PIXELS) == LIQ_OK);
  memset(map, 255, AREA);
  const Outcome top = convert(image);
  CHECK(mean_error(&top, 0, AREA / 4) < mean_error(&even, 0, AREA / 4) / 2);
}

static void test_fixed_colors(void) {
  liq_set_max_colors(attr, 8);
  liq_image* image = image_of(pixels);
  const liq_color fixed[] = {red, {1, 2, 3, 0}, blue, red};
  for (int i = 0; i < 4; ++i) CHECK(liq_image_add_fixed_color(image, fixed[i]) == LIQ_OK);
  liq_palette palette = convert(image).palette;
  CHECK(palette.count == 8);
  for (int i = 0; i < 4; ++i) CHECK(same(palette.entries[4 + i], i == 1 ? clear : fixed[i]));

  image = image_of(pixels);
  for (int i = 0; i < 256; ++i) CHECK(!liq_image_add_fixed_color(image, rgba(255 - i, 9, 9, 255)));
  CHECK(liq_image_add_fixed_color(image, blue) == 106);
  liq_histogram* histogram = liq_histogram_create(attr);
  CHECK(liq_histogram_add_image(histogram, attr, image) == LIQ_OK);
  CHECK(liq_histogram_add_image(histogram, attr, image) == 104);
  CHECK(liq_histogram_add_fixed_color(histogram, blue, 0) == 106);
  liq_histogram_destroy(histogram);
  palette = convert(image).palette;
  CHECK(palette.count == 8);
  for (int i = 0; i < 8; ++i) CHECK(same(palette.entries[i], rgba(255 - i, 9, 9, 255)));
}

/* libvips holds a palette in this way, and asks after each frame whether it will do for the next.
 */
static void test_carried_colors(void) {
  liq_image* carrier = liq_image_create_rgba(attr, &clear, 1, 1, 0);
  liq_image_add_fixed_color(carrier, red);
  liq_result* result = liq_quantize_image(attr, carrier);
  const liq_palette* palette = liq_get_palette(result);
  CHECK(palette->count == 2 && same(palette->entries[0], clear) && same(palette->entries[1], red));
  for (int has_hole = 0; has_hole < 2; ++has_hole) {
    if (has_hole) pixels[0] = clear;
    liq_image* image = image_of(pixels);
    unsigned char indices[AREA];
    CHECK(liq_write_remapped_image(result, image, indices, AREA) == LIQ_OK);
    CHECK(palette->entries[0].a == (has_hole ? 0 : 255) && indices[0] == !has_hole);
    for (int i = 1; i < AREA; ++i) CHECK(indices[i] == 1);
    liq_image_destroy(image);
  }
  liq_result_destroy(result);
  liq_image_destroy(carrier);
}

static void test_given_palette(void) {
  const liq_color given[] = {blue, clear, red, blue};
  liq_result* result = NULL;
  CHECK(liq_result_from_palette(NULL, given, 4, 0, &result) == 105);
  CHECK(liq_result_from_palette(attr, NULL, 4, 0, &result) == 105);
  CHECK(liq_result_from_palette(attr, given, 4, 0, NULL) == 105);
  CHECK(liq_result_from_palette(attr, given, 0, 0, &result) == 100);
  CHECK(liq_result_from_palette(attr, pixels, 257, 0, &result) == 100);
  CHECK(liq_result_from_palette(attr, given, 4, 2.2, &result) == 100 && result == NULL);
  CHECK(liq_result_from_palette(attr, given, 4, 0, &result) == LIQ_OK);
  CHECK(liq_get_quantization_error(result) == -1);
  for (int i = 0; i < AREA; ++i) pixels[i] = i % 2 ? rgba(240, 9, 9, 255) : clear;
  const Outcome outcome = finish(result, image_of(pixels));
  CHECK(outcome.palette.count == 4 && !memcmp(outcome.palette.entries, given, sizeof given));
  CHECK(outcome.quality == -1);
  for (int i = 0; i < AREA; ++i) CHECK(outcome.indices[i] == 1 + i % 2);
}

static void test_maximum_quality(void) {
  liq_set_quality(attr, 0, 0);
  CHECK(convert(image_of(pixels)).palette.count == 2);
  for (int i = 0; i < AREA; ++i) pixels[i] = rgba(i / 64 * 4, i / 64 * 4, i / 64 * 4, 255);
  liq_set_quality(attr, 0, 80);
  const Outcome grey = convert(image_of(pixels));
  CHECK(grey.quality >= 80 && grey.palette.count <= 26);
}

static void test_background(void) {
  static liq_color before[AREA];
  for (int i = 0; i < AREA; ++i) before[i] = i < AREA / 2 ? pixels[i] : red;
  liq_set_max_colors(attr, 32);
  for (int level = 0; level < 2; ++level) {
    liq_image* image = image_of(pixels);
    CHECK(liq_image_set_background(image, image_of(before)) == LIQ_OK);
    liq_image_add_fixed_color(image, clear);
    liq_result* result = liq_quantize_image(attr, image);
    liq_set_dithering_level(result, (float)level);
    const Outcome outcome = finish(result, image);
    for (int i = 0; i < AREA; ++i) CHECK(shown(&outcome, i).a == (i < AREA / 2 ? 0 : 255));
  }
}

static void test_histograms(void) {
  liq_histogram* histogram = liq_histogram_create(attr);
  liq_result* result = NULL;
  CHECK(liq_histogram_quantize(histogram, attr, &result) == 103);
  CHECK(liq_histogram_add_fixed_color(histogram, red, 0.5) == LIQ_OK);
  CHECK(liq_histogram_quantize(histogram, attr, &result) == LIQ_OK);
  CHECK(liq_get_palette(result)->count == 1 && same(liq_get_palette(result)->entries[0], red));
  liq_result_destroy(result);

  /* From gamma 1 to 0.5, 64 becomes 255 sqrt(64 / 255) = 128, and 16 becomes 64. */
  const liq_histogram_entry entries[] = {{{64, 64, 64, 255}, 7}, {blue, 0}};
  CHECK(liq_histogram_add_colors(histogram, attr, entries, 0, 0) == 100);
  CHECK(liq_histogram_add_colors(histogram, attr, entries, 2, -1) == 100);
  CHECK(liq_histogram_add_colors(histogram, attr, entries, 2, 1) == LIQ_OK);
  for (int i = 0; i < AREA; ++i) pixels[i] = rgba(0, 16, 0, 255);
  liq_image* image = liq_image_create_rgba(attr, pixels, SIDE, SIDE, 1);
  CHECK(liq_histogram_add_image(histogram, attr, image) == LIQ_OK);
  CHECK(liq_histogram_quantize(histogram, attr, &result) == LIQ_OK);
  liq_histogram_destroy(histogram);
  const Outcome outcome = finish(result, image);
  CHECK(outcome.palette.count == 3 && same(shown(&outcome, 0), rgba(0, 64, 0, 255)));
  CHECK(same(outcome.palette.entries[1], rgba(128, 128, 128, 255)));
}

static void test_quality(void) {
  const Outcome best = convert(image_of(pixels));
  CHECK(fabs(documented_quality(seen_error(&best)) - best.quality - 0.5) < 0.55);
  liq_set_quality(attr, 40, 50);
  const Outcome enough = convert(image_of(pixels));
  /* The search for the fewest colours ends within 8% of the error that is allowed. */
  const double reached = seen_error(&enough);
  CHECK(documented_quality(reached) >= 50 && documented_quality(reached / 0.92) <= 50);
  CHECK(enough.quality >= 50 && enough.quality <= 54);

  liq_image* image = image_of(pixels);
  liq_result* result = NULL;
  liq_set_quality(attr, best.quality + 1, 100);
  CHECK(liq_image_quantize(image, attr, &result) == 99 && result == NULL);
  liq_set_quality(attr, best.quality, 100);
  CHECK(liq_image_quantize(image, attr, &result) == LIQ_OK);

  const double error = mean_error(&best, 0, AREA);
  unsigned char indices[AREA];
  CHECK(liq_get_remapping_error(result) == -1 && liq_get_remapping_quality(result) == -1);
  CHECK(liq_write_remapped_image(result, image, indices, AREA) == LIQ_OK);
  CHECK(fabs(liq_get_remapping_error(result) - error / 6) < 1e-6);
  CHECK(fabs(liq_get_quantization_error(result) - error / 6) < 0.02 * error / 6);
  CHECK(liq_get_remapping_quality(result) == (int)(100 - error / 2));
  finish(result, image);
}

static void test_posterization(void) {
  liq_set_min_posterization(attr, 4);
  for (int converts = 0; converts < 2; ++converts) {
    liq_image* image = image_of(pixels);
    liq_result* result = liq_quantize_image(attr, image);
    if (converts) liq_set_output_gamma(result, 0.6);
    const liq_palette palette = finish(result, image).palette;
    CHECK(palette.count > 100);
    for (unsigned i = 0; i < palette.count; ++i) {
      const liq_color entry = palette.entries[i];
      CHECK(entry.r % 17 == 0 && entry.g % 17 == 0 && entry.b % 17 == 0 && entry.a == 255);
    }
  }
}

static void test_gamma(void) {
  for (int i = 0; i < AREA; ++i) pixels[i] = i % 2 ? rgba(128, 0, 255, 100) : red;
  liq_image* image = liq_image_create_rgba(attr, pixels, SIDE, SIDE, 0.4);
  liq_result* result = liq_quantize_image(attr, image);
  CHECK(liq_get_output_gamma(result) == 0.4);
  CHECK(same(liq_get_palette(result)->entries[0], pixels[1]));
  CHECK(liq_set_output_gamma(result, 0.8) == LIQ_OK && liq_get_output_gamma(result) == 0.8);
  const Outcome outcome = finish(result, image);
  CHECK(same(shown(&outcome, 0), red) && same(shown(&outcome, 1), rgba(64, 0, 255, 100)));
}

static void test_dithering(void) {
  liq_set_max_colors(attr, 2);
  for (int i = 0; i < AREA; ++i) pixels[i] = rgba(110, 110, 110, 255);
  for (int level = 0; level < 2; ++level) {
    liq_image* image = image_of(pixels);
    liq_image_add_fixed_color(image, rgba(100, 100, 100, 255));
    liq_image_add_fixed_color(image, rgba(140, 140, 140, 255));
    liq_result* result = liq_quantize_image(attr, image);
    if (level) CHECK(liq_set_dithering_level(result, 1) == LIQ_OK);
    const Outcome outcome = finish(result, image);
    double sum = 0;
    for (int i = 0; i < AREA; ++i) sum += shown(&outcome, i).g;
    CHECK(fabs(sum / AREA - (level ? 110 : 100)) <= 2 * level);
  }
}

typedef struct Watcher {
  int calls;
  int abort_at;
  float percent;
} Watcher;

static int watch(float percent, void* user_info) {
  Watcher* watcher = user_info;
  CHECK(percent >= watcher->percent && percent <= 100);
  watcher->percent = percent;
  return ++watcher->calls != watcher->abort_at;
}

static void test_progress(void) {
  Watcher watcher = {0, 0, 0};
  liq_set_max_colors(attr, 8);
  liq_attr_set_progress_callback(attr, watch, &watcher);
  liq_image* image = image_of(pixels);
  liq_result* result = liq_quantize_image(attr, image);
  const int calls = watcher.calls;
  CHECK(result != NULL && calls > 5 && watcher.percent == 100);
  for (int eighth = 0; eighth <= 8; ++eighth) {
    watcher = (Watcher){0, 1 + (calls - 1) * eighth / 8, 0};
    liq_result* aborted = NULL;
    CHECK(liq_image_quantize(image, attr, &aborted) == 102 && aborted == NULL);
    CHECK(watcher.calls == watcher.abort_at);
  }

  unsigned char indices[AREA];
  watcher = (Watcher){0, 1, 0};
  liq_result_set_progress_callback(result, watch, &watcher);
  CHECK(liq_write_remapped_image(result, image, indices, AREA) == 102);
  finish(result, image);
  CHECK(watcher.percent == 100);
}

static void note_message(const liq_attr* from, const char* message, void* journal) {
  CHECK(from == attr && strlen(journal) + strlen(message) < 200);
  memcpy((char*)journal + strlen(journal), message, strlen(message) + 1);
}

static void note_flush(const liq_attr* from, void* journal) {
  note_message(from, ".", journal);
}

static void test_log(void) {
  char journal[200] = "";
  liq_set_log_flush_callback(attr, note_flush, journal);
  liq_set_log_callback(attr, note_message, journal);
  convert(image_of(pixels));
  liq_set_log_callback(attr, NULL, NULL);
  convert(image_of(pixels));
  liq_attr_destroy(attr);
  attr = NULL;
  CHECK(strcmp(journal, "  llec chose 256 colours for 4096..") == 0);
}

static void* convert_alone(void* outcome) {
  liq_attr* own = liq_attr_create();
  liq_image* image = liq_image_create_rgba(own, pixels, SIDE, SIDE, 0);
  *(Outcome*)outcome = finish(liq_quantize_image(own, image), image);
  liq_attr_destroy(own);
  return NULL;
}

static void test_threads(void) {
  static Outcome outcomes[4];
  pthread_t threads[4];
  for (int i = 0; i < 4; ++i)
    CHECK(!pthread_create(&threads[i], NULL, convert_alone, &outcomes[i]));
  for (int i = 0; i < 4; ++i) CHECK(!pthread_join(threads[i], NULL));
  const Outcome expected = convert(image_of(pixels));
  for (int i = 0; i < 4; ++i) CHECK(equal(outcomes[i], expected));
}

/* CMakeLists.txt reads the names from these lines. */
#define CASE(name) \
  if (strcmp(wanted, #name) == 0) return test_##name

typedef void Case(void);

static Case* case_named(const char* wanted) {
  CASE(settings);
  CASE(null_handles);
  CASE(bad_values);
  CASE(alpha);
  CASE(pixel_sources);
  CASE(ownership);
  CASE(importance);
  CASE(fixed_colors);
  CASE(carried_colors);
  CASE(given_palette);
  CASE(maximum_quality);
  CASE(background);
  CASE(histograms);
  CASE(quality);
  CASE(posterization);
  CASE(gamma);
  CASE(dithering);
  CASE(progress);
  CASE(log);
  CASE(threads);
  return NULL;
}

int main(int argc, char** argv) {
  CHECK(argc == 2 && case_named(argv[1]) != NULL);
  attr = liq_attr_create();
  for (int i = 0; i < AREA; ++i) pixels[i] = rgba(i % SIDE * 4, i / SIDE * 4, 100, 255);
  case_named(argv[1])();
  liq_attr_destroy(attr);
  return 0;
}
