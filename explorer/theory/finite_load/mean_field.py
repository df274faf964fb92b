"""The overlap at any load and temperature (App. A7)."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from explorer.theory.effective_input.soma import FAR, NEGLIGIBLE, Array, Soma
from explorer.theory.effective_input.threshold import on_window
from explorer.theory.finite_load.averages import frozen_averages, panel_breaks, thermal_averages
from explorer.theory.finite_load.relaxation import LEAST_LOAD, Averages, follow
from explorer.theory.low_load.fixed_points import highest_states


@lru_cache(maxsize=64)
def one_overlap(soma: Soma, load: float, temperature: float) -> float:
    return overlaps([soma], np.array([load]), np.array([[temperature]])).item()


def overlaps(somas: Sequence[Soma], loads: Array, temperatures: Array) -> Array:
    """The overlap at each entry of ``temperatures``, which has a row for each Soma and its load."""
    result = np.zeros(temperatures.shape)
    loaded = loads >= LEAST_LOAD
    for row in np.flatnonzero(~loaded).tolist():
        result[row] = highest_states(somas[row], temperatures[row])
    windows = np.array([on_window(soma) for soma in somas]).T
    frozen = loaded[:, None] & (temperatures < NEGLIGIBLE)
    if frozen.any():
        rows = np.nonzero(frozen)[0]
        result[frozen] = frozen_states(windows[:, rows], loads[rows])[0]
    warm = loaded[:, None] & ~frozen
    if warm.any():
        rows = np.nonzero(warm)[0]
        capped = np.minimum(temperatures, 1e50)
        breaks = np.array([panel_breaks(soma, row) for soma, row in zip(somas, capped, strict=True)])
        fields = np.array(somas).T[:, rows]
        result[warm] = _warm_states(fields, windows[:, rows], loads[rows], capped[warm], breaks[warm])
    return result


def frozen_states(windows: Array, loads: Array) -> tuple[Array, Array]:
    """m and √(αr) at T=0, for a column of ``on_window`` for each load."""

    def averages(index: Array, m: Array, rho: Array) -> Averages:
        return frozen_averages(windows[:, index], m, rho)

    stop = windows[1]
    return follow(averages, loads, np.minimum(stop, 1), stop < FAR, np.abs(windows), np.zeros(windows.shape))


def _warm_states(fields: Array, windows: Array, loads: Array, temperatures: Array, breaks: Array) -> Array:
    def averages(index: Array, m: Array, rho: Array) -> Averages:
        return thermal_averages(Soma(*fields[:, index]), temperatures[index], breaks[index], m, rho)

    soma = Soma(*fields)
    blur = temperatures / np.maximum(np.abs(soma.slope(windows)), 1e-3)
    features, widths = np.vstack([np.abs(windows), soma.knee]), np.vstack([blur, soma.width])
    # Where spikes keep a memory alive at high T, its overlap is only about BD/2T.
    faintest = 1e-6 * np.minimum(1, (1 + soma.plateau) / temperatures)
    on, off = np.tanh(soma.excess(np.array([[1.0], [-1.0]])) / temperatures)
    start = np.minimum(np.maximum(windows[1], (on - off) / 2), 1)
    return follow(averages, loads, start, soma.plateau < soma.knee, features, widths, faintest)[0]
