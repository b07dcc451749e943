#include <common/command_line/failure.hpp>

#include <new>
#include <stdexcept>

#include <common/files/bytes.hpp>
#include <common/files/errors.hpp>

namespace llec::support {

Failure current_failure(const std::string& subject) {
  const auto about_subject = [&subject](std::string_view cause) {
    constexpr std::string_view library_prefix = "llec: ";
    if (io::starts_with(cause, library_prefix)) cause.remove_prefix(library_prefix.size());
    return (subject.empty() ? "" : subject + ": ") + std::string(cause);
  };
  try {
    throw;
  } catch (const io::ReadError& error) {
    return {ExitCode::cannot_read, error.what()};
  } catch (const io::ExistsError& error) {
    return {ExitCode::would_overwrite, error.what() + std::string("; --force replaces it")};
  } catch (const io::ChangedError& error) {
    return {ExitCode::would_overwrite, error.what()};
  } catch (const io::WriteError& error) {
    return {ExitCode::cannot_write, error.what()};
  } catch (const io::TooLargeError& error) {
    return {ExitCode::cannot_decode, about_subject(error.what()) + "; --max-megapixels sets it"};
  } catch (const io::DecodeError& error) {
    return {ExitCode::cannot_decode, about_subject(error.what())};
  } catch (const NoInput& error) {
    return {ExitCode::no_input, error.what()};
  } catch (const std::invalid_argument& error) {
    return {ExitCode::bad_argument, about_subject(error.what())};
  } catch (const std::bad_alloc&) {
    return {ExitCode::out_of_memory, about_subject("out of memory")};
  } catch (const std::exception& error) {
    return {ExitCode::method_failed, about_subject(error.what())};
  }
}

}  // namespace llec::support
