#pragma once

// Runs the built llec-quantize in the working directory.

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <functional>
#include <memory>

#include <support/catch.hpp>

#include "../../common/drawings.hpp"
#include "../../common/png_samples.hpp"
#include "../../common/scratch.hpp"

namespace llec::test {

using Arguments = std::vector<std::string>;

struct Finished {
  int code;  ///< Minus the signal, if one ended it.
  std::string out;
  std::string err;
};

class Process {
 public:
  /// `prepare` runs in the child, to set limits or redirect streams.
  Process(Arguments arguments, const std::string& input, const std::function<void()>& prepare) {
    arguments.insert(arguments.begin(), LLEC_QUANTIZE);
    std::vector<char*> pointers;
    for (std::string& argument : arguments) pointers.push_back(argument.data());
    pointers.push_back(nullptr);
    std::fwrite(input.data(), 1, input.size(), in_.get());
    std::rewind(in_.get());
    id_ = fork();
    if (id_ < 0) throw std::runtime_error("cannot start a process");
    if (id_ != 0) return;
    dup2(fileno(in_.get()), STDIN_FILENO);
    dup2(fileno(out_.get()), STDOUT_FILENO);
    dup2(fileno(err_.get()), STDERR_FILENO);
    for (const int number : {SIGINT, SIGTERM, SIGPIPE, SIGXFSZ}) std::signal(number, SIG_DFL);
    if (prepare) prepare();
    execv(pointers[0], pointers.data());
    _exit(127);
  }

  void send(int signal) const { kill(id_, signal); }

  Finished wait() {
    int status = 0;
    waitpid(id_, &status, 0);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), contents(out_),
            contents(err_)};
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  using File = std::unique_ptr<std::FILE, Close>;

  static std::string contents(const File& file) {
    std::rewind(file.get());
    std::string text;
    for (int byte = 0; (byte = std::fgetc(file.get())) != EOF;) text += static_cast<char>(byte);
    return text;
  }

  File in_{std::tmpfile()};
  File out_{std::tmpfile()};
  File err_{std::tmpfile()};
  pid_t id_;
};

inline Finished run(const Arguments& arguments, const std::string& input = "",
                    const std::function<void()>& prepare = nullptr) {
  return Process(arguments, input, prepare).wait();
}

/// Requires success, and returns standard output.
inline std::string succeed(const Arguments& arguments, const std::string& input = "") {
  const Finished finished = run(arguments, input);
  CAPTURE(arguments, finished.err);
  REQUIRE(finished.code == 0);
  return finished.out;
}

/// The PNG that the tool makes of `file`.
inline std::string converted(const std::string& file, Arguments flags = {}) {
  flags.emplace_back("-");
  return succeed(flags, file);
}

inline Picture quantized(const Picture& picture, const Arguments& flags = {}) {
  return picture_in(converted(png_of(picture), flags));
}

}  // namespace llec::test
