#include "image.hpp"

#include <algorithm>
#include <cstring>
#include <functional>
#include <optional>

#include "attributes.hpp"
#include "boundary.hpp"
#include "gamma.hpp"

namespace {

liq_image* new_image(const liq_attr* attr, int width, int height, double gamma) {
  if (attr == nullptr) return nullptr;
  liq_image* image = nullptr;
  imagequant::guarded([&] {
    if (width < 1 || height < 1 || width > PTRDIFF_MAX / 16 / height) {
      attr->log("  error: the width and height must be at least 1, and their product addressable");
    } else if (!imagequant::is_input_gamma(gamma)) {
      attr->log("  error: the gamma must be from 0 to 1, such as 0.45455");
    } else {
      image = new liq_image{width, height, imagequant::gamma_or_default(gamma), attr->release};
    }
    return LIQ_OK;
  });
  return image;
}

/// Most clients' rows are evenly spaced, and need no copy.
std::optional<llec::ImageView> view_in_place(const liq_image& image) {
  const auto view = [&](const void* first, std::ptrdiff_t stride) {
    return llec::ImageView(static_cast<const std::uint8_t*>(first), image.width, image.height, 4,
                           stride);
  };
  if (image.bitmap != nullptr) return view(image.bitmap, 0);
  if (image.rows == nullptr) return std::nullopt;
  if (image.height == 1) return view(image.rows[0], 0);
  const auto step_to = [&](int y) {
    return static_cast<std::ptrdiff_t>(reinterpret_cast<std::uintptr_t>(image.rows[y]) -
                                       reinterpret_cast<std::uintptr_t>(image.rows[y - 1]));
  };
  const std::ptrdiff_t stride = step_to(1);
  if (std::abs(stride) / 4 < image.width) return std::nullopt;
  for (int y = 2; y < image.height; ++y) {
    if (step_to(y) != stride) return std::nullopt;
  }
  return view(image.rows[0], stride);
}

void adopt(imagequant::Adopted& owner, const void* memory) {
  if (owner.get() != memory) owner.reset(const_cast<void*>(memory));
}

}  // namespace

imagequant::Pixels liq_image::pixels(double wanted_gamma) const {
  const std::optional<llec::ImageView> in_place = view_in_place(*this);
  if (in_place && wanted_gamma == gamma) return {*in_place, nullptr};

  auto copy = std::make_unique<liq_color[]>(area());
  for (int y = 0; y < height; ++y) {
    liq_color* out = copy.get() + std::ptrdiff_t{y} * width;
    if (row_reader.function != nullptr) {
      row_reader.function(out, y, width, row_reader.user_info);
    } else {
      std::memcpy(out, in_place ? in_place->row(y) : rows[y], 4 * static_cast<std::size_t>(width));
    }
  }
  if (wanted_gamma != gamma) {
    const imagequant::GammaChange change(gamma, wanted_gamma);
    std::transform(copy.get(), copy.get() + area(), copy.get(), [&](liq_color color) {
      return imagequant::liq_color_of(change(imagequant::rgba_of(color)));
    });
  }
  return {{reinterpret_cast<const std::uint8_t*>(copy.get()), width, height, 4}, std::move(copy)};
}

liq_image* liq_image_create_rgba(const liq_attr* attr, const void* bitmap, int width, int height,
                                 double gamma) {
  liq_image* image = bitmap != nullptr ? new_image(attr, width, height, gamma) : nullptr;
  if (image != nullptr) image->bitmap = bitmap;
  return image;
}

liq_image* liq_image_create_rgba_rows(const liq_attr* attr, void* const rows[], int width,
                                      int height, double gamma) {
  std::unique_ptr<liq_image> image(new_image(attr, width, height, gamma));
  if (!image || rows == nullptr || std::count(rows, rows + height, nullptr) > 0) return nullptr;
  image->rows = rows;
  return image.release();
}

liq_image* liq_image_create_custom(const liq_attr* attr, liq_image_get_rgba_row_callback* callback,
                                   void* user_info, int width, int height, double gamma) {
  liq_image* image = callback != nullptr ? new_image(attr, width, height, gamma) : nullptr;
  if (image != nullptr) image->row_reader = {callback, user_info};
  return image;
}

void liq_image_destroy(liq_image* image) {
  delete image;
}

int liq_image_get_width(const liq_image* image) {
  return image != nullptr ? image->width : -1;
}

int liq_image_get_height(const liq_image* image) {
  return image != nullptr ? image->height : -1;
}

liq_error liq_image_set_memory_ownership(liq_image* image, int flags) {
  if (image == nullptr) return LIQ_INVALID_POINTER;
  void* const* rows = image->rows;
  const int allowed = rows != nullptr ? LIQ_OWN_ROWS | LIQ_OWN_PIXELS : LIQ_OWN_PIXELS;
  if (flags == 0 || (flags & ~allowed) != 0 || image->row_reader.function != nullptr)
    return LIQ_VALUE_OUT_OF_RANGE;
  if ((flags & LIQ_OWN_ROWS) != 0) adopt(image->owned_rows, rows);
  if ((flags & LIQ_OWN_PIXELS) != 0) {
    adopt(image->owned_pixels, rows != nullptr
                                   ? *std::min_element(rows, rows + image->height, std::less<>())
                                   : image->bitmap);
  }
  return LIQ_OK;
}

liq_error liq_image_set_importance_map(liq_image* image, unsigned char map[], size_t size,
                                       liq_ownership ownership) {
  if (image == nullptr || map == nullptr) return LIQ_INVALID_POINTER;
  if (size < image->area()) return LIQ_BUFFER_TOO_SMALL;
  if (ownership == LIQ_OWN_PIXELS) {
    adopt(image->owned_importance, map);
    image->importance = map;
    return LIQ_OK;
  }
  if (ownership != LIQ_COPY_PIXELS) return LIQ_UNSUPPORTED;
  return imagequant::guarded([&] {
    image->copied_importance.assign(map, map + image->area());
    image->importance = image->copied_importance.data();
    return LIQ_OK;
  });
}

liq_error liq_image_set_background(liq_image* image, liq_image* background) {
  if (image == nullptr || background == nullptr) return LIQ_INVALID_POINTER;
  if (background == image || background->background) return LIQ_UNSUPPORTED;
  if (background->width != image->width || background->height != image->height)
    return LIQ_BUFFER_TOO_SMALL;
  if (image->background.get() != background) image->background.reset(background);
  return LIQ_OK;
}

liq_error liq_image_add_fixed_color(liq_image* image, liq_color color) {
  if (image == nullptr) return LIQ_INVALID_POINTER;
  if (image->fixed_colors.size() == llec::max_palette_size) return LIQ_UNSUPPORTED;
  return imagequant::guarded([&] {
    image->fixed_colors.push_back(imagequant::rgba_of(color));
    return LIQ_OK;
  });
}
