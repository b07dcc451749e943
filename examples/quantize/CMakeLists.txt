add_executable(llec-quantize
  arguments.cpp batch.cpp console.cpp convert.cpp folders.cpp heap.cpp main.cpp plan.cpp
  pngquant.cpp quality.cpp report.cpp)
target_link_libraries(llec-quantize PRIVATE llec_instances llec_support)
llec_enable_warnings(llec-quantize)

if(LLEC_INSTALL AND LLEC_BUILD_EXAMPLES)
  install(TARGETS llec-quantize)
endif()
