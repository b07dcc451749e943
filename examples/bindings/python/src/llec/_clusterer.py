"""What the two clusterers share."""

import warnings
from typing import Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import ClusterMixin
from sklearn.exceptions import ConvergenceWarning

from . import _core
from ._arguments import real
from ._estimator import Estimator, RandomSource, seed_of
from ._stored import check_stored
from ._tables import Floats, as_weights, library_call
from ._warnings import ClusterCountWarning


class Clusterer(ClusterMixin, Estimator):
    random_state: RandomSource

    def fit_predict(
        self, X: ArrayLike, y: object = None, sample_weight: Optional[ArrayLike] = None
    ) -> NDArray[np.int32]:
        """Fits, and returns `labels_`."""
        self.fit(X, sample_weight=sample_weight)
        return self.labels_

    def _cluster(
        self, rows: Floats, sample_weight: Optional[ArrayLike], options: _core.Options
    ) -> _core.Clusters:
        """Runs the library, and sets the attributes that both clusterers have."""
        weights = self._prepare(rows, sample_weight, options)
        with library_call(rows):
            found = _core.fit(rows, weights, options)
        self._warn_of_count(found, options)
        counted = found.labels >= 0
        total = np.count_nonzero(counted) if weights is None else weights[counted].sum(dtype=float)
        self.cluster_centers_ = found.centers
        self.labels_ = found.labels
        self.inertia_ = found.distortion * float(total)
        return found

    def _prepare(
        self, rows: Floats, sample_weight: Optional[ArrayLike], options: _core.Options
    ) -> Optional[Floats]:
        """Sets the seed, and returns the weights."""
        count = rows.shape[0]
        if count < options.clusters:
            raise ValueError(f"n_samples={count} should be >= n_clusters={options.clusters}.")
        weights = as_weights(sample_weight, rows)
        options.seed = seed_of(self.random_state)
        return weights

    @staticmethod
    def _warn_of_count(found: _core.Clusters, options: _core.Options) -> None:
        if found.count_caveat:
            hint = " (see levels_)" if len(found.levels) > 1 else ""
            if len(found.centers) == options.manifold.most_clusters:
                hint = " (see max_clusters)"
            warnings.warn(
                f"ManifoldClustering: {found.count_caveat}{hint}",
                ClusterCountWarning,
                stacklevel=4,
            )
        if len(found.centers) < options.clusters:
            has_least = options.manifold.least_size > 0
            lacking = "groups of min_cluster_size" if has_least else "distinct rows"
            warnings.warn(
                f"X has too few {lacking} for n_clusters={options.clusters}, so the number "
                f"of clusters is {len(found.centers)}",
                ConvergenceWarning,
                stacklevel=4,
            )

    def _check_stored_clusters(self) -> None:
        count = len(self.cluster_centers_)
        check_stored("cluster_centers_", self.cluster_centers_, "f", (count, self.n_features_in_))
        self._check_stored_labels(count)
        real("inertia_", self.inertia_)

    def _check_stored_labels(self, count: int) -> None:
        check_stored("labels_", self.labels_, "i", (len(self.labels_),))
        if not -1 <= self.labels_.min() <= self.labels_.max() < count:
            raise ValueError(f"labels_ do not fit {count} clusters")
