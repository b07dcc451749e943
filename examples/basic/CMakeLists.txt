# Short programs that each show one thing. llec::llec, which is header-only, would do as well as
# llec::compiled; that only saves compiling the solvers again.

find_package(PNG REQUIRED)
add_executable(llec-minimal minimal.cpp)
target_link_libraries(llec-minimal PRIVATE llec::compiled PNG::PNG)
llec_enable_warnings(llec-minimal)

add_executable(llec_snippet_shrink_file shrink_file.cpp)
target_link_libraries(llec_snippet_shrink_file PRIVATE llec::shrink)
llec_enable_warnings(llec_snippet_shrink_file)

foreach(name own_stages shared_palette unroll)
  add_executable(llec_snippet_${name} ${name}.cpp)
  target_link_libraries(llec_snippet_${name} PRIVATE llec::compiled)
  llec_enable_warnings(llec_snippet_${name})
endforeach()
