find_package(ZLIB REQUIRED)
find_package(PNG 1.6 REQUIRED)
find_package(JPEG REQUIRED)
find_package(nlohmann_json 3.9 CONFIG REQUIRED)
# libdeflate has had a CMake package only since 1.15.
find_path(LLEC_DEFLATE_INCLUDE_DIR libdeflate.h REQUIRED)
find_library(LLEC_DEFLATE_LIBRARY NAMES deflate libdeflate deflatestatic REQUIRED)

# What the sources need. The fuzzers compile them again, with instrumentation.
add_library(llec_io_dependencies INTERFACE)
target_compile_features(llec_io_dependencies INTERFACE cxx_std_17)
target_include_directories(llec_io_dependencies
  INTERFACE "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/examples")
target_include_directories(llec_io_dependencies SYSTEM INTERFACE "${LLEC_DEFLATE_INCLUDE_DIR}")
target_link_libraries(llec_io_dependencies INTERFACE
  PNG::PNG JPEG::JPEG ZLIB::ZLIB "${LLEC_DEFLATE_LIBRARY}" nlohmann_json::nlohmann_json
  Threads::Threads)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(llec_io STATIC ${sources})
target_link_libraries(llec_io PUBLIC llec_io_dependencies)
llec_enable_warnings(llec_io)
