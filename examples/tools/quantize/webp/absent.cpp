// Takes the place of encode.cpp where libwebp was not found.

#include <stdexcept>

#include <tools/quantize/webp/encode.hpp>

namespace llec::tool {

bool has_webp() {
  return false;
}

Webp webp_of(io::ByteView /*png*/, const shrinking::Recipe& /*recipe*/, int /*speed*/) {
  throw std::logic_error("this program was built without libwebp");
}

}  // namespace llec::tool
