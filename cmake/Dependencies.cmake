# A dependency is, in this order: a target that exists already, an installed package, a download.

include(FetchContent)

# Sets `source_dir` to the sources of `package` at `tag`, without running their CMake files.
function(llec_download source_dir package repository tag)
  if(NOT LLEC_FETCH_DEPENDENCIES)
    message(FATAL_ERROR "llec needs ${package}, which was not found. Install it, add its prefix to "
      "CMAKE_PREFIX_PATH, or set LLEC_FETCH_DEPENDENCIES=ON to download ${tag}.")
  endif()
  message(STATUS "llec: ${package} is not installed; using ${tag} from ${repository}")
  FetchContent_Declare(${package}
    GIT_REPOSITORY ${repository} GIT_TAG ${tag} GIT_SHALLOW ON SOURCE_SUBDIR no-such-folder)
  FetchContent_MakeAvailable(${package})
  string(TOLOWER ${package} name)
  FetchContent_GetProperties(${package})
  set(${source_dir} "${${name}_SOURCE_DIR}" PARENT_SCOPE)
endfunction()

# Provides `target` for a header-only package. A download becomes an imported target, like an
# installed copy: its warnings stay silent, and llec's exported target refers to it by name.
function(llec_require_headers package target repository tag include_subdir)
  if(NOT TARGET ${target})
    find_package(${package} CONFIG QUIET)
    set(${package}_VERSION "${${package}_VERSION}" PARENT_SCOPE)
  endif()
  if(NOT TARGET ${target})
    llec_download(source_dir ${package} ${repository} ${tag})
    add_library(${target} INTERFACE IMPORTED GLOBAL)
    target_include_directories(${target} INTERFACE "${source_dir}/${include_subdir}")
  endif()
endfunction()

find_package(Threads REQUIRED)
llec_require_headers(Eigen3 Eigen3::Eigen https://gitlab.com/libeigen/eigen.git 3.4.0 .)
llec_require_headers(Spectra Spectra::Spectra https://github.com/yixuan/spectra.git v1.2.0 include)
llec_require_headers(nanoflann nanoflann::nanoflann
  https://github.com/jlblancoc/nanoflann.git v1.4.3 include)

include("${CMAKE_CURRENT_LIST_DIR}/llecDependencyVersions.cmake")
llec_check_dependency_versions(llec_version_problem)
if(llec_version_problem)
  message(FATAL_ERROR "${llec_version_problem}")
endif()
