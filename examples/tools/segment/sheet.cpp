#include <tools/segment/sheet.hpp>

#include <algorithm>
#include <cstddef>

#include <common/plots/picture.hpp>

namespace llec::segment {
namespace {

constexpr double panel_side = 600;
/// Twice the panel's, so that the sheet can be enlarged.
constexpr std::ptrdiff_t map_side = 1200;
constexpr std::ptrdiff_t picture_side = 800;
constexpr double row_height = 24;

plot::Picture map_picture(const ClassMap& map, const Palette& keys) {
  const plot::Grid grid({map.labels.data(), map.width, map.height, 1}, map_side);
  plot::Picture picture{grid.width, grid.height, {}};
  for (const std::size_t source : grid.sources) {
    const std::uint8_t label = map.labels[source];
    picture.pixels.push_back(label == no_class ? Rgba{0, 0, 0, 0} : keys[label]);
  }
  return picture;
}

std::string box(double x, double y, double width, Rgba color) {
  return "<rect x='" + plot::fixed(x, 0) + "' y='" + plot::fixed(y, 0) + "' width='" +
         plot::fixed(width, 1) + "' height='18' stroke='#888' stroke-width='0.5' fill='" +
         plot::css_color(color) + "'/>";
}

/// Of the classes from `begin` to before `end`.
plot::Panel legend(const ClassMap& map, const Palette& keys, std::size_t begin, std::size_t end) {
  using plot::Anchor;
  using plot::svg_text;
  double y = 16;
  std::string shapes = "<g font-weight='bold'>" + svg_text(46, y, "Label", Anchor::end) +
                       svg_text(60, y, "In the map") + svg_text(160, y, "Mean colour") +
                       svg_text(340, y, "Patches", Anchor::end) +
                       svg_text(410, y, "Share", Anchor::end) + "</g>";
  for (std::size_t label = begin; label < end; ++label) {
    const ClassCover& cover = map.classes[label];
    y += row_height;
    shapes += svg_text(46, y, std::to_string(label), Anchor::end) +
              box(60, y - 14, 80, keys[label]) + box(160, y - 14, 28, cover.color) +
              svg_text(196, y, plot::css_color(cover.color)) +
              svg_text(340, y, std::to_string(cover.patches), Anchor::end) +
              svg_text(410, y, plot::percent(cover.share), Anchor::end) +
              box(420, y - 14, 170 * cover.share, keys[label]);
  }
  return {panel_side, y + 12, "", shapes};
}

}  // namespace

std::string draw_sheet(const std::string& name, const ImageView& image, const ClassMap& map,
                       const Palette& keys) {
  const std::size_t count = map.classes.size();
  const std::size_t half = (count + 1) / 2;
  std::vector<plot::Panel> panels{
      plot::picture_panel(name, plot::shrunk(image, picture_side), panel_side,
                          plot::Scaling::smooth),
      plot::picture_panel(count == 1 ? "1 class" : std::to_string(count) + " classes",
                          map_picture(map, keys), panel_side, plot::Scaling::smooth),
      legend(map, keys, 0, half)};
  if (half < count) panels.push_back(legend(map, keys, half, count));
  return plot::figure(panels, 2);
}

}  // namespace llec::segment
