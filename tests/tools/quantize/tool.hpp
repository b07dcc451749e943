#pragma once

// Runs the built llec-quantize in the working directory.

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <functional>
#include <memory>
#include <set>
#include <tuple>

#include <support/catch.hpp>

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

inline Picture gradient(int side = 48) {
  return paint(side, side, [side](int x, int y) {
    return rgba(x * 85 / side, y * 255 / side, 255 - x * 255 / side);
  });
}

inline std::size_t color_count(const Picture& picture) {
  std::set<std::tuple<int, int, int, int>> colors;
  for (const Rgba c : picture.pixels) colors.emplace(c.r, c.g, c.b, c.a);
  return colors.size();
}

/// Between premultiplied colours, summed over the channels and averaged over the pixels.
inline double squared_error(const Picture& a, const Picture& b) {
  REQUIRE(std::pair(a.width, a.height) == std::pair(b.width, b.height));
  double sum = 0;
  for (std::size_t i = 0; i < a.pixels.size(); ++i) {
    const Rgba p = a.pixels[i];
    const Rgba q = b.pixels[i];
    for (const int scaled :
         {p.r * p.a - q.r * q.a, p.g * p.a - q.g * q.a, p.b * p.a - q.b * q.a, 255 * (p.a - q.a)}) {
      sum += std::pow(scaled / 255.0, 2);
    }
  }
  return sum / static_cast<double>(a.pixels.size());
}

}  // namespace llec::test
