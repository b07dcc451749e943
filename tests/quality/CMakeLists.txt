llec_add_test(quality SOURCES quality_test.cpp worst_test.cpp LIBRARIES llec::compiled llec_io
  OPTIMIZED)
target_compile_definitions(llec_test_quality PRIVATE
  LLEC_SAMPLE="${PROJECT_SOURCE_DIR}/examples/sample/coffee.png")
