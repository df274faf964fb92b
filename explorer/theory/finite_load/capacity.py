"""Retrieval without noise (Eq. 31, App. A9), with ϑ taken afresh at each load.

Eq. 31 supposes that a neuron is on for every field above ϑ. Where F̄ crosses Θ twice it is on only between
the crossings, and these functions use the T=0 limit of App. A7 instead: each erf and each exponential of
Eq. 31 gains a term for the second crossing, with the opposite sign.
"""

import math
from functools import lru_cache
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from explorer.parameters import Parameters, check_number
from explorer.theory.effective_input.soma import (
    FAR,
    LARGEST,
    ROOT_2PI,
    TAIL,
    Array,
    Soma,
    check_array,
    plain,
    read_only,
)
from explorer.theory.effective_input.threshold import on_window
from explorer.theory.finite_load.mean_field import frozen_states
from explorer.theory.finite_load.relaxation import LEAST_LOAD
from explorer.theory.results import Transition

# The loads searched, spaced by √α. The last is far past any capacity, even with two crossings.
_SCAN = np.concatenate([[0], np.geomspace(2e-6, 8e-3, 8), np.arange(1, 40) / 100, np.arange(8, 21) / 20]) ** 2


class _Edge(NamedTuple):
    """A load at which retrieval ends or begins, and the overlap on the side that has it."""

    load: float
    overlap: float
    ends: bool


def zero_temperature_transition(p: Parameters) -> Transition:
    """α_c, the highest load with retrieval at T=0, and the overlap there. p's own α and T are not used.

    >>> import explorer as ex
    >>> round(ex.capacity(ex.Parameters(neuron_threshold=0).linear()).value, 3)
    0.138
    """
    edges = _edges(_essentials(p))
    if not edges or edges[-1].load == 0:
        return Transition(0.0, 0.0, "none")
    return Transition(edges[-1].load, edges[-1].overlap, "first")


@overload
def zero_temperature_overlap(p: Parameters, load: float | None = None) -> float: ...
@overload
def zero_temperature_overlap(p: Parameters, load: ArrayLike) -> Array: ...
def zero_temperature_overlap(p: Parameters, load: ArrayLike | None = None) -> float | Array:
    """The overlap of Eq. 31 reached from m=1, at p's load or at the ones given; 0 without retrieval.

    >>> import explorer as ex
    >>> ex.zero_temperature_overlap(ex.Parameters(), [0.1, 0.15]).round(3)
    array([0.991, 0.   ])
    """
    essentials = _essentials(p)
    loads = check_array("load", p.load if load is None else load, 0, LARGEST)
    return plain(_states(essentials, loads.ravel())[0].reshape(loads.shape))


def capacity_curve(p: Parameters, highest_load: float) -> tuple[Array, Array]:
    """Loads from 0 to ``highest_load`` and their overlaps at T=0, ready to plot, with the drop at α_c.

    >>> import explorer as ex
    >>> loads, overlaps = ex.capacity_curve(ex.Parameters(), 0.2)
    >>> overlaps[[0, -1]]
    array([1., 0.])
    """
    return _curve(_essentials(p), check_number("highest_load", highest_load, 0, LARGEST))


def _essentials(p: Parameters) -> Parameters:
    """p without what has no bearing on the result, as a key for the caches."""
    if Soma.of(p).knee == FAR:
        p = p.linear().replace(spike_strength=0)
    return p.replace(load=0, temperature=0)


def _window(p: Parameters, load: float) -> tuple[float, float]:
    return on_window(Soma.build(p, p.branches, load))


def _states(p: Parameters, loads: Array) -> Array:
    """m and ρ = √(αr) at each load."""
    windows = np.array([_window(p, load) for load in loads.tolist()]).reshape(-1, 2).T
    start, stop = windows
    top = np.minimum(stop, 1.0)
    states = np.array([np.where(np.abs(start) < top, top, 0.0), np.zeros(loads.size)])  # without crosstalk
    loaded = loads >= LEAST_LOAD
    states[:, loaded] = frozen_states(windows[:, loaded], loads[loaded])
    return states


@lru_cache(maxsize=32)
def _edges(p: Parameters) -> tuple[_Edge, ...]:
    """Every edge of retrieval, ascending. There can be several, since ϑ moves with the load."""
    states = _states(p, _SCAN)
    held = states[0] > 0
    edges = []
    for i in np.flatnonzero(held[:-1] != held[1:]):
        inside, outside = (i, i + 1) if held[i] else (i + 1, i)
        edges.append(_Edge(*_edge(p, _SCAN[inside], _SCAN[outside], states[:, inside]), bool(held[i])))
    return tuple(edges)


def _edge(p: Parameters, inside: float, outside: float, state: Array) -> tuple[float, float]:
    """The load and overlap at which retrieval ends, between a load that has it and one that has not."""
    while not (fold := _fold(p, float(inside), float(outside), *state.tolist())):
        if abs(outside - inside) < 3e-5 * inside + LEAST_LOAD:
            return float(inside) if inside >= LEAST_LOAD else 0.0, float(state[0])
        loads = np.linspace(inside, outside, 65)[1:]
        states = _states(p, loads[:-1])
        held = np.flatnonzero(states[0])
        last = held[-1] if held.size else -1
        if held.size:
            inside, state = loads[last], states[:, last]
        outside = loads[last + 1]
    return fold


def _fold(p: Parameters, inside: float, outside: float, m: float, rho: float) -> tuple[float, float] | None:
    """Where the stable solution meets the unstable one, by the secant method in √α; None if that fails."""
    low, high = sorted((inside, outside))
    root, last_root, last_gap = math.sqrt(inside), math.nan, math.nan
    for attempt in range(12):
        found = _fixed_fold(_window(p, root * root), m, rho)
        if not found:
            return None
        m, rho, allowed = found
        gap = allowed - root
        if abs(gap) < 1e-9 * root:
            return (root * root, m) if low <= root * root <= high else None
        if gap == last_gap:
            return None
        following = root - gap * (root - last_root) / (gap - last_gap) if attempt else allowed
        root, last_root, last_gap = min(max(following, math.sqrt(low)), math.sqrt(high)), root, gap
    return None


def _fixed_fold(window: tuple[float, float], m: float, rho: float) -> tuple[float, float, float] | None:
    """m, ρ and √α at the fold for fixed crossings: Newton's method on M = m and a vanishing Jacobian."""
    for _ in range(20):
        if not (1e-9 < rho < 2 and m > 0.5 * rho):
            return None
        # odd[n] and even[n] are the difference and the sum over ±m of ±tⁿ·φ(t), for both crossings.
        updated, odd, even = 0.0, [0.0] * 5, [0.0] * 5
        for crossing, sign in zip(window, (1, -1), strict=True):
            for side in (1, -1) if crossing < FAR else ():
                t = min(max((crossing - side * m) / rho, -TAIL), TAIL)
                updated += sign * side * 0.5 * math.erfc(t / math.sqrt(2))
                term = sign * math.exp(-0.5 * t * t) / ROOT_2PI
                for n in range(5):
                    odd[n] += side * term
                    even[n] += term
                    term *= t
        a, b, d = even[0] - rho, odd[1], even[2] - rho  # ρ × the Jacobian [[a, b], [b, d]]
        by_m = d * odd[1] + a * (odd[3] - 2 * odd[1]) - 2 * b * (even[2] - even[0])
        by_rho = d * (even[2] - rho) + a * (even[4] - 2 * even[2] - rho) - 2 * b * (odd[3] - odd[1])
        determinant = a * by_rho - b * by_m
        if determinant == 0:
            return None
        drift, singular = updated - m, a * d - b * b
        step_m = (b * singular - by_rho * drift) / determinant
        step_rho = (by_m * drift - a * singular) / determinant
        size = math.hypot(step_m, step_rho)
        if size < 1e-10:
            return (m, rho, -a) if a < 0 and d < 0 else None
        scale = rho * min(1, 0.2 / size)
        m, rho = m + scale * step_m, rho + scale * step_rho
    return None


@lru_cache(maxsize=32)
def _curve(p: Parameters, highest: float) -> tuple[Array, Array]:
    edges = _edges(p)
    stretches, begin = [np.array([0.0, highest])], 0.0
    for edge in edges:
        if edge.ends and begin < highest:
            # m has a square-root end at each edge, and ϑ starts as √α: crowd the points at both ends.
            shares = np.sin(np.linspace(0, math.pi / 2, 2 + 120 // (1 + len(edges)))[1:-1]) ** 2
            stretches.append(begin + (min(edge.load, highest) - begin) * shares)
        begin = edge.load
    loads = np.unique(np.concatenate(stretches))
    points = list(zip(loads.tolist(), _states(p, loads)[0].tolist(), strict=True))
    for edge in edges:
        if edge.load < highest:
            drop = [(edge.load, edge.overlap), (edge.load, 0.0)]
            points += drop if edge.ends else drop[::-1]
    points.sort(key=lambda point: point[0])
    loads, overlaps = read_only(np.array(points).T.copy())
    return loads, overlaps
