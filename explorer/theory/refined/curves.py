"""Where the refined theory's retrieval ends: m(T) and m(α) with their edges, and the boundary over loads."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from explorer.parameters import Parameters
from explorer.theory.effective_input.branch_function import Transfer
from explorer.theory.effective_input.soma import Array, read_only
from explorer.theory.low_load.fixed_points import low_load_transition
from explorer.theory.numerics.drafts import fine_if_known
from explorer.theory.refined.solution import FINE, ROUGH, SKETCH, Effort, Refined
from explorer.theory.results import OverlapCurve, Transition

# Retrieval on the last rung counts as retrieval at any T, or α.
_TEMPERATURES = np.concatenate([[0], np.geomspace(0.01, 30, 28), np.geomspace(45, 1e4, 7)])
_LOADS = np.concatenate([np.geomspace(1e-5, 0.008, 8), np.arange(1, 21) / 100, [0.3, 0.5, 1]])
HOTTEST_DRAWN = 200

Overlaps = Callable[[Effort, Array], Array]


def under_noise(
    p: Parameters, *, rough: bool = False, transfer: Transfer | None = None, averaged: bool = False
) -> OverlapCurve:
    """m(T) at p's load. A ``rough`` one takes milliseconds, and its edge errs by up to about 5%."""
    p = p.replace(temperature=0)
    return (
        _under_noise(p, averaged, rough=rough)
        if transfer is None
        else _heated(Refined(p, FINE, transfer, averaged), False)
    )


def under_load(p: Parameters, *, rough: bool = False, transfer: Transfer | None = None) -> OverlapCurve:
    """m(α) at T=0."""
    p = p.replace(temperature=0, load=0)
    return _under_load(p, rough=rough) if transfer is None else _loaded(Refined(p, FINE, transfer), False)


def boundary(theory: Refined, loads: Array, digits: float = 3.3) -> Array:
    """The highest T with retrieval at each load, to a relative 10^−digits."""

    def overlaps(effort: Effort, temperatures: Array, rows: Array) -> Array:
        return replace(theory, effort=effort).overlaps(loads[rows, None], temperatures)

    return _highest(overlaps, _TEMPERATURES, loads.size, theory.effort, digits)


def crowded(end: float, count: int) -> Array:
    """Points that crowd where a curve bends: at its end, and where a long one first falls as 1/T."""
    end = min(end, HOTTEST_DRAWN)
    return end * np.sin(np.linspace(0, math.pi / 2, count)) ** (1 + 1.3 * math.log10(max(end / 5, 1)))


@fine_if_known
def _under_noise(p: Parameters, averaged: bool, *, rough: bool) -> OverlapCurve:
    return _heated(Refined(p, averaged=averaged), rough)


@fine_if_known
def _under_load(p: Parameters, *, rough: bool) -> OverlapCurve:
    return _loaded(Refined(p), rough)


def _heated(theory: Refined, rough: bool) -> OverlapCurve:
    def overlaps(effort: Effort, temperatures: Array) -> Array:
        return replace(theory, effort=effort).overlaps(np.array(theory.p.load), temperatures)

    if rough:  # Eq. 30 has no crosstalk, so its T_c is a ceiling, or nearly
        ceiling = min(1.05 * max(low_load_transition(theory.p).value, 0.5), HOTTEST_DRAWN)
        return _rough_course(
            overlaps, ceiling * np.linspace(0, 1, 24) ** (1.3 if ceiling < HOTTEST_DRAWN else 3)
        )
    return _fine_course(overlaps, _TEMPERATURES)


def _loaded(theory: Refined, rough: bool) -> OverlapCurve:
    def overlaps(effort: Effort, loads: Array) -> Array:
        return replace(theory, effort=effort).overlaps(np.maximum(loads, 1e-6), np.array(0.0))

    return _rough_course(overlaps, np.linspace(0, 0.15, 14)) if rough else _fine_course(overlaps, _LOADS)


def _rough_course(overlaps: Overlaps, along: Array) -> OverlapCurve:
    overlap = overlaps(ROUGH, along)
    if not overlap.any() or overlap[-1]:
        return _course(along, overlap, math.inf if overlap[-1] else 0.0)
    last = np.flatnonzero(overlap)[-1]
    return _course(along[: last + 1], overlap[: last + 1], along[last : last + 2].mean())


def _fine_course(overlaps: Overlaps, ladder: Array) -> OverlapCurve:
    end = _highest(
        lambda effort, along, _: overlaps(effort, np.atleast_2d(along)), ladder, 1, FINE, 3.3
    ).item()
    along = crowded(min(end, ladder[-1]), 48)
    near = 0.97 * along[-1] <= along  # where relaxing is slow
    return _course(along, np.concatenate([overlaps(SKETCH, along[~near]), overlaps(FINE, along[near])]), end)


def _course(along: Array, overlap: Array, end: float) -> OverlapCurve:
    if end in (0, math.inf):
        return OverlapCurve(along, overlap, Transition(end, 0.0, "none"))
    points = read_only(np.array([[*along, end, end], [*overlap, overlap[-1], 0.0]]))
    return OverlapCurve(points[0], points[1], Transition(float(end), float(overlap[-1]), "first"))


def _highest(
    overlaps: Callable[[Effort, Array, Array], Array],
    ladder: Array,
    count: int,
    effort: Effort,
    digits: float,
) -> Array:
    """For each of ``count`` networks, the highest value with retrieval, which need not reach down to 0.

    The highest rung that has it gives a bracket, which is cut into parts again and again: into many for few
    networks, since a round then costs more than its points.
    """
    held = overlaps(SKETCH, ladder, np.arange(count)) > 0
    result, rows = np.where(held[:, -1], math.inf, 0.0), np.flatnonzero(held.any(axis=1) & ~held[:, -1])
    rung, parts = _last(held[rows]), 11 if count < 4 else 3
    low, high = 0.95 * ladder[rung], ladder[rung + 1]  # the ladder's quick look is a little hopeful
    for _ in range(math.ceil((digits - 0.4) / math.log10(parts)) if rows.size else 0):
        step = (high - low) / parts
        held = overlaps(effort, low[:, None] + step[:, None] * np.arange(1, parts), rows) > 0
        low = low + step * np.where(held.any(axis=1), _last(held) + 1, 0)
        high = low + step
    result[rows] = low
    return result


def _last(held: Array) -> Array:
    return held.shape[1] - 1 - held[:, ::-1].argmax(axis=1)
