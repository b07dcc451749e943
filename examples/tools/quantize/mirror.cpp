#include <tools/quantize/mirror.hpp>

#include <iterator>

namespace llec::tool {
namespace {

namespace fs = std::filesystem;

bool stays_below(const fs::path& relative) {
  return !relative.empty() && *relative.lexically_normal().begin() != "..";
}

/// If the link at `path`, below `top`, leads to a place below `top`: the relative way there, on
/// which a copy of it in a mirror leads to that place's copy.
std::optional<fs::path> inner_way(const fs::path& top, const fs::path& path) {
  std::error_code error;
  const fs::path way = fs::read_symlink(top / path, error);
  if (error || way.empty()) return std::nullopt;
  if (way.is_relative() && stays_below(path.parent_path() / way)) return way;
  const fs::path real_top = fs::canonical(top, error);
  const fs::path start = real_top / path.parent_path();
  const fs::path end = fs::weakly_canonical(start / way, error);
  if (error || !stays_below(end.lexically_relative(real_top))) return std::nullopt;
  return end.lexically_relative(start);
}

/// The first link on the way from `top` down to `path`, the end included; empty if there is none.
fs::path first_link(const fs::path& top, const fs::path& path) {
  fs::path reached = top;
  for (const fs::path& name : path) {
    std::error_code ignored;
    if (!name.empty() && fs::is_symlink(reached /= name, ignored)) return reached;
  }
  return {};
}

}  // namespace

// A link stays one, unless it leads out of the folder to a file and the mirror is elsewhere.
std::optional<Job> Mirror::whole_job(const io::FolderEntry& entry) const {
  std::error_code ignored;
  const bool is_file = entry.type == fs::file_type::regular;
  const fs::path input = source / entry.path;
  const std::optional<fs::path> way = entry.is_link ? inner_way(source, entry.path) : std::nullopt;
  const bool is_link = entry.is_link && (way || is_in_place || !is_file);
  // If results get other names, a link to an image needs a result of its own.
  const fs::path renamed = io::with_suffix(entry.path, suffix);
  const bool is_image = is_file && !entry.is_hidden && !(is_link && renamed == entry.path) &&
                        io::has_extension(entry.path, ".png") && !io::is_known_not_to_be_png(input);
  const fs::path name = is_image ? renamed : entry.path;
  Job job{input, target / name};
  job.depth = static_cast<int>(std::distance(name.begin(), name.end()));
  if (is_image) {
    job.kind = Job::Kind::image;
  } else if (is_link) {
    job.kind = Job::Kind::link;
    const fs::path own = fs::read_symlink(input, ignored);
    job.link_target =
        is_in_place ? own : way.value_or(fs::canonical(input.parent_path(), ignored) / own);
  } else if (is_file || entry.type == fs::file_type::directory) {
    job.kind = is_file ? Job::Kind::file : Job::Kind::folder;
  } else {
    return std::nullopt;
  }
  if (is_in_place) return job;

  // Writing through a link of an earlier run would change a file elsewhere, perhaps an original.
  job.stale_link = first_link(target, job.kind == Job::Kind::link ? name.parent_path() : name);
  if (!job.stale_link.empty() && !may_replace) {
    job.failure = {ExitCode::would_overwrite,
                   job.name() + ": " + job.stale_link + " is a link; --force replaces it"};
  }
  return job;
}

std::optional<Job> Mirror::converting_job(const io::FolderEntry& entry) const {
  if (!io::is_image_file(entry)) return std::nullopt;
  return Job{source / entry.path, io::with_suffix(target / entry.path, suffix)};
}

}  // namespace llec::tool
