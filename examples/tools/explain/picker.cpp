#include <tools/explain/picker.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

#include <tools/explain/html.hpp>

namespace llec::explain {
namespace {

/// A button, and what it shows.
struct Choice {
  std::string id;
  std::string label;
  std::string view;
};

int brightness(Rgba color) {
  return (3 * color.r + 6 * color.g + color.b) / 10;
}

/// The `most` largest of the subspaces that have enough pixels to be seen, largest first.
std::vector<std::size_t> pictured_peels(const Account& account, std::size_t most) {
  constexpr double least_share = 0.001;
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < account.peels.size(); ++i) {
    if (account.peels[i].share >= least_share) order.push_back(i);
  }
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return account.peels[a].share > account.peels[b].share;
  });
  order.resize(std::min(most, order.size()));
  return order;
}

/// A faint grey copy, which shows where in the picture a subspace's pixels are.
plot::Picture faded(plot::Picture picture) {
  for (Rgba& color : picture.pixels) {
    // Sixteen greys keep the file small.
    const auto grey = static_cast<std::uint8_t>(brightness(color) / 16 * 17);
    color = color.a < 128 ? Rgba{0, 0, 0, 0} : Rgba{grey, grey, grey, 48};
  }
  return picture;
}

plot::Picture pixels_of_peel(const Account& account, std::size_t index) {
  plot::Picture taken = account.thumbnail;
  for (std::size_t i = 0; i < taken.pixels.size(); ++i) {
    if (account.thumbnail_peels[i] != static_cast<int>(index)) taken.pixels[i] = {0, 0, 0, 0};
  }
  return taken;
}

plot::Picture painted_with_means(const Account& account) {
  plot::Picture painted = account.thumbnail;
  for (std::size_t i = 0; i < painted.pixels.size(); ++i) {
    const int index = account.thumbnail_peels[i];
    if (index >= 0) painted.pixels[i] = account.peels[static_cast<std::size_t>(index)].mean;
  }
  return painted;
}

std::string color_strip(const Peel& peel) {
  constexpr std::size_t most_swatches = 48;
  const std::size_t size = peel.members.size();
  const std::size_t count = std::min(size, most_swatches);
  std::string swatches;
  for (std::size_t i = 0; i < count; ++i) {
    swatches += swatch(peel.members[(2 * i + 1) * size / (2 * count)].color);
  }
  return captioned("<div class='strip'>" + swatches + "</div>",
                   std::string(count < size ? "A sample of its colours" : "Its colours") +
                       (peel.lines.size() == 1 ? ", in their order along the line." : "."));
}

std::string short_label(const Account& account, std::size_t index) {
  const Peel& peel = account.peels[index];
  return swatch(peel.mean) + std::to_string(index + 1) + ": " + plot::percent(peel.share);
}

Choice one_peel(const Account& account, const EmbeddingMap& map, std::size_t index) {
  const Peel& peel = account.peels[index];
  const std::string number = std::to_string(index + 1);
  const std::string heading = "<b>Subspace " + number +
                              "</b>: " + plot::counted(peel.members.size(), point_noun(account)) +
                              ", " + plot::percent(peel.share) + " of the pixels";
  const std::string line = peel.lines.empty()      ? "They lie on one spot, so no line is drawn."
                           : peel.lines.size() > 1 ? "Each blue line is a fitted direction."
                                                   : "The fitted line is blue.";
  // Pale pixels would be lost on a pale ground.
  const std::string ground = brightness(peel.mean) > 140 ? "taken on-dark" : "taken";
  return {number, short_label(account, index),
          paragraph(heading) + color_strip(peel) +
              paired(captioned(map.highlighting(peel),
                               "Its points in colour, with a ring round the seed. " + line),
                     captioned("<div class='" + ground + "'>" +
                                   image_tag(pixels_of_peel(account, index),
                                             "Pixels of subspace " + number) +
                                   "</div>",
                               "Its pixels, over a faded copy of the picture."))};
}

Choice all_peels(const Account& account) {
  return {"all", "All",
          paragraph("<strong>All subspaces at once</strong>") +
              paired(captioned(plot::figure({all_lines_plot(account)}, 1),
                               "Every point, and each line as far as its points reach."),
                     captioned(image_tag(painted_with_means(account), "The subspaces together"),
                               "Each pixel in the mean colour of its subspace."))};
}

/// The first choice starts out picked.
std::string radio_group(const std::vector<Choice>& choices) {
  std::string rules;
  std::string buttons;
  std::string views;
  for (const Choice& choice : choices) {
    rules +=
        ".picker:has(#pick-" + choice.id + ":checked) #view-" + choice.id + " { display: block }\n";
    buttons += "<label><input type='radio' name='subspace' id='pick-" + choice.id + "'" +
               (buttons.empty() ? " checked>" : ">") + choice.label + "</label>\n";
    views += "<section id='view-" + choice.id + "'>" + choice.view + "</section>\n";
  }
  return "<style>\n" + rules +
         "</style>\n<div class='picker'><div role='radiogroup' aria-label='Subspace'>\n" + buttons +
         "</div>\n" + views + "</div>\n";
}

std::string list_of_others(const Account& account, const std::vector<std::size_t>& pictured) {
  std::string items;
  double share = 0;
  for (std::size_t i = 0; i < account.peels.size(); ++i) {
    if (std::find(pictured.begin(), pictured.end(), i) != pictured.end()) continue;
    items += "<li>" + short_label(account, i) + "\n";
    share += account.peels[i].share;
  }
  if (items.empty()) return {};
  return "<details><summary>" +
         plot::counted(account.peels.size() - pictured.size(), "smaller subspace") + ", with " +
         plot::percent(share) + " of the pixels</summary>\n<ul>" + items + "</ul></details>\n";
}

}  // namespace

std::string picker(const Account& account, const EmbeddingMap& map, std::size_t most) {
  const std::vector<std::size_t> pictured = pictured_peels(account, most);
  std::vector<Choice> choices;
  choices.reserve(pictured.size() + 1);
  for (const std::size_t index : pictured) choices.push_back(one_peel(account, map, index));
  choices.push_back(all_peels(account));
  return paragraph(std::string(
                       "<strong>Pick a subspace</strong> by click, tap or arrow keys. The largest "
                       "come first, and the numbers give the order of peeling.") +
                   (account.method.every_pixel_embedded
                        ? ""
                        : " A pixel is shown with the subspace of its nearest landmark.")) +
         map.backdrop() + radio_group(choices) + "<style>.taken img { background-image: url('" +
         plot::data_url(faded(account.thumbnail)) + "') }</style>\n" +
         list_of_others(account, pictured);
}

}  // namespace llec::explain
