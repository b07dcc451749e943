"""ManifoldClustering's levels, and its fits to precomputed distances."""

import warnings
from typing import Any

import llec
import numpy as np
import pytest
from scipy.sparse import csr_matrix
from scipy.spatial.distance import cdist
from sklearn.datasets import make_blobs, make_moons
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import adjusted_rand_score
from sklearn.model_selection import cross_val_score
from sklearn.neighbors import NearestNeighbors, kneighbors_graph

PAIRS, GROUPS = make_blobs(600, centers=[[0, 0], [12, 0], [120, 0], [132, 0]], random_state=0)
MOONS, MOON = make_moons(700, noise=0.05, random_state=0)


def by_distances(**parameters: Any) -> Any:
    return llec.ManifoldClustering(metric="precomputed", **parameters)


def test_each_level_is_described_and_predicted() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        model = llec.ManifoldClustering().fit(PAIRS[:400])
    counts = list(model.level_counts_)
    assert counts == [len(set(level)) for level in model.levels_.T]
    assert list(model.level_proved_) == [count <= 4 for count in counts]
    assert model.best_level_ == counts.index(4) == model.level_scores_.argmax()
    for count, truth in ((2, GROUPS // 2), (4, GROUPS)):
        labels = model.predict(PAIRS, level=counts.index(count))
        assert adjusted_rand_score(truth, labels) == 1
        np.testing.assert_array_equal(labels[:400], model.levels_[:, counts.index(count)])
    np.testing.assert_array_equal(model.predict(PAIRS[:400], level=-1), model.levels_[:, -1])
    with pytest.raises(ValueError, match=f"level is 9, but must be at most {len(counts) - 1}"):
        model.predict(PAIRS, level=9)


def test_one_cluster_comes_with_a_warning_at_the_callers_line() -> None:
    with pytest.warns(llec.ClusterCountWarning, match="one cluster; the next level") as caught:
        llec.ManifoldClustering().fit(PAIRS[GROUPS == 0])
    assert caught[0].filename == __file__
    with pytest.warns(llec.ClusterCountWarning, match="4 clusters or more.*max_clusters"):
        llec.ManifoldClustering(max_clusters=2).fit(PAIRS)


def test_a_least_size_joins_groups() -> None:
    labels = llec.ManifoldClustering(min_cluster_size=151).fit_predict(PAIRS)
    assert adjusted_rand_score(GROUPS // 2, labels) == 1
    with pytest.warns(ConvergenceWarning, match="min_cluster_size"):
        llec.ManifoldClustering(4, min_cluster_size=200).fit(PAIRS)


@pytest.mark.parametrize("form", ["float64", "float32", "csr", "coo", "lil"])
def test_distances_give_the_moons_and_label_new_rows(form: str) -> None:
    def distances(rows: Any) -> Any:
        if form.startswith("float"):
            return cdist(rows, MOONS[:500], "cityblock").astype(form)
        index = NearestNeighbors(n_neighbors=12, metric="cityblock").fit(MOONS[:500])
        return index.kneighbors_graph(rows, mode="distance").asformat(form)

    model = llec.ManifoldClustering().fit(PAIRS).set_params(metric="precomputed")
    model.fit(distances(MOONS[:500]))
    assert not hasattr(model, "cluster_centers_") and model.n_features_in_ == 500
    labels = model.predict(distances(MOONS))
    assert adjusted_rand_score(MOON, labels) == 1
    np.testing.assert_array_equal(labels[:500], model.labels_)


def test_cross_validation_cuts_distances_along_both_axes() -> None:
    scores = cross_val_score(by_distances(), cdist(PAIRS, PAIRS), GROUPS, cv=2,
                             scoring="adjusted_rand_score")
    assert list(scores) == [1, 1]


@pytest.mark.parametrize("distances, cause", [
    (MOONS, "must be square"),
    (np.ones(6), "squareform"),
    (np.triu(cdist(MOONS, MOONS)), "left out"),
    (kneighbors_graph(MOONS.repeat(5, axis=0), 10, mode="distance"), "besides its copies"),
    (-cdist(MOONS, MOONS), "must be at least 0"),
    (np.exp(-cdist(MOONS, MOONS)), "not similarities"),
    (np.full((3, 3), np.nan), "X contains NaN"),
    (kneighbors_graph(MOONS, 5) * np.inf, "infinity"),
    (csr_matrix((5000, 5000)), "more neighbours"),
])
def test_bad_distances_are_named(distances: Any, cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        by_distances().fit(distances)
