#include <tools/quantize/deliver.hpp>

#include <filesystem>

#include <common/palettes/palette_file.hpp>

namespace llec::tool {
namespace {

namespace fs = std::filesystem;

/// Creates `folder` like `model`, and so for `depth` levels in all. Those further up are plain.
void create_like(const fs::path& folder, const fs::path& model, int depth) {
  std::error_code ignored;
  if (folder.empty() || fs::is_directory(folder, ignored)) return;
  if (depth == 0) return io::create_folders(folder);
  create_like(folder.parent_path(), model.parent_path(), depth - 1);
  io::create_folder_like(folder, model);
}

void create_parents(const Job& job, const Settings& settings) {
  if (settings.output_folder.empty()) return;
  create_like(fs::path(job.output).parent_path(), fs::path(job.input).parent_path(), job.depth);
}

std::optional<io::FileTime> time_for(const Job& job, const Settings& settings) {
  const bool keeps_time = settings.keep_timestamps && job.input != standard_stream;
  return keeps_time ? io::modification_time(job.input) : std::nullopt;
}

}  // namespace

void remove_stale_link(const Job& job) {
  if (!job.stale_link.empty()) io::remove_link(job.stale_link);
}

std::optional<io::FileVersion> version_to_replace(const Job& job) {
  std::error_code ignored;
  const bool is_in_place =
      job.input != standard_stream && fs::equivalent(job.input, job.output, ignored);
  return is_in_place ? io::version_of(job.output) : std::nullopt;
}

void check_palette_format(const Palette& palette, const Settings& settings) {
  if (settings.palette_file.empty()) return;
  io::encode_palette(palette, std::vector<std::uint64_t>(palette.size(), 1),
                     io::palette_format(settings.palette_file).value());
}

void deliver(const Job& job, io::ByteView bytes, const Settings& settings,
             const std::optional<io::FileVersion>& replaced) {
  if (job.output == standard_stream) return io::write_standard_output(bytes);
  if (settings.recipe.optimize && io::holds(job.output, bytes)) return;
  create_parents(job, settings);
  const bool is_mirrored = settings.recipe.optimize && !settings.output_folder.empty();
  io::write_file(job.output, bytes, settings.if_exists(), time_for(job, settings),
                 is_mirrored ? job.input : std::string(), replaced);
}

std::size_t deliver_copy(const Job& job, const Settings& settings) {
  create_parents(job, settings);
  if (job.kind == Job::Kind::folder) {
    create_like(job.output, job.input, 1);
  } else if (job.kind == Job::Kind::link) {
    io::write_link(job.output, job.link_target, settings.if_exists());
  } else {
    if (job.output == standard_stream) {
      io::write_standard_output(io::read_file(job.input).view());
    } else if (!io::have_same_contents(job.input, job.output)) {
      io::copy_file(job.input, job.output, settings.if_exists(), time_for(job, settings));
    }
    std::error_code error;
    const std::uintmax_t size = fs::file_size(job.input, error);
    return error ? 0 : static_cast<std::size_t>(size);
  }
  return 0;
}

}  // namespace llec::tool
