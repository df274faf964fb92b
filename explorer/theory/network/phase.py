"""The α–T plane (App. A10), solved from App. A7."""

import math

import numpy as np
from numpy.typing import ArrayLike

from explorer.parameters import Parameters
from explorer.theory.network.flow import LEAST_LOAD
from explorer.theory.network.mean_field import overlaps
from explorer.theory.network.retrieval import critical_temperature
from explorer.theory.network.soma import ROOT_2PI, Array, Soma, check_axis

MOST_CELLS = 1_000_000
MOST_BOUNDARY_LOADS = 10_000
_CELLS_AT_ONCE = 10_000
_COLDEST = 0.004  # the lowest rung of the search above T=0
_RUNGS, _RUNGS_AT_ONCE = 48, 8
_HALVINGS = 12


def phase_diagram(p: Parameters, loads: ArrayLike, temperatures: ArrayLike) -> Array:
    """``overlap`` as an array [temperature, load]. The load and temperature of p are not used."""
    Soma.of(p)
    loads, temperatures = check_axis("loads", loads), check_axis("temperatures", temperatures)
    if loads.size * temperatures.size > MOST_CELLS:
        raise ValueError(
            f"loads × temperatures must be at most {MOST_CELLS} cells; got {loads.size} × {temperatures.size}"
        )
    result = np.zeros((temperatures.size, loads.size))
    if result.size:
        columns = max(_CELLS_AT_ONCE // temperatures.size, 1)
        for start in range(0, loads.size, columns):
            part = loads[start : start + columns]
            grid = np.broadcast_to(temperatures, (part.size, temperatures.size))
            result[:, start : start + columns] = overlaps(_somas(p, part), part, grid).T
    return result


def retrieval_boundary(p: Parameters, loads: ArrayLike) -> Array:
    """The highest T with retrieval at each load: 0 with none, inf where no noise ends it.

    Retrieval need not reach down to T=0, so the search descends from a bound until it finds some, and
    then bisects.
    """
    Soma.of(p)
    loads = check_axis("loads", loads)
    if loads.size > MOST_BOUNDARY_LOADS:
        raise ValueError(f"loads must be at most {MOST_BOUNDARY_LOADS} values; got {loads.size}")
    somas, result = _somas(p, loads), np.zeros(loads.size)
    for row in np.flatnonzero(loads < LEAST_LOAD):
        result[row] = critical_temperature(p.replace(load=loads[row])).value

    def retrieves(rows: Array, temperatures: Array) -> Array:
        return overlaps([somas[row] for row in rows], loads[rows], temperatures) > 0

    ladder = np.zeros((loads.size, _RUNGS))
    ladder[:, :-1] = np.geomspace([_too_hot(soma) for soma in somas], _COLDEST, _RUNGS - 1, axis=1)
    rung, searching = np.full(loads.size, -1), np.flatnonzero(loads >= LEAST_LOAD)
    for start in range(0, _RUNGS, _RUNGS_AT_ONCE):
        if searching.size:
            held = retrieves(searching, ladder[searching, start : start + _RUNGS_AT_ONCE])
            found = held.any(axis=1)
            rung[searching[found]] = start + held[found].argmax(axis=1)
            searching = searching[~found]
    result[rung == 0] = math.inf

    rows = np.flatnonzero(rung > 0)
    if rows.size:
        low, high = ladder[rows, rung[rows]], ladder[rows, rung[rows] - 1]
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            held = retrieves(rows, middle[:, None])[:, 0]
            low, high = np.where(held, middle, low), np.where(held, high, middle)
        result[rows] = low
    return result


def _somas(p: Parameters, loads: Array) -> list[Soma]:
    return [Soma.build(p, p.branches, load) for load in loads.tolist()]


def _too_hot(soma: Soma) -> float:
    """A temperature at which retrieval is lost, or else never is.

    Retrieval needs T below the steepest mean slope of F̄ between −m and m. A jump at u=0 has no such
    limit, but once T ≫ BD + |Θ| the equations no longer depend on T except for the scale of m.
    """
    spread = max(soma.knee, ROOT_2PI * soma.width)
    if spread == 0 and soma.plateau > 0:
        return 1e4 * (1 + soma.plateau + abs(soma.threshold))
    return 1.01 + (max(soma.plateau - soma.knee, 0) / spread if spread else 0)
