#pragma once

// From the library's result to an `Account`.

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <llec/llec.hpp>
#include <tools/explain/account.hpp>

namespace llec::explain {

inline constexpr std::ptrdiff_t preview_side = 640;
inline constexpr std::ptrdiff_t thumbnail_side = 360;

inline plot::Point flattened(const Vector<double>& coordinates) {
  return {coordinates[0], coordinates.size() > 1 ? coordinates[1] : 0};
}

inline Rgba color_at(const Matrix<double>& colors, Index column) {
  const auto level = [&](Index channel) {
    return static_cast<std::uint8_t>(std::lround(colors(channel, column)));
  };
  return {level(0), level(1), level(2), level(3)};
}

inline plot::Dot dot_of(const Trace& trace, Index point) {
  return {flattened(trace.coordinates.col(point)), color_at(trace.points, point)};
}

inline Peel peel_of(const Subspace& subspace, const std::vector<Index>& members, Rgba mean,
                    const Trace& trace) {
  Peel peel{dot_of(trace, subspace.seed).at, mean, {}, {}};
  for (const auto& direction : subspace.basis.colwise()) {
    std::vector<std::pair<double, Index>> along;
    along.reserve(members.size());
    for (const Index i : members) {
      along.emplace_back(direction.dot(trace.coordinates.col(i) - subspace.origin), i);
    }
    std::sort(along.begin(), along.end());
    if (peel.members.empty()) {
      for (const auto& [reach, i] : along) peel.members.push_back(dot_of(trace, i));
    }
    const double least = along.front().first;
    const double most = along.back().first;
    if (least == most) continue;
    peel.lines.push_back({flattened(subspace.origin + least * direction),
                          flattened(subspace.origin + most * direction)});
  }
  return peel;
}

inline void add_embedding(const Trace& trace, Account& account) {
  const std::vector<Subspace>& subspaces = trace.segmentation.subspaces;
  std::vector<std::vector<Index>> members(subspaces.size());
  for (Index i = 0; i < trace.points.cols(); ++i) {
    account.embedding.push_back(dot_of(trace, i));
    members[static_cast<std::size_t>(trace.segmentation.labels[i])].push_back(i);
  }
  const Matrix<double> means = subspace_means(trace.segmentation, trace.points, trace.shares);
  for (std::size_t label = 0; label < subspaces.size(); ++label) {
    account.peels.push_back(peel_of(subspaces[label], members[label],
                                    color_at(means, static_cast<Index>(label)), trace));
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
  if (account.method.every_pixel_embedded) {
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

inline Method method_of(const Options& options) {
  Method method;
  method.every_pixel_embedded = options.procedure == Procedure::paper;
  // The paper's procedure embeds RGB whatever the space of the refinement.
  method.in_oklab = options.image.space == ColorSpace::oklab && !method.every_pixel_embedded;
  method.neighbors = options.embedding.radius > 0 ? 0 : options.embedding.neighbors;
  method.dimensions = options.embedding.dimensions;
  method.subspace_dimensions =
      std::min(options.segmentation.subspace_dimensions, method.dimensions);
  method.count_given = options.clusters > 0;
  method.swapped = options.refinement.swap_rounds > 0 && options.refinement.iterations > 0;
  return method;
}

inline Account account_of(const ImageView& image, const Pipeline<float>& pipeline) {
  const IndexedImage out = pipeline.quantize(image);
  Account account;
  account.width = image.width;
  account.height = image.height;
  account.distinct_colors = out.summary.distinct_points;
  account.method = method_of(pipeline.options());
  account.original = plot::sampled(image, preview_side);
  account.result = {account.original.width, account.original.height, {}};
  for (const std::size_t source : plot::Grid(image, preview_side).sources) {
    account.result.pixels.push_back(out.palette[out.indices[source]]);
  }
  account.palette = out.palette;
  account.counts = out.counts;
  account.rare_colors = out.summary.rare_colors;
  account.distortion = out.distortion;
  account.distortions = out.summary.distortions;
  if (out.summary.subspaces > 0) {
    add_embedding(out.summary.trace, account);
    add_pixels_of_peels(image, pipeline, out.summary.trace, account);
  }
  return account;
}

}  // namespace llec::explain
