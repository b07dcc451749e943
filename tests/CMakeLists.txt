find_package(Catch2 CONFIG QUIET)
if(Catch2_FOUND)
  include("${Catch2_DIR}/Catch.cmake")
else()
  llec_download(catch_dir Catch2 https://github.com/catchorg/Catch2.git v2.13.10)
  add_library(Catch2::Catch2 INTERFACE IMPORTED)
  target_include_directories(Catch2::Catch2 INTERFACE "${catch_dir}/single_include")
  include("${catch_dir}/contrib/Catch.cmake")
endif()

set(has_gnu_flags $<CXX_COMPILER_ID:GNU,Clang,AppleClang>)

if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  add_library(llec_catch INTERFACE)
  target_link_libraries(llec_catch INTERFACE Catch2::Catch2WithMain)
  target_compile_definitions(llec_catch INTERFACE LLEC_CATCH2_V3)
else()
  add_library(llec_catch STATIC support/main.cpp)
  target_link_libraries(llec_catch PUBLIC Catch2::Catch2)
  # Optimizing the test runner triples its compile time and gains nothing.
  target_compile_options(llec_catch PRIVATE $<${has_gnu_flags}:-O0>)
endif()
target_include_directories(llec_catch INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")

# Compiling a test takes far longer than running it. The library and the programs that it calls keep
# the build's own level.
function(llec_compile_quickly target)
  if(NOT LLEC_OPTIMIZE_TESTS)
    target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Release>,${has_gnu_flags}>:-Og>)
  endif()
endfunction()

# llec_add_test(NAME SOURCES file... [LIBRARIES target...] [OPTIMIZED])
# Builds llec_test_NAME and registers each of its test cases with CTest as "NAME/case".
function(llec_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg OPTIMIZED "" "SOURCES;LIBRARIES")
  string(REGEX REPLACE "^llec_test_" "" name ${name})
  set(target llec_test_${name})
  add_executable(${target} ${arg_SOURCES})
  target_link_libraries(${target} PRIVATE llec::llec llec_catch ${arg_LIBRARIES})
  set_target_properties(${target} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  llec_enable_warnings(${target})
  if(NOT arg_OPTIMIZED)
    llec_compile_quickly(${target})
  endif()
  catch_discover_tests(${target} TEST_PREFIX "${name}/"
    PROPERTIES SKIP_REGULAR_EXPRESSION LLEC_TEST_SKIPPED TIMEOUT 300
    # CMake cuts a name at a semicolon, and Catch2 2 passes when it finds nothing to run.
    FAIL_REGULAR_EXPRESSION "No test cases matched")
endfunction()

# Header-only: it matches the facade to the bit, so both must be compiled with the same flags.
llec_add_test(stages SOURCES stages/chain_test.cpp)

llec_add_precompiled(llec_test_headers <llec/llec.hpp> <support/catch.hpp>)
target_link_libraries(llec_test_headers PRIVATE llec_catch)
llec_compile_quickly(llec_test_headers)
# The vector kernels are compared with the scalar ones.
set(with_scalar_kernels LLEC_DETAIL_HAS_SCALAR=1)
target_compile_definitions(llec_test_headers PRIVATE ${with_scalar_kernels})

foreach(folder core embedding image pipeline refinement sampling scene segmentation)
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*_test.cpp")
  if(CMAKE_CROSSCOMPILING_EMULATOR)
    # These judge statistics that no processor changes, and take many minutes under emulation.
    list(FILTER sources EXCLUDE REGEX "manifold_(count|distances|tree)_test")
  endif()
  llec_add_test(${folder} SOURCES ${sources} LIBRARIES llec::compiled)
  target_compile_definitions(llec_test_${folder} PRIVATE ${with_scalar_kernels})
  target_precompile_headers(llec_test_${folder} REUSE_FROM llec_test_headers)
endforeach()
target_compile_definitions(llec_test_scene PRIVATE
  LLEC_STORED="${CMAKE_CURRENT_SOURCE_DIR}/scene/stored")
add_subdirectory(bindings/compiled)

if(LLEC_TEST_PROGRAMS)
  foreach(folder basic bindings/imagequant common fuzz quality shrink tools tools/quantize)
    add_subdirectory(${folder})
  endforeach()
endif()

# Never built: it puts sources that CI builds elsewhere into compile_commands.json for clang-tidy.
add_library(llec_outside_sources OBJECT EXCLUDE_FROM_ALL
  consumer/main.cpp consumer/two_groups.cpp portability/windows.cpp)
target_link_libraries(llec_outside_sources PRIVATE llec::compiled)
llec_enable_warnings(llec_outside_sources)

include("${PROJECT_SOURCE_DIR}/cmake/HeadersAlone.cmake")
