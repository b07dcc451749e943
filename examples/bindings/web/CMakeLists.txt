# llec.wasm. This is a project of its own, which pack.sh configures for Emscripten.
cmake_minimum_required(VERSION 3.21...3.31)

# This is as fast as -O2, in a quarter less. Old releases of Emscripten turn inlining off with -Os.
set(CMAKE_C_FLAGS_RELEASE "-Os -sINLINING_LIMIT=0 -DNDEBUG" CACHE STRING "")
set(CMAKE_CXX_FLAGS_RELEASE "${CMAKE_C_FLAGS_RELEASE}" CACHE STRING "")
set(llec_chosen_release_flags "${CMAKE_CXX_FLAGS_RELEASE}")
project(llec_web LANGUAGES C CXX)
if(NOT EMSCRIPTEN)
  message(FATAL_ERROR "llec.wasm needs Emscripten. Run pack.sh, or configure through emcmake.")
endif()

cmake_path(SET library_dir NORMALIZE "${PROJECT_SOURCE_DIR}/../../..")
option(LLEC_FETCH_DEPENDENCIES "Download dependencies that are not installed" ON)
set(LLEC_BUILD_SHRINK ON)
include("${library_dir}/cmake/BuildSettings.cmake")

# WebAssembly's own exceptions cost nothing until one is thrown, and need no JavaScript. libpng
# reports its errors by longjmp, which has to be of the same kind.
set(features -msimd128 -mnontrapping-fptoint -mbulk-memory -msign-ext -fwasm-exceptions
  -sSUPPORT_LONGJMP=wasm)
add_compile_options(${features})
add_link_options(${features})

# The module has one thread.
add_library(Threads::Threads INTERFACE IMPORTED)
set(CMAKE_HAVE_LIBC_PTHREAD ON)
add_subdirectory("${library_dir}" library EXCLUDE_FROM_ALL)
set_target_properties(llec_codecs llec_objects llec_png llec_shrinking PROPERTIES
  POSITION_INDEPENDENT_CODE OFF)

# zlib's tables for checksums do not compress, and it has little to check.
target_compile_definitions(llec_codecs PRIVATE DYNAMIC_CRC_TABLE NO_GZIP)

# libpng only reads, and is shown no chunk but those that decide the pixels. It needs these features.
set(wanted 16BIT BENIGN_ERRORS BENIGN_READ_ERRORS EASY_ACCESS ERROR_TEXT FIXED_POINT READ READ_16BIT
  READ_ANCILLARY_CHUNKS READ_EXPAND READ_INTERLACING READ_INT_FUNCTIONS READ_PACK READ_SCALE_16_TO_8
  READ_TRANSFORMS READ_tRNS SEQUENTIAL_READ SETJMP SET_OPTION SET_USER_LIMITS USER_LIMITS WARNINGS tRNS)
FetchContent_GetProperties(libpng)
file(STRINGS "${libpng_SOURCE_DIR}/scripts/pnglibconf.h.prebuilt" settings REGEX "^#")
list(FILTER settings EXCLUDE REGEX "^#define PNG_.*_SUPPORTED$")
list(TRANSFORM wanted REPLACE ".+" "#define PNG_\\0_SUPPORTED")
string(JOIN "\n" settings ${wanted} ${settings})
file(CONFIGURE OUTPUT codecs/pnglibconf.h CONTENT "${settings}\n")
target_include_directories(llec_codecs SYSTEM BEFORE PUBLIC "${PROJECT_BINARY_DIR}/codecs")

add_executable(llec_web core/arguments.cpp core/module.cpp)
target_link_libraries(llec_web PRIVATE llec_shrinking)
llec_enable_warnings(llec_web)
# Without Emscripten's JavaScript, which bundlers stumble over. src/engine.ts loads the module.
set_target_properties(llec_web PROPERTIES OUTPUT_NAME llec SUFFIX .wasm)
target_link_options(llec_web PRIVATE --no-entry -sSTANDALONE_WASM -sERROR_ON_UNDEFINED_SYMBOLS=0
  -sWARN_ON_UNDEFINED_SYMBOLS=0 -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sTOTAL_STACK=2MB)

get_directory_property(version DIRECTORY "${library_dir}" DEFINITION llec_version)
file(WRITE "${PROJECT_BINARY_DIR}/version" "${version}")
