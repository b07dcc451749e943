#include <tools/explain/page.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <tools/explain/embedding_plots.hpp>
#include <tools/explain/html.hpp>
#include <tools/explain/lessons.hpp>
#include <tools/explain/page_head.hpp>
#include <tools/explain/picker.hpp>

namespace llec::explain {
namespace {

using plot::counted;

std::string section(const std::string& heading, const std::string& text) {
  return "<h2>" + heading + "</h2>\n" + paragraph(text);
}

std::string overview(const Account& account) {
  const auto distinct = static_cast<std::size_t>(account.distinct_colors);
  const bool reduced =
      account.original.width * account.original.height < account.width * account.height;
  return paragraph(lesson::purpose()) +
         paragraph(std::to_string(account.width) + " × " + std::to_string(account.height) +
                   " pixels in " + counted(distinct, "colour") + " became " +
                   counted(account.palette.size(), "colour") +
                   ", undithered. The distortion, or mean squared error on 0 to 255, is " +
                   plot::fixed(account.distortion, 1) + "." +
                   (reduced ? " The pictures show an even sample of the pixels." : "")) +
         paired(captioned(image_tag(account.original, "Original"), "Original"),
                captioned(image_tag(account.result, "Result"), "Result"));
}

std::string embedding_figures(const Account& account, const EmbeddingMap& map) {
  const std::string noun = point_noun(account);
  const std::size_t outside = map.points_outside();
  return paired(
      captioned(plot::figure({shading_sketch()}, 1),
                "The idea, with made-up colours: three materials in less and less light."),
      captioned(map.overview(), "The embedding of this picture, with each " + noun +
                                    " in its own colour. The axes have no meaning of their own." +
                                    (outside > 0 ? " The frame leaves out " +
                                                       counted(outside, "distant " + noun) + "."
                                                 : "")));
}

std::string palette_list(const Account& account) {
  std::vector<std::size_t> order(account.palette.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return account.counts[a] > account.counts[b];
  });
  std::string bar;
  std::string list;
  for (const std::size_t i : order) {
    const std::string color = plot::css_color(account.palette[i]);
    const double share = static_cast<double>(account.counts[i]) /
                         static_cast<double>(account.width * account.height);
    bar += "<span style='flex:" + std::to_string(account.counts[i]) + ";background:" + color +
           "'></span>";
    list += "<li>" + swatch(account.palette[i]) + "<code>" + color + "</code> " +
            plot::percent(share) + "\n";
  }
  return "<div class='bar'>" + bar + "</div>\n<ul>" + list + "</ul>\n";
}

/// Between premultiplied colours, as in the library's distortion.
double distance_between(Rgba p, Rgba q) {
  double sum = 0;
  for (const int difference :
       {p.r * p.a - q.r * q.a, p.g * p.a - q.g * q.a, p.b * p.a - q.b * q.a, 255 * (p.a - q.a)}) {
    sum += std::pow(difference / 255.0, 2);
  }
  return std::sqrt(sum);
}

std::string error_figure(const Account& account) {
  const double full_scale = std::max(std::ceil(4 * std::sqrt(account.distortion)), 1.0);
  constexpr double steps = 63;
  plot::Picture map = account.result;
  for (std::size_t i = 0; i < map.pixels.size(); ++i) {
    const double error = distance_between(account.original.pixels[i], map.pixels[i]);
    const double heat = 3 * std::round(steps * error / full_scale) / steps;
    const auto level = [heat](double from) {
      return static_cast<std::uint8_t>(255 * std::clamp(heat - from, 0.0, 1.0));
    };
    map.pixels[i] = {level(0), level(1), level(2), 255};
  }
  return captioned(image_tag(map, "Error map") + "<div class='ramp'></div>",
                   "Distance from each pixel to its palette colour: black is 0, white " +
                       plot::fixed(full_scale, 0) + " or more.");
}

std::string lbg_figure(const Account& account) {
  if (account.distortions.size() < 2) return {};
  plot::Chart chart;
  chart.x_label = "LBG round";
  chart.y_label = "Weighted squared error";
  chart.width = 480;
  chart.series.emplace_back();
  std::vector<plot::Point>& curve = chart.series.front().points;
  for (const double value : account.distortions) {
    curve.push_back({static_cast<double>(curve.size()), value});
  }
  // Both run LBG rounds that the library does not record.
  const std::string earlier = account.rare_colors > 0  ? "Setting colours aside for small patches"
                              : account.method.swapped ? "Swapping"
                                                       : "";
  return captioned(plot::figure({plot::draw(chart)}, 1),
                   "The error after each round. " +
                       (earlier.empty() ? "Round 0 is the first palette."
                                        : earlier + " took earlier rounds, which are not shown, so "
                                                    "little may be left to gain."));
}

std::string steps(const Account& account, std::size_t most_peels) {
  if (account.peels.empty()) {
    return section("Palette",
                   "The palette holds every colour, so nothing had to be embedded. To see the "
                   "steps of the method, try a picture with more colours than the palette.");
  }
  const EmbeddingMap map(account.embedding);
  return section("1. Turn colours into points", lesson::points(account)) +
         section("2. Map the points with LLE", lesson::embedding(account)) +
         "<h3>Why lines should appear</h3>\n" + paragraph(lesson::why_lines()) +
         embedding_figures(account, map) +
         section("3. Peel off one line at a time", lesson::peeling(account)) +
         picker(account, map, most_peels) +
         section("4. Refine the palette with LBG", lesson::refinement(account)) +
         lbg_figure(account) + section("5. Repaint the picture", lesson::palette(account));
}

}  // namespace

std::string page(const Account& account, std::size_t most_peels) {
  const std::string title = "LLEC on " + plot::escaped(account.name);
  const bool coarse = std::max(account.width, account.height) < 300;
  return page_head + ("<title>" + title) + "</title>\n<body" + (coarse ? " class='coarse'" : "") +
         ">\n<h1>" + title + "</h1>\n" + overview(account) + steps(account, most_peels) +
         palette_list(account) + "<div class='error'>" + error_figure(account) +
         "</div>\n</body>\n</html>\n";
}

}  // namespace llec::explain
