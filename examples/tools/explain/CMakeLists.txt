add_executable(llec-explain embedding_plots.cpp lessons.cpp main.cpp page.cpp picker.cpp)
target_link_libraries(llec-explain PRIVATE llec_instances llec_plot llec_support)
llec_enable_warnings(llec-explain)
