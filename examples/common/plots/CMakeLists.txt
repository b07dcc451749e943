# Charts and pictures for the research programs. None of it needs Eigen.
add_library(llec_plot STATIC chart.cpp markup.cpp picture.cpp)
target_link_libraries(llec_plot PUBLIC llec_io)
llec_enable_warnings(llec_plot)
