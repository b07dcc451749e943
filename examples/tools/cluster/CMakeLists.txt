add_executable(llec-cluster
  input.cpp labels.cpp levels.cpp main.cpp outputs.cpp point_set.cpp precision.cpp scaling.cpp
  scatter.cpp settings.cpp)
target_link_libraries(llec-cluster PRIVATE llec_instances llec_plot llec_support)
llec_enable_warnings(llec-cluster)

if(LLEC_INSTALL AND LLEC_BUILD_EXAMPLES)
  install(TARGETS llec-cluster)
endif()
