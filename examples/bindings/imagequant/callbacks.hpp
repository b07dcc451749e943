#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <llec/core/execution.hpp>

#include "libimagequant.h"

namespace imagequant {

template <class Function>
struct Callback {
  Function* function = nullptr;
  void* user_info = nullptr;
};

/// Gives a client one percentage that never falls, although llec's stages repeat.
class ProgressMeter {
 public:
  explicit ProgressMeter(Callback<liq_progress_callback_function> client) : client_(client) {}

  /// Throws `llec::Cancelled` if the client says so.
  void reach(double percent) {
    if (!proceeds_at(percent)) throw llec::Cancelled();
  }

  /// For a call whose progress fills the range from `from` to `to`.
  llec::ProgressCallback between(double from, double to) {
    if (client_.function == nullptr) return nullptr;
    return [this, from, to](const llec::Progress& progress) {
      return proceeds_at(from + (to - from) * share_done(progress));
    };
  }

 private:
  static double share_done(const llec::Progress& progress) {
    if (progress.stage == llec::Stage::remap) return progress.fraction;
    // Where the stages of a fit begin, roughly, in the order of `llec::Stage`.
    constexpr std::array<double, 7> starts{0, 0.3, 0.33, 0.36, 0.45, 0.5, 1};
    const auto stage = static_cast<std::size_t>(progress.stage);
    return starts[stage] + (starts[stage + 1] - starts[stage]) * progress.fraction;
  }

  bool proceeds_at(double percent) {
    percent_ = std::max(percent_, percent);
    return client_.function == nullptr ||
           client_.function(static_cast<float>(percent_), client_.user_info) != 0;
  }

  Callback<liq_progress_callback_function> client_;
  double percent_ = 0;
};

}  // namespace imagequant
