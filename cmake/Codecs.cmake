# The target llec_codecs: libpng, zlib and libdeflate. They are the installed ones if all three are
# there, and otherwise downloads that are built into whatever links them.

# Replaces the shared libraries in the list `name` by the archives beside them, if those are
# there and can go into a shared library.
function(llec_prefer_archives name)
  list(TRANSFORM ${name} REPLACE "\\.so$" ".a" OUTPUT_VARIABLE archives)
  # Debian's libpng.a is made for programs, and a library cannot link its reference to stderr. Only
  # libpng's own error handlers use that, and we set ours, so it is sent to a variable of ours.
  set(stand_in "#include <cstdio>\nextern \"C\" { std::FILE* __wrap_stderr = nullptr; }\n")
  list(APPEND archives -Wl,--wrap=stderr -Wl,--exclude-libs=ALL)
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_FLAGS "-fPIC -fvisibility=hidden")
  set(CMAKE_REQUIRED_LINK_OPTIONS -shared -Wl,-u,png_read_info -Wl,-u,libdeflate_alloc_compressor)
  set(CMAKE_REQUIRED_LIBRARIES ${archives})
  check_cxx_source_compiles("${stand_in}" LLEC_CODEC_ARCHIVES_LINK)
  if(LLEC_CODEC_ARCHIVES_LINK)
    file(CONFIGURE OUTPUT stderr_stand_in.cpp CONTENT "${stand_in}")
    add_library(llec_stderr_stand_in STATIC "${CMAKE_CURRENT_BINARY_DIR}/stderr_stand_in.cpp")
    set_target_properties(llec_stderr_stand_in PROPERTIES POSITION_INDEPENDENT_CODE ON)
    set(${name} ${archives} llec_stderr_stand_in PARENT_SCOPE)
  endif()
endfunction()

find_package(ZLIB QUIET)
find_package(PNG 1.6 QUIET)
# libdeflate has had a CMake package only since 1.15.
find_path(LLEC_DEFLATE_INCLUDE_DIR libdeflate.h)
find_library(LLEC_DEFLATE_LIBRARY NAMES deflate libdeflate deflatestatic)

if(ZLIB_FOUND AND PNG_FOUND AND LLEC_DEFLATE_INCLUDE_DIR AND LLEC_DEFLATE_LIBRARY)
  add_library(llec_codecs INTERFACE)
  target_include_directories(llec_codecs SYSTEM INTERFACE
    ${PNG_INCLUDE_DIRS} "${LLEC_DEFLATE_INCLUDE_DIR}")
  set(libraries ${PNG_LIBRARIES} "${LLEC_DEFLATE_LIBRARY}")
  if(LLEC_STATIC_CODECS AND CMAKE_SYSTEM_NAME STREQUAL Linux)
    llec_prefer_archives(libraries)
  endif()
  target_link_libraries(llec_codecs INTERFACE ${libraries})
  return()
endif()

if(NOT LLEC_FETCH_DEPENDENCIES)
  message(FATAL_ERROR "llec::shrink and the programs need libpng 1.6, zlib and libdeflate, with "
    "their headers, and not all were found. Install them, add their prefix to CMAKE_PREFIX_PATH, "
    "or set LLEC_FETCH_DEPENDENCIES=ON to download them.")
endif()
enable_language(C)
llec_download(zlib_dir zlib https://github.com/madler/zlib.git v1.3.1)
llec_download(png_dir libpng https://github.com/pnggroup/libpng.git v1.6.50)
llec_download(deflate_dir libdeflate https://github.com/ebiggers/libdeflate.git v1.24)

configure_file("${png_dir}/scripts/pnglibconf.h.prebuilt" codecs/pnglibconf.h COPYONLY)
file(GLOB sources "${zlib_dir}/*.c" "${png_dir}/png*.c" "${deflate_dir}/lib/*.c"
  "${deflate_dir}/lib/*/*.c")
list(FILTER sources EXCLUDE REGEX "/(pngtest|gz(close|lib|read|write))\\.c$")
add_library(llec_codecs STATIC EXCLUDE_FROM_ALL ${sources})
target_include_directories(llec_codecs SYSTEM PUBLIC
  "${zlib_dir}" "${png_dir}" "${deflate_dir}" "${CMAKE_CURRENT_BINARY_DIR}/codecs")
# libpng's vector code is in folders that are left out.
target_compile_definitions(llec_codecs PRIVATE
  PNG_ARM_NEON_OPT=0 PNG_POWERPC_VSX_OPT=0 PNG_LOONGARCH_LSX_OPT=0)
set_target_properties(llec_codecs PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF)
