#pragma once

#include <string>

#include <common/files/text.hpp>

namespace llec::io {

/// Builds a JSON object on one line, with its members in the order in which they are added.
class JsonObject {
 public:
  JsonObject& add(const char* key, const std::string& json) {
    members_ += (members_.empty() ? "" : ", ") + json_string(key) + ": " + json;
    return *this;
  }

  JsonObject& add_text(const char* key, const std::string& text) {
    return add(key, json_string(text));
  }

  template <class Number>
  JsonObject& add_number(const char* key, Number value) {
    return add(key, json_number(static_cast<double>(value)));
  }

  JsonObject& add_flag(const char* key, bool value) { return add(key, value ? "true" : "false"); }

  /// `to_json` spells an item.
  template <class Items, class ToJson>
  JsonObject& add_list(const char* key, const Items& items, const ToJson& to_json) {
    std::string list;
    for (const auto& item : items) list += (list.empty() ? "" : ", ") + to_json(item);
    return add(key, "[" + list + "]");
  }

  [[nodiscard]] std::string text() const { return "{" + members_ + "}"; }

 private:
  std::string members_;
};

}  // namespace llec::io
