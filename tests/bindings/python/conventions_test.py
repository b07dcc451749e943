"""The estimators among scikit-learn's and pandas's tools, and with bad arguments."""

import os
import subprocess
import sys
from typing import Any, Callable

import llec
import numpy as np
import pandas as pd
import pytest
from llec._arguments import thread_count
from sklearn.base import clone
from sklearn.datasets import make_blobs
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils import estimator_checks

ESTIMATORS = [llec.LLEC(), llec.ManifoldClustering(), llec.LocallyLinearEmbedding()]
each_estimator = pytest.mark.parametrize("estimator", ESTIMATORS, ids=repr)
X, Y = make_blobs(150, 3, centers=3, cluster_std=0.5, random_state=0)


def answer(model: Any, rows: Any) -> Any:
    return model.predict(rows) if hasattr(model, "predict") else model.transform(rows)


@pytest.mark.filterwarnings("ignore:X has too few distinct rows")
@estimator_checks.parametrize_with_checks(ESTIMATORS)
def test_scikit_learns_checks(estimator: Any, check: Callable[[Any], None]) -> None:
    check(estimator)


@each_estimator
def test_scikit_learns_checks_of_names(estimator: Any) -> None:
    checks = ["dataframe_column_names_consistency", "n_features_in_after_fitting"]
    if hasattr(estimator, "transform"):
        checks += ["transformer_get_feature_names_out", "transformer_get_feature_names_out_pandas",
                   "set_output_transform"]
    for check in checks:
        getattr(estimator_checks, "check_" + check)(type(estimator).__name__, estimator)


@pytest.mark.parametrize("estimator", [llec.LLEC(), llec.ManifoldClustering(3)], ids=repr)
def test_a_weight_acts_as_so_many_copies(estimator: Any) -> None:
    rng = np.random.RandomState(42)
    rows, weights = rng.rand(15, 30), rng.randint(0, 5, 15)
    order = rng.permutation(15)
    repeated = clone(estimator).fit(rows.repeat(weights, axis=0))
    weighted = clone(estimator).fit(rows[order], sample_weight=weights[order])
    np.testing.assert_array_equal(weighted.predict(rows), repeated.predict(rows))
    np.testing.assert_allclose(weighted.cluster_centers_, repeated.cluster_centers_)
    assert weighted.inertia_ == pytest.approx(repeated.inertia_)


def test_a_pipeline_passes_frames_through() -> None:
    frame = pd.DataFrame(X, columns=["a", "b", "c"], index=range(1000, 1150))
    steps = make_pipeline(StandardScaler(), llec.LocallyLinearEmbedding(10), llec.LLEC(3))
    distances = steps.set_output(transform="pandas").fit(frame).transform(frame)
    assert list(distances.columns) == ["llec0", "llec1", "llec2"]
    assert distances.index.equals(frame.index)
    assert list(steps[-1].feature_names_in_) == [f"locallylinearembedding{i}" for i in (0, 1)]
    np.testing.assert_array_equal(distances.to_numpy().argmin(axis=1), steps.predict(frame))


def test_a_search_in_other_processes_finds_the_count() -> None:
    search = GridSearchCV(llec.LLEC(), {"n_clusters": np.arange(2, 5)}, n_jobs=2, cv=2,
                          scoring="adjusted_rand_score")
    assert search.fit(X, Y).best_params_ == {"n_clusters": 3}


@each_estimator
def test_column_names_are_missed_and_forgotten(estimator: Any) -> None:
    frame = pd.DataFrame(X, columns=["a", "b", "c"])
    model = clone(estimator).fit(frame)
    with pytest.warns(UserWarning, match="X does not have valid feature names"):
        answer(model, X)
    assert not hasattr(model.fit(X), "feature_names_in_")
    with pytest.warns(UserWarning, match="was fitted without feature names"):
        answer(model, frame)


@each_estimator
def test_layout_and_threads_change_nothing(estimator: Any) -> None:
    rows = np.random.RandomState(0).rand(3000, 2)
    expected = answer(clone(estimator).set_params(n_jobs=1).fit(rows), rows)
    unaligned = np.frombuffer(b"\0" + rows.tobytes(), offset=1).reshape(rows.shape)
    for same in (np.asfortranarray(rows), rows.repeat(2, axis=1)[:, ::2], rows.astype(">f8"),
                 unaligned, pd.DataFrame(rows).convert_dtypes()):
        model = clone(estimator).set_params(n_jobs=3).fit(same)
        np.testing.assert_array_equal(answer(model, same), expected)


def test_n_jobs(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    monkeypatch.setattr(llec._core, "cgroup_cores", 4)
    assert [thread_count(n) for n in (None, -1, -2, 6)] == [4, 4, 3, 6]
    monkeypatch.setattr(llec._core, "cgroup_cores", 100)
    assert [thread_count(n) for n in (None, -1, -2, -100, 3)] == [8, 8, 7, 1, 3]
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    assert [thread_count(n) for n in (None, -1, 3)] == [2, 8, 3]


def test_the_defaults_are_the_librarys() -> None:
    options = llec._core.Options()
    centers, manifold, embedding = ESTIMATORS
    assert centers.max_iter == options.refinement.iterations
    assert centers.tol == options.refinement.tolerance
    assert centers.random_state == manifold.random_state == options.seed
    assert manifold.n_neighbors == options.embedding.neighbors
    assert manifold.max_clusters == options.manifold.most_clusters
    assert manifold.noise_strength == options.manifold.noise_strength
    assert manifold.min_cluster_size == options.manifold.least_size
    assert manifold.n_landmarks == options.manifold.landmarks
    assert embedding.reg == options.embedding.regularization


BAD_PARAMETERS: dict[str, list[object]] = {
    "n_clusters": [0, -1, 2.5, "3", True, 2**40, 151],
    "init": ["best", None, {}, np.zeros((2, 3)), np.full((8, 3), np.nan), np.full((8, 3), 1e300)],
    "max_iter": [0, 1.5],
    "tol": [-1, np.nan, "small", 10**400],
    "metric": ["manhattan", []],
    "random_state": [-1, 2**64, "seed"],
    "n_jobs": [0, 1.5],
    "noise": ["no", None],
    "noise_strength": [0, 11, "strong"],
    "min_cluster_size": [-1, np.nan, None],
    "proved_only": ["yes"],
    "n_neighbors": [0, None],
    "max_clusters": [0, 513],
    "n_landmarks": [0],
    "n_components": [0, 150],
    "method": ["hessian"],
    "reg": [0, np.inf],
}


@each_estimator
def test_a_bad_parameter_is_named(estimator: Any) -> None:
    for name in estimator.get_params():
        for value in BAD_PARAMETERS[name]:
            with pytest.raises(ValueError, match=rf"\b{name}\b"):
                clone(estimator).set_params(**{name: value}).fit(X)


def test_a_rule_between_parameters_names_both() -> None:
    with pytest.raises(ValueError, match="^n_neighbors is 2, but must be above n_components, 2"):
        llec.LocallyLinearEmbedding(2, 2, "modified").fit(X)


@each_estimator
@pytest.mark.parametrize("value, word", [(np.nan, "NaN"), (-np.inf, "infinity")])
def test_a_value_that_is_not_finite_is_located(
    estimator: Any, value: float, word: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr("llec._tables._BATCH_VALUES", 1)
    faulty = np.tile(X, (10, 1))
    faulty[1400, 2] = value
    model = clone(estimator).fit(X)
    for method in ("fit", "predict", "transform", "score"):
        if hasattr(model, method):
            with pytest.raises(ValueError, match=f"^X contains {word} in row 1400, column 2"):
                getattr(model, method)(faulty)


@each_estimator
def test_a_failed_fit_keeps_the_old_model(estimator: Any) -> None:
    model = clone(estimator).fit(X)
    before = answer(model, X)
    with pytest.raises(ValueError):
        model.fit(np.full((20, 7), np.nan))
    np.testing.assert_array_equal(answer(model, X), before)


@pytest.mark.parametrize("weights", [
    np.zeros(150), -np.ones(150), np.ones(149), np.ones((150, 1)), np.full(150, np.nan),
    np.full(150, 1e300), ["heavy"] * 150, {},
])
def test_bad_weights_are_named(weights: Any) -> None:
    with pytest.raises(ValueError, match="^sample_weight"):
        llec.LLEC().fit(X.astype(np.float32), sample_weight=weights)


@pytest.mark.parametrize("missing, code", [
    ("sklearn", "import pydoc; pydoc.render_doc(llec); llec.quantize(numpy.eye(3, dtype='u1'))"),
    ("PIL", "llec.LLEC(2).fit(numpy.eye(3)); llec.quantize(numpy.eye(3, dtype='u1'))"),
])
def test_each_half_works_without_the_others_dependency(missing: str, code: str) -> None:
    hide = f"import sys; sys.modules['{missing}'] = None; import llec, numpy; "
    subprocess.run([sys.executable, "-c", hide + code], check=True)
