"""Pickles as stored data: exact, stable, and safe when damaged."""

import copy
import io
import pickle
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import joblib
import llec
import numpy as np
import pandas as pd
import pytest
from llec._stored import FORMAT
from scipy.spatial.distance import cdist
from sklearn.base import clone
from sklearn.datasets import make_moons

ROWS = make_moons(400, noise=0.05, random_state=0)[0]
ESTIMATORS = [llec.LLEC(3), llec.ManifoldClustering(noise=True), llec.LocallyLinearEmbedding()]
each_estimator = pytest.mark.parametrize("estimator", ESTIMATORS, ids=repr)


class PublicNamesOnly(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        assert module == "llec" and name in llec.__all__
        return super().find_class(module, name)


def answers(model: Any, rows: Any) -> list[Any]:
    methods = ("predict", "predict_with_confidence", "transform")
    return [getattr(model, method)(rows) for method in methods if hasattr(model, method)]


def restored(kind: Any, state: object) -> Any:
    model = kind.__new__(kind)
    model.__setstate__(state)
    return model


@each_estimator
@pytest.mark.parametrize("metric", ["euclidean", "spectral_angle"])
@pytest.mark.parametrize("rows", [
    ROWS,
    ROWS.astype(np.float32),
    ROWS * 1e-100,
    ROWS.round(1),
    np.random.RandomState(0).randn(400, 40),
], ids=["double", "float", "tiny", "copies", "wide"])
def test_a_copy_answers_exactly_alike(estimator: Any, metric: str, rows: Any) -> None:
    model = clone(estimator).set_params(metric=metric).fit(rows[:200])
    twin = PublicNamesOnly(io.BytesIO(pickle.dumps(model))).load()
    np.testing.assert_equal(answers(twin, rows), answers(model, rows))
    assert vars(twin).keys() == vars(model).keys()
    assert twin.__getstate__() == model.__getstate__()


@pytest.mark.parametrize("count", [1, 2, 50])
def test_a_model_of_one_distinct_row_is_stored(count: int) -> None:
    model = llec.ManifoldClustering(noise=True).fit(np.ones((count, 2)))
    np.testing.assert_equal(answers(copy.deepcopy(model), ROWS), answers(model, ROWS))


@each_estimator
def test_joblib_and_unfitted_models(estimator: Any, tmp_path: Path) -> None:
    assert vars(copy.deepcopy(estimator)) == vars(estimator)
    model = clone(estimator).fit(ROWS[:200])
    joblib.dump(model, tmp_path / "model")
    twin = joblib.load(tmp_path / "model", mmap_mode="r")
    np.testing.assert_equal(answers(twin, ROWS), answers(model, ROWS))


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_stored_samples_still_load(version: int) -> None:
    with open(Path(__file__).parent / f"stored/format_{version}.pickle", "rb") as file:
        sample = PublicNamesOnly(file).load()
    assert len(sample["cases"]) == 3
    for model, method, expected in sample["cases"]:
        found = getattr(model, method)(pd.DataFrame(sample["new"]))
        np.testing.assert_allclose(found, expected, atol=1e-9)
        assert list(model.feature_names_in_) == ["x", "y"]
    model, new = sample["cases"][1][0], pd.DataFrame(sample["new"])
    np.testing.assert_array_equal(model.levels_[:, model.best_level_], model.labels_)
    np.testing.assert_array_equal(model.predict(new, model.best_level_), model.predict(new))
    if version > 1:
        model, distances, expected = sample["distances"]
        np.testing.assert_allclose(model.predict_with_confidence(distances, 1), expected, atol=1e-9)


def test_a_fit_to_distances_is_stored_and_guarded() -> None:
    distances = cdist(ROWS, ROWS[:200])
    model = llec.ManifoldClustering(metric="precomputed").fit(distances[:200])
    np.testing.assert_equal(answers(copy.deepcopy(model), distances), answers(model, distances))
    for state in damaged_states(model.__getstate__()):
        with pytest.raises(ValueError, match="is damaged"):
            restored(type(model), state)


def test_a_newer_format_is_refused() -> None:
    state = {**llec.LLEC().__getstate__(), "format": FORMAT + 1}
    with pytest.raises(ValueError, match=f"format {FORMAT + 1}.*Upgrade llec"):
        restored(llec.LLEC, state)


def test_a_parameter_that_the_pickle_lacks_has_its_default() -> None:
    state = llec.LLEC(3, tol=1).__getstate__()
    del state["attributes"]["values"]["tol"]
    assert restored(llec.LLEC, state).get_params() == llec.LLEC(3).get_params()


def damaged_arrays(dtype: str, shape: tuple[int, ...], data: bytes) -> Iterator[object]:
    array = np.frombuffer(data, dtype).reshape(shape)
    others = [array[..., None]]
    if array.size > 0:
        others.append(array[:0])
    if array.size > 0 and array.dtype != bool:
        others.append(array.copy())
        others[-1].flat[-1] = np.nan if array.dtype.kind == "f" else 10**6
    for other in others:
        yield dtype, other.shape, other.tobytes()
    if array.ndim == 2:
        yield dtype, (len(array), 1), array[:, 0].tobytes()
    if data:
        yield from [(dtype, shape, data[:-1]), ("O", shape, data)]
    yield from [("?!", shape, data), None]


def damaged_states(state: dict[str, Any]) -> Iterator[object]:
    yield from [None, {}, {**state, "format": "1"}, {**state, "attributes": ""}]
    if state["model"]:
        yield {**state, "model": None}
    for part in ("attributes", "model"):
        for kind, items in (state[part] or {}).items():
            for name, item in items.items():
                if part == "attributes" and not name.endswith("_"):
                    continue
                rest = {key: items[key] for key in items if key != name}
                damages = damaged_arrays(*item) if kind == "arrays" else ["text", None]
                for changed in (rest, *({**rest, name: damage} for damage in damages)):
                    yield {**state, part: {**state[part], kind: changed}}


@each_estimator
def test_damage_is_a_value_error(estimator: Any) -> None:
    for state in damaged_states(clone(estimator).fit(ROWS).__getstate__()):
        with pytest.raises(ValueError, match="is damaged"):
            restored(type(estimator), state)


@pytest.mark.parametrize("estimator, name", [
    *((ESTIMATORS[1], name) for name in ("labels", "agreement", "spacings", "fences", "landmarks")),
    *((ESTIMATORS[2], name) for name in ("points", "coordinates")),
])
def test_arrays_of_unequal_length_are_refused(estimator: Any, name: str) -> None:
    state = clone(estimator).fit(ROWS).__getstate__()
    dtype, shape, data = state["model"]["arrays"][name]
    shorter = np.frombuffer(data, dtype).reshape(shape)[:-1]
    state["model"]["arrays"][name] = dtype, shorter.shape, shorter.tobytes()
    with pytest.raises(ValueError, match="is damaged"):
        restored(type(estimator), state)


@pytest.mark.parametrize("estimator", ESTIMATORS[1:], ids=repr)
def test_no_neighbors_are_refused(estimator: Any) -> None:
    state = clone(estimator).fit(ROWS).__getstate__()
    state["model"]["values"]["neighbors"] = 0
    with pytest.raises(ValueError, match="is damaged"):
        restored(type(estimator), state)
