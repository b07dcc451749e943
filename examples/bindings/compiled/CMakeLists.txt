# llec::compiled: Pipeline, compiled once. It is a shared library that exports its entry points
# alone; include/llec/pipeline/compiled.hpp says why. It is built if it is linked or installed.

add_library(llec_objects OBJECT EXCLUDE_FROM_ALL images.cpp points.cpp)
target_link_libraries(llec_objects PRIVATE llec::llec)
target_compile_definitions(llec_objects PRIVATE LLEC_DETAIL_BUILDING_LIBRARY)
set_target_properties(llec_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
llec_enable_warnings(llec_objects)

add_library(llec_compiled SHARED $<TARGET_OBJECTS:llec_objects>)
add_library(llec::compiled ALIAS llec_compiled)
target_link_libraries(llec_compiled PUBLIC llec::llec)
target_compile_definitions(llec_compiled INTERFACE LLEC_COMPILED)
# The options' and results' layout may change in any release.
set_target_properties(llec_compiled PROPERTIES
  OUTPUT_NAME llec EXPORT_NAME compiled VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION}
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
if(NOT (LLEC_INSTALL AND LLEC_INSTALL_COMPILED))
  set_target_properties(llec_compiled PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
if(NOT WIN32 AND NOT APPLE)
  target_link_options(llec_compiled PRIVATE
    "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
endif()

# The same objects inside llec's own programs, which share their flags and so need no boundary.
add_library(llec_instances STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:llec_objects>)
target_link_libraries(llec_instances PUBLIC llec::llec)
target_compile_definitions(llec_instances INTERFACE LLEC_COMPILED)
