"""Checks the estimators' input, with only what scikit-learn 1.2 and its successors all offer."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import issparse
from sklearn import config_context
from sklearn.utils import check_array

from . import _core
from ._arguments import integer, python_names

Floats = NDArray[np.floating[Any]]

# The library copies the rows that it predicts, so it gets about this many values at a time.
_BATCH_VALUES = 1 << 22


def _float_array(name: str, values: ArrayLike, dtype: object, ensure_2d: bool) -> Floats:
    try:
        with config_context(assume_finite=True), np.errstate(over="ignore"):
            array = check_array(values, dtype=dtype, order="C", ensure_2d=ensure_2d)
    except (TypeError, ValueError) as error:
        # scikit-learn's conventions want a TypeError for an X of the wrong kind.
        kind = TypeError if name == "X" and isinstance(error, TypeError) else ValueError
        raise kind(f"{name}: {error}") from None
    return np.require(array, requirements=["C_CONTIGUOUS", "ALIGNED"])


def as_rows(name: str, table: ArrayLike) -> Floats:
    """C-ordered float32 and float64 are neither copied nor read: the library finds any NaN."""
    return _float_array(name, table, [np.float64, np.float32], ensure_2d=True)


def as_distances(table: ArrayLike) -> Any:
    """`as_rows`, or for a sparse matrix one of float64 in CSR format."""
    if getattr(table, "ndim", 2) == 1:
        raise ValueError("X has one axis, but must be a matrix; squareform() makes one of pdist()")
    if not issparse(table):
        return as_rows("X", table)
    try:
        return check_array(table, accept_sparse="csr", dtype=np.float64)
    except ValueError as error:
        raise ValueError(f"X: {error}") from None


def library_distances(distances: Any) -> Union[Floats, _core.Graph]:
    """The result of `as_distances`, as the library takes it."""
    if not issparse(distances):
        return distances
    integer("the size of X", max(distances.nnz, *distances.shape))
    offsets, indices = (part.astype(np.int32) for part in (distances.indptr, distances.indices))
    return _core.Graph(offsets, indices[:distances.nnz], distances.data[:distances.nnz])


def as_weights(sample_weight: Optional[ArrayLike], rows: Floats) -> Optional[Floats]:
    if sample_weight is None:
        return None
    count = rows.shape[0]
    if np.isscalar(sample_weight):
        sample_weight = np.full(count, sample_weight)
    weights = _float_array("sample_weight", sample_weight, rows.dtype, ensure_2d=False)
    if weights.shape != (count,):
        raise ValueError(f"sample_weight has shape {weights.shape}, but X has {count} rows")
    faulty = np.flatnonzero(~np.isfinite(weights) | (weights < 0))
    if faulty.size > 0:
        raise ValueError(
            f"sample_weight[{faulty[0]}] is {weights[faulty[0]]} in {weights.dtype}, "
            "but must be finite and at least 0"
        )
    if not weights.any():
        raise ValueError(f"sample_weight is all zero in {weights.dtype}, but one must be above 0")
    return weights


def column_names(table: object) -> Optional[list[str]]:
    """Those of a DataFrame, if all are strings."""
    names = list(getattr(table, "columns", ()))
    return names if names and all(isinstance(name, str) for name in names) else None


def batches(rows: Floats) -> list[slice]:
    size = max(_BATCH_VALUES // rows.shape[1], 1024)
    return [slice(start, start + size) for start in range(0, len(rows), size)]


def check_finite(name: str, rows: Floats) -> None:
    for batch in batches(rows):
        finite = np.isfinite(rows[batch])
        if not finite.all():
            row, column = divmod(int(finite.argmin()), rows.shape[1])
            row += batch.start
            value = "NaN" if np.isnan(rows[row, column]) else "infinity"
            raise ValueError(
                f"{name} contains {value} in row {row}, column {column}, but must be finite"
            ) from None


@contextmanager
def library_call(rows: Floats) -> Iterator[None]:
    """Around the library's work on `rows` or batches of them: its errors come in Python's terms."""
    with python_names():
        try:
            yield
        except ValueError as error:
            if str(error).startswith(("llec: points(", "llec: distances(")):
                check_finite("X", rows)
            raise
