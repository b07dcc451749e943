if(NOT TARGET llec_imagequant)
  return()
endif()

# Only here, so that nothing else needs a C compiler.
enable_language(C)

add_executable(llec_test_imagequant interface_test.c)
target_link_libraries(llec_test_imagequant PRIVATE llec_imagequant Threads::Threads m)
target_include_directories(llec_test_imagequant PRIVATE "${PROJECT_SOURCE_DIR}/tests")
# The C++ driver links the sanitizers' runtimes that the library may need.
set_target_properties(llec_test_imagequant PROPERTIES
  C_STANDARD 11 C_EXTENSIONS OFF LINKER_LANGUAGE CXX)
llec_enable_warnings(llec_test_imagequant)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS interface_test.c)
file(READ interface_test.c source)
string(REGEX MATCHALL "  CASE\\([a-z_]+" cases "${source}")
list(TRANSFORM cases REPLACE ".*\\(" "")
foreach(case IN LISTS cases)
  add_test(NAME "imagequant/${case}" COMMAND llec_test_imagequant ${case})
endforeach()

find_library(LLEC_ORIGINAL_IMAGEQUANT imagequant)
find_file(LLEC_ORIGINAL_IMAGEQUANT_HEADER libimagequant.h)
add_test(NAME imagequant/exports
  COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/exports_test.sh" $<TARGET_FILE:llec_imagequant>
    "${LLEC_ORIGINAL_IMAGEQUANT}" "${LLEC_ORIGINAL_IMAGEQUANT_HEADER}")

set_tests_properties(imagequant/exports PROPERTIES SKIP_REGULAR_EXPRESSION LLEC_TEST_SKIPPED)

# The system's Python first: Pillow's wheels are built without libimagequant.
find_program(LLEC_SYSTEM_PYTHON python3 HINTS /usr/bin)
foreach(client pillow vips pngquant)
  if(LLEC_SYSTEM_PYTHON AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    add_test(NAME imagequant/${client}
      COMMAND "${CMAKE_COMMAND}" -E env "LD_LIBRARY_PATH=$<TARGET_FILE_DIR:llec_imagequant>"
        "${LLEC_SYSTEM_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/clients_test.py" ${client}
        $<TARGET_FILE:llec_imagequant> "${PROJECT_SOURCE_DIR}/examples/sample/coffee.png")
  else()
    add_test(NAME imagequant/${client} COMMAND "${CMAKE_COMMAND}" -E echo
      "LLEC_TEST_SKIPPED: this needs Python, and a library without sanitizers")
  endif()
  set_tests_properties(imagequant/${client} PROPERTIES SKIP_REGULAR_EXPRESSION LLEC_TEST_SKIPPED)
endforeach()
