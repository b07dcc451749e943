find_package(PNG REQUIRED)

# llec::llec, which is header-only, would do as well; this saves compiling the solvers again.
add_executable(llec-minimal main.cpp)
target_link_libraries(llec-minimal PRIVATE llec::compiled PNG::PNG)
llec_enable_warnings(llec-minimal)
