#include <benchmarks/python_peer.hpp>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>

#include <common/tables/npy.hpp>

#ifndef __GLIBC__
extern char** environ;
#endif

namespace llec::benchmarks {
namespace {

constexpr int not_installed = 77;  // As in python_peer.py.

class ScratchFolder {
 public:
  ScratchFolder() : path_((std::filesystem::temp_directory_path() / "llec-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot create " + path_);
  }
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

int exit_status_of(std::vector<std::string> command) {
  std::vector<char*> argv(command.size() + 1, nullptr);
  for (std::size_t i = 0; i < command.size(); ++i) argv[i] = command[i].data();
  pid_t child = 0;
  if (posix_spawnp(&child, argv[0], nullptr, nullptr, argv.data(), environ) != 0) {
    return not_installed;
  }
  int status = 0;
  return waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

/// The rows of the array become columns.
Matrix<double> read_transposed(const std::string& path) {
  const auto array = io::read_npy<double>(path);
  return Matrix<double>::Map(array.values.data(), static_cast<Index>(array.shape.at(1)),
                             static_cast<Index>(array.shape.at(0)));
}

}  // namespace

const char* peer_name(PythonPeer peer) {
  switch (peer) {
    case PythonPeer::sklearn_lle:
      return "sklearn_lle";
    case PythonPeer::sklearn_kmeans:
      return "sklearn_kmeans";
    case PythonPeer::faiss_kmeans:
      return "faiss_kmeans";
    case PythonPeer::sklearn_spectral:
      return "sklearn_spectral";
  }
  return "unknown";
}

template <class Scalar>
std::optional<PeerRuns> run_python_peer(PythonPeer peer, const Matrix<Scalar>& points, int k,
                                        int runs) {
  const ScratchFolder folder;
  io::write_npy(folder.path() + "/points.npy",
                {static_cast<std::size_t>(points.cols()), static_cast<std::size_t>(points.rows())},
                points.data());
  const std::string script = LLEC_SOURCE_DIR "/tests/benchmarks/python_peer.py";
  const int status = exit_status_of({LLEC_PEER_PYTHON, script, peer_name(peer), std::to_string(k),
                                     std::to_string(runs), folder.path()});
  if (status == not_installed) return std::nullopt;
  if (status != 0) throw std::runtime_error(std::string(peer_name(peer)) + " failed");

  PeerRuns result;
  result.mean_seconds = read_transposed(folder.path() + "/seconds.npy").mean();
  const Matrix<double> stacked = read_transposed(folder.path() + "/outputs.npy");
  const Index columns = stacked.cols() / runs;
  for (Index run = 0; run < runs; ++run) {
    result.outputs.emplace_back(stacked.middleCols(run * columns, columns));
  }
  return result;
}

template std::optional<PeerRuns> run_python_peer(PythonPeer, const Matrix<float>&, int, int);
template std::optional<PeerRuns> run_python_peer(PythonPeer, const Matrix<double>&, int, int);

}  // namespace llec::benchmarks
