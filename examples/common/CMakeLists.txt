find_package(JPEG REQUIRED)
# Other libjpegs lack the function that reads colour profiles. A failure is not kept in the cache,
# so that installing the right library is enough.
include(CheckCXXSymbolExists)
include(CMakePushCheckState)
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LIBRARIES JPEG::JPEG)
check_cxx_symbol_exists(jpeg_read_icc_profile "stdio.h;jpeglib.h" LLEC_JPEG_IS_TURBO)
cmake_pop_check_state()
if(NOT LLEC_JPEG_IS_TURBO)
  unset(LLEC_JPEG_IS_TURBO CACHE)
  message(FATAL_ERROR "The programs need libjpeg-turbo 2.0 or later, but the libjpeg in "
    "${JPEG_INCLUDE_DIRS} and ${JPEG_LIBRARIES} is another or an older one. Install it and set "
    "JPEG_ROOT in a fresh build folder, or build the library alone with "
    "-DLLEC_BUILD_EXAMPLES=OFF -DLLEC_BUILD_TESTS=OFF.")
endif()
find_package(nlohmann_json 3.9 CONFIG REQUIRED)

# What the sources need. The fuzzers compile them again, with instrumentation.
add_library(llec_io_dependencies INTERFACE)
target_link_libraries(llec_io_dependencies INTERFACE
  llec_png_dependencies JPEG::JPEG nlohmann_json::nlohmann_json)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS files/*.cpp images/*.cpp palettes/*.cpp tables/*.cpp)
list(FILTER sources EXCLUDE REGEX "/files/text.cpp$") # It is in llec_png.
add_library(llec_io STATIC ${sources})
target_link_libraries(llec_io PUBLIC llec_png llec_io_dependencies)
llec_enable_warnings(llec_io)

add_subdirectory(command_line)
add_subdirectory(plots)
