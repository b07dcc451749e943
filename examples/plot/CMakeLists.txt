# What llec-explain, llec-paper and llec-cluster share. None of it needs Eigen.
add_library(llec_plot STATIC
  chart.cpp markup.cpp files.cpp picture.cpp "${PROJECT_SOURCE_DIR}/examples/quantize/failure.cpp")
target_link_libraries(llec_plot PUBLIC llec_io)
llec_enable_warnings(llec_plot)
