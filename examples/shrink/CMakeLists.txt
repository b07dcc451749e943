# llec::shrink, the PNG compressor: a shared library that exports only what <llec/shrink.hpp>
# declares. llec's own programs and the Python module link the same code as llec_shrinking.

include("${PROJECT_SOURCE_DIR}/cmake/Codecs.cmake")

# What the codecs' sources need. The fuzzers compile them again, with instrumentation.
add_library(llec_png_dependencies INTERFACE)
target_compile_features(llec_png_dependencies INTERFACE cxx_std_17)
target_compile_definitions(llec_png_dependencies INTERFACE ZLIB_CONST)
target_include_directories(llec_png_dependencies
  INTERFACE "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/examples")
target_link_libraries(llec_png_dependencies INTERFACE llec_codecs Threads::Threads)

file(GLOB sources CONFIGURE_DEPENDS color_text.cpp deflate/*.cpp png/*.cpp)
add_library(llec_png STATIC EXCLUDE_FROM_ALL ${sources}
  "${PROJECT_SOURCE_DIR}/examples/common/files/text.cpp")
target_link_libraries(llec_png PUBLIC llec_png_dependencies)

add_library(llec_shrinking STATIC EXCLUDE_FROM_ALL
  budget.cpp compress.cpp contest.cpp exact.cpp quantized.cpp recipe.cpp renderer.cpp shrink.cpp)
target_link_libraries(llec_shrinking PUBLIC llec_png llec_instances)

foreach(target llec_png llec_shrinking)
  set_target_properties(${target} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  llec_enable_warnings(${target})
endforeach()

llec_add_shared(shrink llec_shrinking "${LLEC_BUILD_SHRINK}")
target_link_libraries(llec_shrink PRIVATE llec_png llec_instances)
target_compile_features(llec_shrink PUBLIC cxx_std_17)
target_include_directories(llec_shrink INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
