add_subdirectory(basic)
add_subdirectory(common)
add_subdirectory(tools/cluster)
add_subdirectory(tools/explain)
add_subdirectory(tools/paper)
add_subdirectory(tools/quantize)
add_subdirectory(tools/segment)
# The top-level file adds bindings/compiled and shrink, and bindings/python is a project of its own.
add_subdirectory(bindings/imagequant)

llec_add_precompiled(llec_program_headers <llec/llec.hpp>)
foreach(target llec-cluster llec-explain llec-minimal llec-paper llec-quantize llec-segment
    llec_experiments llec_snippet_own_stages llec_snippet_shared_palette llec_snippet_unroll)
  target_precompile_headers(${target} REUSE_FROM llec_program_headers)
endforeach()
