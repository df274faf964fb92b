"""The highest temperature with retrieval by App. A7, at each of many loads."""

import math

import numpy as np

from explorer.model.parameters import Parameters
from explorer.numerics.arrays import Array
from explorer.numerics.roots import narrow
from explorer.theory.finite_load.mean_field import PaperTheory

_COLDEST = 0.004  # the lowest temperature of the scan above T=0
_SCANNED, _SCANNED_AT_ONCE = 48, 8
_HALVINGS = 12


def highest_temperatures(p: Parameters, loads: Array) -> Array:
    """Retrieval need not reach down to T=0, so a scan descends until it finds some. Bisection follows."""
    theory, scan = PaperTheory(p), np.zeros((loads.size, _SCANNED))
    hottest = [theory.hottest(load) for load in loads.tolist()]
    scan[:, :-1] = np.geomspace(hottest, _COLDEST, _SCANNED - 1, axis=1)
    first, searching = np.full(loads.size, -1), np.arange(loads.size)
    for start in range(0, _SCANNED, _SCANNED_AT_ONCE):
        held = theory.overlaps(loads[searching, None], scan[searching, start : start + _SCANNED_AT_ONCE]) > 0
        found = held.any(axis=1)
        first[searching[found]] = start + held[found].argmax(axis=1)
        searching = searching[~found]

    result, rows = np.where(first == 0, math.inf, 0.0), np.flatnonzero(first > 0)
    result[rows], _ = narrow(
        lambda temperatures: theory.overlaps(loads[rows, None], temperatures) > 0,
        scan[rows, first[rows]],
        scan[rows, first[rows] - 1],
        _HALVINGS,
        at_once=3 if rows.size < 4 else 1,
    )
    return result
