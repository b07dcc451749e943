#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include <tools/explain/account.hpp>
#include <tools/explain/page_head.hpp>

namespace llec::explain {
namespace {

using plot::counted;

std::string section(const std::string& heading, const std::string& text) {
  return "<h2>" + heading + "</h2>\n<p>" + text + "</p>\n";
}

std::string image_tag(const plot::Picture& picture, const std::string& description) {
  return "<img alt='" + description + "' src='" + plot::data_url(picture) + "'>";
}

std::string captioned(const std::string& content, const std::string& caption) {
  return "<figure>" + content + "<figcaption>" + caption + "</figcaption></figure>\n";
}

std::string swatch(Rgba color) {
  return "<i style='background:" + plot::css_color(color) + "'></i>";
}

std::string overview(const Account& account) {
  const auto distinct = static_cast<std::size_t>(account.distinct_colors);
  const bool reduced =
      account.original.width * account.original.height < account.width * account.height;
  return "<p>" + std::to_string(account.width) + " × " + std::to_string(account.height) +
         " pixels in " + counted(distinct, "colour") + " became " +
         counted(account.palette.size(), "colour") +
         ", undithered. The distortion, or mean squared " + "error on 0 to 255, is " +
         plot::fixed(account.distortion, 1) + "." +
         (reduced ? " The pictures show an even sample of the pixels." : "") +
         "</p>\n<div class='pair'>" +
         captioned(image_tag(account.original, "Original"), "Original") +
         captioned(image_tag(account.result, "Result"), "Result") + "</div>\n";
}

std::string embedding_section(const Account& account) {
  if (account.peels.empty()) {
    return section("Embedding", "The palette holds every colour, so nothing had to be embedded.");
  }
  const std::size_t count = account.embedding.size();
  return section("Embedding",
                 "Locally linear embedding placed " +
                     (account.every_pixel_embedded
                          ? counted(count, "pixel")
                          : counted(count, "landmark") + ", a summary of the image's colours,") +
                     " in this plane. Each is drawn in its own colour. The blue lines were fitted "
                     "to them, and are drawn as far as their points reach.") +
         plot::figure({embedding_plot(account)}, 1);
}

std::string peel_figure(const Account& account, std::size_t index) {
  const Peel& peel = account.peels[index];
  plot::Chart chart;
  chart.width = chart.height = 100;
  chart.axes = false;
  chart.scale = plot::Scale::equal;
  chart.dot_radius = 2;
  for (const plot::Dot& dot : account.embedding) chart.backdrop.push_back(dot.at);
  chart.dots = peel.members;
  chart.lines = peel.lines;
  plot::Picture taken = account.thumbnail;
  for (std::size_t i = 0; i < taken.pixels.size(); ++i) {
    if (account.thumbnail_peels[i] != static_cast<int>(index)) taken.pixels[i] = {0, 0, 0, 0};
  }
  const std::string number = std::to_string(index + 1);
  return captioned("<div>" + plot::figure({plot::draw(chart)}, 1) +
                       image_tag(taken, "Pixels of subspace " + number) + "</div>",
                   "<b>" + number + ".</b> " + counted(peel.members.size(), "point") + ", " +
                       plot::percent(peel.share) + " of the pixels");
}

/// The `most` largest of the subspaces that have enough pixels to be seen.
std::set<std::size_t> pictured_peels(const Account& account, std::size_t most) {
  constexpr double least_share = 0.001;
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < account.peels.size(); ++i) {
    if (account.peels[i].share >= least_share) order.push_back(i);
  }
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return account.peels[a].share > account.peels[b].share;
  });
  order.resize(std::min(most, order.size()));
  return {order.begin(), order.end()};
}

std::string peels_section(const Account& account, std::size_t most) {
  if (account.peels.empty()) return {};
  const std::set<std::size_t> pictured = pictured_peels(account, most);
  std::string figures;
  std::string others;
  double others_share = 0;
  for (std::size_t i = 0; i < account.peels.size(); ++i) {
    const Peel& peel = account.peels[i];
    if (pictured.count(i) > 0) {
      figures += peel_figure(account, i);
    } else {
      others += "<li>" + swatch(peel.seed) + std::to_string(i + 1) + ". " +
                plot::percent(peel.share) + "\n";
      others_share += peel.share;
    }
  }
  std::string html = section(
      counted(account.peels.size(), "subspace"),
      std::string("In the order in which they were peeled off. Each took the remaining points near "
                  "its line and near its seed's colour.") +
          (account.every_pixel_embedded ? "" : " A pixel goes with its nearest landmark."));
  html += "<div class='peels'>" + figures + "</div>\n";
  if (others.empty()) return html;
  return html + "<details><summary>" +
         counted(account.peels.size() - pictured.size(), "smaller subspace") + ", with " +
         plot::percent(others_share) + " of the pixels</summary>\n<ul>" + others +
         "</ul></details>\n";
}

std::string palette_section(const Account& account) {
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
  return section("Palette", "Each colour with its share of the pixels.") + "<div class='bar'>" +
         bar + "</div>\n<ul>" + list + "</ul>\n";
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
  if (account.distortions.size() < 2) return "<p>No LBG rounds were run.</p>\n";
  plot::Chart chart;
  chart.x_label = "LBG round";
  chart.y_label = "Error in the working space";
  chart.width = 480;
  chart.series.emplace_back();
  std::vector<plot::Point>& curve = chart.series.front().points;
  for (const double value : account.distortions) {
    curve.push_back({static_cast<double>(curve.size()), value});
  }
  return captioned(
      plot::figure({plot::draw(chart)}, 1),
      "LBG on all the colours. Round 0 is after any splitting, merging and swap rounds.");
}

}  // namespace

plot::Panel embedding_plot(const Account& account) {
  plot::Chart chart;
  chart.x_label = "First coordinate";
  chart.y_label = "Second coordinate";
  chart.width = 640;
  chart.height = 480;
  chart.scale = plot::Scale::equal;
  chart.dot_radius = 4;
  chart.dots = account.embedding;
  for (const Peel& peel : account.peels) {
    chart.lines.insert(chart.lines.end(), peel.lines.begin(), peel.lines.end());
  }
  return plot::draw(chart);
}

std::string page(const Account& account, std::size_t most_peels) {
  const std::string title = "LLEC on " + plot::escaped(account.name);
  const bool coarse = std::max(account.width, account.height) < 300;
  return page_head + ("<title>" + title) + "</title>\n<body" + (coarse ? " class='coarse'" : "") +
         ">\n<h1>" + title + "</h1>\n" + overview(account) + embedding_section(account) +
         peels_section(account, most_peels) + palette_section(account) +
         "<h2>Error and refinement</h2>\n<div class='pair'>" + error_figure(account) +
         lbg_figure(account) + "</div>\n</body>\n</html>\n";
}

}  // namespace llec::explain
