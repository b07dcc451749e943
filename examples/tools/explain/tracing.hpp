#pragma once

// From the library's result to an `Account`.

#include <algorithm>
#include <cmath>
#include <vector>

#include <llec/llec.hpp>
#include <tools/explain/account.hpp>

namespace llec::explain {

inline constexpr std::ptrdiff_t preview_side = 640;
inline constexpr std::ptrdiff_t thumbnail_side = 150;

inline plot::Point flattened(const Vector<double>& coordinates) {
  return {coordinates[0], coordinates.size() > 1 ? coordinates[1] : 0};
}

inline void add_embedding(const Trace& trace, Account& account) {
  const std::vector<Subspace>& subspaces = trace.segmentation.subspaces;
  account.peels.resize(subspaces.size());
  std::vector<std::vector<Index>> members(subspaces.size());
  for (Index i = 0; i < trace.points.cols(); ++i) {
    const auto level = [&](Index channel) {
      return static_cast<std::uint8_t>(std::lround(trace.points(channel, i)));
    };
    const plot::Dot dot{flattened(trace.coordinates.col(i)),
                        {level(0), level(1), level(2), level(3)}};
    const auto label = static_cast<std::size_t>(trace.segmentation.labels[i]);
    account.embedding.push_back(dot);
    account.peels[label].members.push_back(dot);
    members[label].push_back(i);
  }
  for (std::size_t label = 0; label < subspaces.size(); ++label) {
    account.peels[label].seed =
        account.embedding[static_cast<std::size_t>(subspaces[label].seed)].color;
    const Vector<double>& origin = subspaces[label].origin;
    for (const auto& direction : subspaces[label].basis.colwise()) {
      std::vector<double> reach;
      for (const Index i : members[label]) {
        reach.push_back(direction.dot(trace.coordinates.col(i) - origin));
      }
      const auto [least, most] = std::minmax_element(reach.begin(), reach.end());
      if (*least == *most) continue;
      account.peels[label].lines.push_back(
          {flattened(origin + *least * direction), flattened(origin + *most * direction)});
    }
  }
}

/// The subspace of each colour's nearest landmark; -1 for a clear colour, which LLEC never sees.
inline std::vector<int> subspaces_of(const std::vector<Rgba>& colors, const Trace& trace,
                                     int threads) {
  Matrix<float> points(4, static_cast<Index>(colors.size()));
  Index next = 0;
  for (const Rgba c : colors)
    points.col(next++) = Eigen::Vector4i(c.r, c.g, c.b, c.a).cast<float>();
  const Matrix<float> landmarks = trace.points.cast<float>();
  std::vector<int> labels;
  for (const int nearest : nearest_centers(points, landmarks, {threads})) {
    labels.push_back(colors[labels.size()].a == 0 ? -1 : trace.segmentation.labels[nearest]);
  }
  return labels;
}

inline void add_pixels_of_peels(const ImageView& image, const Pipeline<float>& pipeline,
                                const Trace& trace, Account& account) {
  const auto pixels = static_cast<double>(image.width * image.height);
  account.thumbnail = plot::sampled(image, thumbnail_side);
  if (account.every_pixel_embedded) {
    for (Peel& peel : account.peels) peel.share = static_cast<double>(peel.members.size()) / pixels;
    for (const std::size_t source : plot::Grid(image, thumbnail_side).sources) {
      account.thumbnail_peels.push_back(trace.segmentation.labels[static_cast<Index>(source)]);
    }
    return;
  }
  const int threads = pipeline.options().threads;
  account.thumbnail_peels = subspaces_of(account.thumbnail.pixels, trace, threads);
  const ColorHistogram histogram = pipeline.histogram(image);
  std::vector<Rgba> colors(histogram.size());
  for (std::size_t i = 0; i < colors.size(); ++i) colors[i] = histogram[i].color;
  const std::vector<int> labels = subspaces_of(colors, trace, threads);
  for (std::size_t i = 0; i < colors.size(); ++i) {
    if (labels[i] < 0) continue;
    account.peels[static_cast<std::size_t>(labels[i])].share +=
        static_cast<double>(histogram[i].pixels) / pixels;
  }
}

inline Account account_of(const ImageView& image, const Pipeline<float>& pipeline) {
  const IndexedImage out = pipeline.quantize(image);
  Account account;
  account.width = image.width;
  account.height = image.height;
  account.distinct_colors = out.summary.distinct_points;
  account.every_pixel_embedded = pipeline.options().procedure == Procedure::paper;
  account.original = plot::sampled(image, preview_side);
  account.result = {account.original.width, account.original.height, {}};
  for (const std::size_t source : plot::Grid(image, preview_side).sources) {
    account.result.pixels.push_back(out.palette[out.indices[source]]);
  }
  account.palette = out.palette;
  account.counts = out.counts;
  account.distortion = out.distortion;
  account.distortions = out.summary.distortions;
  if (out.summary.subspaces > 0) {
    add_embedding(out.summary.trace, account);
    add_pixels_of_peels(image, pipeline, out.summary.trace, account);
  }
  return account;
}

}  // namespace llec::explain
