add_executable(llec-cluster labels.cpp main.cpp)
target_link_libraries(llec-cluster PRIVATE llec_instances llec_plot llec_support)
llec_enable_warnings(llec-cluster)
