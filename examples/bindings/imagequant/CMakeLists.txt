# libimagequant.so.0 and .so.0.4, in a folder of its own with its header and pkg-config file.

if(WIN32 OR APPLE)
  return() # The soname and the list of exports are ELF's.
endif()

set(folder "${PROJECT_BINARY_DIR}/imagequant")
set(companions libimagequant.h imagequant.pc)
file(COPY ${companions} DESTINATION "${folder}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${companions})

add_library(llec_imagequant SHARED
  attributes.cpp histogram.cpp image.cpp quantize.cpp remap.cpp result.cpp undeclared.cpp)
target_link_libraries(llec_imagequant PRIVATE llec_instances)
target_include_directories(llec_imagequant INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
set_target_properties(llec_imagequant PROPERTIES
  OUTPUT_NAME imagequant SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY "${folder}"
  LINK_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
target_link_options(llec_imagequant PRIVATE
  "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map" LINKER:--gc-sections)
llec_enable_warnings(llec_imagequant)

# Clients of version 4 ask for the same functions under this name.
set(newer_name libimagequant.so.0.4)
file(CREATE_LINK libimagequant.so.0 "${folder}/${newer_name}" SYMBOLIC)

# Clients in C would otherwise load the shared C++ library on every run. Sanitizers need it shared.
include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc" LLEC_HAS_STATIC_RUNTIME)
if(LLEC_HAS_STATIC_RUNTIME AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  target_link_options(llec_imagequant PRIVATE -static-libstdc++ -static-libgcc)
endif()

if(LLEC_INSTALL AND LLEC_BUILD_EXAMPLES)
  # The loader and pkg-config do not look here, so the system's copy stays in charge.
  set(destination "${CMAKE_INSTALL_LIBDIR}/llec/imagequant")
  install(TARGETS llec_imagequant LIBRARY DESTINATION "${destination}")
  install(FILES ${companions} "${folder}/${newer_name}" DESTINATION "${destination}")
endif()
