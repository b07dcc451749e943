#!/usr/bin/env bash
# Usage: cmake/setup.sh [ci] [benchmarks] [python] [web]
# Installs whichever Debian packages are missing: those that the build needs, and each named group.
set -euo pipefail

build=(g++ cmake ninja-build libeigen3-dev libspectra-dev libnanoflann-dev catch2 libcli11-dev
  libpng-dev libjpeg-dev libdeflate-dev libwebp-dev zlib1g-dev nlohmann-json3-dev)
benchmark_build=(libbenchmark-dev libimagequant-dev)
ci=(clang clang-format clang-tidy libclang-rt-dev llvm pkg-config git python3 mypy shellcheck
  g++-aarch64-linux-gnu qemu-user g++-mingw-w64-x86-64-posix flake8 python3-pytest python3-pandas
  python3-build ccache libvips-tools pngquant chromium)
python=(python3-dev python3-venv python3-pip python3-setuptools python3-wheel python3-pybind11
  pybind11-dev python3-numpy python3-sklearn python3-pil)
peers=(pngquant libjxl-devtools time python3-numpy python3-pil python3-sklearn python3-faiss
  python3-skimage libopenblas0-pthread python3-pandas dataset-fashion-mnist)
# Emscripten and Node.js often come from their makers.
web=(dpkg-dev)
command -v emcmake >/dev/null || web+=(emscripten)
command -v npm >/dev/null || web+=(nodejs npm)

wanted=("${build[@]}")
for group in "$@"; do
  case $group in
    ci) wanted+=("${ci[@]}" "${python[@]}" "${web[@]}" "${benchmark_build[@]}") ;;
    python) wanted+=("${python[@]}") ;;
    web) wanted+=("${web[@]}") ;;
    benchmarks) wanted+=("${peers[@]}" "${benchmark_build[@]}") ;;
    *)
      echo "setup.sh: no group named '$group'; the groups are ci, benchmarks, python and web" >&2
      exit 2
      ;;
  esac
done

[[ -z ${LLEC_SKIP_SETUP:-} ]] || exit 0
if ! command -v apt-get >/dev/null; then
  echo "setup.sh: no apt-get here, so nothing is installed. Debian's names: ${wanted[*]}" >&2
  exit 0
fi

missing=()
for package in "${wanted[@]}"; do
  status=$(dpkg-query --show --showformat='${db:Status-Abbrev}' "$package" 2>/dev/null || true)
  [[ $status == *[ih]i\ * ]] || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

as_root=(env DEBIAN_FRONTEND=noninteractive)
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "setup.sh: sudo is not installed. As root, run: apt-get install ${missing[*]}" >&2
    exit 1
  fi
  as_root=(sudo "${as_root[@]}")
fi
echo "Installing ${missing[*]}"
# One unreachable third-party source fails the update, though the install may well succeed.
"${as_root[@]}" apt-get update -qq || echo "setup.sh: using the package lists as they are" >&2
"${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
