#!/usr/bin/env bash
# Usage: tests/run.sh [CMAKE_ARGUMENT...]
# Builds everything and runs the tests.
set -euo pipefail
# shellcheck source=cmake/build.sh
source "$(dirname "$0")/../cmake/build.sh"

build all -DLLEC_BUILD_TESTS=ON "$@"
ctest --test-dir "$build_dir" --parallel "$jobs" --output-on-failure --no-tests=error
