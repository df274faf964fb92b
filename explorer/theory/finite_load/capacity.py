"""Retrieval without noise (Eq. 31, App. A9), with ϑ taken afresh at each load.

Eq. 31 supposes that a neuron is on for every field above ϑ. Where F̄ crosses Θ twice it is on only between
the crossings, and these functions use the T=0 limit of App. A7 instead: each erf and each exponential of
Eq. 31 gains a term for the second crossing, with the opposite sign.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from explorer.checks import check_number
from explorer.model.parameters import Parameters
from explorer.numerics.arrays import Array, check_array, plain, read_only
from explorer.numerics.roots import narrow
from explorer.theory.effective_input.soma import LARGEST, Soma, essentials
from explorer.theory.effective_input.threshold import is_monotonic, noiseless_overlap
from explorer.theory.finite_load.mean_field import LEAST_LOAD, PaperTheory
from explorer.theory.results import Transition
from explorer.theory.sweeps import LOAD, paths_from

# The loads searched, spaced by √α. The last is far past any capacity, even with two crossings.
_SCAN = np.concatenate([[0], np.geomspace(2e-6, 8e-3, 8), np.arange(1, 40) / 100, np.arange(8, 21) / 20]) ** 2
_TOLERANCE = 1e-4


class _Border(NamedTuple):
    """A load at which retrieval ends or begins, and the overlap on the side that has it."""

    load: float
    overlap: float
    ends: bool


def zero_temperature_transition(p: Parameters) -> Transition:
    """α_c by Eq. 31, and the overlap there."""
    borders = _borders(_essentials(p))
    if not borders or borders[-1].load == 0:
        return Transition(0.0, 0.0, "none")
    return Transition(borders[-1].load, borders[-1].overlap, "first")


@overload
def zero_temperature_overlap(p: Parameters, load: float | None = None) -> float: ...
@overload
def zero_temperature_overlap(p: Parameters, load: ArrayLike) -> Array: ...
def zero_temperature_overlap(p: Parameters, load: ArrayLike | None = None) -> float | Array:
    """The overlap at T=0 by Eq. 31, at one load or at several.

    It is the stable solution that m=1 relaxes to.

    Parameters
    ----------
    p : Parameters
        The network. Its temperature is not used.
    load : float or array_like, optional
        The load α, or several. The default is that of p.

    Returns
    -------
    float or numpy.ndarray
        The overlap m, and 0 without retrieval.

    See Also
    --------
    capacity : The highest load with retrieval.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.zero_temperature_overlap(ex.Parameters(), [0.1, 0.15]).round(3)
    array([0.991, 0.   ])
    """
    network = _essentials(p)
    loads = check_array("load", p.load if load is None else load, 0, LARGEST)
    return plain(_overlaps(network, loads.ravel()).reshape(loads.shape))


def capacity_curve(p: Parameters, highest_load: float) -> tuple[Array, Array]:
    """The overlap against the load at T=0 by Eq. 31, ready to plot, with its drop at α_c.

    Parameters
    ----------
    p : Parameters
        The network. Its load and temperature are not used.
    highest_load : float
        The load at which the curve ends.

    Returns
    -------
    loads : numpy.ndarray
        Ascending values of α from 0. A load at which m jumps occurs twice. The array is read-only.
    overlaps : numpy.ndarray
        The overlap m at each load. The array is read-only.

    See Also
    --------
    capacity : The highest load with retrieval.

    Examples
    --------
    >>> import explorer as ex
    >>> loads, overlaps = ex.capacity_curve(ex.Parameters(), 0.2)
    >>> overlaps[[0, -1]]
    array([1., 0.])
    """
    return _curve(_essentials(p), check_number("highest_load", highest_load, 0, LARGEST))


def _essentials(p: Parameters) -> Parameters:
    """p without what has no bearing on the result, as a key for the caches."""
    return essentials(p.linear() if Soma.for_equation("Eq. 31", p).branch.is_linear else p)


def _overlaps(p: Parameters, loads: Array) -> Array:
    overlaps, faint = np.zeros(loads.shape), loads < LEAST_LOAD
    overlaps[faint] = [noiseless_overlap(Soma.build(p, p.branches, load)) for load in loads[faint].tolist()]
    overlaps[~faint] = PaperTheory(p).overlaps(loads[~faint], np.zeros(1))
    return overlaps


@lru_cache(maxsize=32)
def _borders(p: Parameters) -> tuple[_Border, ...]:
    """Every border of retrieval, ascending. There can be several, since ϑ moves with the load."""
    held = _overlaps(p, _SCAN) > 0
    changes = np.flatnonzero(held[:-1] != held[1:]).tolist()
    return tuple(_border(p, *(_SCAN[[i, i + 1]] if held[i] else _SCAN[[i + 1, i]])) for i in changes)


def _border(p: Parameters, inside: float, outside: float) -> _Border:
    """The border between a load with retrieval and one without: a fold, or else found by bisection."""
    if LEAST_LOAD <= inside < outside:
        (path,) = paths_from(PaperTheory(p), LOAD, np.array([inside]), np.zeros(1), _TOLERANCE)
        if path and path.end == "fold":
            log_overlap, _, coordinate = path.points[-1]
            load = float(LOAD.value(coordinate))
            # Where F̄ falls, m=1 need not relax to the state that was followed.
            if load <= outside and (is_monotonic(p) or _ends_at(p, load)):
                return _Border(load, min(math.exp(log_overlap), 1), ends=True)
    last, _ = narrow(
        lambda loads: _overlaps(p, loads) > 0, np.array([inside]), np.array([outside]), 25, at_once=5
    )
    load = last.item() if last >= LEAST_LOAD else 0.0
    return _Border(load, _overlaps(p, last).item(), ends=bool(inside < outside))


def _ends_at(p: Parameters, load: float) -> bool:
    below, above = _overlaps(p, load * np.array([1 - 1e-5, 1 + 1e-5]))
    return bool(below > above == 0)


@lru_cache(maxsize=32)
def _curve(p: Parameters, highest: float) -> tuple[Array, Array]:
    borders = _borders(p)
    stretches, begin = [np.array([0.0, highest])], 0.0
    for border in borders:
        if border.ends and begin < highest:
            # m has a square-root end at each border, and ϑ starts as √α: crowd the points at both ends.
            shares = np.sin(np.linspace(0, math.pi / 2, 2 + 120 // (1 + len(borders)))[1:-1]) ** 2
            stretches.append(begin + (min(border.load, highest) - begin) * shares)
        begin = border.load
    loads = np.unique(np.concatenate(stretches))
    points = list(zip(loads.tolist(), _overlaps(p, loads).tolist(), strict=True))
    for border in borders:
        if border.load < highest:
            drop = [(border.load, border.overlap), (border.load, 0.0)]
            points += drop if border.ends else drop[::-1]
    points.sort(key=lambda point: point[0])
    loads, overlaps = read_only(np.array(points).T.copy())
    return loads, overlaps
