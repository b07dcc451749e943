#pragma once

#include <cstdlib>
#include <string>

#include "callbacks.hpp"
#include "libimagequant.h"

struct liq_attr {
  int max_colors = 256;
  int speed = 4;
  int min_quality = 0;
  int max_quality = 100;
  int posterize = 0;
  bool clear_entry_last = false;
  int threads = 0;
  void (*release)(void*) = std::free;
  imagequant::Callback<liq_log_callback_function> logger;
  imagequant::Callback<liq_log_flush_callback_function> flusher;
  imagequant::Callback<liq_progress_callback_function> progress;

  void log(const std::string& message) const {
    if (logger.function != nullptr) logger.function(this, message.c_str(), logger.user_info);
  }

  void flush_log() const {
    if (flusher.function != nullptr) flusher.function(this, flusher.user_info);
  }
};
