# A caller whose -m flags make Eigen allocate and align in another way than the library's.
include(CheckCXXSourceRuns)
if(NOT CMAKE_CROSSCOMPILING)
  check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"avx2\"); }" LLEC_RUNS_AVX2)
endif()
if(LLEC_RUNS_AVX2)
  llec_add_test(compiled SOURCES other_flags_test.cpp LIBRARIES llec::compiled OPTIMIZED)
  target_compile_options(llec_test_compiled PRIVATE -mavx2 -UEIGEN_DONT_VECTORIZE)
endif()
