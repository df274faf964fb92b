"""What a chart shows: series of points, and a heatmap."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.charts.colours import CYCLE, check_colour
from explorer.parameters import check_choice

Line = Literal["solid", "dashed", "dotted", "dashdot", "longdash", "thin", "thick"]
# One meaning each: "open" is unstable, "diamond" a transition or a best value, "cross" a remnant, "left" and
# "right" the direction of flow. Of a "ball", one point shows: the film's current one, or else the last.
Marker = Literal[
    "circle", "square", "open circle", "open square", "dot", "diamond", "cross", "left", "right", "ball"
]
Style = Line | Marker | Literal["area"]
Colour = str  # a role of colours.py, whose value follows the theme, or else #rrggbb
STYLES = (*get_args(Line), *get_args(Marker), "area")


class _NextColour(str):
    """The default: orange, until a chart in which orange is taken gives the series another."""


_NEXT_COLOUR = _NextColour("dendritic")


def corners(values: NDArray[np.float64], most: int = 200) -> tuple[NDArray[Any], NDArray[np.float64]]:
    """A long staircase in few points: each change, and as many as fit of the steps just before the latest."""
    changes = np.flatnonzero(np.diff(values)) + 1
    room = max(0, most - 2 - len(changes))
    kept = np.unique([0, *changes, *(changes[::-1][:room] - 1), len(values) - 1])
    return kept, values[kept]


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Series:
    """A line (theory), markers (simulation, special points) or a filled polygon. NaN leaves a gap.

    ``colour`` is any matplotlib colour, or a role such as "linear" or "dendritic"; by default the next of a
    cycle. ``error`` is the half-height of each marker's error bar. A series that is not ``listed`` stays out
    of the legend and is still exported. A ``guide`` only helps the eye, and stays out of data files.

    >>> import explorer as ex
    >>> ex.Series("line", [0, 1], [2, 3], colour="red")
    <Series 'line': 2 points, #ff0000, solid>
    """

    label: str
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    colour: Colour
    style: Style
    error: NDArray[np.float64] | None
    listed: bool
    guide: bool

    def __init__(
        self,
        label: str,
        x: ArrayLike,
        y: ArrayLike,
        colour: Colour = _NEXT_COLOUR,
        style: Style = "solid",
        error: ArrayLike | None = None,
        listed: bool = True,
        guide: bool = False,
    ) -> None:
        try:
            xs, ys = np.broadcast_arrays(np.atleast_1d(np.asarray(x, float)), np.asarray(y, float))
            errors = None if error is None else np.broadcast_to(np.asarray(error, float), xs.shape)
        except (ValueError, TypeError) as cause:
            raise ValueError(
                f"x, y and error must be numbers of one length; got {label!r}, where {cause}"
            ) from None
        if xs.ndim > 1:
            raise ValueError(f"x and y must be lists of numbers; got the shape {xs.shape}")
        vars(self).update(label=label, x=xs, y=ys, error=errors, listed=listed, guide=guide)
        vars(self).update(colour=check_colour(colour), style=check_choice("style", style, STYLES))

    def __repr__(self) -> str:
        return f"<Series {self.label!r}: {len(self.x)} points, {self.colour}, {self.style}>"


@dataclass(frozen=True, eq=False, repr=False)
class Heatmap:
    """Values on an evenly spaced grid, ``values[row of y, column of x]``. NaN leaves a cell empty.

    >>> import explorer as ex
    >>> import numpy as np
    >>> ex.Heatmap("m", np.arange(3), np.arange(2), np.ones((2, 3)), 0, 1)
    <Heatmap 'm': 2×3 cells>
    """

    label: str
    x: NDArray[Any]
    y: NDArray[Any]
    values: NDArray[np.float64]
    low: float
    high: float
    palette: Literal["linear", "dendritic", "diverging"] = "dendritic"

    def __repr__(self) -> str:
        return f"<Heatmap {self.label!r}: {len(self.y)}×{len(self.x)} cells>"


def with_colours(given: Iterable[Series]) -> list[Series]:
    """Each series without a colour of its own takes the least used of the cycle."""
    series = list(given)
    for one in series:
        if not isinstance(one, Series):
            raise ValueError(f"each series must be a Series; got {one!r:.60}")
    taken = [one.colour for one in series if one.colour is not _NEXT_COLOUR]
    for at, one in enumerate(series):
        if one.colour is _NEXT_COLOUR:
            taken.append(min(CYCLE, key=taken.count))
            series[at] = replace(one, colour=taken[-1])
    return series
