find_package(CLI11 2.1 CONFIG REQUIRED)

add_executable(llec-quantize
  arguments.cpp batch.cpp console.cpp convert.cpp failure.cpp heap.cpp main.cpp plan.cpp
  quality.cpp report.cpp)
target_link_libraries(llec-quantize PRIVATE llec_instances llec_io CLI11::CLI11)
llec_enable_warnings(llec-quantize)

if(LLEC_INSTALL AND LLEC_BUILD_EXAMPLES)
  install(TARGETS llec-quantize)
endif()
