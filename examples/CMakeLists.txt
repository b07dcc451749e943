llec_folders_with(folders CMakeLists.txt)
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()
