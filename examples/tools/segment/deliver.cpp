#include <tools/segment/deliver.hpp>

#include <algorithm>
#include <cstddef>
#include <filesystem>

#include <shrink/png/png_write.hpp>
#include <tools/segment/sheet.hpp>

namespace llec::segment {
namespace {

/// Where there are clear pixels, the palette runs up to their label.
std::string encode_labels(const ClassMap& map, Palette keys, const io::PngOptions& options) {
  if (std::find(map.labels.begin(), map.labels.end(), no_class) != map.labels.end())
    keys.resize(max_palette_size, {0, 0, 0, 0});
  return io::encode_png({map.labels.data(), map.width, map.height, 1}, keys, options);
}

std::string encode_mask(const ClassMap& map, std::size_t label, const io::PngOptions& options) {
  std::vector<std::uint8_t> levels(map.labels.size());
  std::transform(map.labels.begin(), map.labels.end(), levels.begin(),
                 [label](std::uint8_t own) -> std::uint8_t { return own == label ? 255 : 0; });
  return io::encode_png({levels.data(), map.width, map.height, 1}, options, io::RowFilter::none);
}

}  // namespace

void deliver(const Job& job, const ImageView& image, const Settings& settings, Outcome& outcome) {
  const ClassMap& map = outcome.map;
  io::PngOptions options;
  options.execution = settings.reading.execution;
  io::write_file(job.labels, encode_labels(map, outcome.keys, options), settings.if_exists());
  const std::size_t masks = settings.masks ? map.classes.size() : 0;
  for (std::size_t label = 0; label < masks; ++label) {
    io::write_file(job.mask(label), encode_mask(map, label, options), settings.if_exists());
  }
  if (settings.sheet) {
    const std::string name = std::filesystem::path(job.name()).filename();
    io::write_file(job.sheet(), draw_sheet(name, image, map, outcome.keys), settings.if_exists());
  }
  for (const std::string& path : {job.mask(masks), settings.sheet ? "" : job.sheet()}) {
    std::error_code ignored;
    if (std::filesystem::exists(path, ignored))
      outcome.warnings.push_back(path +
                                 " is left from an earlier run, and may not fit these labels");
  }
}

}  // namespace llec::segment
