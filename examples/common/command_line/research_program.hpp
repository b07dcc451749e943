#pragma once

#include <functional>
#include <initializer_list>
#include <string>

#include <common/command_line/command_line.hpp>
#include <common/files/file.hpp>
#include <llec/options.hpp>

namespace llec::support {

/// The flags that llec-cluster, llec-explain and llec-paper have in common, and their `main`.
class ResearchProgram : public CommandLine {
 public:
  ResearchProgram(const std::string& name, const std::string& usage)
      : CommandLine(name, usage), name_(name) {}

  void add_output(const std::string& placeholder, const std::string& help);

  /// --threads, and the flags for the method but for those in `left_out`.
  void add_method(const std::string& heading, Options& options,
                  std::initializer_list<const char*> left_out = {});

  /// Parses the arguments and calls `work`. Prints what either throws, and returns the exit code.
  int run(int argc, char** argv, const std::function<void()>& work);

  [[nodiscard]] const std::string& only_input() const;
  [[nodiscard]] const std::string& output() const { return output_; }
  [[nodiscard]] io::IfExists if_exists() const { return if_exists_; }

 private:
  std::string name_;
  std::string output_;
  io::IfExists if_exists_ = io::IfExists::refuse;
};

}  // namespace llec::support
