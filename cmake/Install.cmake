include(CMakePackageConfigHelpers)

set(llec_config_dir "${CMAKE_INSTALL_DATADIR}/cmake/llec")
set(llec_compiled_dir "${CMAKE_INSTALL_LIBDIR}/cmake/llec")
file(RELATIVE_PATH llec_config_to_compiled
  "${CMAKE_INSTALL_FULL_DATADIR}/cmake/llec" "${CMAKE_INSTALL_FULL_LIBDIR}/cmake/llec")
foreach(name llecConfig llecCompiled)
  configure_file(cmake/${name}.cmake.in package/${name}.cmake @ONLY)
endforeach()

write_basic_package_version_file("${PROJECT_BINARY_DIR}/llecConfigVersion.cmake"
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

install(TARGETS llec EXPORT llecTargets)
install(EXPORT llecTargets NAMESPACE llec:: DESTINATION "${llec_config_dir}")
if(LLEC_INSTALL_COMPILED)
  install(TARGETS llec_compiled EXPORT llecCompiledTargets)
  install(EXPORT llecCompiledTargets NAMESPACE llec:: DESTINATION "${llec_compiled_dir}")
  install(FILES "${PROJECT_BINARY_DIR}/package/llecCompiled.cmake"
    DESTINATION "${llec_compiled_dir}")
endif()
if(LLEC_BUILD_SHRINK)
  install(TARGETS llec_shrink EXPORT llecShrinkTargets)
  install(EXPORT llecShrinkTargets NAMESPACE llec:: DESTINATION "${llec_compiled_dir}")
endif()
install(DIRECTORY include/llec DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES
  "${PROJECT_BINARY_DIR}/package/llecConfig.cmake"
  cmake/llecDependencyVersions.cmake
  "${PROJECT_BINARY_DIR}/llecConfigVersion.cmake"
  DESTINATION "${llec_config_dir}")
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/llec")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_VENDOR "The llec authors")
  set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  if(NOT LLEC_BUILD_EXAMPLES AND NOT LLEC_INSTALL_COMPILED AND NOT LLEC_BUILD_SHRINK)
    set(CPACK_PACKAGE_FILE_NAME "llec-${PROJECT_VERSION}") # Headers suit every system.
  endif()
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "/\\.cache/" "/__pycache__/" "/node_modules/"
    "^${PROJECT_SOURCE_DIR}/build")
  include(CPack)
endif()
