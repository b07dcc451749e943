#!/usr/bin/env bash
# Usage: examples/run.sh [IMAGE]
# Builds llec-quantize and reduces IMAGE, or the bundled photograph, to 32 colours.
set -euo pipefail
# shellcheck source=cmake/build.sh
source "$(dirname "$0")/../cmake/build.sh"

image=${1:-$source_dir/examples/sample/coffee.png}
if (($# > 1)) || [[ $image == -h || $image == --help ]]; then
  echo "usage: examples/run.sh [IMAGE]" >&2
  exit 2
elif [[ ! -f $image ]]; then
  echo "run.sh: $image is not a file" >&2
  exit 2
fi
name=$(basename -- "$image")
result=$build_dir/${name%.*}-llec.png

build llec-quantize -DLLEC_BUILD_EXAMPLES=ON
"$build_dir/bin/llec-quantize" --colors 32 --force -o "$result" -- "$image"
echo "Original: $image ($(wc -c <"$image") bytes)"
echo "Result:   $result ($(wc -c <"$result") bytes)"
