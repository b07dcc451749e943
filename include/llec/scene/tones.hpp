#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <llec/core/dense.hpp>
#include <llec/refinement/nearest_center.hpp>
#include <llec/scene/pixels/look.hpp>
#include <llec/scene/scene_model.hpp>

// A tone is a centre among the looks. Everything after sees a pixel only as its nearest tone.
namespace llec::detail {

using Tones = std::vector<SceneModel::Tone>;

inline Channels channels_of(const SceneModel::Tone& tone) {
  return {tone.color[0], tone.color[1], tone.color[2]};
}

/// A column for each tone.
LLEC_DETAIL_LAZY Matrix<float> features_of(const Tones& tones) {
  Matrix<float> features(4, static_cast<Index>(tones.size()));
  float* out = features.data();
  for (const SceneModel::Tone& tone : tones) {
    out = std::copy_n(features_of(LogColor::of(channels_of(tone)), tone.roughness).data(), 4, out);
  }
  return features;
}

/// A column for each look.
LLEC_DETAIL_LAZY Matrix<float> features_of(const std::vector<Look>& looks) {
  Matrix<float> features(4, static_cast<Index>(looks.size()));
  float* out = features.data();
  for (const Look look : looks) out = std::copy_n(features_of(look).data(), 4, out);
  return features;
}

/// The tone with these `Features`, without its share and classes.
inline SceneModel::Tone tone_at(const float* features) {
  const Channels color =
      LogColor{features[0] / tuned::lightness_weight, features[1], features[2]}.channels();
  SceneModel::Tone tone;
  for (std::size_t i = 0; i < color.size(); ++i) tone.color[i] = static_cast<float>(color[i]);
  tone.roughness = static_cast<float>(std::max(features[3] / tuned::roughness_weight, 0.0));
  return tone;
}

/// The nearest tone of each look that a picture has: `note` them all, and then `assign`.
LLEC_DETAIL_LAZY class ToneTable {
 public:
  void note(Look look) { entries_[look] = 1; }

  void assign(const Tones& tones, const Execution& execution) {
    std::vector<Look> looks;
    for (Look look = 0; look < look_count; ++look) {
      if (entries_[look] != 0) looks.push_back(look);
    }
    if (looks.empty()) return;
    const Eigen::VectorXi nearest =
        nearest_centers(features_of(looks), features_of(tones), execution);
    const int* tone = nearest.data();
    for (const Look look : looks) entries_[look] = static_cast<std::uint8_t>(*tone++);
  }

  Index operator[](Look look) const { return entries_[look]; }

 private:
  std::vector<std::uint8_t> entries_ = std::vector<std::uint8_t>(clear_look + 1);
};

/// Column j says how tone j is shared among the tones near it, by a Gaussian; it sums to 1.
LLEC_DETAIL_LAZY Matrix<double> tone_blur(const Tones& tones) {
  const Matrix<float> features = features_of(tones);
  const Index count = features.cols();
  Matrix<double> blur(count, count);
  for (Index j = 0; j < count; ++j) {
    double sum = 0;
    for (Index i = 0; i < count; ++i) {
      const double steps2 = column_distance2(&features(0, i), &features(0, j), 4) /
                            (tuned::tone_reach * tuned::tone_reach);
      sum += blur(i, j) = std::exp(-std::min(steps2, 50.0));
    }
    multiply_by(&blur(0, j), 1 / sum, count);
  }
  return blur;
}

}  // namespace llec::detail
