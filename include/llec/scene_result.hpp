#pragma once

#include <string>

#include <llec/manifold/cluster_tree.hpp>
#include <llec/result.hpp>
#include <llec/scene/labeling.hpp>
#include <llec/scene/scene_model.hpp>
#include <llec/scene/scene_sample.hpp>

namespace llec {

/// What `Pipeline::scene_classes` found.
struct SceneClasses {
  SceneModel model;  ///< All that labelling a picture needs.
  /// How the tones, or for regions the superpixels, merge; a merge's `score` is its cost. The
  /// classes are its best cut, with the largest first. Empty if examples gave the classes.
  ClusterTree tree;
  Summary summary;       ///< The counts and the trace are those of finding the tones.
  SceneOptions options;  ///< For `predict`.
  /// One sentence for people if there are fewer classes than were asked for, or if the count that
  /// was found is 1 or cut short by `most_classes`. Otherwise empty.
  std::string count_caveat;

  /// Labels another picture with these classes.
  LLEC_DETAIL_LAZY ClassMap predict(const ImageView& image, const Execution& execution = {}) const {
    return label_scene(image, model, options, execution);
  }
};

/// What `Pipeline::segment` returns: a picture's labels, and its classes.
struct Scene : ClassMap, SceneClasses {};

}  // namespace llec
