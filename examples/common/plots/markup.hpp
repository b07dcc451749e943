#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <common/files/text.hpp>
#include <llec/image/image_view.hpp>

namespace llec::plot {

/// `text` for HTML or SVG, as content or as a quoted attribute. Control characters and bytes that
/// are not UTF-8, which XML forbids, are spelled \xNN.
std::string escaped(std::string_view text);

std::string fixed(double value, int decimals);
std::string significant(double value, int digits);
std::string percent(double share);

using io::counted;

/// #rrggbb, or #rrggbbaa unless opaque.
std::string css_color(Rgba color);

std::string png_data_url(std::string_view png);

/// A drawing with its origin at the top left.
struct Panel {
  double width = 0;
  double height = 0;
  std::string title;  ///< Plain text.
  std::string shapes;
};

/// An SVG element, which is also a whole file, with the panels in rows of `columns`.
std::string figure(const std::vector<Panel>& panels, std::size_t columns);

enum class Anchor { start, middle, end };

std::string svg_text(double x, double y, std::string_view text, Anchor anchor = Anchor::start);

}  // namespace llec::plot
