"""Writes stored/format_N.pickle in the installed package's format. It replaces no sample."""

import pickle
from pathlib import Path

import llec
import numpy as np
import pandas as pd
from llec._stored import FORMAT
from scipy.spatial.distance import cdist
from sklearn.datasets import make_moons
from sklearn.neighbors import NearestNeighbors


def main() -> None:
    rows = make_moons(300, noise=0.04, random_state=0)[0].astype(np.float32)
    known = pd.DataFrame(rows[:280], columns=["x", "y"])
    new = pd.DataFrame(np.vstack([rows[280:], [[1, 1], [9, 9]]]), columns=["x", "y"])
    cases = [
        (llec.LLEC(4).fit(known), "predict"),
        (llec.ManifoldClustering(noise=True).fit(known), "predict_with_confidence"),
        (llec.LocallyLinearEmbedding(8).fit(known), "transform"),
    ]
    graph = NearestNeighbors(n_neighbors=10).fit(known)
    by_distances = llec.ManifoldClustering(metric="precomputed")
    by_distances.fit(graph.kneighbors_graph(mode="distance"))
    distances = cdist(new, known)[-4:]
    sample = {
        "new": new.to_dict("list"),
        "distances": (by_distances, distances.tolist(),
                      np.array(by_distances.predict_with_confidence(distances, 1)).tolist()),
        "cases": [(model, method, np.array(getattr(model, method)(new)).tolist())
                  for model, method in cases],
    }
    with open(Path(__file__).parent / f"stored/format_{FORMAT}.pickle", "xb") as file:
        pickle.dump(sample, file, protocol=4)


if __name__ == "__main__":
    main()
