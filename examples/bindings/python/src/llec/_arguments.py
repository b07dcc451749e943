"""Turns Python arguments into the library's options, and its complaints into Python's terms."""

import numbers
import os
import re
import reprlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Optional, TypeVar

import numpy as np

from . import _core

_Value = TypeVar("_Value")

_LARGEST_INT = 2**31 - 1

# The library's fields, and the arguments that set them.
_ARGUMENT_NAMES = {
    "centers": "cluster_centers_",
    "clusters": "n_clusters",
    "embedding.dimensions": "n_components",
    "embedding.neighbors": "n_neighbors",
    "embedding.regularization": "reg",
    "image.dither": "dither",
    "image.lossy": "loss",
    "image.quality": "quality",
    "initial_centers": "init",
    "lossy": "loss",
    "manifold.landmarks": "n_landmarks",
    "manifold.least_size": "min_cluster_size",
    "manifold.most_clusters": "max_clusters",
    "manifold.noise_strength": "noise_strength",
    "refinement.tolerance": "tol",
}
# Some of them are plain words too, which count only as the subject of a message.
_FIELD = re.compile(r"^\w+\b(?!\.)|\w+[._]\w+")


def rejection(name: str, value: object, rule: str) -> ValueError:
    return ValueError(f"{name} is {reprlib.repr(value)}, but must {rule}")


def is_integer(value: object) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def integer(name: str, value: int, least: int = 1, most: int = _LARGEST_INT) -> int:
    if not is_integer(value):
        raise rejection(name, value, "be an integer")
    if not least <= value <= most:
        rule = f"be at least {least}" if value < least else f"be at most {most}"
        raise rejection(name, value, rule)
    return int(value)


def real(name: str, value: float) -> float:
    """The library checks the range."""
    if not isinstance(value, numbers.Real):
        raise rejection(name, value, "be a number")
    try:
        return float(value)
    except OverflowError:
        raise rejection(name, value, "fit a float") from None


def dither_strength(value: float) -> float:
    """A number, or one of Pillow's `Dither`."""
    return 1 if getattr(value, "name", None) == "FLOYDSTEINBERG" else real("dither", value)


def boolean(name: str, value: bool) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise rejection(name, value, "be True or False")
    return bool(value)


def choice(name: str, value: object, choices: Mapping[str, _Value]) -> _Value:
    if not isinstance(value, str) or value not in choices:
        raise rejection(name, value, "be one of " + ", ".join(map(repr, choices)))
    return choices[value]


def thread_count(n_jobs: Optional[int]) -> int:
    has_affinity = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    cores = min(cores, _core.cgroup_cores)
    if n_jobs is None:
        # joblib sets this in its workers, so that together they ask for no more than all cores.
        limit = re.match(r"[1-9][0-9]*", os.environ.get("OMP_NUM_THREADS", ""))
        return min(int(limit[0]), cores) if limit else cores
    jobs = integer("n_jobs", n_jobs, least=-_LARGEST_INT)
    if jobs == 0:
        raise rejection("n_jobs", n_jobs, "be positive, negative or None")
    return jobs if jobs > 0 else max(cores + 1 + jobs, 1)


@contextmanager
def python_names() -> Iterator[None]:
    """Makes the library's errors name the Python argument in place of the C++ field."""
    try:
        yield
    except ValueError as error:
        message = str(error)
        if not message.startswith("llec: "):
            raise
        message = message.removeprefix("llec: ").replace("the points' size", "the size of X")
        message = _FIELD.sub(lambda field: _ARGUMENT_NAMES.get(field[0], field[0]), message)
        raise ValueError(message) from None
