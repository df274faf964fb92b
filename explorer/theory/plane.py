"""The retrieval phase in the α–T plane, from overlap curves m(T) at a set of loads.

The loads are the highest load times sin²(angle), for even steps of the angle. T_c(α) has a square-root
singularity at both ends, but it is a smooth function of this angle, so that few curves suffice.
"""

import math
from typing import NamedTuple, Self

import numpy as np

from explorer.numerics.arrays import Array, read_only
from explorer.numerics.polyline import monotone_cubic
from explorer.numerics.roots import narrow
from explorer.theory.results import OverlapCurve, PhaseBoundary
from explorer.theory.sweeps import TEMPERATURE, Equations, load_direction, overlaps_of, sweep

_CURVES, _BOUNDARY_POINTS = 22, 67
_TOLERANCE = 1e-2


class RetrievalPhase(NamedTuple):
    """m(T) at each of the loads, from 0 to just below the highest load with retrieval at any T."""

    highest_load: float
    curves: list[OverlapCurve]

    @classmethod
    def of(cls, equations: Equations, without_load: OverlapCurve) -> Self:
        highest = _highest_load(equations)
        if not highest:
            return cls(0.0, [without_load] * 3)
        angles = np.linspace(0, math.pi / 2, _CURVES + 1)[1:]
        loads = highest * np.minimum(np.sin(angles) ** 2, 0.999)
        return cls(highest, [without_load, *sweep(equations, TEMPERATURE, loads, _TOLERANCE)])

    def boundary(self) -> PhaseBoundary:
        """T_c with rising load. Where retrieval needs noise, the line returns along its lowest T."""
        shares = np.linspace(0, 1, _BOUNDARY_POINTS)
        loads = self.highest_load * np.sin(shares * math.pi / 2) ** 2
        coldest, hottest = self._temperature_range(shares * (len(self.curves) - 1))
        hottest[hottest >= self._endless * (1 - 1e-9)] = math.inf
        back = np.arange(loads.size)[::-1][: np.count_nonzero(coldest) + 1]  # to the T axis or the α axis
        line = np.hstack([[loads, hottest], [loads[back], coldest[back]]])
        return PhaseBoundary(*read_only(line))

    def overlaps(self, loads: Array, temperatures: Array) -> Array:
        """m as [temperature, load], interpolated between two curves at the same share of their T ranges."""
        result, columns = (
            np.zeros((temperatures.size, loads.size)),
            np.flatnonzero(loads <= self.highest_load),
        )
        indices = np.arange(len(self.curves))
        places = np.arcsin(np.sqrt(loads[columns] / (self.highest_load or 1))) / (math.pi / 2) * indices[-1]
        lows, highs = self._temperature_range(indices)
        for column, place, coldest, hottest in zip(
            columns, places, *self._temperature_range(places), strict=True
        ):
            inside = (coldest <= temperatures) & (temperatures < hottest)
            shares = (temperatures[inside] - coldest) / (hottest - coldest or 1)
            weights = np.maximum(1 - np.abs(indices - place), 0) * (highs > 0)
            for index in np.flatnonzero(weights).tolist():
                curve, along = self.curves[index], lows[index] + shares * (highs[index] - lows[index])
                overlaps = np.interp(along, curve.along, curve.overlap)
                result[inside, column] += weights[index] / weights.sum() * overlaps
        return result

    @property
    def _endless(self) -> float:
        """A temperature that stands in for T_c = ∞."""
        finite = [curve.transition.value for curve in self.curves if curve.transition.value < math.inf]
        return max(1e4, 30 * max(finite, default=0))

    def _temperature_range(self, places: Array) -> Array:
        """The lowest and the highest T with retrieval, at fractional indices of the curves."""
        coldest = [curve.along[(curve.overlap > 0).argmax()] for curve in self.curves]
        hottest = [min(curve.transition.value, self._endless) for curve in self.curves]
        # The logarithm tames a T_c that diverges as α → 0.
        return np.expm1([monotone_cubic(np.log1p(each), places) for each in (coldest, hottest)])


def _highest_load(equations: Equations) -> float:
    """The capacity at low T, unless noise allows retrieval at a higher load. It is at most 1 unit."""

    def retrieves(loads: Array) -> Array:
        plane = np.broadcast_arrays(loads[..., None], TEMPERATURE.scanned(equations, loads.min()))
        overlaps = overlaps_of(equations.relax(*map(np.ravel, plane))).reshape(plane[0].shape)
        return overlaps.max(axis=-1) > 0

    direction, limit = load_direction(equations), equations.load_unit
    (cold,) = sweep(equations, direction, TEMPERATURE.scan[:1], _TOLERANCE)
    capacity = min(cold.transition.value, limit)
    if capacity == limit or (capacity and not retrieves(np.array(1.01 * capacity))):
        return capacity
    loads = np.geomspace(1.01 * capacity or direction.scan[0], limit, 8)
    held = retrieves(loads)
    if held[-1] or not held.any():
        return limit * float(held[-1])
    last = np.flatnonzero(held)[-1:]
    bracket = np.log(loads[last]), np.log(loads[last + 1])
    return math.exp(narrow(lambda logs: retrieves(np.exp(logs)), *bracket, 8, 1)[0].item())
