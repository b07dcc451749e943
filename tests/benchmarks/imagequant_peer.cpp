#include <benchmarks/imagequant_peer.hpp>

#ifdef LLEC_HAVE_IMAGEQUANT

#include <libimagequant.h>

#include <memory>
#include <stdexcept>
#include <string>

#include <llec/core/timing.hpp>

namespace llec::benchmarks {
namespace {

template <class Handle>
auto owning(Handle* handle, void (*destroy)(Handle*)) {
  if (handle == nullptr) throw std::runtime_error("libimagequant refused the image");
  return std::unique_ptr<Handle, void (*)(Handle*)>(handle, destroy);
}

void check_status(liq_error status) {
  if (status != LIQ_OK) throw std::runtime_error("libimagequant error " + std::to_string(status));
}

std::vector<Rgba> rgba_pixels(const ImageView& image) {
  std::vector<Rgba> pixels;
  pixels.reserve(static_cast<std::size_t>(image.width * image.height));
  for (std::ptrdiff_t y = 0; y < image.height; ++y) {
    for (std::ptrdiff_t x = 0; x < image.width; ++x) pixels.push_back(image.pixel(x, y));
  }
  return pixels;
}

}  // namespace

std::optional<ImagequantRun> run_imagequant(const ImageView& image, bool dithered) {
  const std::vector<Rgba> pixels = rgba_pixels(image);
  const auto width = static_cast<int>(image.width);
  const auto height = static_cast<int>(image.height);
  ImagequantRun run;

  detail::Stopwatch watch;
  const auto settings = owning(liq_attr_create(), liq_attr_destroy);
  const auto input = owning(liq_image_create_rgba(settings.get(), pixels.data(), width, height, 0),
                            liq_image_destroy);
  liq_result* quantized = nullptr;
  check_status(liq_image_quantize(input.get(), settings.get(), &quantized));
  const auto result = owning(quantized, liq_result_destroy);
  check_status(liq_set_dithering_level(result.get(), dithered ? 1.0F : 0.0F));
  run.indices.resize(pixels.size());
  check_status(
      liq_write_remapped_image(result.get(), input.get(), run.indices.data(), run.indices.size()));
  run.seconds = watch.lap();

  const liq_palette* palette = liq_get_palette(result.get());
  for (unsigned i = 0; i < palette->count; ++i) {
    const liq_color color = palette->entries[i];
    run.palette.push_back({color.r, color.g, color.b, color.a});
  }
  return run;
}

}  // namespace llec::benchmarks

#else

std::optional<llec::benchmarks::ImagequantRun> llec::benchmarks::run_imagequant(
    const ImageView& /*image*/, bool /*dithered*/) {
  return std::nullopt;
}

#endif
