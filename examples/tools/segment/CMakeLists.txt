add_executable(llec-segment
  batch.cpp deliver.cpp keys.cpp main.cpp plan.cpp report.cpp settings.cpp sheet.cpp)
target_link_libraries(llec-segment PRIVATE llec_instances llec_plot llec_support)
llec_enable_warnings(llec-segment)

if(LLEC_INSTALL AND LLEC_BUILD_EXAMPLES)
  install(TARGETS llec-segment)
endif()
