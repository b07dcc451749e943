#include <tools/explain/lessons.hpp>

#include <cstddef>

namespace llec::explain::lesson {
namespace {

std::string neighborhood(const Account& account) {
  const auto wanted = static_cast<std::size_t>(account.method.neighbors);
  if (wanted == 0 || wanted >= static_cast<std::size_t>(account.distinct_colors) ||
      wanted >= account.embedding.size()) {
    return "neighbours";
  }
  return plot::counted(wanted, "nearest neighbour");
}

std::string destination(int dimensions) {
  if (dimensions == 1) return "on one axis";
  if (dimensions == 2) return "in a plane";
  return "in " + std::to_string(dimensions) + " dimensions, of which the plots show two,";
}

std::string starting_palette(const Account& account) {
  std::string text = "The mean colours of the subspaces make a first palette";
  if (account.method.count_given || account.peels.size() > std::size_t{max_palette_size}) {
    text += ", whose entries are split or merged to reach the number wanted";
  }
  if (account.method.swapped) text += "; swap rounds then move entries to where they help more";
  return text + ". ";
}

}  // namespace

std::string purpose() {
  return "Locally linear embedding clustering (LLEC) chooses a small palette for a picture. It "
         "looks for colours that lie along a line, as the shades of one material do, and starts "
         "the palette with one colour for each such group.";
}

std::string points(const Account& account) {
  const std::string text =
      std::string("A colour can be seen as a point in space, with ") +
      (account.method.in_oklab ? "its lightness and two measures of its tint (Oklab)"
                               : "its amounts of red, green and blue") +
      " as coordinates, so that similar colours are close together. ";
  const std::size_t count = account.embedding.size();
  if (account.method.every_pixel_embedded) {
    return text + "Here every pixel is a point of its own, as in the published method.";
  }
  return text + "The next two steps are slow on many points, so they work on " +
         plot::counted(count, "landmark") +
         ". A <em>landmark</em> stands for one colour of the picture, or for a group of similar "
         "ones.";
}

std::string embedding(const Account& account) {
  const std::string noun = point_noun(account);
  return "<em>Locally linear embedding</em> (LLE) describes each " + noun +
         " as a weighted mix of its " + neighborhood(account) +
         " in colour. It then places all the " + noun + "s " +
         destination(account.method.dimensions) +
         " so that each is still, as nearly as possible, the same mix of the same neighbours. The "
         "result, the <em>embedding</em>, is a map of the colours in which the next step looks for "
         "lines.";
}

std::string why_lines() {
  return "Less light on a matt surface lowers its red, green and blue by about the same factor, so "
         "the shades of one material lie near a line that runs to black. Each shade is then a mix "
         "of a darker and a lighter neighbour, and a mix of two points lies on the line through "
         "them, so LLE tends to keep the shades in line. Expect streaks at best: gloss and texture "
         "scatter the shades, drawings may have none, and LLE can bend a line or put unlike "
         "colours on one spot.";
}

std::string peeling(const Account& account) {
  const int dimensions = account.method.subspace_dimensions;
  const std::string shape = dimensions == 1 ? "line" : dimensions == 2 ? "plane" : "flat space";
  return "LLEC picks one point, the <em>seed</em>, fits a " + shape +
         " to the points around it, and takes all the points that are both near that " + shape +
         " and near the seed in colour. This group, a <em>subspace</em>, is removed, and the "
         "search "
         "repeats until no point is left; here it found " +
         plot::counted(account.peels.size(), "subspace") +
         ". The aim is a group for each material, but only colours are compared, so one subspace "
         "can hold several materials or just a part of one.";
}

std::string refinement(const Account& account) {
  const std::string text =
      starting_palette(account) +
      "The <em>Linde–Buzo–Gray algorithm</em> (LBG, also known as k-means) improves a palette in "
      "rounds: it gives every pixel to its nearest palette colour, then moves each palette colour "
      "towards the mean of its pixels. ";
  if (account.distortions.size() < 2) return text + "No LBG rounds were run here.";
  return text +
         "No round raises the error, but LBG only finds a good palette near the one that it starts "
         "from, which is why the earlier steps choose that start.";
}

std::string palette(const Account& account) {
  std::string text =
      "Each pixel is replaced by one colour of the palette, which gives the result at the top of "
      "the page. The list has each colour's share of the pixels, and the map below it is bright "
      "where the result is far from the original.";
  if (account.rare_colors == 0) return text;
  return text + " The palette spends " +
         plot::counted(static_cast<std::size_t>(account.rare_colors), "colour") +
         " on small patches that would otherwise be lost.";
}

}  // namespace llec::explain::lesson
