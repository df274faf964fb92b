"""Where the cells of a heatmap lie on a chart's axes."""

import numpy as np
from numpy.typing import NDArray

from explorer.plotting.axis import Axis, places
from explorer.plotting.marks import Heatmap
from explorer.plotting.outlines import painted_values

Array = NDArray[np.float64]


def placed_cells(heatmap: Heatmap, x: Axis, y: Axis) -> tuple[Array, Array, Array]:
    """Return the places of the columns and of the rows, both ascending, and the values to paint there."""
    columns, rows = _ascending(heatmap.x, x), _ascending(heatmap.y, y)
    values = painted_values(heatmap)[np.ix_(rows, columns)]
    return places(x, heatmap.x[columns]), places(y, heatmap.y[rows]), values


def edges(centres: Array) -> Array:
    """Cells meet halfway between their centres, and an outer cell reaches as far outwards as inwards."""
    if len(centres) == 1:
        return centres + np.array([-0.5, 0.5])
    inner = (centres[:-1] + centres[1:]) / 2
    return np.concatenate([[2 * centres[0] - inner[0]], inner, [2 * centres[-1] - inner[-1]]])


def _ascending(centres: Array, axis: Axis) -> NDArray[np.intp]:
    """The order of the cells that have a place on the axis."""
    order = np.argsort(centres, kind="stable")
    return order[centres[order] > (0 if axis.log else -np.inf)]
