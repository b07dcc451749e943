"""The estimators' pickle format.

A state is {"format": 2, "attributes": RECORD, "model": RECORD or None}, where the model is the
part that lives in C++. A record is {"values": {name: value}, "arrays": {name: (dtype, shape,
data)}}. Arrays are taken apart because NumPy 1.24 cannot read the pickles of NumPy 2.

Raise FORMAT when a change would make this release misread a state, and go on reading the old
formats. The tests keep samples of each. Format 2 adds ManifoldClustering's levels, and its fits to
distances.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

FORMAT = 2

Record = dict[str, Any]

# NumPy raises SyntaxError for some broken names of types.
_SIGNS_OF_DAMAGE = (
    ArithmeticError, AttributeError, LookupError, SyntaxError, TypeError, ValueError,
)


def _pack(items: Mapping[str, Any]) -> Record:
    values, arrays = {}, {}
    for name, item in items.items():
        if isinstance(item, np.ndarray) and item.dtype.kind in "biufO":
            data = item.ravel().tolist() if item.dtype == object else item.tobytes()
            arrays[name] = (item.dtype.str, item.shape, data)
        else:
            values[name] = item.item() if isinstance(item, np.generic) else item
    return {"values": values, "arrays": arrays}


def _unpack(record: Record) -> dict[str, Any]:
    items = {**record["values"]}
    for name, (code, shape, data) in record["arrays"].items():
        dtype = np.dtype(code)
        flat = np.array(data, object) if dtype == object else np.frombuffer(data, dtype)
        items[name] = flat.astype(dtype.newbyteorder("=")).reshape(shape)
    return items


def _narrowed(item: object) -> object:
    """The library holds float32 data as float64, which would double the pickle."""
    if not isinstance(item, np.ndarray) or item.dtype != np.float64:
        return item
    with np.errstate(over="ignore", under="ignore"):
        narrow = item.astype(np.float32)
    return narrow if np.array_equal(narrow, item) else item


def make_state(attributes: Mapping[str, Any], model: Optional[Mapping[str, Any]]) -> Record:
    return {
        "format": FORMAT,
        "attributes": _pack(attributes),
        "model": model and _pack({name: _narrowed(item) for name, item in model.items()}),
    }


@contextmanager
def read_state(owner: str, state: Record) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    """Gives the attributes and the model, if any. What fails within counts as damage."""
    version = state.get("format") if isinstance(state, dict) else None
    if isinstance(version, int) and version > FORMAT:
        raise ValueError(
            f"This {owner} was pickled in format {version}, but this llec reads formats up to "
            f"{FORMAT}. Upgrade llec."
        )
    try:
        if version not in range(1, FORMAT + 1):
            raise ValueError(f"its format is {version!r}")
        model = state["model"]
        yield _unpack(state["attributes"]), {} if model is None else _unpack(model)
    except _SIGNS_OF_DAMAGE as error:
        # pybind11 goes on to print every argument.
        cause = f"{type(error).__name__}: {error}".splitlines()[0]
        raise ValueError(f"The pickle of this {owner} is damaged ({cause})") from None


def check_stored(name: str, array: NDArray[Any], kind: str, shape: tuple[int, ...]) -> None:
    """`kind` is "b", "f" or "i"."""
    if array.dtype.kind != kind or array.shape != shape or array.size == 0:
        raise ValueError(f"{name} is {array.dtype} of shape {array.shape}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} is not finite")
