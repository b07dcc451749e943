#pragma once

#include <new>
#include <stdexcept>

#include <llec/core/errors.hpp>
#include <llec/image/image_view.hpp>

#include "libimagequant.h"

// What passes between C and llec: colours, and errors in place of exceptions.
namespace imagequant {

/// All clear colours become one, as they are to llec.
inline llec::Rgba rgba_of(liq_color color) {
  return color.a == 0 ? llec::Rgba{0, 0, 0, 0} : llec::Rgba{color.r, color.g, color.b, color.a};
}

inline liq_color liq_color_of(llec::Rgba color) {
  return {color.r, color.g, color.b, color.a};
}

/// The error that `work` returns, or the one that stands for what it throws.
template <class Work>
liq_error guarded(const Work& work) noexcept {
  try {
    return work();
  } catch (const llec::Cancelled&) {
    return LIQ_ABORTED;
  } catch (const std::bad_alloc&) {
    return LIQ_OUT_OF_MEMORY;
  } catch (const std::length_error&) {
    return LIQ_OUT_OF_MEMORY;
  } catch (const std::invalid_argument&) {
    return LIQ_VALUE_OUT_OF_RANGE;
  } catch (...) {
    return LIQ_UNSUPPORTED;
  }
}

}  // namespace imagequant
