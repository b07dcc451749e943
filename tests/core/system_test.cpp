// What the library asks of Linux: memory, and the number of cores.
#if defined(__linux__)

#include <unistd.h>

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>

#include <llec/core/buffer.hpp>
#include <llec/core/cores.hpp>
#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/images.hpp>

namespace {

int cores_under(const std::map<std::string, std::string>& files) {
  namespace fs = std::filesystem;
  const fs::path root = fs::temp_directory_path() / ("llec-cgroup-" + std::to_string(getpid()));
  for (const auto& [name, text] : files) {
    fs::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  }
  const int cores = llec::detail::cgroup_cores(root.string());
  fs::remove_all(root);
  return cores;
}

/// How many of this process's mappings carry advice for huge pages.
int advised_mappings() {
  std::ifstream maps("/proc/self/smaps");
  int count = 0;
  for (std::string line; std::getline(maps, line);)
    count += line.rfind("VmFlags:", 0) == 0 && line.find(" hg") != std::string::npos ? 1 : 0;
  return count;
}

}  // namespace

TEST_CASE("the tightest quota of a cgroup and its ancestors limits the cores") {
  const std::string groups = "proc/self/cgroup";
  CHECK(cores_under({}) == llec::detail::no_quota);
  CHECK(cores_under({{groups, "0::/\n"}, {"sys/fs/cgroup/cpu.max", "max 100000\n"}}) ==
        llec::detail::no_quota);
  CHECK(cores_under({{groups, "0::/\n"}, {"sys/fs/cgroup/cpu.max", "5000 100000\n"}}) == 1);
  CHECK(cores_under({{groups, "nonsense\n0::/pod/job\n"},
                     {"sys/fs/cgroup/pod/cpu.max", "250000 100000\n"},
                     {"sys/fs/cgroup/pod/job/cpu.max", "800000 100000\n"}}) == 3);
  // Version 1, in a container that does not see the folders above its own.
  const std::string version_1 = "5:cpuset:/other\n4:cpu,cpuacct:/docker/1f\n";
  for (const auto& [quota, cores] : {std::pair("400000\n", 4), {"-1\n", llec::detail::no_quota}}) {
    CHECK(cores_under({{groups, version_1},
                       {"sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "1\n"},
                       {"sys/fs/cgroup/cpu/other/cpu.cfs_period_us", "1\n"},
                       {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", quota},
                       {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"}}) == cores);
  }
}

TEST_CASE("only the cores that the process may run on count") {
  cpu_set_t before;
  REQUIRE(sched_getaffinity(0, sizeof before, &before) == 0);
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
  REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
  CHECK(llec::detail::affinity_cores() == 1);
  REQUIRE(sched_setaffinity(0, sizeof before, &before) == 0);
  CHECK(llec::detail::affinity_cores() == CPU_COUNT(&before));
}

TEST_CASE("a buffer keeps its values as it grows from the heap into mappings") {
  llec::detail::Buffer<int> values;
  const int count = 3 << 20;
  for (int i = 0; i < count; ++i) values.push_back(i);
  int wrong = 0;
  for (int i = 0; i < count; ++i) wrong += values[i] != i ? 1 : 0;
  CHECK(wrong == 0);
  CHECK(reinterpret_cast<std::uintptr_t>(values.data()) % 64 == 0);
}

TEST_CASE("no advice for huge pages outlives the library's objects") {
  const int before = advised_mappings();
  const images::Image image = images::paint(768, 768, [](auto x, auto y) {
    return images::color(x % 256, y % 256, (x / 256 + 3 * (y / 256)) * 28);
  });
  llec::Options options;
  options.clusters = 4;
  // After the first call, glibc serves blocks of these sizes from its heap.
  for (int call = 0; call < 2; ++call)
    CHECK(llec::Pipeline<float>(options).quantize(image.view()).palette.size() == 4);
  CHECK(advised_mappings() == before);
}

#endif
