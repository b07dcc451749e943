#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include <common/files/bytes.hpp>
#include <common/files/errors.hpp>

namespace llec::io {

/// Gets a file's first `checked_size` bytes, or all of a shorter one, and throws if the rest is not
/// worth reading.
using StartCheck = std::function<void(ByteView start)>;
inline constexpr std::size_t checked_size = 4096;

/// The whole of a file, pipe or device. Throws ReadError.
Buffer read_file(const std::string& path, const StartCheck& check = nullptr);

/// On a command line, stands for standard input or standard output.
inline constexpr const char* standard_stream = "-";

/// What messages call the input at `path`.
inline std::string input_name(const std::string& path) {
  return path == standard_stream ? "standard input" : path;
}

/// `read_file`, or standard input; or `kept`, if this pipe has been read already.
Buffer read_input(const std::string& path, const std::optional<std::string>& kept,
                  const StartCheck& check);

/// Up to `size` bytes; nothing if `path` is no regular file that can be read.
std::optional<std::string> start_of_file(const std::string& path, std::size_t size);

/// Whether `path` is a regular file with exactly these contents.
bool holds(const std::string& path, ByteView contents);
bool have_same_contents(const std::string& one, const std::string& other);

using FileTime = std::filesystem::file_time_type;

/// When a file was last modified; nothing for a stream or a file that is not there.
std::optional<FileTime> modification_time(const std::string& path);

/// Differs once a file has been written to or replaced: its device, number, size and time.
using FileVersion = std::array<std::int64_t, 4>;

/// Nothing for a stream or a file that is not there.
std::optional<FileVersion> version_of(const std::string& path);

enum class IfExists { replace, refuse };

/// Writes a temporary file beside `path` and renames it, so that `path` holds either its old
/// contents or all of the new. A replaced file keeps its permissions, and a symbolic link keeps
/// pointing at it. A stream is written directly. Throws WriteError or ExistsError.
///
/// \param model If this names a file, a new one is no more open to others than that.
/// \param replaced If the file is no longer this version, it stays, and ChangedError is thrown.
void write_file(const std::string& path, ByteView contents, IfExists if_exists = IfExists::replace,
                std::optional<FileTime> modified = std::nullopt, const std::string& model = {},
                const std::optional<FileVersion>& replaced = std::nullopt);
void write_standard_output(ByteView contents);

enum class MissingFolders { refused, created };

/// Throws WriteError now if `write_file` would later, for want of a folder that may be written to.
void check_writable(const std::string& path, MissingFolders missing = MissingFolders::refused);

/// `write_file` with the contents of `source`, a piece at a time. A new file can be run if the
/// source can, and is no more open to others.
void copy_file(const std::string& source, const std::string& path, IfExists if_exists,
               std::optional<FileTime> modified = std::nullopt);

/// Makes `path` a symbolic link to `target`, unless it is that already.
void write_link(const std::string& path, const std::string& target, IfExists if_exists);

/// Does nothing if `path` is no symbolic link, or is none any more.
void remove_link(const std::string& path);

/// Creates `folder`, unless it is there. Its owner may write, and it is no more open to others than
/// `model`.
void create_folder_like(const std::string& folder, const std::string& model);

/// Creates `folder` and those above it, as far as they are missing. Throws WriteError.
void create_folders(const std::string& folder);

/// Whether `path` is a device, a pipe or an open descriptor, where writing replaces nothing.
bool is_stream(const std::string& path);

/// Where a chain of symbolic links ends, whether or not a file is there.
std::string follow_links(const std::string& path);

}  // namespace llec::io
