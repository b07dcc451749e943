#pragma once

#include <optional>
#include <vector>

#include <llec/core/types.hpp>

namespace llec::benchmarks {

enum class PythonPeer { sklearn_lle, sklearn_kmeans, faiss_kmeans, sklearn_spectral };

const char* peer_name(PythonPeer peer);

struct PeerRuns {
  double mean_seconds = 0;
  std::vector<Matrix<double>>
      outputs;  ///< Per run: centres, coordinates or labels, one to a column.
};

/// Runs `peer` in python_peer.py with seeds 0 to runs - 1. `k` counts clusters or neighbours.
/// Nothing if the peer is not installed.
template <class Scalar>
std::optional<PeerRuns> run_python_peer(PythonPeer peer, const Matrix<Scalar>& points, int k,
                                        int runs);

}  // namespace llec::benchmarks
