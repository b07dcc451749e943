#include <common/plots/markup.hpp>

#include <algorithm>
#include <cstdint>
#include <iomanip>
#include <sstream>

#include <common/files/text.hpp>

namespace llec::plot {

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : io::printable(text)) {
    if (std::string_view("&<>\"'").find(letter) == std::string_view::npos) {
      safe += letter;
    } else {
      safe += "&#" + std::to_string(int{letter}) + ";";
    }
  }
  return safe;
}

std::string fixed(double value, int decimals) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(decimals) << value;
  return text.str();
}

std::string significant(double value, int digits) {
  std::ostringstream text;
  text << std::setprecision(digits) << value + 0.0;  // The sum turns -0 into 0.
  return text.str();
}

std::string percent(double share) {
  return (share > 0 && share < 0.001 ? significant(100 * share, 1) : fixed(100 * share, 1)) + "%";
}

std::string css_color(Rgba color) {
  std::string text = "#";
  for (const std::uint8_t level : {color.r, color.g, color.b, color.a}) {
    text += "0123456789abcdef"[level / 16];
    text += "0123456789abcdef"[level % 16];
  }
  return color.a == 255 ? text.substr(0, 7) : text;
}

std::string png_data_url(std::string_view png) {
  constexpr std::string_view base64 =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string url = "data:image/png;base64,";
  for (std::size_t start = 0; start < png.size(); start += 3) {
    const std::string_view group = png.substr(start, 3);
    const std::uint64_t bits = io::load_integer(group, io::Endian::big) << 8 * (3 - group.size());
    for (std::size_t digit = 0; digit < 4; ++digit) {
      url += digit <= group.size() ? base64[(bits >> (18 - 6 * digit)) % 64] : '=';
    }
  }
  return url;
}

std::string svg_text(double x, double y, std::string_view text, Anchor anchor) {
  const char* alignment = anchor == Anchor::middle ? " text-anchor='middle'"
                          : anchor == Anchor::end  ? " text-anchor='end'"
                                                   : "";
  return "<text x='" + fixed(x, 0) + "' y='" + fixed(y, 0) + "'" + alignment + ">" + escaped(text) +
         "</text>\n";
}

std::string figure(const std::vector<Panel>& panels, std::size_t columns) {
  constexpr double title_height = 28;
  constexpr double gap = 10;
  double cell_width = 0;
  for (const Panel& panel : panels) cell_width = std::max(cell_width, panel.width + gap);
  std::string shapes;
  double top = 0;
  double bottom = 0;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    const Panel& panel = panels[i];
    if (i > 0 && i % columns == 0) top = bottom + gap;
    const double y = top + (panel.title.empty() ? 0 : title_height);
    bottom = std::max(bottom, y + panel.height);
    shapes += "<g transform='translate(" + fixed(static_cast<double>(i % columns) * cell_width, 0) +
              " " + fixed(y, 0) + ")'>\n";
    if (!panel.title.empty()) {
      shapes += "<g font-weight='bold'>" +
                svg_text(panel.width / 2, -8, panel.title, Anchor::middle) + "</g>";
    }
    shapes += panel.shapes + "</g>\n";
  }
  const std::string width =
      fixed(static_cast<double>(std::min(columns, panels.size())) * cell_width - gap, 0);
  const std::string height = fixed(bottom, 0);
  return "<svg xmlns='http://www.w3.org/2000/svg' width='" + width + "' height='" + height +
         "' viewBox='0 0 " + width + " " + height +
         "' font-family='sans-serif' font-size='13' fill='#333'>\n"
         "<rect width='100%' height='100%' fill='#fff'/>\n" +
         shapes + "</svg>\n";
}

}  // namespace llec::plot
