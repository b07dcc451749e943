#include <common/files/file.hpp>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <utility>

#include <common/files/signals.hpp>

namespace llec::io {
namespace {

namespace fs = std::filesystem;

/// Some systems refuse a single transfer of 2 GiB.
constexpr std::size_t largest_transfer = std::size_t{1} << 30U;

[[noreturn]] void cannot_read(const std::string& name, int code = errno) {
  throw ReadError(name + ": cannot read: " + std::generic_category().message(code));
}

[[noreturn]] void cannot_write(const std::string& name, int code = errno) {
  throw WriteError(name + ": cannot write: " + std::generic_category().message(code));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  [[nodiscard]] int get() const { return number_; }

  /// A network file system may report a failed write only here.
  [[nodiscard]] bool close() { return ::close(std::exchange(number_, -1)) == 0; }

 private:
  int number_;
};

Buffer read_all(int descriptor, const std::string& name) {
  struct stat status {};
  const bool sized = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  // The spare byte lets the read that finds the end happen without growing.
  Buffer buffer(sized ? static_cast<std::size_t>(status.st_size) + 1 : std::size_t{1} << 20U);
  std::size_t filled = 0;
  while (true) {
    if (filled == buffer.size()) buffer = Buffer(2 * filled, buffer.view());
    const std::size_t room = std::min(buffer.size() - filled, largest_transfer);
    const ssize_t count = read(descriptor, buffer.data() + filled, room);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) cannot_read(name);
    if (count > 0) filled += static_cast<std::size_t>(count);
  }
  buffer.truncate(filled);
  return buffer;
}

void write_all(int descriptor, ByteView rest, const std::string& name) {
  while (!rest.empty()) {
    const ssize_t count = write(descriptor, rest.data(), std::min(rest.size(), largest_transfer));
    if (count < 0 && errno != EINTR) cannot_write(name);
    if (count > 0) rest.remove_prefix(static_cast<std::size_t>(count));
  }
}

/// Creates a file in `folder` and sets `path` to it. The name is short, so it fits where any does.
int create_temporary(const fs::path& folder, mode_t mode, std::string& path) {
  static std::atomic<unsigned> serial{0};
  while (true) {
    path = folder / (".llec-" + std::to_string(getpid()) + "-" + std::to_string(serial++) + ".tmp");
    const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (descriptor >= 0 || errno != EEXIST) return descriptor;
  }
}

/// As far as the system allows: only root gives a file away, and FAT has no modes.
void copy_permissions([[maybe_unused]] const std::string& from, const struct stat& status, int to) {
  if (fchown(to, status.st_uid, status.st_gid) != 0) {
    [[maybe_unused]] const int refused = fchown(to, static_cast<uid_t>(-1), status.st_gid);
  }
#ifdef __linux__
  const char* const access_list = "system.posix_acl_access";
  Buffer list(XATTR_SIZE_MAX);
  const ssize_t size = getxattr(from.c_str(), access_list, list.data(), list.size());
  if (size > 0) {
    fsetxattr(to, access_list, list.data(), static_cast<std::size_t>(size), 0);
  } else {
    fremovexattr(to, access_list);  // One inherited from the folder.
  }
#endif
  fchmod(to, status.st_mode & 07777U);
}

void move_into_place(const std::string& temporary, const std::string& target, IfExists if_exists,
                     const std::string& name) {
  if (if_exists == IfExists::refuse) {
    // Unlike rename, link fails if the target has appeared meanwhile. Not every disk has links.
    if (link(temporary.c_str(), target.c_str()) == 0) {
      unlink(temporary.c_str());
      return;
    }
    if (errno == EEXIST) throw ExistsError(name);
  }
  if (std::rename(temporary.c_str(), target.c_str()) != 0) cannot_write(name);
}

}  // namespace

Buffer read_file(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.get() < 0) cannot_read(path);
  return read_all(file.get(), path);
}

Buffer read_standard_input() {
  return read_all(STDIN_FILENO, "standard input");
}

std::optional<FileTime> modification_time(const std::string& path) {
  std::error_code error;
  const FileTime time = fs::last_write_time(path, error);
  if (error || is_stream(path)) return std::nullopt;
  return time;
}

void create_folders(const std::string& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw WriteError(folder + ": cannot be a folder: " + error.message());
}

void write_standard_output(ByteView contents) {
  write_all(STDOUT_FILENO, contents, "standard output");
}

bool is_stream(const std::string& path) {
  // These may lead to a regular file, but one that the shell has opened for us.
  if (path == "/dev/stdout" || path == "/dev/stderr" || starts_with(path, "/dev/fd/") ||
      starts_with(path, "/proc/self/fd/")) {
    return true;
  }
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && (S_ISCHR(status.st_mode) || S_ISFIFO(status.st_mode));
}

std::string follow_links(const std::string& path) {
  constexpr int longest_chain = 40;
  fs::path current = path;
  for (int step = 0; step < longest_chain; ++step) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(current, not_a_link);
    if (not_a_link) return current;
    current = current.parent_path() / next;
  }
  cannot_write(path, ELOOP);
}

void write_file(const std::string& path, ByteView contents, IfExists if_exists,
                std::optional<FileTime> modified) {
  if (is_stream(path)) {
    const Descriptor stream(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    if (stream.get() < 0) cannot_write(path);
    write_all(stream.get(), contents, path);
    return;
  }
  const std::string target = follow_links(path);
  struct stat old {};
  const bool replacing = stat(target.c_str(), &old) == 0;
  if (replacing && !S_ISREG(old.st_mode))
    cannot_write(path, S_ISDIR(old.st_mode) ? EISDIR : EINVAL);
  if (replacing && if_exists == IfExists::refuse) throw ExistsError(path);

  const SignalDelay delay;
  if (SignalDelay::signal_waits()) cannot_write(path, EINTR);
  std::string temporary;
  Descriptor file(
      create_temporary(fs::path(target).parent_path(), replacing ? 0600 : 0666, temporary));
  if (file.get() < 0) cannot_write(path);
  try {
    write_all(file.get(), contents, path);
    if (replacing) {
      copy_permissions(target, old, file.get());
      // Otherwise a power cut could leave neither version. A new file has no old one to lose.
      if (fsync(file.get()) != 0 && errno != EINVAL) cannot_write(path);
    }
    if (!file.close()) cannot_write(path);
    std::error_code error;
    if (modified) fs::last_write_time(temporary, *modified, error);
    if (error) cannot_write(path, error.value());
    if (SignalDelay::signal_waits()) cannot_write(path, EINTR);
    move_into_place(temporary, target, if_exists, path);
  } catch (...) {
    unlink(temporary.c_str());
    throw;
  }
}

}  // namespace llec::io
