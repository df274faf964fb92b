"""Check weights that come as floats, and turn them into couplings."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from explorer.checks import shown, warn
from explorer.simulation.couplings.base import FIELD_LIMIT, Channels, Couplings, blocks, finest_scale
from explorer.simulation.couplings.dense import DenseCouplings, reach_of
from explorer.simulation.couplings.sparse import SparseCouplings

Given = DenseCouplings | SparseCouplings

_LARGEST_WEIGHT = 1e30
_FINEST_GRID = 10**5  # steps up to the largest weight, beyond which a grid could be a coincidence
_GRID_ERROR = 2e-7  # relative to the largest weight; float32 values are this accurate
_ROUNDING_WARNING = 0.01  # relative to a neuron's mean absolute weight


def check_weights(name: str, weights: Any, size: int, branches: int) -> Any:
    """Return a user's weights as floats [n, m] or [n, b, m], or as a CSC array. Or raise a ValueError."""
    wanted = (
        f"{name} must be real numbers with shape (N, N) = {size, size} or (N, B, N) = "
        f"{size, branches, size}, or a scipy.sparse matrix with shape (N, N)"
    )
    sparse = hasattr(weights, "tocsc")
    try:
        array: Any = weights if sparse else np.asarray(weights)
    except ValueError:
        raise ValueError(f"{wanted}; got rows of different lengths") from None
    if array.dtype.kind not in "biuf":
        got = f"values of type {array.dtype}" if array.ndim else shown(weights)
        raise ValueError(f"{wanted}; got {got}")
    if array.shape != (size, size) and (sparse or array.shape != (size, branches, size)):
        raise ValueError(f"{wanted}; got shape {array.shape}")
    if sparse:
        array = array.astype(float, copy=True).tocsc()
        array.check_format()  # the kernels trust its indices
        array.sum_duplicates()
    else:
        array = array.astype(np.float32 if array.dtype == np.float32 else float, copy=False)
    values = array.data if sparse else array
    if values.size and not -_LARGEST_WEIGHT < values.min() <= values.max() < _LARGEST_WEIGHT:
        at = np.argmin(np.abs(values) < _LARGEST_WEIGHT)
        place = [axis[at] for axis in array.tocoo().coords] if sparse else np.unravel_index(at, array.shape)
        raise ValueError(
            f"{name} must be finite and below 1e30; got {values.flat[at]} at {list(map(int, place))}"
        )
    return array


def from_weights(weights: Any) -> Given:
    """Return the couplings for what `check_weights` has returned."""
    size, sums = weights.shape[0], _by_neuron(abs(weights))
    values = weights.ravel() if isinstance(weights, np.ndarray) else weights.data
    reach, grid = float(sums.max()), _common_denominator(values, size)
    if grid is not None and grid * reach <= FIELD_LIMIT:
        steps = float(grid)
    else:
        steps = finest_scale(reach, 0.0)
        _warn_if_too_coarse(sums, _by_neuron(weights != 0), steps)
    if isinstance(weights, np.ndarray):
        return _dense_from(weights, steps, 0.0)
    return _sparse_from(weights, steps, 0.0, Channels())


def with_mean(weights: Given, mean: float) -> Given:
    """Return the same weights for neurons that send v − ``mean``. Rounding that needs the finest steps."""
    if mean == weights.mean:
        return weights
    scale = finest_scale(max(weights.channel_sums(1).sum(axis=0).max(), 1), mean)
    counts = weights.counts * int(scale) if scale >= 1 else np.rint(weights.counts * scale).astype(np.int32)
    return replace(weights, counts=counts, steps=weights.steps * scale, mean=mean)


def from_branch_weights(weights: np.ndarray, mean: float, *, sparse: bool) -> Couplings:
    """Return the couplings for a built-in rule's weights w[n, b, m]."""
    size, branches, _ = weights.shape
    steps = finest_scale(max(reach_of(weights.transpose(2, 1, 0)), 1e-9), mean)
    if not sparse:
        return _dense_from(weights, steps, mean)
    from scipy.sparse import csc_array

    return _sparse_from(csc_array(weights.reshape(-1, size)), steps, mean, Channels(branches))


def _dense_from(weights: np.ndarray, steps: float, mean: float) -> DenseCouplings:
    size = len(weights)
    by_sender = weights.reshape(size, -1, size).transpose(2, 1, 0)
    counts = np.empty(by_sender.shape, np.int32)
    for block in blocks(size, by_sender[0].size):
        counts[block] = np.rint(by_sender[block] * np.float64(steps))
    return DenseCouplings(counts, steps, mean, Channels(weights.shape[1] if weights.ndim == 3 else 0))


def _sparse_from(weights: Any, steps: float, mean: float, channels: Channels) -> SparseCouplings:
    """``weights`` is a CSC array with a row for each channel of each neuron."""
    counts = np.rint(weights.data * np.float64(steps)).astype(np.int32).reshape(-1, 1)
    starts, targets = weights.indptr.astype(np.uint64), weights.indices.astype(np.uint32)
    return SparseCouplings(starts, targets, counts, steps, mean, channels)


def _common_denominator(values: np.ndarray, size: int) -> int | None:
    """Return d if all values are multiples of 1/d, as Hebb's are of 1/N. Counting these keeps ties exact."""
    largest = float(max(values.max(), -values.min())) if values.size else 0.0
    sample = np.unique(values[:: 1 + 2 * (values.size // 128)]).tolist()
    fractions = (Fraction(value).limit_denominator(10**4) for value in sample)
    for grid in (size, math.lcm(*(fraction.denominator for fraction in fractions))):
        if grid > _FINEST_GRID / max(largest, 1e-9):
            continue
        scaled = (values[block] * np.float64(grid) for block in blocks(values.size, 1))
        if all(np.abs(part - np.rint(part)).max() <= _GRID_ERROR * largest * grid for part in scaled):
            return grid
    return None


def _by_neuron(values: Any) -> np.ndarray:
    """Return the sum over each neuron's synapses."""
    return np.asarray(values.sum(axis=1)).reshape(values.shape[0], -1).sum(axis=1)


def _warn_if_too_coarse(sums: np.ndarray, synapses: np.ndarray, steps: float) -> None:
    """``sums`` holds the sum of each neuron's absolute weights, and ``synapses`` their number."""
    smallest = (sums / np.maximum(synapses, 1)).min(initial=np.inf, where=synapses > 0)
    if 1 / steps > _ROUNDING_WARNING * smallest:
        warn(
            f"The weights are rounded to multiples of {1 / steps:.2g}, because those of one neuron sum to "
            f"{sums.max():.2g} in absolute value. That is coarse for another neuron, whose weights are about "
            f"{smallest:.2g}."
        )
