add_executable(llec-quantize
  batch.cpp convert.cpp deliver.cpp heap.cpp main.cpp mirror.cpp palette_only.cpp plan.cpp
  report.cpp threads.cpp totals.cpp flags/arguments.cpp flags/pngquant.cpp flags/resolve.cpp
  webp/outputs.cpp)
target_link_libraries(llec-quantize PRIVATE llec_shrinking llec_support)
llec_enable_warnings(llec-quantize)

# Not every libwebp has a CMake package.
option(LLEC_WITH_WEBP "Let llec-quantize write WebP, if libwebp is installed" ON)
find_path(LLEC_WEBP_INCLUDE_DIR webp/mux.h)
find_library(LLEC_WEBP_LIBRARY webp)
find_library(LLEC_WEBP_MUX_LIBRARY webpmux)
if(LLEC_WITH_WEBP AND LLEC_WEBP_INCLUDE_DIR AND LLEC_WEBP_LIBRARY AND LLEC_WEBP_MUX_LIBRARY)
  add_library(llec_webp INTERFACE)
  target_include_directories(llec_webp SYSTEM INTERFACE "${LLEC_WEBP_INCLUDE_DIR}")
  target_link_libraries(llec_webp INTERFACE "${LLEC_WEBP_MUX_LIBRARY}" "${LLEC_WEBP_LIBRARY}")
  target_sources(llec-quantize PRIVATE webp/encode.cpp)
  target_link_libraries(llec-quantize PRIVATE llec_webp)
else()
  message(STATUS "llec: llec-quantize is built without WebP output")
  target_sources(llec-quantize PRIVATE webp/absent.cpp)
endif()

# Loading the shared C++ library is a tenth of a run on an icon. Sanitizers need it shared.
include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc" LLEC_HAS_STATIC_RUNTIME)
if(LLEC_HAS_STATIC_RUNTIME AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  target_link_options(llec-quantize PRIVATE -static-libstdc++ -static-libgcc)
endif()

if(LLEC_INSTALL AND LLEC_BUILD_EXAMPLES)
  install(TARGETS llec-quantize)
endif()
