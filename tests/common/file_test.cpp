#include <support/catch.hpp>

#include <sys/stat.h>
#include <sys/wait.h>

#include <csignal>
#include <thread>

#include <common/files/file.hpp>
#include <common/files/signals.hpp>

#include "pictures.hpp"
#include "scratch.hpp"

namespace llec::test {
namespace {

TEST_CASE("a replaced file keeps its permissions") {
  const Scratch scratch;
  for (const unsigned mode : {0640U, 0444U, 0755U}) {
    fs::permissions(save("file", "old"), fs::perms{mode});
    io::write_file("file", "new");
    CHECK(load("file") == "new");
    CHECK(fs::status("file").permissions() == fs::perms{mode});
    CHECK(listing() == Names{"file"});
    fs::remove("file");
  }
}

TEST_CASE("a new file follows the umask, and may have the longest name") {
  const Scratch scratch;
  const std::string name(255, 'n');
  const mode_t previous = umask(027);
  io::write_file(name, "new", io::IfExists::refuse);
  umask(previous);
  CHECK(fs::status(name).permissions() == fs::perms{0640});
  CHECK_THROWS_AS(io::write_file(name, "newer", io::IfExists::refuse), io::ExistsError);
  CHECK(load(name) == "new");
  CHECK(listing() == Names{name});
}

TEST_CASE("writing goes through symbolic links") {
  const Scratch scratch;
  fs::create_directory("folder");
  fs::create_symlink("target", "folder/second");
  fs::create_symlink("folder/second", "first");
  for (const char* contents : {"created", "replaced"}) {
    io::write_file("first", contents);
    CHECK(load("folder/target") == contents);
    CHECK(fs::is_symlink("first"));
  }
  fs::create_symlink("loop", "loop");
  CHECK_THROWS_AS(io::write_file("loop", "x"), io::WriteError);
}

TEST_CASE("a named pipe is read and written, not replaced") {
  const Scratch scratch;
  REQUIRE(mkfifo("pipe", 0600) == 0);
  const std::string contents = random_bytes(2'500'000, 1);
  std::thread writer([&contents] { io::write_file("pipe", contents, io::IfExists::refuse); });
  const io::Buffer received = io::read_file("pipe");
  writer.join();
  CHECK((received.view() == contents));
  CHECK(fs::is_fifo("pipe"));
}

TEST_CASE("file errors name the file and the cause") {
  const Scratch scratch;
  fs::create_directory("folder");
  CHECK_THROWS_WITH(io::read_image("absent"), "absent: cannot read: No such file or directory");
  CHECK_THROWS_WITH(io::read_image("folder"), "folder: cannot read: Is a directory");
  CHECK_THROWS_WITH(io::read_image(save("empty", "")), "empty: the file is empty");
  CHECK_THROWS_WITH(io::write_file("folder", ""), "folder: cannot write: Is a directory");
  CHECK_THROWS_WITH(io::write_file("absent/file", ""), mentions("absent/file: cannot write"));
}

TEST_CASE("a signal waits for a write in progress and stops the next") {
  const Scratch scratch;
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    save("file", "old");
    save("outcome", "");
    const pid_t child = fork();
    if (child == 0) {
      std::signal(number, SIG_DFL);
      io::protect_writes_from_signals();
      {
        const io::SignalDelay write_in_progress;
        std::raise(number);
        try {
          io::write_file("file", "new");
        } catch (const io::WriteError&) {
          save("outcome", "stopped");
        }
      }
      _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    CHECK((WIFSIGNALED(status) && WTERMSIG(status) == number));
    CHECK(load("outcome") == "stopped");
    CHECK(load("file") == "old");
    CHECK(listing() == Names{"file", "outcome"});
  }
}

}  // namespace
}  // namespace llec::test
