#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include <llec/image/image_view.hpp>

#include "callbacks.hpp"
#include "libimagequant.h"

namespace imagequant {

/// Memory that the client allocated and handed over.
using Adopted = std::unique_ptr<void, void (*)(void*)>;

/// An image's pixels for the length of one call.
struct Pixels {
  llec::ImageView view;
  std::unique_ptr<liq_color[]> copy;  ///< Null if the client's own memory can be viewed.
};

}  // namespace imagequant

struct liq_image {
  int width;
  int height;
  double gamma;
  void (*release)(void*);

  // One of the three is the source.
  const void* bitmap = nullptr;
  void* const* rows = nullptr;
  imagequant::Callback<liq_image_get_rgba_row_callback> row_reader{};

  imagequant::Adopted owned_pixels{nullptr, release};
  imagequant::Adopted owned_rows{nullptr, release};
  imagequant::Adopted owned_importance{nullptr, release};
  std::vector<std::uint8_t> copied_importance{};
  const std::uint8_t* importance = nullptr;
  std::unique_ptr<liq_image> background{};
  llec::Palette fixed_colors{};

  [[nodiscard]] std::size_t area() const {
    return static_cast<std::size_t>(width) * static_cast<std::size_t>(height);
  }

  [[nodiscard]] imagequant::Pixels pixels(double wanted_gamma) const;
};
