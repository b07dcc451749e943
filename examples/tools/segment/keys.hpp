#pragma once

#include <llec/scene/scene_model.hpp>

namespace llec::segment {

/// The colours that stand for the classes in a map: their paints, or else colours as near their own
/// as are still told apart at a glance.
Palette keys_of(const SceneModel& model);

}  // namespace llec::segment
