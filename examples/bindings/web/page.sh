#!/usr/bin/env bash
# Usage: examples/bindings/web/page.sh [--port N | --to FOLDER]
# Builds the page and serves it to this machine, or copies it to FOLDER for a static host.
set -euo pipefail
if (($# != 0)) && [[ $# != 2 || ($1 != --port && $1 != --to) ]]; then
  sed -n '2,3s/^# //p' "$0" >&2
  exit 2
fi
# shellcheck source=examples/bindings/web/build.sh
source "$(dirname "$0")/build.sh"

# shellcheck disable=SC2119  # It needs no CMake arguments.
build_package
build_page
if [[ ${1:-} == --to ]]; then
  mkdir -p -- "$2"
  cp -- "$page_dir"/* "$2"
  echo "The page is in $2"
else
  exec node "$web_source/serve.js" "$page_dir" "${2:-8000}"
fi
