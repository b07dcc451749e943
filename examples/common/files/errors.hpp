#pragma once

#include <stdexcept>
#include <string>

namespace llec::io {

/// The file could not be opened or read.
class ReadError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The bytes are truncated, corrupt or of a kind that is not supported.
class DecodeError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The image has more pixels than allowed.
class TooLargeError : public DecodeError {
 public:
  using DecodeError::DecodeError;
};

/// The PNG has several frames.
class AnimationError : public DecodeError {
 public:
  using DecodeError::DecodeError;
};

/// The file could not be written. Whatever had its name is unchanged.
class WriteError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The file exists and was not to be replaced.
class ExistsError : public WriteError {
 public:
  explicit ExistsError(const std::string& path) : WriteError(path + ": exists already") {}
};

/// The file was to be replaced, but is no longer the one that was read.
class ChangedError : public WriteError {
 public:
  explicit ChangedError(const std::string& path)
      : WriteError(path +
                   ": was changed or removed while it was being converted; left as it is now") {}
};

/// Returns `decode()`, putting `name` in front of the message of a DecodeError.
template <class Decode>
auto naming_errors(const std::string& name, const Decode& decode) {
  try {
    return decode();
  } catch (const DecodeError& error) {
    throw DecodeError(name + ": " + error.what());
  }
}

}  // namespace llec::io
