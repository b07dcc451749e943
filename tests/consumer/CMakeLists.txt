# A project that uses llec as anyone else would. check.sh builds it in each way.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 11) # llec::llec has to raise this by itself.

if(LLEC_FOLDER)
  add_subdirectory("${LLEC_FOLDER}" llec)
elseif(LLEC_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(llec GIT_REPOSITORY "${LLEC_GIT_URL}" GIT_TAG "${LLEC_GIT_TAG}")
  FetchContent_MakeAvailable(llec)
else()
  find_package(llec ${LLEC_WANTED_VERSION} REQUIRED ${LLEC_COMPONENT})
endif()

if(LLEC_FOLDER OR LLEC_GIT_URL)
  get_target_property(llec_folder llec SOURCE_DIR)
  get_directory_property(extras DIRECTORY "${llec_folder}" SUBDIRECTORIES)
  list(FILTER extras EXCLUDE REGEX "/examples/bindings/compiled$") # It builds nothing unless it is linked.
  if(extras)
    message(FATAL_ERROR "llec added more than its library: ${extras}")
  endif()
endif()
if(CMAKE_BUILD_TYPE)
  message(FATAL_ERROR "llec changed the build type to ${CMAKE_BUILD_TYPE}")
endif()

if(LLEC_COMPONENT STREQUAL shrink)
  add_executable(consumer shrink_file.cpp)
else()
  add_executable(consumer main.cpp two_groups.cpp)
endif()
target_link_libraries(consumer PRIVATE llec::$<IF:$<BOOL:${LLEC_COMPONENT}>,${LLEC_COMPONENT},llec>)
