#pragma once

// Small pieces of the page. Their arguments are markup, so users' text must be escaped first.

#include <string>

#include <common/plots/picture.hpp>

namespace llec::explain {

inline std::string paragraph(const std::string& text) {
  return "<p>" + text + "</p>\n";
}

inline std::string image_tag(const plot::Picture& picture, const std::string& description) {
  return "<img alt='" + description + "' src='" + plot::data_url(picture) + "'>";
}

inline std::string captioned(const std::string& content, const std::string& caption) {
  return "<figure>" + content + "<figcaption>" + caption + "</figcaption></figure>\n";
}

/// Side by side where there is room.
inline std::string paired(const std::string& first, const std::string& second) {
  return "<div class='pair'>" + first + second + "</div>\n";
}

inline std::string swatch(Rgba color) {
  return "<i style='background:" + plot::css_color(color) + "'></i>";
}

}  // namespace llec::explain
