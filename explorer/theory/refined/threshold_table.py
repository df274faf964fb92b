"""The best Θ of a linear network, tabulated because the search is too slow for a slider.

``python -m explorer.theory.refined.optimum`` writes the table anew.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np

from explorer.numerics.arrays import Array

ACTIVITIES = (0.05, 0.06, 0.07, 0.08, 0.1, 0.12, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5)
CONNECTIVITIES = (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1)
_PATH = Path(__file__).with_suffix(".txt")


def look_up(connectivity: float, activity: float) -> float | None:
    """Return the interpolated Θ, or None outside the table."""
    if connectivity < CONNECTIVITIES[0] or not ACTIVITIES[0] <= activity <= ACTIVITIES[-1]:
        return None
    by_activity = [np.interp(connectivity, CONNECTIVITIES, row) for row in _table()]
    return round(float(np.interp(activity, ACTIVITIES, by_activity)), 3)


def write(search: Callable[[float, float], float]) -> None:
    table = [[search(connectivity, activity) for connectivity in CONNECTIVITIES] for activity in ACTIVITIES]
    np.savetxt(_PATH, table, "%.3f", header="A row for each activity, and a column for each connectivity.")


@cache
def _table() -> Array:
    return np.loadtxt(_PATH)
