find_package(benchmark CONFIG REQUIRED)

add_executable(llec_benchmarks
  imagequant_peer.cpp main.cpp point_benchmarks.cpp python_peer.cpp quantize_benchmarks.cpp
  scaling_benchmarks.cpp solver_benchmarks.cpp)
target_include_directories(llec_benchmarks PRIVATE "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(llec_benchmarks PRIVATE llec_instances llec_io benchmark::benchmark)
llec_enable_warnings(llec_benchmarks)

# The peers are optional. The system's Python goes first, since it sees the system's packages.
find_program(LLEC_PEER_PYTHON python3 HINTS /usr/bin DOC "A Python with scikit-learn and faiss")
target_compile_definitions(llec_benchmarks PRIVATE
  LLEC_PEER_PYTHON="${LLEC_PEER_PYTHON}" LLEC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

find_path(LLEC_IMAGEQUANT_INCLUDE_DIR libimagequant.h)
find_library(LLEC_IMAGEQUANT_LIBRARY imagequant)
if(LLEC_IMAGEQUANT_INCLUDE_DIR AND LLEC_IMAGEQUANT_LIBRARY)
  target_compile_definitions(llec_benchmarks PRIVATE LLEC_HAVE_IMAGEQUANT)
  target_include_directories(llec_benchmarks SYSTEM PRIVATE "${LLEC_IMAGEQUANT_INCLUDE_DIR}")
  target_link_libraries(llec_benchmarks PRIVATE "${LLEC_IMAGEQUANT_LIBRARY}")
endif()
