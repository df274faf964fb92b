"""Filling the outline of a heatmap with colour, right up to its border."""

import numpy as np
from numpy.typing import NDArray

from explorer.plotting.marks import Heatmap


def painted_values(heatmap: Heatmap) -> NDArray[np.float64]:
    """The values to paint before the map is clipped to its outline.

    A cell whose centre lies outside the outline may still reach inside it, where its own value would leave
    a notch. It takes the value of the nearest inner cell below it, or else to its left.
    """
    if heatmap.outline is None:
        return heatmap.values
    values, known = heatmap.values, _inside(heatmap.outline, heatmap.x, heatmap.y)
    for axis in (0, 1):
        position = np.indices(values.shape)[axis]
        source = np.maximum.accumulate(np.where(known, position, -1), axis=axis)
        known = source >= 0
        values = np.take_along_axis(values, np.where(known, source, position), axis)
    return values


def _inside(
    outline: NDArray[np.float64], x: NDArray[np.float64], y: NDArray[np.float64]
) -> NDArray[np.bool_]:
    """Whether each point [y, x] is inside the polygon: an odd number of its edges then passes above it."""
    (x0, y0), (x1, y1) = outline.T, np.roll(outline, -1, axis=0).T
    column = x[:, None]
    spans = (x0 <= column) != (x1 <= column)
    heights = np.where(spans, y0 + (y1 - y0) * (column - x0) / np.where(x1 == x0, 1, x1 - x0), -np.inf)
    return np.count_nonzero(heights > y[:, None, None], axis=2) % 2 == 1
