add_subdirectory(basic)
add_subdirectory(common)
add_subdirectory(tools/cluster)
add_subdirectory(tools/explain)
add_subdirectory(tools/paper)
add_subdirectory(tools/quantize)
# The top-level file adds bindings/compiled, and bindings/python is a project of its own.
add_subdirectory(bindings/imagequant)
