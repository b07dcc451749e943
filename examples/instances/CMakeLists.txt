# One file, since both pipelines share the double-precision solvers.
add_library(llec_instances STATIC pipeline.cpp)
target_link_libraries(llec_instances PUBLIC llec::llec)
llec_enable_warnings(llec_instances)
