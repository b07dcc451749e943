#include <tools/quantize/flags/pngquant.hpp>

#include <algorithm>

#include <tools/quantize/flags/settings.hpp>

namespace llec::tool {
namespace {

bool is_speed(const std::string& word) {
  for (int speed = 1; speed <= fastest_speed; ++speed) {
    if (word == std::to_string(speed)) return true;
  }
  return false;
}

}  // namespace

support::Dialect pngquant_dialect(const std::vector<std::string>& arguments,
                                  std::vector<std::string>& warnings) {
  support::Dialect dialect{
      {"--ext", "--floyd", "--force", "--help", "--iebug", "--map", "--no-force", "--nofs",
       "--ordered", "--output", "--posterize", "--quality", "--quiet", "--skip-if-larger",
       "--speed", "--strip", "--transbug", "--verbose", "--version"},
      {{"-fs", "--floyd"},
       {"-noforce", "--no-force"},
       {"-noquiet", "--verbose"},
       {"-noverbose", "--quiet"}}};
  // Scripts may have --loss, --ba and --keep- for these, and not for the flags that came after
  // them.
  dialect.flags.insert(dialect.flags.end(), {"--lossy", "--ball-radius", "--keep-timestamps"});

  const auto flags_end = std::find(arguments.begin(), arguments.end(), "--");
  const auto pair = std::adjacent_find(arguments.begin(), flags_end,
                                       [](const std::string& flag, const std::string& next) {
                                         return flag == "-fs" && is_speed(next);
                                       });
  if (pair != flags_end) {
    dialect.old_names.erase("-fs");
    warnings.push_back("-fs " + pair[1] + " is read as --force --speed " + pair[1] +
                       "; for pngquant's -fs, write --floyd");
  }
  return dialect;
}

}  // namespace llec::tool
