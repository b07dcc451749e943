find_package(CLI11 2.1 CONFIG REQUIRED)

add_executable(llec-cluster labels.cpp main.cpp)
target_link_libraries(llec-cluster PRIVATE llec_instances llec_plot CLI11::CLI11)
llec_enable_warnings(llec-cluster)
