# Target llec_headers_alone compiles each header as a file of its own. It links them all with one
# more file that includes the whole library, which exposes a definition that lacks `inline`.

file(GLOB_RECURSE library_headers CONFIGURE_DEPENDS
  RELATIVE "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/include/*.hpp")

# Parsing Eigen is most of the work. A header that reaches core/types.hpp by its own includes gets
# that one precompiled, which gives it nothing that it would not have had.
set(with_eigen llec/core/types.hpp)
set(found "")
while(NOT found STREQUAL with_eigen)
  set(found ${with_eigen})
  list(JOIN found "|" any_found)
  foreach(header IN LISTS library_headers)
    file(STRINGS "${PROJECT_SOURCE_DIR}/include/${header}" lines REGEX "^#include <(${any_found})>")
    if(lines AND NOT header IN_LIST with_eigen)
      list(APPEND with_eigen ${header})
    endif()
  endforeach()
endwhile()

set(generated "${CMAKE_CURRENT_BINARY_DIR}/headers_alone")
set(sources "${generated}/main.cpp")
foreach(header IN LISTS library_headers)
  file(CONFIGURE OUTPUT "${generated}/${header}.cpp" CONTENT "#include <${header}>\n")
  list(APPEND sources "${generated}/${header}.cpp")
  if(NOT header IN_LIST with_eigen OR header STREQUAL "llec/core/types.hpp")
    set_source_files_properties("${generated}/${header}.cpp" PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  endif()
endforeach()
list(JOIN library_headers ">\n#include <" includes)
file(CONFIGURE OUTPUT "${generated}/main.cpp" CONTENT "#include <${includes}>\nint main() {}\n")

add_executable(llec_headers_alone EXCLUDE_FROM_ALL ${sources})
target_link_libraries(llec_headers_alone PRIVATE llec::llec)
target_precompile_headers(llec_headers_alone PRIVATE <llec/core/types.hpp>)
set_target_properties(llec_headers_alone PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(llec_headers_alone PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)
llec_enable_warnings(llec_headers_alone)
