// Debian's library exports these three names, which its header and manual leave out. They are here
// so that the two symbol tables are equal. What they take and do is inferred from the names.
#include "libimagequant.h"

extern "C" {

bool liq_crash_if_invalid_pointer_given(const void* pointer) {
  return pointer != nullptr;
}

bool liq_crash_if_invalid_handle_pointer_given(const void* handle) {
  return handle != nullptr;
}

void liq_executing_user_callback(liq_image_get_rgba_row_callback* callback, liq_color out[],
                                 int row, int width, void* user_info) {
  callback(out, row, width, user_info);
}
}
