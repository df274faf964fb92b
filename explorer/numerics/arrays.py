"""Checking the arrays that come in, and protecting those that go out."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.checks import check_number

Array = NDArray[Any]  # values, indices or masks
Numbers = TypeVar("Numbers", float, Array)  # a number gives a number, and an array or a list an array

NEGLIGIBLE = 1e-30  # smaller parameters count as 0, so that no ratio of two of them overflows
FAR = 1e150  # stands in for ∞ without making ∞·0


def check_array(name: str, values: ArrayLike, low: float = -1e100, high: float = 1e100) -> Array:
    """Return a number or an array as floats, or raise a ValueError that says what ``name`` allows."""
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{name} must be a number or an array of numbers; got {values!r:.60}")
    array = array.astype(float)
    allowed = (array >= low) & (array <= high)
    if not allowed.all():
        check_number(name, float(array[~allowed][0]), low, high)
    return array


def check_axis(name: str, values: ArrayLike, low: float = 0.0) -> Array:
    """``check_array`` for a one-dimensional list of parameter values."""
    array = check_array(name, values, low)
    if array.ndim != 1:
        raise ValueError(f"{name} must be a one-dimensional list of numbers; got shape {array.shape}")
    return array


def plain(result: Array) -> Any:
    """A float where a number went in, an array where an array did."""
    return float(result) if np.ndim(result) == 0 else result


def read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array


def flushed(value: float) -> float:
    """The value, or 0 if it is negligible."""
    return value if abs(value) >= NEGLIGIBLE else 0.0


def padded(rows: list[Array]) -> Array:
    """Stack two-dimensional arrays, filling the shorter rows with FAR."""
    columns = max(each.shape[1] for each in rows)
    result, start = np.full((sum(map(len, rows)), columns), FAR), 0
    for each in rows:
        result[start : start + len(each), : each.shape[1]] = each
        start += len(each)
    return result
