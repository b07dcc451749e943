#pragma once

#include <string>
#include <vector>

#include "quantize/tool.hpp"

namespace llec::test {

/// The program ends with `code` and a message that has `cause`, and leaves no new file.
inline void check_refusal(const Arguments& arguments, int code, const std::string& cause) {
  const Names before = listing();
  const Finished finished = run(arguments);
  CAPTURE(arguments);
  CHECK(finished.code == code);
  CHECK_THAT(finished.err, mentions(cause));
  CHECK(listing() == before);
}

/// Each stretch of `text` from an `open` to the next `close`, without them.
inline std::vector<std::string> between(const std::string& text, const std::string& open,
                                        const std::string& close) {
  std::vector<std::string> parts;
  for (std::size_t at = text.find(open); at != std::string::npos; at = text.find(open, at)) {
    at += open.size();
    parts.push_back(text.substr(at, text.find(close, at) - at));
  }
  return parts;
}

inline double number_after(const std::string& text, const std::string& label) {
  return std::stod(between(text, label, "\n").at(0));
}

}  // namespace llec::test
