"""Overlap curves along T or α, for App. A7 and the refined theory alike.

A curve is followed by continuation from its start to its fold. Relaxation from m=1 then checks the result.
Where the two disagree, or there is no retrieval at the start, the whole curve is found by relaxation.

A similar curve gives the continuation a warm start. That saves most of its steps, and the check too wherever
the fold is sure to end retrieval.
"""

import math
from typing import NamedTuple, Protocol

import numpy as np

from explorer.model.parameters import Parameters
from explorer.numerics.arrays import Array
from explorer.numerics.continuation import Path, follow
from explorer.numerics.relaxation import Linearisation
from explorer.theory.results import OverlapCurve

_DIFFERENCE = 1e-6
_POINTS_PER_STEP = 8
_TOLERANCE, _WARM_TOLERANCE = 3e-3, 1e-2


class Equations(Protocol):
    """A theory at finite load. A state is a row of logarithms, the first of which is ln m."""

    @property
    def p(self) -> Parameters:
        """The neurons. The load and temperature in it are not used."""

    @property
    def load_unit(self) -> float:
        """The scale of the loads. It is 1 in the paper's circuit."""

    @property
    def falls(self) -> bool:
        """Whether F̄ decreases somewhere, so that several retrieval states can coexist."""

    def hottest(self, load: float) -> float:
        """A temperature above which retrieval cannot begin."""

    def relax(self, loads: Array, temperatures: Array) -> Array:
        """The state that m=1 relaxes to at each load and temperature, or NaN where retrieval is lost."""

    def linearise(self, states: Array, loads: Array, temperatures: Array) -> Linearisation:
        """The flow of the relaxation at each state.

        The loads and temperatures have a row for each state. With a second column of slightly changed
        values, the Jacobian gets a last column: the change of the flow that they cause.
        """


class Direction(NamedTuple):
    """T or α as the parameter of a curve. Continuation steps in ln(1 + value/offset)."""

    is_load: bool
    offset: float
    longest_step: float
    least: float
    scan: Array  # ascending

    def plane(self, values: Array, fixed: Array) -> tuple[Array, Array]:
        """Loads and temperatures, given the ``fixed`` value of the other one."""
        return (values, fixed) if self.is_load else (fixed, values)

    def limit(self, equations: Equations, fixed: float) -> float:
        """The value at which retrieval counts as retrieval without end."""
        return float(max(self.scanned(equations, fixed)[-1], 0 if self.is_load else 1e4))

    def scanned(self, equations: Equations, fixed: float) -> Array:
        """The scan's values at which retrieval is possible, and one more."""
        return self.scan[: None if self.is_load else np.searchsorted(self.scan, equations.hottest(fixed)) + 1]

    def coordinate(self, values: Array) -> Array:
        return np.log1p(values / self.offset)

    def value(self, coordinates: Array) -> Array:
        return np.maximum(self.offset * np.expm1(coordinates), self.least)


TEMPERATURE = Direction(
    False, 0.2, 0.4, 1e-7, np.r_[1e-6, np.geomspace(0.01, 10, 22), 16 * 3.0 ** np.arange(92)]
)
LOAD = Direction(
    True, 3e-3, 0.7, 1e-12, np.r_[np.geomspace(1e-6, 0.01, 9), np.arange(2, 17) / 100, 0.2, 0.3, 0.5, 1]
)


def load_direction(equations: Equations) -> Direction:
    """LOAD on the scale of the equations' circuit, whose capacity can be far below 1 or above it."""
    unit = equations.load_unit
    return LOAD._replace(offset=unit * LOAD.offset, least=unit * LOAD.least, scan=unit * LOAD.scan)


def sweep(
    equations: Equations, direction: Direction, fixed: Array, tolerance: float = _TOLERANCE
) -> list[OverlapCurve]:
    """The overlap along ``direction``, for each ``fixed`` value of the other parameter.

    The relative error of the curves is about the square of ``tolerance``.
    """
    paths = paths_from(equations, direction, np.full(fixed.size, direction.scan[0]), fixed, tolerance)
    return _checked(paths, equations, direction, fixed, tolerance)


def _checked(
    paths: list[Path | None], equations: Equations, direction: Direction, fixed: Array, tolerance: float
) -> list[OverlapCurve]:
    """The curves of the paths that relaxation confirms, and else curves by relaxation alone."""
    found = {row: path for row, path in enumerate(paths) if path and path.end != "failure"}
    checks = [_checkpoints(equations, direction, fixed[row], path, tolerance) for row, path in found.items()]
    relaxed = _overlaps(equations, direction, fixed[list(found)], [values for values, _ in checks])
    curves = {
        row: _curve(path, direction, tolerance)
        for (row, path), (_, expected), overlaps in zip(found.items(), checks, relaxed, strict=True)
        if np.allclose(overlaps, expected, rtol=0.01, atol=0)
    }
    rest = [row for row in range(fixed.size) if row not in curves]
    curves.update(zip(rest, _by_relaxation(equations, direction, fixed[rest], tolerance), strict=True))
    return [curves[row] for row in range(fixed.size)]


def single_curve(
    equations: Equations, direction: Direction, fixed: float, similar: OverlapCurve | None
) -> OverlapCurve:
    """The overlap along ``direction``, from a warm start if there is a ``similar`` curve."""
    at = np.array([fixed])
    if similar is None or similar.path is None:
        return sweep(equations, direction, at)[0]
    (path,) = paths_from(equations, direction, direction.scan[:1], at, _WARM_TOLERANCE, similar.path)
    if path and _ends_retrieval(path, equations, direction, fixed):
        return _curve(path, direction, _TOLERANCE)
    return _checked([path], equations, direction, at, _TOLERANCE)[0]


def _ends_retrieval(path: Path, equations: Equations, direction: Direction, fixed: float) -> bool:
    """Whether the path ends in a fold past which no other retrieval state can take over.

    One can where f falls or bends more than once, and after a very early fold. Along T it can also follow any
    fold below T=1 if there are spikes, unless the crosstalk is strong enough to merge the two states.
    """
    branch = equations.p.branch
    if path.end != "fold" or equations.falls or branch.bends.size > 1:
        return False
    fold = float(direction.value(path.points[-1, -1]))
    if direction.is_load:
        return fold > 0.2 * direction.offset
    has_two_states = not branch.is_linear and fixed < 0.01 * equations.load_unit and fold < 1
    return fold > 0.03 * equations.hottest(fixed) and not has_two_states


def paths_from(
    equations: Equations,
    direction: Direction,
    first: Array,
    fixed: Array,
    tolerance: float,
    similar: Path | None = None,
) -> list[Path | None]:
    """Follow the retrieval state from each value in ``first``. Without such a state there is no path.

    A ``similar`` path saves steps.
    """
    states = equations.relax(*direction.plane(first, fixed))
    longest_step = direction.longest_step * (max(tolerance, _TOLERANCE) / _TOLERANCE) ** 0.5
    rows = np.flatnonzero(~np.isnan(states[:, 0]))

    def linearise(index: Array, points: Array) -> Linearisation:
        values = direction.value(points[:, -1:])
        values = np.hstack([values, values + _DIFFERENCE * (values + direction.offset)])
        plane = direction.plane(values, fixed[rows[index], None].repeat(2, axis=1))
        flow, jacobian, reach = equations.linearise(points[:, :-1], *plane)
        jacobian[..., -1] /= _DIFFERENCE
        return Linearisation(flow, jacobian, np.hstack([reach, np.full((index.size, 1), longest_step)]))

    starts = np.column_stack([states, direction.coordinate(first)])[rows]
    if similar and similar.points.shape[1] != starts.shape[1]:  # as when the patterns have just become sparse
        similar = None
    limit = math.log1p(direction.limit(equations, fixed.min(initial=1)) / direction.offset)
    paths = follow(linearise, starts, limit, tolerance, similar)
    by_row = dict(zip(rows.tolist(), paths, strict=True))
    return [by_row.get(row) for row in range(fixed.size)]


def overlaps_of(states: Array) -> Array:
    """m in each state, and 0 where retrieval is lost."""
    return np.nan_to_num(np.minimum(np.exp(states[:, 0]), 1))


def _checkpoints(
    equations: Equations, direction: Direction, fixed: float, path: Path, tolerance: float
) -> tuple[Array, Array]:
    """Values at which relaxation must confirm a path, and the overlaps that it must find.

    m=1 must relax to the path just before its end, and all along it where F̄ falls. Past a fold there must be
    no retrieval.
    """
    values = direction.value(path.points[:, -1])
    inside = values[-1:] * (1 - 100 * tolerance**2)
    if equations.falls:
        inside = np.r_[values[values < 0.98 * values[-1]][::-3], inside]
    beyond = np.zeros(0)
    if path.end == "fold":
        scanned = direction.scanned(equations, fixed)[:-1]
        beyond = np.r_[
            1.02 * values[-1], scanned[scanned > 1.2 * values[-1]][:: 2 if direction.is_load else 1]
        ]
    curve = _curve(path, direction, tolerance)
    return np.r_[inside, beyond], np.r_[np.interp(inside, curve.along, curve.overlap), 0 * beyond]


def _curve(path: Path, direction: Direction, tolerance: float) -> OverlapCurve:
    points = path.subdivided(_POINTS_PER_STEP)
    values = np.maximum.accumulate(direction.value(points[:, -1]))
    overlaps = np.minimum(np.exp(points[:, 0]), 1)
    curve = OverlapCurve.through(values, overlaps, tolerance**2, endless=path.end == "limit")
    return curve._replace(path=path)


def _by_relaxation(
    equations: Equations, direction: Direction, fixed: Array, tolerance: float
) -> list[OverlapCurve]:
    """Relax at the scan's values, and then again and again between neighbours that differ much."""
    values = [np.zeros(0)] * fixed.size
    overlaps, added = list(values), [direction.scanned(equations, value) for value in fixed.tolist()]
    while any(each.size for each in added):
        for row, found in enumerate(_overlaps(equations, direction, fixed, added)):
            values[row], order = np.unique(np.r_[values[row], added[row]], return_index=True)
            overlaps[row] = np.r_[overlaps[row], found][order]
        added = [_gaps(*each, tolerance) for each in zip(values, overlaps, strict=True)]
    curves, accuracy = [], 100 * tolerance**2
    for along, overlap in zip(values, overlaps, strict=True):
        count = np.flatnonzero(overlap)[-1] + 1 if overlap.any() else 0
        curves.append(
            OverlapCurve.through(along[:count], overlap[:count], accuracy, endless=count == along.size)
        )
    return curves


def _gaps(values: Array, overlaps: Array, tolerance: float) -> Array:
    """New values between the neighbours where retrieval begins or ends, or where m changes quickly."""
    widths, held = np.diff(values), overlaps > 0
    share = widths / (values[1:] + 1e-3 * values[held].max(initial=values[0]))
    is_transition = (held[1:] != held[:-1]) & (share > 20 * tolerance**2)
    is_steep = (np.abs(np.diff(overlaps)) * share > tolerance / 4) | (
        np.abs(np.diff(overlaps)) > 15 * tolerance
    ) & (share > tolerance)
    chosen = is_transition | is_steep
    return (values[:-1][chosen, None] + widths[chosen, None] * np.arange(1, 4) / 4).ravel()


def _overlaps(equations: Equations, direction: Direction, fixed: Array, values: list[Array]) -> list[Array]:
    """The relaxed overlap at a list of values for each ``fixed`` one, all in one batch."""
    if not values:
        return []
    sizes = [each.size for each in values]
    states = equations.relax(*direction.plane(np.concatenate(values), np.repeat(fixed, sizes)))
    return np.split(overlaps_of(states), np.cumsum(sizes)[:-1])
