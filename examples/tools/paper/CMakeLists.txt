# A library, so that the tests can check the claims on the same data.
add_library(llec_experiments STATIC
  ablation.cpp pixels.cpp report.cpp starts.cpp synthetic.cpp)
target_link_libraries(llec_experiments PUBLIC llec_instances llec_plot)
llec_enable_warnings(llec_experiments)

add_executable(llec-paper main.cpp)
target_link_libraries(llec-paper PRIVATE llec_experiments llec_support)
llec_enable_warnings(llec-paper)
