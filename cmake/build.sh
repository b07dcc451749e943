# shellcheck shell=bash
# Sourced by examples/run.sh, tests/run.sh and .ci/run.

source_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=${LLEC_BUILD_DIR:-$source_dir/build}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# build TARGET [CMAKE_ARGUMENT...]: installs missing packages, configures and builds.
build() {
  local target=$1
  shift
  bash "$source_dir/cmake/setup.sh"
  if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
  cmake -S "$source_dir" -B "$build_dir" "$@"
  cmake --build "$build_dir" --target "$target" --parallel "$jobs"
}
