#pragma once

#include <string>

#include <llec/scene/scene_model.hpp>

namespace llec::segment {

/// An SVG file with the picture, its map and a legend.
std::string draw_sheet(const std::string& name, const ImageView& image, const ClassMap& map,
                       const Palette& keys);

}  // namespace llec::segment
