llec_add_test(examples SOURCES claims_test.cpp cluster_test.cpp pages_test.cpp segment_test.cpp
  LIBRARIES llec_experiments)
# The runner in quantize/tool.hpp starts LLEC_QUANTIZE; through env it starts any program.
target_compile_definitions(llec_test_examples PRIVATE
  LLEC_QUANTIZE="/usr/bin/env"
  LLEC_CLUSTER="$<TARGET_FILE:llec-cluster>"
  LLEC_EXPLAIN="$<TARGET_FILE:llec-explain>"
  LLEC_PAPER="$<TARGET_FILE:llec-paper>"
  LLEC_SEGMENT="$<TARGET_FILE:llec-segment>")
add_dependencies(llec_test_examples llec-cluster llec-explain llec-paper llec-segment)
