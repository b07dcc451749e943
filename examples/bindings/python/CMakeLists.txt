# The module llec._core. This is a project of its own, which setup.py configures.
cmake_minimum_required(VERSION 3.21...3.31)

set(llec_chosen_release_flags "${CMAKE_CXX_FLAGS_RELEASE}")
project(llec_python LANGUAGES CXX)

# A source distribution carries the library with it.
set(library_dir "${PROJECT_SOURCE_DIR}/library")
if(NOT EXISTS "${library_dir}/CMakeLists.txt")
  cmake_path(SET library_dir NORMALIZE "${PROJECT_SOURCE_DIR}/../../..")
endif()

option(LLEC_FETCH_DEPENDENCIES "Download dependencies that are not installed" ON)
set(LLEC_BUILD_SHRINK ON)
set(LLEC_STATIC_CODECS ON) # The wheel then needs none of them where it is installed.
include("${library_dir}/cmake/BuildSettings.cmake")
add_subdirectory("${library_dir}" library EXCLUDE_FROM_ALL)

find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

pybind11_add_module(_core MODULE NO_EXTRAS
  core/clusters.cpp core/embedding.cpp core/images.cpp core/module.cpp core/options.cpp
  core/scenes.cpp core/shrink.cpp)
target_link_libraries(_core PRIVATE llec_shrinking)
# pybind11 and Eigen are then parsed once.
set_target_properties(_core PROPERTIES UNITY_BUILD ON VISIBILITY_INLINES_HIDDEN ON)
llec_enable_warnings(_core)

# Another module may hold another version of llec or Eigen, so only the entry point is exported.
if(APPLE)
  target_link_options(_core PRIVATE "LINKER:-exported_symbol,_PyInit__core")
elseif(NOT WIN32)
  target_link_options(_core PRIVATE
    "LINKER:--version-script=${PROJECT_SOURCE_DIR}/core/exports.map")
endif()

install(TARGETS _core LIBRARY DESTINATION .)
