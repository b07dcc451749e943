"""ManifoldClustering: clusters of any shape."""

from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import issparse

from . import _core
from ._arguments import boolean, integer, real
from ._clusterer import Clusterer
from ._estimator import RandomSource
from ._stored import check_stored
from ._tables import Floats, as_distances, batches, library_call, library_distances


class ManifoldClustering(Clusterer):
    """Clusters of any shape: rows that are connected through their neighbours.

    Parameters
    ----------
    n_clusters : int or None, default=None
        At most 512. None finds the count from the data. If that is 1, or no valleys in the density
        prove it, `fit` says so in a `ClusterCountWarning`.
    noise : bool, default=False
        Whether outliers get the label -1, from `fit` and from `predict`.
    noise_strength : float, default=1.0
        With `noise=True`, more takes more rows for outliers. From 0.1 to 10.
    min_cluster_size : float, default=0
        In rows, or in weight. A smaller group joins its neighbour.
    proved_only : bool, default=False
        Without `n_clusters`: whether the count must be one that valleys in the density prove.
    n_neighbors : int, default=4
        The strong links of each landmark, and the landmarks that vote on a row's label.
    max_clusters : int, default=100
        The largest count that is looked for, up to 512.
    n_landmarks : int, default=4096
        The most rows that are embedded; raised to 16 per cluster. The rest follow their neighbours.
    metric : {"euclidean", "spectral_angle", "precomputed"}, default="euclidean"
        The second compares directions only. With the third, X holds the distances to the rows of
        the fit: a matrix, or a sparse one with those to each row's ten or more nearest, not
        counting its copies.
    random_state : int, RandomState or None, default=0
        None draws a seed from NumPy's global generator.
    n_jobs : int or None, default=None
        Threads, which never change the result. None is every core, up to OMP_NUM_THREADS; -1 is
        every core, and -2 all but one.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
    confidence_ : ndarray of shape (n_samples,)
        1 inside a cluster, about 0.5 on a boundary, less for an outlier and 0 for noise. It ranks
        the labels, but is no probability.
    n_clusters_ : int
        Noise is not counted.
    levels_ : ndarray of shape (n_samples, n_levels)
        The labels of up to eight nested answers, coarsest first.
    best_level_ : int
        The column of `levels_` that is `labels_`.
    level_counts_, level_scores_, level_proved_ : ndarray of shape (n_levels,)
        Each level's number of clusters; its score, from 0 to 1, for comparing the levels of one
        fit; and whether valleys in the density part its clusters.
    cluster_centers_ : ndarray of shape (n_clusters_, n_features)
        The clusters' means. A row's label need not be that of the nearest. Not with precomputed
        distances, nor is `inertia_`.
    inertia_ : float
        The weighted sum of squared distances to those means, without the noise.
    n_features_in_ : int
    feature_names_in_ : ndarray of shape (n_features,)
        Only if X has column names.
    """

    __module__ = "llec"  # What pickles refer to.
    _METRICS = {**Clusterer._METRICS, "precomputed": _core.Metric.euclidean}

    def __init__(
        self,
        n_clusters: Optional[int] = None,
        noise: bool = False,
        *,
        noise_strength: float = 1.0,
        min_cluster_size: float = 0,
        proved_only: bool = False,
        n_neighbors: int = 4,
        max_clusters: int = 100,
        n_landmarks: int = 4096,
        metric: str = "euclidean",
        random_state: RandomSource = 0,
        n_jobs: Optional[int] = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.noise = noise
        self.noise_strength = noise_strength
        self.min_cluster_size = min_cluster_size
        self.proved_only = proved_only
        self.n_neighbors = n_neighbors
        self.max_clusters = max_clusters
        self.n_landmarks = n_landmarks
        self.metric = metric
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(
        self, X: ArrayLike, y: object = None, sample_weight: Optional[ArrayLike] = None
    ) -> "ManifoldClustering":
        """Clusters the rows of `X`. A weight acts as so many copies; `y` is ignored."""
        options = self._fit_options()
        rows = self._rows(X)
        cluster = self._cluster_distances if self._is_precomputed() else self._cluster
        found = cluster(rows, sample_weight, options)
        assert found.labeler is not None
        levels = found.levels
        self._model = found.labeler
        self.confidence_ = found.confidence
        self.n_clusters_ = len(found.centers)
        self.levels_ = np.column_stack([level.labels for level in levels])
        self.best_level_ = found.best_level
        self.level_counts_ = np.array([level.count for level in levels])
        self.level_scores_ = np.array([level.score for level in levels])
        self.level_proved_ = np.array([level.is_proved for level in levels])
        self._keep_features(X, rows)
        return self

    def predict(self, X: ArrayLike, level: Optional[int] = None) -> NDArray[np.int32]:
        """The label of each row, by a vote of its nearest landmarks.

        `level` is a column of `levels_`; `best_level_` by default.
        """
        return self.predict_with_confidence(X, level)[0]

    def predict_with_confidence(
        self, X: ArrayLike, level: Optional[int] = None
    ) -> tuple[NDArray[np.int32], NDArray[np.float64]]:
        """`predict(X, level)`, and how sure each label is at the best level."""
        rows = self._new_rows(X)
        options = self._options()
        if level is not None:
            depth = len(self.level_counts_)
            level = integer("level", level, least=-depth, most=depth - 1) % depth
        with library_call(rows):
            if issparse(rows):
                return self._model.label(library_distances(rows), options, level)
            labels, confidence = np.empty(len(rows), np.int32), np.empty(len(rows))
            for batch in batches(rows):
                labels[batch], confidence[batch] = self._model.label(rows[batch], options, level)
        return labels, confidence

    def _is_precomputed(self) -> bool:
        return isinstance(self.metric, str) and self.metric == "precomputed"

    def _rows(self, X: ArrayLike) -> Floats:
        return as_distances(X) if self._is_precomputed() else super()._rows(X)

    def _fit_options(self) -> _core.Options:
        options = self._options()
        options.mode = _core.Mode.manifold
        if self.n_clusters is not None:
            options.clusters = integer("n_clusters", self.n_clusters, most=512)
        options.manifold.noise = boolean("noise", self.noise)
        options.manifold.noise_strength = real("noise_strength", self.noise_strength)
        options.manifold.least_size = real("min_cluster_size", self.min_cluster_size)
        options.manifold.proved_only = boolean("proved_only", self.proved_only)
        options.manifold.most_clusters = integer("max_clusters", self.max_clusters)
        options.manifold.landmarks = integer("n_landmarks", self.n_landmarks)
        options.embedding.neighbors = integer("n_neighbors", self.n_neighbors)
        return options

    def _cluster_distances(
        self, rows: Floats, sample_weight: Optional[ArrayLike], options: _core.Options
    ) -> _core.Clusters:
        if rows.shape[0] != rows.shape[1]:
            raise ValueError(f"X has shape {rows.shape}, but precomputed distances must be square")
        weights = self._prepare(rows, sample_weight, options)
        with library_call(rows):
            found = _core.fit_distances(library_distances(rows), weights, options)
        self._warn_of_count(found, options)
        self.labels_ = found.labels
        for name in ("cluster_centers_", "inertia_"):
            self.__dict__.pop(name, None)
        return found

    # Cross-validation cuts a matrix of distances along both axes. scikit-learn asks for that by the
    # first of these methods up to 1.5, and by the second from 1.6.

    def _more_tags(self) -> dict[str, bool]:
        return {"pairwise": self._is_precomputed()}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.sparse = self._is_precomputed()
        return tags

    def _upgrade(self, version: int, model: dict[str, Any]) -> None:
        if version == 1:
            model["levels"] = model["labels"][None]
            self.levels_ = self.labels_[:, None].copy()
            self.best_level_ = 0
            self.level_counts_ = np.array([self.n_clusters_])
            self.level_scores_ = np.zeros(1)
            self.level_proved_ = np.zeros(1, bool)

    def _restore(self, model: dict[str, Any]) -> None:
        self._model = _core.Labeler(**model)
        count, depth = len(model["fences"]), len(model["levels"])
        integer("n_clusters_", self.n_clusters_, least=count, most=count)
        width = model["landmarks"].shape[1]
        integer("n_features_in_", self.n_features_in_, least=width, most=width)
        if "landmark_of" in model:
            self._check_stored_labels(count)
        else:
            self._check_stored_clusters()
            check_stored("cluster_centers_", self.cluster_centers_, "f", (count, width))
        check_stored("confidence_", self.confidence_, "f", self.labels_.shape)
        check_stored("levels_", self.levels_, "i", (len(self.labels_), depth))
        check_stored("level_counts_", self.level_counts_, "i", (depth,))
        check_stored("level_scores_", self.level_scores_, "f", (depth,))
        check_stored("level_proved_", self.level_proved_, "b", (depth,))
        integer("best_level_", self.best_level_, least=0, most=depth - 1)
        counts = model["levels"].max(axis=1) + 1
        if (self.level_counts_ != counts).any() or (self.levels_ >= counts).any():
            raise ValueError(f"the levels do not fit {counts} clusters")
