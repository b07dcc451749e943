#!/usr/bin/env bash
# Usage: examples/bindings/web/pack.sh FOLDER [CMAKE_ARGUMENT...]
# Installs what is missing, builds the npm package, and leaves llec-VERSION.tgz in FOLDER.
set -euo pipefail
if (($# == 0)) || [[ $1 == -* ]]; then
  sed -n '2,3s/^# //p' "$0" >&2
  exit 2
fi
# shellcheck source=examples/bindings/web/build.sh
source "$(dirname "$0")/build.sh"

mkdir -p -- "$1"
folder=$(cd -- "$1" && pwd)
build_package "${@:2}"
archive=$(cd "$package_dir" && npm pack --silent --pack-destination "$folder")
echo "$folder/$archive"
