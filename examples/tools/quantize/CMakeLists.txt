add_executable(llec-quantize
  batch.cpp convert.cpp deliver.cpp heap.cpp main.cpp mirror.cpp palette_only.cpp plan.cpp
  report.cpp threads.cpp totals.cpp flags/arguments.cpp flags/pngquant.cpp flags/resolve.cpp)
target_link_libraries(llec-quantize PRIVATE llec_shrinking llec_support)
llec_enable_warnings(llec-quantize)

# Loading the shared C++ library is a tenth of a run on an icon. Sanitizers need it shared.
include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc" LLEC_HAS_STATIC_RUNTIME)
if(LLEC_HAS_STATIC_RUNTIME AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  target_link_options(llec-quantize PRIVATE -static-libstdc++ -static-libgcc)
endif()

if(LLEC_INSTALL AND LLEC_BUILD_EXAMPLES)
  install(TARGETS llec-quantize)
endif()
