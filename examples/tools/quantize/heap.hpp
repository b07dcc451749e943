#pragma once

namespace llec::tool {

/// With glibc, moves the heap onto huge pages and keeps what is freed for reuse; elsewhere does
/// nothing. docs/codecs.md has the gain. Call first in `main`.
void use_huge_page_heap();

}  // namespace llec::tool
