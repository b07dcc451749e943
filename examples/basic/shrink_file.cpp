#include <fstream>
#include <iostream>
#include <iterator>
#include <llec/shrink.hpp>

int fail(const std::string& why) {
  std::cerr << why << '\n';
  return 1;
}

int main(int argc, char** argv) try {
  if (argc != 3) return fail("usage: shrink_file IN.png OUT.png");
  std::ifstream in(argv[1], std::ios::binary);
  if (!in) return fail(std::string("cannot read ") + argv[1]);
  const std::string png(std::istreambuf_iterator<char>(in), {});

  const llec::Shrunk small = llec::shrink(png);

  std::ofstream out(argv[2], std::ios::binary);
  out << std::string(small.bytes.begin(), small.bytes.end()) << std::flush;
  if (!out) return fail(std::string("cannot write ") + argv[2]);
  std::cout << png.size() << " to " << small.bytes.size() << " bytes\n";
} catch (const std::exception& error) {
  return fail(error.what());
}
