find_package(PNG REQUIRED)

add_executable(llec-minimal main.cpp)
target_link_libraries(llec-minimal PRIVATE llec::llec PNG::PNG)
llec_enable_warnings(llec-minimal)

# Not needed in a project of your own: this only saves compiling the solvers a second time.
if(NOT MSVC)
  target_compile_options(llec-minimal PRIVATE "SHELL:-include instances/pipeline.hpp")
  target_link_libraries(llec-minimal PRIVATE llec_instances)
endif()
