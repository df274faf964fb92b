"""Strokes for charts that draw a neuron, in a unit square without axes."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.display import number
from explorer.plotting.axis import Axis
from explorer.plotting.marks import Series

BLANK = Axis("", 0, 1)
Stroke = tuple[NDArray[np.float64], NDArray[np.float64]]
Points = tuple[ArrayLike, ArrayLike]


def fan(feet: Points, tips: Points, straight_on_to: ArrayLike | None = None, steps: int = 9) -> Stroke:
    """x and y of branches that bend from each foot up to its tip, parted by NaN."""
    x0, y0, x1, y1 = (np.atleast_1d(one)[:, None] for one in np.broadcast_arrays(*feet, *tips))
    along = np.linspace(0, 1, steps)
    x, y = x0 + (x1 - x0) * np.sin(along * np.pi / 2) ** 1.5, y0 + (y1 - y0) * along
    if straight_on_to is not None:
        x, y = np.c_[x, x1], np.c_[y, straight_on_to]
    gap = np.full(len(x), np.nan)
    return np.c_[x, gap].ravel(), np.c_[y, gap].ravel()


def soma(received: float) -> Series:
    """A pear-shaped cell body at the foot of the square."""
    turn = np.linspace(0, 2 * np.pi, 37)
    x, y = 0.5 + 0.075 * np.sin(turn) * (1 - 0.45 * np.cos(turn)), 0.062 + 0.062 * np.cos(turn)
    return Series(f"soma: F = {number(received)}", x, y, "ink", "area")
