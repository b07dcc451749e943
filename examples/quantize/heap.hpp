#pragma once

namespace llec::tool {

/// With glibc, moves the heap onto huge pages and keeps what is freed for reuse; elsewhere does
/// nothing. Page faults are otherwise up to a third of a short run. Call first in `main`.
void use_huge_page_heap();

}  // namespace llec::tool
