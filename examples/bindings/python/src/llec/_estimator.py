"""What the estimators share: features in, common parameters, and pickling."""

import inspect
import warnings
from collections.abc import Mapping
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted

from . import _core
from ._arguments import choice, integer, is_integer, rejection, thread_count
from ._stored import Record, make_state, read_state
from ._tables import Floats, as_rows, column_names

RandomSource = Union[None, int, np.random.RandomState]


def checked_source(random_state: RandomSource) -> Union[int, np.random.RandomState]:
    if random_state is None or isinstance(random_state, np.random.RandomState):
        return check_random_state(random_state)
    if not is_integer(random_state):
        raise rejection("random_state", random_state, "be an integer, a RandomState or None")
    return integer("random_state", random_state, least=0, most=2**64 - 1)


def seed_of(random_state: RandomSource) -> int:
    """An integer is the library's seed itself, so C++ and Python can give the same result."""
    source = checked_source(random_state)
    return source if isinstance(source, int) else int(source.randint(2**31 - 1))


def _name_mismatch(fitted: list[str], given: list[str]) -> str:
    """In scikit-learn's words, which its checks look for."""
    text = "The feature names should match those that were passed during fit.\n"
    if set(fitted) == set(given):
        return text + "Feature names must be in the same order as they were in fit.\n"
    for title, names in (
        ("unseen at fit time", sorted({*given} - {*fitted})),
        ("seen at fit time, yet now missing", sorted({*fitted} - {*given})),
    ):
        if names:
            shown = names[:5] + ["..."] * (len(names) > 5)
            text += f"Feature names {title}:\n" + "".join(f"- {name}\n" for name in shown)
    return text


class Estimator(BaseEstimator):
    """A subclass sets its fitted attributes last, so a failed or interrupted fit changes none."""

    _METRICS: Mapping[str, _core.Metric] = _core.Metric.__members__

    metric: str
    n_jobs: Optional[int]

    def _options(self) -> _core.Options:
        options = _core.Options()
        options.metric = choice("metric", self.metric, self._METRICS)
        options.threads = thread_count(self.n_jobs)
        return options

    def _rows(self, X: ArrayLike) -> Floats:
        return as_rows("X", X)

    def _keep_features(self, X: ArrayLike, rows: Floats) -> None:
        self.n_features_in_ = rows.shape[1]
        if names := column_names(X):
            self.feature_names_in_ = np.array(names, dtype=object)
        else:
            self.__dict__.pop("feature_names_in_", None)

    def _new_rows(self, X: ArrayLike) -> Floats:
        """`X`, which must have the features of the fit."""
        check_is_fitted(self)
        owner = type(self).__name__
        fitted, given = list(getattr(self, "feature_names_in_", ())), column_names(X)
        if fitted and given and fitted != given:
            raise ValueError(_name_mismatch(fitted, given))
        if given and not fitted:
            warnings.warn(f"X has feature names, but {owner} was fitted without feature names")
        if fitted and not given:
            warnings.warn(
                f"X does not have valid feature names, but {owner} was fitted with feature names"
            )
        rows = self._rows(X)
        if rows.shape[1] != self.n_features_in_:
            raise ValueError(
                f"X has {rows.shape[1]} features, but {owner} is expecting "
                f"{self.n_features_in_} features as input."
            )
        return rows

    def _upgrade(self, version: int, model: dict[str, Any]) -> None:
        """Adds to the attributes and to `model` what a pickle of an older format lacks."""

    def _restore(self, model: dict[str, Any]) -> None:
        """Checks the fitted attributes of a pickle, and sets `_model` if the class has one."""
        raise NotImplementedError

    def __getstate__(self) -> Record:
        attributes = self.__dict__.copy()
        model = attributes.pop("_model", None)
        return make_state(attributes, model and model.state())

    def __setstate__(self, state: Record) -> None:
        # A parameter that is newer than the pickle has its default.
        for name, parameter in inspect.signature(type(self)).parameters.items():
            if parameter.default is not parameter.empty:
                setattr(self, name, parameter.default)
        with read_state(type(self).__name__, state) as (attributes, model):
            self.__dict__.update(attributes)
            if model or any(name.endswith("_") for name in attributes):
                integer("n_features_in_", self.n_features_in_)
                self._upgrade(state["format"], model)
                self._restore(model)
