# Short programs that each show one thing. In a project of your own, link llec::llec instead to do
# without the compiled library.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(llec_snippet_${name} ${source})
  target_link_libraries(llec_snippet_${name} PRIVATE llec::compiled)
  llec_enable_warnings(llec_snippet_${name})
endforeach()
