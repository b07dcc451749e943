file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
llec_add_test(io SOURCES ${sources} LIBRARIES llec_io)
