#!/usr/bin/env bash
# Usage: tests/consumer/check.sh [archive] [subdirectory] [git] [compiled=PREFIX] [shrink=PREFIX]
# Builds and runs the consumer project outside the checkout, by default in the first three ways.
# The git way takes the last commit, not the working tree. PREFIX holds an installed llec.
set -euo pipefail

source_dir=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R "$source_dir/tests/consumer" "$scratch/project"
cp "$source_dir/examples/basic/shrink_file.cpp" "$scratch/project"
unset CMAKE_BUILD_TYPE

# configure NAME [CMAKE_ARGUMENT...]
configure() {
  cmake -S "$scratch/project" -B "$scratch/$1" --log-level=WARNING "${@:2}"
}

# refuses REASON [CMAKE_ARGUMENT...]: configuring must fail, and give that reason.
refuses() {
  local output
  rm -rf "$scratch/refused"
  if output=$(configure refused "${@:2}" 2>&1) || [[ $(tr -s ' \n' ' ' <<<"$output") != *"$1"* ]]; then
    printf '%s\n' "$output" "check.sh: ${*:2} was not refused with '$1'" >&2
    exit 1
  fi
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
  local found=-DCMAKE_PREFIX_PATH=$prefix
  refuses 'requested version "999"' "$found" -DLLEC_WANTED_VERSION=999
  refuses "without LLEC_INSTALL_COMPILED" "$found" -DLLEC_COMPONENT=compiled
  refuses "without LLEC_BUILD_SHRINK" "$found" -DLLEC_COMPONENT=shrink
  refuses "no component named 'bogus'" "$found" -DLLEC_COMPONENT=bogus
  configure first-release "$found" -DLLEC_WANTED_VERSION=0.1
  consume archive -DCMAKE_PREFIX_PATH="$prefix" -DLLEC_WANTED_VERSION="${archive#llec-}"
}

# with_compiled PREFIX
with_compiled() {
  local wanted=(-DCMAKE_PREFIX_PATH="$1" -DLLEC_COMPONENT=compiled)
  if find "$1/share" -name '*Compiled*' | grep .; then
    echo "check.sh: the files above are for one architecture, but lie in share/" >&2
    exit 1
  fi
  mkdir "$scratch/eigen"
  echo 'add_library(Eigen3::Eigen INTERFACE IMPORTED)' >"$scratch/eigen/Eigen3Config.cmake"
  echo 'set(PACKAGE_VERSION 99.0.0)' >"$scratch/eigen/Eigen3ConfigVersion.cmake"
  refuses "this project has 99.0.0" "${wanted[@]}" -DEigen3_DIR="$scratch/eigen"
  consume compiled "${wanted[@]}" -DCMAKE_CXX_FLAGS=-march=native
}

# with_shrink PREFIX: it needs no Eigen, and gives the installed tool's bytes.
with_shrink() {
  local sample=$source_dir/examples/sample/coffee.png
  configure shrink -DCMAKE_PREFIX_PATH="$1" -DLLEC_COMPONENT=shrink \
    -DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON
  cmake --build "$scratch/shrink"
  "$scratch/shrink/consumer" "$sample" "$scratch/small.png"
  "$1/bin/llec-quantize" --optimize - <"$sample" | cmp - "$scratch/small.png"
  (($(wc -c <"$scratch/small.png") < $(wc -c <"$sample") / 2))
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
    compiled=*) with_compiled "${way#*=}" ;;
    shrink=*) with_shrink "${way#*=}" ;;
    *)
      echo "check.sh: no way named '$way'; the ways are archive, subdirectory, git," \
        "compiled=PREFIX and shrink=PREFIX" >&2
      exit 2
      ;;
  esac
done
