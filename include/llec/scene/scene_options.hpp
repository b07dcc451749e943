#pragma once

#include <cstddef>

#include <llec/core/errors.hpp>

namespace llec {

/// What `Pipeline::segment` takes a class to be.
enum class SceneMode {
  materials,  ///< A colour and its shades, wherever they lie in the picture.
  regions,    ///< A connected part of the picture, whatever its colours.
};

/// How the graph of a picture is cut into the pieces that are merged into classes.
enum class ScenePieces {
  peeling,  ///< It is embedded, and the paper's subspaces are peeled off.
  lbg,      ///< It is embedded, and the points' directions are grouped by LBG.
  none,     ///< It is not embedded: every node is a piece.
};

/// For `Pipeline::segment`, whose number of classes is `Options::clusters`.
struct SceneOptions {
  static constexpr int class_limit = 64;

  SceneMode mode = SceneMode::materials;
  int most_classes = 12;  ///< When the count is to be found.
  /// A patch of fewer pixels joins its largest neighbour. 1 keeps every patch. 0 chooses by the
  /// picture's size: at most 16 pixels for materials, and 0.1% of the picture for regions.
  std::ptrdiff_t least_patch = 0;
  /// Whether a picture that looks like the first one, but brighter or darker, is scaled to match.
  bool match_exposure = true;
  ScenePieces pieces = ScenePieces::peeling;

  void validate() const {
    detail::require(mode == SceneMode::materials || mode == SceneMode::regions, "scene.mode",
                    static_cast<int>(mode), "be materials or regions");
    detail::require(most_classes >= 1 && most_classes <= class_limit, "scene.most_classes",
                    most_classes, "be from 1 to ", class_limit);
    detail::require_at_least("scene.least_patch", least_patch, 0);
    detail::require(pieces >= ScenePieces::peeling && pieces <= ScenePieces::none, "scene.pieces",
                    static_cast<int>(pieces), "be peeling, lbg or none");
  }
};

}  // namespace llec
