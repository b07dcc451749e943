# llec_add_output_test(NAME PATTERN COMMAND...): the command's output must match the pattern.
function(llec_add_output_test name pattern)
  add_test(NAME "examples/${name}" COMMAND ${ARGN})
  set_tests_properties("examples/${name}" PROPERTIES PASS_REGULAR_EXPRESSION "${pattern}")
endfunction()

llec_add_output_test("the minimal program quantizes the sample"
  "^16 colours, distortion [0-9.]+\n$"
  llec-minimal "${PROJECT_SOURCE_DIR}/examples/sample/coffee.png" minimal.png)
# A quarter of the helix has a variance of 0.75 along it, and of 0.56 around it.
llec_add_output_test("own stages cut a helix into quarters"
  "neighbours: 1.3[0-9]*\n.*embedding: 1.3[0-9]*\n.*segmentation: 1.3[0-9]*\n.*loop: 1.3"
  llec_snippet_own_stages)
llec_add_output_test("frames share a palette" "distinct points: 65536\n.*frame 3: distortion"
  llec_snippet_shared_palette)
llec_add_output_test("a spiral is unrolled"
  "angle 5 is at -1.*angle 15 is at [12]|angle 5 is at 1.*angle 15 is at -[12]" llec_snippet_unroll)
