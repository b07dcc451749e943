#!/usr/bin/env bash
# Usage: tests/consumer/check.sh [archive] [subdirectory] [git] [compiled=PREFIX]
# Builds and runs the consumer project outside the checkout, by default in the first three ways.
# The git way takes the last commit, not the working tree. PREFIX holds an installed llec::compiled.
set -euo pipefail

source_dir=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R "$source_dir/tests/consumer" "$scratch/project"
unset CMAKE_BUILD_TYPE

# configure NAME [CMAKE_ARGUMENT...]
configure() {
  cmake -S "$scratch/project" -B "$scratch/$1" --log-level=WARNING "${@:2}"
}

consume() {
  configure "$@"
  cmake --build "$scratch/$1" --parallel
  "$scratch/$1/consumer"
}

from_archive() {
  cmake -S "$source_dir" -B "$scratch/pack" --log-level=WARNING \
    -DLLEC_BUILD_EXAMPLES=OFF -DLLEC_BUILD_TESTS=OFF
  cmake --build "$scratch/pack" --target package
  local archive prefix="$scratch/moved elsewhere"
  archive=$(basename "$scratch"/pack/llec-*.tar.gz .tar.gz)
  tar -xzf "$scratch/pack/$archive.tar.gz" -C "$scratch"
  mv "$scratch/$archive" "$prefix"
  rm -r "$scratch/pack"
  if grep -rlF -e "$source_dir/include" -e "$source_dir/cmake" -e "$scratch" "$prefix"; then
    echo "check.sh: the files above name the folders that they were built in" >&2
    exit 1
  fi
  if configure too-new -DCMAKE_PREFIX_PATH="$prefix" -DLLEC_WANTED_VERSION=999 &>/dev/null; then
    echo "check.sh: $archive passed for version 999" >&2
    exit 1
  fi
  if configure no-library -DCMAKE_PREFIX_PATH="$prefix" -DLLEC_COMPONENT=compiled &>/dev/null; then
    echo "check.sh: $archive passed for having the compiled library" >&2
    exit 1
  fi
  consume archive -DCMAKE_PREFIX_PATH="$prefix" -DLLEC_WANTED_VERSION="${archive#llec-}"
}

(($# > 0)) || set -- archive subdirectory git
for way in "$@"; do
  echo "Consumer: $way"
  case $way in
    archive) from_archive ;;
    subdirectory) consume subdirectory -DLLEC_FOLDER="$source_dir" ;;
    git)
      consume git -DLLEC_GIT_URL="file://$source_dir" \
        -DLLEC_GIT_TAG="$(git -C "$source_dir" rev-parse HEAD)"
      ;;
    compiled=*)
      consume compiled -DCMAKE_PREFIX_PATH="${way#*=}" -DLLEC_COMPONENT=compiled \
        -DCMAKE_CXX_FLAGS=-march=native
      ;;
    *)
      echo "check.sh: no way named '$way'; the ways are archive, subdirectory, git and compiled=PREFIX" >&2
      exit 2
      ;;
  esac
done
