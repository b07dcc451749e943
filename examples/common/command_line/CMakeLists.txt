find_package(CLI11 2.1 CONFIG REQUIRED)

# What every program needs around its own work: flags, exit codes and checks on file names.
add_library(llec_support STATIC
  command_line.cpp console.cpp failure.cpp files.cpp flags.cpp method_flags.cpp
  research_program.cpp spelling.cpp)
target_link_libraries(llec_support PUBLIC llec_io llec::llec PRIVATE CLI11::CLI11)
llec_enable_warnings(llec_support)
