#pragma once

// CMakeLists.txt reads the project's version from these three lines.
#define LLEC_VERSION_MAJOR 0
#define LLEC_VERSION_MINOR 2
#define LLEC_VERSION_PATCH 0

#define LLEC_DETAIL_QUOTE(major, minor, patch) #major "." #minor "." #patch
#define LLEC_DETAIL_VERSION(major, minor, patch) LLEC_DETAIL_QUOTE(major, minor, patch)

namespace llec {

inline constexpr const char* version_string =
    LLEC_DETAIL_VERSION(LLEC_VERSION_MAJOR, LLEC_VERSION_MINOR, LLEC_VERSION_PATCH);

}  // namespace llec
