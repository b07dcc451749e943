#include "attributes.hpp"

#include <algorithm>
#include <new>

namespace {

liq_error set_within(liq_attr* attr, int liq_attr::*field, int value, int least, int most) {
  if (attr == nullptr) return LIQ_INVALID_POINTER;
  if (value < least || value > most) return LIQ_VALUE_OUT_OF_RANGE;
  attr->*field = value;
  return LIQ_OK;
}

int setting(const liq_attr* attr, int liq_attr::*field) {
  return attr != nullptr ? attr->*field : -1;
}

/// The interface has no setting for threads, and these variables are how its users limit
/// them: the first in version 2, the second in version 4.
int threads_from_environment() {
  const char* text = std::getenv("OMP_NUM_THREADS");
  if (text == nullptr || *text == '\0') text = std::getenv("RAYON_NUM_THREADS");
  return text != nullptr ? static_cast<int>(std::clamp(std::strtol(text, nullptr, 10), 0L, 1024L))
                         : 0;
}

}  // namespace

int liq_version() {
  return LIQ_VERSION;
}

liq_attr* liq_attr_create() {
  return liq_attr_create_with_allocator(nullptr, nullptr);
}

liq_attr* liq_attr_create_with_allocator(void* (*allocate)(size_t), void (*release)(void*)) {
  if ((allocate == nullptr) != (release == nullptr)) return nullptr;
  liq_attr attr;
  attr.threads = threads_from_environment();
  if (release != nullptr) attr.release = release;
  return liq_attr_copy(&attr);
}

liq_attr* liq_attr_copy(const liq_attr* attr) {
  return attr != nullptr ? new (std::nothrow) liq_attr(*attr) : nullptr;
}

void liq_attr_destroy(liq_attr* attr) {
  if (attr != nullptr) attr->flush_log();
  delete attr;
}

liq_error liq_set_max_colors(liq_attr* attr, int colors) {
  return set_within(attr, &liq_attr::max_colors, colors, 2, 256);
}

int liq_get_max_colors(const liq_attr* attr) {
  return setting(attr, &liq_attr::max_colors);
}

liq_error liq_set_speed(liq_attr* attr, int speed) {
  return set_within(attr, &liq_attr::speed, speed, 1, 10);
}

int liq_get_speed(const liq_attr* attr) {
  return setting(attr, &liq_attr::speed);
}

liq_error liq_set_quality(liq_attr* attr, int minimum, int maximum) {
  if (attr == nullptr) return LIQ_INVALID_POINTER;
  if (minimum < 0 || minimum > maximum || maximum > 100) return LIQ_VALUE_OUT_OF_RANGE;
  attr->min_quality = minimum;
  attr->max_quality = maximum;
  return LIQ_OK;
}

int liq_get_min_quality(const liq_attr* attr) {
  return setting(attr, &liq_attr::min_quality);
}

int liq_get_max_quality(const liq_attr* attr) {
  return setting(attr, &liq_attr::max_quality);
}

liq_error liq_set_min_posterization(liq_attr* attr, int bits) {
  return set_within(attr, &liq_attr::posterize, bits, 0, 4);
}

int liq_get_min_posterization(const liq_attr* attr) {
  return setting(attr, &liq_attr::posterize);
}

void liq_set_last_index_transparent(liq_attr* attr, int is_last) {
  if (attr != nullptr) attr->clear_entry_last = is_last != 0;
}

liq_error liq_set_min_opacity(liq_attr* attr, int /*opacity*/) {
  return attr != nullptr ? LIQ_OK : LIQ_INVALID_POINTER;
}

int liq_get_min_opacity(const liq_attr* attr) {
  return attr != nullptr ? 0 : -1;
}

void liq_set_log_callback(liq_attr* attr, liq_log_callback_function* callback, void* user_info) {
  if (attr == nullptr) return;
  if (attr->logger.function != nullptr) attr->flush_log();
  attr->logger = {callback, user_info};
}

void liq_set_log_flush_callback(liq_attr* attr, liq_log_flush_callback_function* callback,
                                void* user_info) {
  if (attr != nullptr) attr->flusher = {callback, user_info};
}

void liq_attr_set_progress_callback(liq_attr* attr, liq_progress_callback_function* callback,
                                    void* user_info) {
  if (attr != nullptr) attr->progress = {callback, user_info};
}
