file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
llec_add_test(tool SOURCES ${sources} LIBRARIES llec::shrink llec_io)
target_compile_definitions(llec_test_tool PRIVATE LLEC_QUANTIZE="$<TARGET_FILE:llec-quantize>")
add_dependencies(llec_test_tool llec-quantize)
