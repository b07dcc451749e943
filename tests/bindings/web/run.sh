#!/usr/bin/env bash
# Usage: tests/bindings/web/run.sh PACKAGE.tgz PAGE_FOLDER [NODE_ARGUMENT...]
#        tests/bindings/web/run.sh PACKAGE.tgz --benchmark PNG...
# Installs the package outside the checkout, and tests it and the page there. CHROMIUM names the
# browser, if it is not on the path. LLEC_QUANTIZE and LLEC_DATA_DIR turn on more tests.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
package=$(realpath "$1")
LLEC_SOURCE=$(realpath "$here/../../..")
export LLEC_SOURCE
if [[ $2 == --benchmark ]]; then
  mapfile -t pictures < <(realpath -- "${@:3}")
  arguments=(benchmark.js "${pictures[@]}")
else
  LLEC_PAGE=$(realpath "$2")
  CHROMIUM=${CHROMIUM:-$(command -v chromium || echo chromium)}
  export LLEC_PAGE CHROMIUM
  arguments=(--test --test-reporter=spec "${@:3}")
fi

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp "$here"/*.js "$here"/*.json "$folder"
cd "$folder"
npm=(--include=dev --ignore-scripts --no-audit --no-fund --loglevel=error)
npm ci "${npm[@]}"
npm install "${npm[@]}" --no-save "$package"
node "${arguments[@]}"
