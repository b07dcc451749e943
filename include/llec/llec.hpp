#pragma once

// The facade, and every stage for use on its own.

// <windows.h> defines these unless told not to.
#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <llec/core/errors.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/random.hpp>
#include <llec/core/version.hpp>
#include <llec/embedding/coordinates.hpp>
#include <llec/embedding/cost_matrix.hpp>
#include <llec/embedding/eigensolver.hpp>
#include <llec/embedding/locally_linear.hpp>
#include <llec/embedding/neighbors.hpp>
#include <llec/embedding/weights.hpp>
#include <llec/image/background.hpp>
#include <llec/image/flatten.hpp>
#include <llec/image/histogram.hpp>
#include <llec/image/quality.hpp>
#include <llec/image/remap.hpp>
#include <llec/legacy/manifold_stages.hpp>
#include <llec/main_colors.hpp>
#include <llec/manifold/affinity.hpp>
#include <llec/manifold/confidence.hpp>
#include <llec/manifold/landmarks.hpp>
#include <llec/manifold/lines.hpp>
#include <llec/manifold/spectrum.hpp>
#include <llec/manifold/tree_building.hpp>
#include <llec/manifold/vote.hpp>
#include <llec/pipeline.hpp>
#include <llec/refinement/initializers.hpp>
#include <llec/refinement/lbg.hpp>
#include <llec/refinement/mixtures.hpp>
#include <llec/refinement/nearest_center.hpp>
#include <llec/refinement/steps.hpp>
#include <llec/sampling/duplicates.hpp>
#include <llec/sampling/landmarks.hpp>
#include <llec/sampling/ordering.hpp>
#include <llec/sampling/representatives.hpp>
#include <llec/sampling/sample.hpp>
#include <llec/scene/labeling.hpp>
#include <llec/scene/marks.hpp>
#include <llec/scene/model_text.hpp>
#include <llec/scene/scene_sample.hpp>
#include <llec/segmentation/peeling.hpp>
#include <llec/segmentation/seeds.hpp>

#pragma pop_macro("max")
#pragma pop_macro("min")
