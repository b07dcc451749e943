#pragma once

#include <algorithm>
#include <array>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <thread>

#include <llec/core/compile_cost.hpp>

#if defined(__linux__)
#include <sched.h>
#include <unistd.h>
#endif

// How many threads can run at once. In a container that is often far below the machine's cores.
namespace llec::detail {

inline constexpr int no_quota = INT_MAX;

#if defined(__linux__)

/// The start of a small file; empty if it cannot be read.
LLEC_DETAIL_COLD inline std::string start_of_file(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "re");
  if (file == nullptr) return {};
  std::array<char, 8192> bytes{};
  const std::size_t size = std::fread(bytes.data(), 1, bytes.size(), file);
  std::fclose(file);
  return {bytes.data(), size};
}

/// The cores that "QUOTA PERIOD" pays for, rounded up. A quota of "max" or -1 is none.
LLEC_DETAIL_COLD inline int cores_of_quota(const std::string& text) {
  char* rest = nullptr;
  const long long quota = std::strtoll(text.c_str(), &rest, 10);
  const long long period = std::strtoll(rest, nullptr, 10);
  if (quota <= 0 || period <= 0) return no_quota;
  return static_cast<int>(std::min<long long>((quota - 1) / period + 1, no_quota));
}

/// The tightest CPU quota on this process's cgroups and their ancestors, of version 1 or 2, in
/// cores. `root` stands for the file system's.
LLEC_DETAIL_COLD inline int cgroup_cores(const std::string& root = "") {
  const std::string groups = start_of_file(root + "/proc/self/cgroup");
  int cores = no_quota;
  // Each line is ID:CONTROLLERS:PATH. Version 2 names no controllers.
  for (std::size_t begin = 0, end = 0; (end = groups.find('\n', begin)) != std::string::npos;
       begin = end + 1) {
    const std::size_t names = groups.find(':', begin) + 1;
    const std::size_t path = groups.find(':', names) + 1;
    if (path == 0 || path > end) continue;
    const bool is_version_2 = path == names + 1;
    const std::string controllers = "," + groups.substr(names, path - 1 - names) + ",";
    if (!is_version_2 && controllers.find(",cpu,") == std::string::npos) continue;
    const std::string mount = root + (is_version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu");
    // A container may see only its own group, at the mount itself.
    for (std::string folder = mount + groups.substr(path, end - path);
         folder.size() >= mount.size(); folder.resize(folder.rfind('/'))) {
      const std::string quota = is_version_2 ? start_of_file(folder + "/cpu.max")
                                             : start_of_file(folder + "/cpu.cfs_quota_us") +
                                                   start_of_file(folder + "/cpu.cfs_period_us");
      cores = std::min(cores, cores_of_quota(quota));
    }
  }
  return cores;
}

/// The process's, not the caller's: that may be a worker that was pinned to one core.
inline int affinity_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(getpid(), sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return static_cast<int>(std::thread::hardware_concurrency());
}

#else

inline int cgroup_cores() {
  return no_quota;
}

inline int affinity_cores() {
  return static_cast<int>(std::thread::hardware_concurrency());
}

#endif

/// Asked once: scratch space is sized by this number, so it must not change under a running loop.
LLEC_DETAIL_COLD inline int usable_cores() {
  static const int cores = std::max(std::min(affinity_cores(), cgroup_cores()), 1);
  return cores;
}

}  // namespace llec::detail
