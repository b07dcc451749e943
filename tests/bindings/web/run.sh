#!/usr/bin/env bash
# Usage: tests/bindings/web/run.sh PACKAGE.tgz PAGE_FOLDER [NODE_ARGUMENT...]
# Installs the package outside the checkout, and tests it and the page there. CHROMIUM names the
# browser, if it is not on the path. LLEC_QUANTIZE and LLEC_DATA_DIR turn on more tests.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
package=$(realpath "$1")
LLEC_PAGE=$(realpath "$2")
LLEC_SOURCE=$(realpath "$here/../../..")
CHROMIUM=${CHROMIUM:-$(command -v chromium)}
export LLEC_PAGE LLEC_SOURCE CHROMIUM

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp "$here"/*.js "$here"/*.json "$folder"
cd "$folder"
npm=(--include=dev --ignore-scripts --no-audit --no-fund --loglevel=error)
npm ci "${npm[@]}"
npm install "${npm[@]}" --no-save "$package"
node --test --test-reporter=spec "${@:3}" ./*.test.js
