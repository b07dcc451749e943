#include <tools/quantize/webp/outputs.hpp>

#include <filesystem>
#include <map>
#include <utility>

#include <common/files/folders.hpp>
#include <common/images/read.hpp>
#include <tools/quantize/deliver.hpp>
#include <tools/quantize/webp/encode.hpp>

namespace llec::tool {

void plan_webp(const Settings& settings, std::vector<Job>& jobs) {
  if (settings.format != Format::webp) return;
  std::map<std::string, const Job*> owners;
  for (const Job& job : jobs) {
    owners.emplace(identity(job.input), &job);
    owners.emplace(identity(job.output), &job);
  }
  for (Job& job : jobs) {
    if (job.kind != Job::Kind::image || job.failure) continue;
    if (!settings.recipe.optimize || !is_file_name(job.output) || has_webp_name(job.output)) {
      job.format = Format::webp;
      continue;
    }
    job.webp_beside = io::with_suffix(job.output, ".webp");
    std::error_code ignored;
    job.is_webp_name_taken = !owners.emplace(identity(job.webp_beside), &job).second ||
                             std::filesystem::is_symlink(job.webp_beside, ignored);
  }
}

// The compressor meets a size limit with a PNG. A WebP is nearly always smaller, but if it is not,
// the PNG has to leave room for the difference.
shrinking::Compressed compress_to_webp(io::Buffer file, const Settings& settings, Recipe recipe,
                                       const std::optional<FittedPalette>& palette) {
  const std::size_t limit = recipe.max_bytes;
  const io::Buffer original(limit > 0 ? file.view() : io::ByteView());
  while (true) {
    shrinking::Compressed result =
        shrinking::compress_file(std::move(file), io::decode_image, recipe, palette);
    if (result.png.empty()) return result;
    detail::Stopwatch watch;
    Webp webp = webp_of(result.png, recipe, settings.speed);
    if (webp.bytes.empty()) throw std::invalid_argument("cannot be a WebP: " + webp.obstacle);
    if (!webp.obstacle.empty())
      result.warnings.push_back("it will look different: " + webp.obstacle);
    const std::size_t png_size = std::exchange(result.png, std::move(webp.bytes)).size();
    result.encode_seconds += watch.lap();
    if (limit == 0 || result.png.size() <= limit || png_size > recipe.max_bytes) return result;
    const std::size_t excess = result.png.size() - limit + limit / 50;
    recipe.max_bytes = png_size > excess ? png_size - excess : 1;
    file = io::Buffer(original.view());
  }
}

void deliver_webp_beside(const Job& job, io::ByteView png, const Settings& settings,
                         const Recipe& recipe, Outcome& outcome) {
  const Webp webp = webp_of(png, recipe, settings.speed);
  const std::string& path = job.webp_beside;
  std::vector<std::string>& warnings = outcome.result.value().warnings;
  std::error_code ignored;
  if (!webp.obstacle.empty() || webp.bytes.size() >= png.size()) {
    if (!webp.obstacle.empty()) warnings.push_back("it gets no WebP: " + webp.obstacle);
    if (!job.is_webp_name_taken && std::filesystem::exists(path, ignored))
      warnings.push_back(path + " is not renewed, and may show an older picture");
    return;
  }
  if (!job.is_webp_name_taken) {
    Job beside = job;
    beside.output = path;
    deliver(beside, webp.bytes, settings, std::nullopt);
  } else if (!io::holds(path, webp.bytes)) {
    warnings.push_back("it gets no WebP: " + path +
                       " is a link, or belongs to another input; remove that to get one");
    return;
  }
  outcome.webp_bytes = webp.bytes.size();
}

}  // namespace llec::tool
