#pragma once

#include <functional>

#include <llec/pipeline/compiled.hpp>

namespace llec::detail::library {

template <class Value, class... Arguments>
std::function<Value(Arguments...)> copying(const std::function<Lent<Value>(Arguments...)>& stage) {
  if (!stage) return nullptr;
  return [&stage](Arguments... arguments) { return Value(*stage(arguments...)); };
}

/// The library's own copy of the options, whose stages return matrices that it may free.
inline Options options_of(const Request& request) {
  Options options = request.options;
  options.stages = {copying(request.neighbors), copying(request.embedding),
                    copying(request.segmentation)};
  return options;
}

}  // namespace llec::detail::library
