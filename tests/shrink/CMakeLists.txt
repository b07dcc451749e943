file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
llec_add_test(shrink SOURCES ${sources} LIBRARIES llec::shrink llec_io)
