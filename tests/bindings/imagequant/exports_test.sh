#!/usr/bin/env bash
# Usage: exports_test.sh LIBRARY ORIGINAL ORIGINAL_HEADER
# LIBRARY must have the soname of ORIGINAL, a libimagequant 2.17, and export just what it does and
# what version 4 added. It must be there under the name of version 4 too.
set -euo pipefail

if ! grep -qs '^#define LIQ_VERSION_STRING "2\.17\.' "${3:-}"; then
  echo "LLEC_TEST_SKIPPED: libimagequant 2.17 is not installed"
  exit 0
fi

interface() {
  objdump -p "$1" | grep SONAME
  nm -D --defined-only "$1" | cut -d ' ' -f 2-
}
ours=$(interface "$1")
original=$(interface "$2" && echo "T liq_result_from_palette")
diff <(sort <<<"$ours") <(sort <<<"$original")
cmp "$1" "$(dirname "$1")/libimagequant.so.0.4"
