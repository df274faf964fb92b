"""The retrieval phase in the α–T plane, from overlap curves m(T) at a set of loads."""

import math
from typing import NamedTuple, Self

import numpy as np

from explorer.theory.numerics.arrays import Array, read_only
from explorer.theory.numerics.roots import narrow
from explorer.theory.results import OverlapCurve, PhaseBoundary
from explorer.theory.sweeps import LOAD, TEMPERATURE, Equations, overlaps_of, sweep

_TOLERANCE = 1e-2
# The loads are the highest load times sin²(angle). T_c has two square-root ends, but is smooth in the angle.
_ANGLES = np.linspace(0, math.pi / 2, 23)
_HOTTEST = TEMPERATURE.scan[-1]


class RetrievalPhase(NamedTuple):
    """m(T) at each of the loads, from 0 to just below the highest load with retrieval at any T."""

    highest_load: float
    curves: list[OverlapCurve]

    @classmethod
    def of(cls, equations: Equations, without_load: OverlapCurve) -> Self:
        highest = _highest_load(equations)
        loads = highest * np.minimum(np.sin(_ANGLES[1:]) ** 2, 0.999)
        curves = sweep(equations, TEMPERATURE, loads, _TOLERANCE) if highest else [without_load] * loads.size
        return cls(highest, [without_load, *curves])

    def boundary(self) -> PhaseBoundary:
        """T_c with rising load. Where retrieval needs noise, the line returns along its lowest T."""
        angles = np.linspace(0, math.pi / 2, 3 * _ANGLES.size - 2)
        loads, (coldest, hottest) = self.highest_load * np.sin(angles) ** 2, self._temperature_range(angles)
        hottest[hottest >= _HOTTEST * (1 - 1e-9)] = math.inf
        # The way back ends on the T axis or on the α axis.
        back = np.arange(angles.size)[::-1][: np.count_nonzero(coldest) + 1]
        line = np.hstack([[loads, hottest], [loads[back], coldest[back]]])
        return PhaseBoundary(*read_only(line))

    def overlaps(self, loads: Array, temperatures: Array) -> Array:
        """m as [temperature, load], interpolated between two curves at the same share of their T ranges."""
        result = np.zeros((temperatures.size, loads.size))
        ranges = self._temperature_range(_ANGLES).T
        for column in np.flatnonzero(loads <= self.highest_load).tolist():
            angle = math.asin(math.sqrt(loads[column] / (self.highest_load or 1)))
            coldest, hottest = self._temperature_range(np.array([angle]))[:, 0]
            inside = (coldest <= temperatures) & (temperatures < hottest)
            shares = (temperatures[inside] - coldest) / (hottest - coldest or 1)
            weights = np.maximum(1 - np.abs(_ANGLES - angle) / _ANGLES[1], 0) * (ranges[:, 1] > 0)
            for index in np.flatnonzero(weights).tolist():
                (low, high), curve = ranges[index], self.curves[index]
                overlaps = np.interp(low + shares * (high - low), curve.along, curve.overlap)
                result[inside, column] += weights[index] / weights.sum() * overlaps
        return result

    def _temperature_range(self, angles: Array) -> Array:
        """The lowest and the highest T with retrieval. The logarithm tames a T_c that diverges as α → 0."""
        coldest = [curve.along[(curve.overlap > 0).argmax()] for curve in self.curves]
        hottest = [min(curve.transition.value, _HOTTEST) for curve in self.curves]
        return np.expm1([np.interp(angles, _ANGLES, np.log1p(each)) for each in (coldest, hottest)])


def _highest_load(equations: Equations) -> float:
    """The capacity at low T, unless noise allows retrieval at a higher load. It is at most 1."""
    temperatures = TEMPERATURE.scanned(equations, LOAD.scan[0])

    def retrieves(loads: Array) -> Array:
        plane = np.broadcast_arrays(loads[..., None], temperatures)
        overlaps = overlaps_of(equations.relax(*map(np.ravel, plane))).reshape(plane[0].shape)
        return overlaps.max(axis=-1) > 0

    (cold,) = sweep(equations, LOAD, temperatures[:1], _TOLERANCE)
    capacity = min(cold.transition.value, 1)
    if capacity == 1 or (capacity and not retrieves(np.array(1.01 * capacity))):
        return capacity
    loads = np.geomspace(1.01 * capacity or LOAD.scan[0], 1, 8)
    last = np.flatnonzero(retrieves(loads))[-1:]
    if not last.size or last[0] == loads.size - 1:
        return float(last.size)
    inside, _ = narrow(
        lambda logs: retrieves(np.exp(logs)), np.log(loads[last]), np.log(loads[last + 1]), 8, at_once=1
    )
    return math.exp(inside[0])
