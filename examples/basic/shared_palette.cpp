// Gives the frames of an animation one palette, so that their colours do not flicker.
#include <cstdint>
#include <iostream>
#include <vector>

#include <llec/llec.hpp>

constexpr int side = 128;

/// RGB: a gradient that turns bluer from frame to frame.
std::vector<std::uint8_t> draw_frame(int frame) {
  std::vector<std::uint8_t> rgb;
  for (int i = 0; i < side * side; ++i) {
    for (const int level : {2 * (i % side), 2 * (i / side), 30 * frame}) {
      rgb.push_back(static_cast<std::uint8_t>(level));
    }
  }
  return rgb;
}

int main() {
  llec::Options options;
  options.clusters = 64;
  options.image.dither = 1;
  const llec::Pipeline<float> pipeline(options);

  constexpr int frames = 4;
  llec::ColorHistogram all;
  for (int frame = 0; frame < frames; ++frame) {
    all += pipeline.histogram({draw_frame(frame).data(), side, side, 3});
  }
  const llec::FittedPalette shared = pipeline.palette(all);
  std::cout << shared.summary.report();

  for (int frame = 0; frame < frames; ++frame) {
    const auto out = pipeline.remap({draw_frame(frame).data(), side, side, 3}, shared.colors);
    std::cout << "frame " << frame << ": distortion " << out.distortion << '\n';
  }
}
