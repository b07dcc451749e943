/* The C interface of libimagequant 2.17 and 4, implemented on llec. MIT licence.
 *
 * The declarations are those of libimagequant 2.17's public interface, and liq_result_from_palette
 * from version 4. Their names, signatures, enum values and struct layouts are libimagequant's, so
 * that programs built against it run on this library unmodified. The implementation of 2.17's
 * interface was written from its documentation, its declarations and black-box runs.
 *
 * In llec's tests/bindings/imagequant, exports_test.sh compares the soname and the exported symbols
 * with those of an installed 2.17, interface_test.c asserts the structs' sizes and offsets, and
 * clients_test.py runs Pillow, libvips and pngquant. No client of version 4 has been tried.
 *
 * Any handle may be NULL: the function then returns LIQ_INVALID_POINTER, NULL or -1, or does
 * nothing. An object serves one thread at a time. Callbacks run on the calling thread, and must
 * not call this library. A gamma is an exponent such as 0.45455; 0 means that value. */
#ifndef LIBIMAGEQUANT_H
#define LIBIMAGEQUANT_H

#include <stddef.h>

/* The number says 2.16 and the string 2.17, as they do in Debian's header of 2.17.0. */
#define LIQ_VERSION 21600
#define LIQ_VERSION_STRING "2.17.0"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(readability-identifier-naming) */
typedef struct liq_attr liq_attr;
typedef struct liq_image liq_image;
typedef struct liq_histogram liq_histogram;
typedef struct liq_result liq_result;

/* Alpha is not premultiplied; 255 is opaque. */
typedef struct liq_color {
  unsigned char r, g, b, a;
} liq_color;

typedef struct liq_palette {
  unsigned int count;
  liq_color entries[256];
} liq_palette;

typedef struct liq_histogram_entry {
  liq_color color;
  unsigned int count;
} liq_histogram_entry;

typedef enum liq_error {
  LIQ_OK = 0,
  LIQ_QUALITY_TOO_LOW = 99,
  LIQ_VALUE_OUT_OF_RANGE = 100,
  LIQ_OUT_OF_MEMORY = 101,
  LIQ_ABORTED = 102,
  LIQ_BITMAP_NOT_AVAILABLE = 103,
  LIQ_BUFFER_TOO_SMALL = 104,
  LIQ_INVALID_POINTER = 105,
  LIQ_UNSUPPORTED = 106
} liq_error;

enum liq_ownership { LIQ_OWN_ROWS = 4, LIQ_OWN_PIXELS = 8, LIQ_COPY_PIXELS = 16 };
/* NOLINTEND(readability-identifier-naming) */

typedef void liq_log_callback_function(const liq_attr* attr, const char* message, void* user_info);
typedef void liq_log_flush_callback_function(const liq_attr* attr, void* user_info);
/* Returning 0 ends the work with LIQ_ABORTED. */
typedef int liq_progress_callback_function(float percent, void* user_info);
typedef void liq_image_get_rgba_row_callback(liq_color out[], int row, int width, void* user_info);

int liq_version(void);

/* Settings. */

liq_attr* liq_attr_create(void);
/* Give both or neither. `release` frees what images come to own; `allocate` is not called. */
liq_attr* liq_attr_create_with_allocator(void* (*allocate)(size_t), void (*release)(void*));
liq_attr* liq_attr_copy(const liq_attr* attr);
void liq_attr_destroy(liq_attr* attr);

/* 2 to 256, the default. */
liq_error liq_set_max_colors(liq_attr* attr, int colors);
int liq_get_max_colors(const liq_attr* attr);
/* 1 to 10, the fastest; 4 by default. */
liq_error liq_set_speed(liq_attr* attr, int speed);
int liq_get_speed(const liq_attr* attr);
/* 0 to 100. The palette has the fewest colours that reach `maximum`, even if the image would
 * fit as it is, and fails below `minimum`. */
liq_error liq_set_quality(liq_attr* attr, int minimum, int maximum);
int liq_get_min_quality(const liq_attr* attr);
int liq_get_max_quality(const liq_attr* attr);
/* The low bits of each channel that the palette does without, 0 to 4. */
liq_error liq_set_min_posterization(liq_attr* attr, int bits);
int liq_get_min_posterization(const liq_attr* attr);
/* Entries that are not opaque come first, unless they are fixed. This moves the clear one, if any,
 * to the end. */
void liq_set_last_index_transparent(liq_attr* attr, int is_last);
/* Obsolete: the setting has no effect and reads 0. */
liq_error liq_set_min_opacity(liq_attr* attr, int opacity);
int liq_get_min_opacity(const liq_attr* attr);

void liq_set_log_callback(liq_attr* attr, liq_log_callback_function* callback, void* user_info);
/* Called when a log callback has had its last message: it is replaced, or `attr` destroyed. */
void liq_set_log_flush_callback(liq_attr* attr, liq_log_flush_callback_function* callback,
                                void* user_info);
void liq_attr_set_progress_callback(liq_attr* attr, liq_progress_callback_function* callback,
                                    void* user_info);

/* Images. They borrow their pixels and rows, which must stay unchanged until they are destroyed. */

liq_image* liq_image_create_rgba(const liq_attr* attr, const void* bitmap, int width, int height,
                                 double gamma);
liq_image* liq_image_create_rgba_rows(const liq_attr* attr, void* const rows[], int width,
                                      int height, double gamma);
liq_image* liq_image_create_custom(const liq_attr* attr, liq_image_get_rgba_row_callback* callback,
                                   void* user_info, int width, int height, double gamma);
void liq_image_destroy(liq_image* image);
int liq_image_get_width(const liq_image* image);
int liq_image_get_height(const liq_image* image);

/* The image will free its array of rows (LIQ_OWN_ROWS), its pixels (LIQ_OWN_PIXELS), or both. The
 * pixels must be one block that starts at the lowest row. */
liq_error liq_image_set_memory_ownership(liq_image* image, int flags);
/* A weight per pixel. `ownership` is LIQ_COPY_PIXELS or LIQ_OWN_PIXELS. */
liq_error liq_image_set_importance_map(liq_image* image, unsigned char map[], size_t size,
                                       enum liq_ownership ownership);
/* Remapping gives the palette's clear entry to pixels that `background` serves as well. On
 * success `image` owns it. */
liq_error liq_image_set_background(liq_image* image, liq_image* background);
/* The palette will end with these colours, in their order and with their duplicates. At most 256;
 * those beyond the palette's size are ignored. */
liq_error liq_image_add_fixed_color(liq_image* image, liq_color color);

/* Histograms, which give several images one palette. */

liq_histogram* liq_histogram_create(const liq_attr* attr);
void liq_histogram_destroy(liq_histogram* histogram);
/* Adds the image's fixed colours too. The image may then be destroyed. */
liq_error liq_histogram_add_image(liq_histogram* histogram, const liq_attr* attr, liq_image* image);
liq_error liq_histogram_add_colors(liq_histogram* histogram, const liq_attr* attr,
                                   const liq_histogram_entry entries[], int count, double gamma);
liq_error liq_histogram_add_fixed_color(liq_histogram* histogram, liq_color color, double gamma);

/* Palettes. On failure `*result` is NULL. */

liq_error liq_image_quantize(liq_image* image, liq_attr* attr, liq_result** result);
liq_error liq_histogram_quantize(liq_histogram* histogram, liq_attr* attr, liq_result** result);
/* The older form of liq_image_quantize. */
liq_result* liq_quantize_image(liq_attr* attr, liq_image* image);
/* From version 4: a result with just these 1 to 256 colours, in their order. Its quantization error
 * and quality read -1. */
liq_error liq_result_from_palette(const liq_attr* attr, const liq_color* palette,
                                  unsigned int count, double gamma, liq_result** result);
void liq_result_destroy(liq_result* result);

/* It lives as long as `result`, and only liq_set_output_gamma changes it. But if it was made from
 * fixed colours and an image that is all clear, its clear entry reads as opaque after remapping an
 * image that has no use for it. */
const liq_palette* liq_get_palette(liq_result* result);
/* Above 0 and below 1. By default it is the input's. */
liq_error liq_set_output_gamma(liq_result* result, double gamma);
double liq_get_output_gamma(const liq_result* result);
double liq_get_quantization_error(const liq_result* result);
int liq_get_quantization_quality(const liq_result* result);

/* Remapping, of any image, to a byte per pixel. */

/* From 0, the default, to 1. */
liq_error liq_set_dithering_level(liq_result* result, float level);
void liq_result_set_progress_callback(liq_result* result, liq_progress_callback_function* callback,
                                      void* user_info);
liq_error liq_write_remapped_image(liq_result* result, liq_image* image, void* buffer, size_t size);
liq_error liq_write_remapped_image_rows(liq_result* result, liq_image* image, unsigned char** rows);
/* Of the latest remapping; -1 before the first. */
double liq_get_remapping_error(const liq_result* result);
int liq_get_remapping_quality(const liq_result* result);

#ifdef __cplusplus
}
#endif

#endif
