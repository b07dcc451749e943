#include <tools/quantize/webp/outputs.hpp>

#include <filesystem>
#include <optional>
#include <set>
#include <utility>

#include <common/files/folders.hpp>
#include <common/images/read.hpp>
#include <tools/quantize/deliver.hpp>
#include <tools/quantize/webp/encode.hpp>

namespace llec::tool {
namespace {

namespace fs = std::filesystem;

/// The identities of the files that a WebP beside a PNG may not replace.
std::set<std::string> protected_files(const std::vector<Job>& jobs) {
  std::set<std::string> files;
  for (const Job& job : jobs) {
    files.insert({identity(job.input), identity(job.output)});
    // It may be the user's own picture, and a run in place cannot do without --force.
    const std::string neighbor = io::with_suffix(job.input, ".webp");
    std::error_code ignored;
    if (fs::exists(neighbor, ignored)) files.insert(identity(neighbor));
  }
  return files;
}

}  // namespace

bool is_webp_alone(const std::string& output, const Settings& settings) {
  return settings.format == Format::webp &&
         (!settings.recipe.optimize || !is_file_name(output) || has_webp_name(output));
}

void plan_webp(const Settings& settings, std::vector<Job>& jobs) {
  if (settings.format != Format::webp) return;
  std::optional<std::set<std::string>> taken;  // Only a WebP beside a PNG needs them.
  for (Job& job : jobs) {
    const bool is_image = job.kind == Job::Kind::image;
    if (is_image && is_webp_alone(job.output, settings)) {
      job.format = Format::webp;
    } else if (is_image || io::has_extension(job.output, ".png")) {
      // A file that is only copied may have had a WebP in an earlier run.
      job.webp_beside = io::with_suffix(job.output, ".webp");
      if (!taken) taken = protected_files(jobs);
      std::error_code ignored;
      job.is_webp_name_taken = !taken->insert(identity(job.webp_beside)).second ||
                               fs::is_symlink(job.webp_beside, ignored);
    }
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
      result.warnings.push_back("it may look different: " + webp.obstacle);
    if (result.action == ShrinkAction::unchanged) result.action = ShrinkAction::recompressed;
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
  if (!webp.obstacle.empty()) return warnings.push_back("it gets no WebP: " + webp.obstacle);
  if (webp.bytes.size() >= png.size()) return;
  if (!job.is_webp_name_taken) {
    Job beside = job;
    beside.output = path;
    deliver(beside, webp.bytes, settings, std::nullopt);
  } else if (!io::holds(path, webp.bytes)) {
    warnings.push_back(path +
                       " is not this picture's WebP, but stays, as it may be your own or "
                       "another input's; if it is an old result, remove it and run again");
    return;
  }
  outcome.webp_bytes = webp.bytes.size();
}

bool has_stale_webp(const Job& job, const Outcome& outcome) {
  std::error_code ignored;
  return !job.webp_beside.empty() && !job.is_webp_name_taken && outcome.webp_bytes == 0 &&
         fs::exists(job.webp_beside, ignored);
}

}  // namespace llec::tool
