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
#include <functional>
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

[[noreturn]] void cannot_be_folder(const std::string& name, int code) {
  throw WriteError(name + ": cannot be a folder: " + std::generic_category().message(code));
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

/// Returns the number of bytes read, which is less than `size` only at the end of the file.
std::size_t read_up_to(int descriptor, std::uint8_t* to, std::size_t size,
                       const std::string& name) {
  std::size_t filled = 0;
  while (filled < size) {
    const ssize_t count = read(descriptor, to + filled, std::min(size - filled, largest_transfer));
    if (count == 0) break;
    if (count < 0 && errno != EINTR) cannot_read(name);
    if (count > 0) filled += static_cast<std::size_t>(count);
  }
  return filled;
}

Buffer read_all(int descriptor, const std::string& name, const StartCheck& check) {
  Buffer buffer(checked_size);
  std::size_t filled = read_up_to(descriptor, buffer.data(), buffer.size(), name);
  if (check) check(buffer.view().substr(0, filled));
  struct stat status {};
  const bool sized = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  // The spare byte lets the read that finds the end happen without growing.
  const std::size_t likely = sized ? static_cast<std::size_t>(status.st_size) + 1 : 1U << 20U;
  while (filled == buffer.size()) {
    buffer = Buffer(likely > filled ? likely : 2 * filled, buffer.view());
    filled += read_up_to(descriptor, buffer.data() + filled, buffer.size() - filled, name);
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

/// Short, so that it fits where any name does.
std::string temporary_name(const fs::path& folder) {
  static std::atomic<unsigned> serial{0};
  return folder / (".llec-" + std::to_string(getpid()) + "-" + std::to_string(serial++) + ".tmp");
}

/// Creates a file in `folder` and sets `path` to it.
int create_temporary(const fs::path& folder, mode_t mode, std::string& path) {
  while (true) {
    path = temporary_name(folder);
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

mode_t mode_of(const std::string& path, mode_t otherwise) {
  struct stat status {};
  return !path.empty() && stat(path.c_str(), &status) == 0 ? status.st_mode & 0777U : otherwise;
}

/// See `write_file`. A new file gets `mode`, less the umask.
void write_safely(const std::string& path, IfExists if_exists, mode_t mode,
                  std::optional<FileTime> modified, const std::optional<FileVersion>& replaced,
                  const std::function<void(int)>& fill) {
  if (is_stream(path)) {
    const Descriptor stream(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    if (stream.get() < 0) cannot_write(path);
    return fill(stream.get());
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
      create_temporary(fs::path(target).parent_path(), replacing ? 0600 : mode, temporary));
  if (file.get() < 0) cannot_write(path);
  try {
    fill(file.get());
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
    if (replaced && version_of(target) != replaced) throw ChangedError(path);
    move_into_place(temporary, target, if_exists, path);
  } catch (...) {
    unlink(temporary.c_str());
    throw;
  }
}

/// Reads a regular file of any size in little memory.
class PieceReader {
 public:
  // Opening a pipe must not wait for a writer.
  explicit PieceReader(const std::string& path)
      : path_(path), file_(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (file_.get() >= 0) fstat(file_.get(), &status_);
  }

  [[nodiscard]] bool is_open() const { return S_ISREG(status_.st_mode); }
  [[nodiscard]] mode_t mode() const { return status_.st_mode; }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(status_.st_size); }

  /// Shorter than `size` only at the end of the file. It holds until the next call.
  ByteView next(std::size_t size = piece_size) {
    return piece_.view().substr(0, read_up_to(file_.get(), piece_.data(), size, path_));
  }

  static constexpr std::size_t piece_size = std::size_t{1} << 16U;

 private:
  const std::string& path_;
  Descriptor file_;
  struct stat status_ {};
  Buffer piece_{piece_size};
};

}  // namespace

Buffer read_file(const std::string& path, const StartCheck& check) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.get() < 0) cannot_read(path);
  return read_all(file.get(), path, check);
}

Buffer read_input(const std::string& path, const std::optional<std::string>& kept,
                  const StartCheck& check) {
  if (kept) return Buffer(*kept);
  return path == standard_stream ? read_all(STDIN_FILENO, input_name(path), check)
                                 : read_file(path, check);
}

std::optional<std::string> start_of_file(const std::string& path, std::size_t size) {
  PieceReader reader(path);
  if (!reader.is_open()) return std::nullopt;
  return std::string(reader.next(std::min(size, PieceReader::piece_size)));
}

bool holds(const std::string& path, ByteView contents) {
  if (is_stream(path)) return false;
  PieceReader reader(path);
  if (!reader.is_open() || reader.size() != contents.size()) return false;
  for (ByteView piece = reader.next(); !piece.empty(); piece = reader.next()) {
    if (!starts_with(contents, piece)) return false;
    contents.remove_prefix(piece.size());
  }
  return contents.empty();
}

bool have_same_contents(const std::string& one, const std::string& other) {
  std::error_code ignored;
  if (is_stream(one) || is_stream(other)) return false;
  if (fs::equivalent(one, other, ignored)) return true;
  PieceReader first(one);
  PieceReader second(other);
  if (!first.is_open() || !second.is_open() || first.size() != second.size()) return false;
  while (true) {
    const ByteView piece = first.next();
    if (piece != second.next()) return false;
    if (piece.empty()) return true;
  }
}

std::optional<FileTime> modification_time(const std::string& path) {
  std::error_code error;
  const FileTime time = fs::last_write_time(path, error);
  if (error || is_stream(path)) return std::nullopt;
  return time;
}

std::optional<FileVersion> version_of(const std::string& path) {
  struct stat status {};
  const std::optional<FileTime> time = modification_time(path);
  if (!time || stat(path.c_str(), &status) != 0) return std::nullopt;
  return FileVersion{static_cast<std::int64_t>(status.st_dev),
                     static_cast<std::int64_t>(status.st_ino), status.st_size,
                     static_cast<std::int64_t>(time->time_since_epoch().count())};
}

void remove_link(const std::string& path) {
  std::error_code ignored;
  if (!fs::is_symlink(path, ignored) || unlink(path.c_str()) == 0) return;
  const int code = errno;
  if (fs::is_symlink(path, ignored)) cannot_write(path, code);
}

void create_folder_like(const std::string& folder, const std::string& model) {
  // The second call tells a folder that is there from an error.
  if (mkdir(folder.c_str(), mode_of(model, 0777) | S_IRWXU) != 0) create_folders(folder);
}

void create_folders(const std::string& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) cannot_be_folder(folder, error.value());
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
                std::optional<FileTime> modified, const std::string& model,
                const std::optional<FileVersion>& replaced) {
  write_safely(path, if_exists, mode_of(model, 0666), modified, replaced,
               [&](int descriptor) { write_all(descriptor, contents, path); });
}

void check_writable(const std::string& path, MissingFolders missing) {
  if (is_stream(path)) return;
  const fs::path target = follow_links(path);
  struct stat status {};
  const int code = stat(target.c_str(), &status) == 0 ? 0 : errno;
  if (S_ISDIR(status.st_mode)) cannot_write(path, EISDIR);
  if (code == ENOTDIR && missing == MissingFolders::created)
    cannot_be_folder(target.parent_path(), code);
  if (code != 0 && code != ENOENT) cannot_write(path, code);
  for (fs::path folder = target.parent_path(); access((folder / ".").c_str(), W_OK | X_OK) != 0;
       folder = folder.parent_path()) {
    if (errno != ENOENT || missing == MissingFolders::refused || !folder.has_relative_path())
      cannot_write(path);
  }
}

void copy_file(const std::string& source, const std::string& path, IfExists if_exists,
               std::optional<FileTime> modified) {
  PieceReader reader(source);
  if (!reader.is_open()) cannot_read(source);
  write_safely(path, if_exists, reader.mode() & 0777U, modified, std::nullopt, [&](int descriptor) {
    for (ByteView piece = reader.next(); !piece.empty(); piece = reader.next()) {
      write_all(descriptor, piece, path);
      if (SignalDelay::signal_waits()) cannot_write(path, EINTR);
    }
  });
}

void write_link(const std::string& path, const std::string& target, IfExists if_exists) {
  std::error_code error;
  if (fs::read_symlink(path, error).native() == target) return;
  const fs::file_status old = fs::symlink_status(path, error);
  if (fs::is_directory(old)) cannot_write(path, EISDIR);
  if (fs::exists(old) && if_exists == IfExists::refuse) throw ExistsError(path);
  const SignalDelay delay;
  const std::string temporary = temporary_name(fs::path(path).parent_path());
  if (symlink(target.c_str(), temporary.c_str()) != 0) cannot_write(path);
  if (std::rename(temporary.c_str(), path.c_str()) == 0) return;
  const int code = errno;
  unlink(temporary.c_str());
  cannot_write(path, code);
}

}  // namespace llec::io
