"""Times one scikit-learn or faiss method for llec_benchmarks.

Reads points x features from a .npy file. Writes the centres, coordinates or labels of each run,
stacked, and the seconds that each run took; llec_benchmarks scores them as it scores its own.
"""

import argparse
import os
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path

NOT_INSTALLED = 77

# Both peers use every core through OpenMP. A second pool of BLAS threads would only slow them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

try:
    import numpy as np
except ImportError:
    sys.exit(NOT_INSTALLED)

# Takes the points, the number of clusters or neighbours, and a seed.
Method = Callable[[np.ndarray, int, int], np.ndarray]


def sklearn_lle(points: np.ndarray, neighbors: int, seed: int) -> np.ndarray:
    from sklearn.manifold import LocallyLinearEmbedding

    model = LocallyLinearEmbedding(n_neighbors=neighbors, random_state=seed, n_jobs=-1)
    return model.fit_transform(points)


def sklearn_kmeans(points: np.ndarray, clusters: int, seed: int) -> np.ndarray:
    from sklearn.cluster import KMeans

    return KMeans(n_clusters=clusters, n_init=1, random_state=seed).fit(points).cluster_centers_


def faiss_kmeans(points: np.ndarray, clusters: int, seed: int) -> np.ndarray:
    import faiss

    model = faiss.Kmeans(points.shape[1], clusters, seed=seed)
    model.train(points)
    model.assign(points)  # The others label every point too.
    return model.centroids


def sklearn_spectral(points: np.ndarray, clusters: int, seed: int) -> np.ndarray:
    from sklearn.cluster import SpectralClustering

    model = SpectralClustering(clusters, affinity="nearest_neighbors", random_state=seed, n_jobs=-1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # That the graph is not connected.
        return model.fit_predict(points).reshape(-1, 1)


METHODS: dict[str, Method] = {
    m.__name__: m for m in (sklearn_lle, sklearn_kmeans, faiss_kmeans, sklearn_spectral)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("method", choices=METHODS)
    parser.add_argument("k", type=int, help="clusters or neighbours")
    parser.add_argument("runs", type=int, help="seeds 0 to runs - 1")
    parser.add_argument("folder", type=Path, help="holds points.npy, and gets the results")
    arguments = parser.parse_args()
    method = METHODS[arguments.method]
    points = np.ascontiguousarray(np.load(arguments.folder / "points.npy"))

    try:
        method(points[:1000], arguments.k, 0)  # Imports and thread start-up are not timed.
    except ImportError:
        sys.exit(NOT_INSTALLED)

    outputs, seconds = [], []
    for seed in range(arguments.runs):
        start = time.perf_counter()
        outputs.append(method(points, arguments.k, seed))
        seconds.append(time.perf_counter() - start)
    np.save(arguments.folder / "outputs.npy", np.concatenate(outputs))
    np.save(arguments.folder / "seconds.npy", np.array([seconds]))


if __name__ == "__main__":
    main()
