find_package(Catch2 CONFIG QUIET)
if(Catch2_FOUND)
  include("${Catch2_DIR}/Catch.cmake")
else()
  llec_download(catch_dir Catch2 https://github.com/catchorg/Catch2.git v2.13.10)
  add_library(Catch2::Catch2 INTERFACE IMPORTED)
  target_include_directories(Catch2::Catch2 INTERFACE "${catch_dir}/single_include")
  include("${catch_dir}/contrib/Catch.cmake")
endif()

if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  add_library(llec_catch INTERFACE)
  target_link_libraries(llec_catch INTERFACE Catch2::Catch2WithMain)
  target_compile_definitions(llec_catch INTERFACE LLEC_CATCH2_V3)
else()
  add_library(llec_catch STATIC support/main.cpp)
  target_link_libraries(llec_catch PUBLIC Catch2::Catch2)
  # Optimizing the test runner triples its compile time and gains nothing.
  target_compile_options(llec_catch PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)
endif()
target_include_directories(llec_catch INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")

# llec_add_test(NAME SOURCES file... [LIBRARIES target...])
# Builds llec_test_NAME and registers each of its test cases with CTest as "NAME/case".
function(llec_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  string(REGEX REPLACE "^llec_test_" "" name ${name})
  set(target llec_test_${name})
  add_executable(${target} ${arg_SOURCES})
  target_link_libraries(${target} PRIVATE llec::llec llec_catch ${arg_LIBRARIES})
  set_target_properties(${target} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  llec_enable_warnings(${target})
  catch_discover_tests(${target} TEST_PREFIX "${name}/"
    PROPERTIES SKIP_REGULAR_EXPRESSION LLEC_TEST_SKIPPED TIMEOUT 300
    # CMake cuts a name at a semicolon, and Catch2 2 passes when it finds nothing to run.
    FAIL_REGULAR_EXPRESSION "No test cases matched")
endfunction()

llec_folders_with(custom_folders CMakeLists.txt)
llec_folders_with(plain_folders "*_test.cpp")
list(REMOVE_ITEM plain_folders ${custom_folders})
list(REMOVE_ITEM custom_folders benchmarks consumer)
if(NOT LLEC_TEST_PROGRAMS)
  list(REMOVE_ITEM custom_folders examples fuzz imagequant io quality tool)
endif()

foreach(folder IN LISTS plain_folders)
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*_test.cpp")
  llec_add_test(${folder} SOURCES ${sources} LIBRARIES llec::compiled)
  # The vector kernels are compared with the scalar ones.
  target_compile_definitions(llec_test_${folder} PRIVATE LLEC_DETAIL_HAS_SCALAR=1)
endforeach()
foreach(folder IN LISTS custom_folders)
  add_subdirectory(${folder})
endforeach()

# llec_add_output_test(NAME PATTERN COMMAND...): the command's output must match the pattern.
function(llec_add_output_test name pattern)
  add_test(NAME "examples/${name}" COMMAND ${ARGN})
  set_tests_properties("examples/${name}" PROPERTIES PASS_REGULAR_EXPRESSION "${pattern}")
endfunction()

if(LLEC_TEST_PROGRAMS)
  llec_add_output_test("the minimal program quantizes the sample"
    "^16 colours, distortion [0-9.]+\n$"
    llec-minimal "${PROJECT_SOURCE_DIR}/examples/sample/coffee.png" minimal.png)
  # A quarter of the helix has a variance of 0.75 along it, and of 0.56 around it.
  llec_add_output_test("own stages cut a helix into quarters"
    "neighbours: 1.3[0-9]*\n.*embedding: 1.3[0-9]*\n.*segmentation: 1.3[0-9]*\n.*loop: 1.3"
    llec_snippet_own_stages)
  llec_add_output_test("frames share a palette" "distinct points: 65536\n.*frame 3: distortion"
    llec_snippet_shared_palette)
  llec_add_output_test("a spiral is unrolled"
    "angle 5 is at -1.*angle 15 is at [12]|angle 5 is at 1.*angle 15 is at -[12]" llec_snippet_unroll)
endif()

# Never built: it puts sources that CI builds elsewhere into compile_commands.json for clang-tidy.
add_library(llec_outside_sources OBJECT EXCLUDE_FROM_ALL
  consumer/main.cpp consumer/two_groups.cpp portability/windows.cpp)
target_link_libraries(llec_outside_sources PRIVATE llec::compiled)
llec_enable_warnings(llec_outside_sources)

include("${PROJECT_SOURCE_DIR}/cmake/HeadersAlone.cmake")
