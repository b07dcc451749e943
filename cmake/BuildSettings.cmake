# How llec's own programs and tests are built. None of this reaches a project that uses llec.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
  endif()
  # Plain -O2 is what most users compile the headers with, so it is what gets tested and timed.
  if(NOT llec_chosen_release_flags AND NOT MSVC)
    set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Flags of Release builds" FORCE)
  endif()
  if(NOT CMAKE_CXX_STANDARD)
    set(CMAKE_CXX_STANDARD 17)
  endif()
  # A target is one translation unit, so that Eigen is parsed and instantiated once for it.
  set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile each target as one file")
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 0 CACHE STRING "Sources in such a file; 0 for all")
  set(CMAKE_CXX_EXTENSIONS OFF)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

function(llec_enable_warnings target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 $<$<BOOL:${LLEC_WARNINGS_AS_ERRORS}>:/WX>)
  else()
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wconversion $<$<BOOL:${LLEC_WARNINGS_AS_ERRORS}>:-Werror>)
  endif()
endfunction()

# llec_add_shared(NAME OBJECTS IS_WANTED): the shared library llec::NAME, which exports what the
# exports.map of the caller's folder lists. It is built if it is linked, or wanted and installed.
function(llec_add_shared name objects is_wanted)
  set(target llec_${name})
  add_library(${target} SHARED $<TARGET_OBJECTS:${objects}>)
  add_library(llec::${name} ALIAS ${target})
  # The options' and results' layout may change in any release.
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION}
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
  if(NOT (LLEC_INSTALL AND is_wanted))
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
  if(NOT WIN32 AND NOT APPLE)
    target_link_options(${target} PRIVATE
      "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
  endif()
endfunction()

# llec_add_precompiled(NAME HEADER...): parsing llec.hpp is most of the work on a short file. Targets
# with the same flags as NAME share its work by target_precompile_headers(... REUSE_FROM NAME).
function(llec_add_precompiled name)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
  set_target_properties(${name} PROPERTIES UNITY_BUILD OFF)
  target_compile_definitions(${name} PRIVATE LLEC_COMPILED)
  target_link_libraries(${name} PRIVATE llec::llec)
  target_precompile_headers(${name} PRIVATE ${ARGN})
  llec_enable_warnings(${name})
endfunction()
