cmake_minimum_required(VERSION 3.21...3.31)

include(cmake/Version.cmake)
llec_read_version(llec_version "${CMAKE_CURRENT_SOURCE_DIR}/include/llec/core/version.hpp")

# project() fills in the Release flags, so see first whether the user chose them.
set(llec_chosen_release_flags "${CMAKE_CXX_FLAGS_RELEASE}")

project(llec
  VERSION ${llec_version}
  DESCRIPTION "Locally Linear Embedding Clustering and colour quantization"
  LANGUAGES CXX)

option(LLEC_BUILD_EXAMPLES "Build llec-quantize and the other programs" ${PROJECT_IS_TOP_LEVEL})
option(LLEC_BUILD_TESTS "Build the tests, and the programs that they run" ${PROJECT_IS_TOP_LEVEL})
option(LLEC_TEST_PROGRAMS "Off: only the library's tests, which need no codecs" ON)
option(LLEC_OPTIMIZE_TESTS "Optimize the tests' own code in full, which is slow to compile" OFF)
option(LLEC_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(LLEC_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(LLEC_INSTALL_COMPILED "Install llec::compiled too" ${LLEC_BUILD_EXAMPLES})
option(LLEC_BUILD_SHRINK "Offer llec::shrink, which needs the PNG codecs" ${LLEC_BUILD_EXAMPLES})
option(LLEC_FETCH_DEPENDENCIES "Download dependencies that are not installed" ${PROJECT_IS_TOP_LEVEL})
option(LLEC_WARNINGS_AS_ERRORS "Fail on a warning in llec's own programs and tests" OFF)

include(GNUInstallDirs)
include(cmake/BuildSettings.cmake)
include(cmake/Dependencies.cmake)

add_library(llec INTERFACE)
add_library(llec::llec ALIAS llec)
target_compile_features(llec INTERFACE cxx_std_17)
target_include_directories(llec INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(llec INTERFACE
  Eigen3::Eigen Spectra::Spectra nanoflann::nanoflann Threads::Threads)

add_subdirectory(examples/bindings/compiled)

if(LLEC_BUILD_TESTS)
  enable_testing()
endif()
set(llec_has_programs OFF)
if(LLEC_BUILD_EXAMPLES OR (LLEC_BUILD_TESTS AND LLEC_TEST_PROGRAMS) OR LLEC_BUILD_BENCHMARKS)
  set(llec_has_programs ON)
endif()
if(LLEC_BUILD_SHRINK OR llec_has_programs)
  add_subdirectory(examples/shrink)
endif()
if(llec_has_programs)
  include_directories(examples)
  add_subdirectory(examples)
endif()
if(LLEC_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(LLEC_BUILD_BENCHMARKS)
  add_subdirectory(tests/benchmarks)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Doxygen.cmake)
endif()
if(LLEC_INSTALL)
  include(cmake/Install.cmake)
endif()
