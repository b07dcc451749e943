file(GLOB facade CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/include/llec/llec.hpp")
if(NOT facade)
  add_library(llec_instances INTERFACE)
  target_link_libraries(llec_instances INTERFACE llec::llec)
  return()
endif()

# One file, since both pipelines share the double-precision solvers.
add_library(llec_instances STATIC pipeline.cpp)
target_link_libraries(llec_instances PUBLIC llec::llec)
llec_enable_warnings(llec_instances)
