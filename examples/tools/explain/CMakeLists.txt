add_executable(llec-explain main.cpp page.cpp)
target_link_libraries(llec-explain PRIVATE llec_instances llec_plot llec_support)
llec_enable_warnings(llec-explain)
