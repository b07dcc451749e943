#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <common/files/bytes.hpp>
#include <common/files/errors.hpp>

namespace llec::io {

/// The whole of a file, pipe or device. Throws ReadError.
Buffer read_file(const std::string& path);
Buffer read_standard_input();

using FileTime = std::filesystem::file_time_type;

/// When a file was last modified; nothing for a stream or a file that is not there.
std::optional<FileTime> modification_time(const std::string& path);

enum class IfExists { replace, refuse };

/// Writes a temporary file beside `path` and renames it, so that `path` holds either its old
/// contents or all of the new. A replaced file keeps its permissions, and a symbolic link keeps
/// pointing at it. A stream is written directly. Throws WriteError or ExistsError.
void write_file(const std::string& path, ByteView contents, IfExists if_exists = IfExists::replace,
                std::optional<FileTime> modified = std::nullopt);
void write_standard_output(ByteView contents);

/// Creates `folder` and those above it, as far as they are missing. Throws WriteError.
void create_folders(const std::string& folder);

/// Whether `path` is a device, a pipe or an open descriptor, where writing replaces nothing.
bool is_stream(const std::string& path);

/// Where a chain of symbolic links ends, whether or not a file is there.
std::string follow_links(const std::string& path);

}  // namespace llec::io
