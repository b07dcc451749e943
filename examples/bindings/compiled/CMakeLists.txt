# llec::compiled: Pipeline, compiled once. It is a shared library that exports its entry points
# alone; include/llec/pipeline/compiled.hpp says why. It is built if it is linked or installed.

add_library(llec_objects OBJECT EXCLUDE_FROM_ALL images.cpp points.cpp)
target_link_libraries(llec_objects PRIVATE llec::llec)
target_compile_definitions(llec_objects PRIVATE LLEC_DETAIL_BUILDING_LIBRARY)
set_target_properties(llec_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
llec_enable_warnings(llec_objects)

llec_add_shared(compiled llec_objects "${LLEC_INSTALL_COMPILED}")
target_link_libraries(llec_compiled PUBLIC llec::llec)
target_compile_definitions(llec_compiled INTERFACE LLEC_COMPILED)
set_target_properties(llec_compiled PROPERTIES OUTPUT_NAME llec)

# The same objects inside llec's own programs, which share their flags and so need no boundary.
add_library(llec_instances STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:llec_objects>)
target_link_libraries(llec_instances PUBLIC llec::llec)
target_compile_definitions(llec_instances INTERFACE LLEC_COMPILED)
