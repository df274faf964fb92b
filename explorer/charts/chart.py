"""Plots as plain data: what a panel or a figure of the paper computes, before anything draws it."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, Self, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.charts import tables
from explorer.charts.colours import CYCLE, check_colour
from explorer.parameters import check_choice

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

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


@dataclass(frozen=True)
class Axis:
    """An axis's label and range. Without a range it fits the data; without a label it is not drawn.

    >>> import explorer as ex
    >>> ex.Axis.covering("m", [0.2, 0.73])
    Axis(label='m', low=0.0, high=0.8)
    """

    label: str
    low: float = math.nan
    high: float = math.nan
    fitted: bool = field(default=False, compare=False, repr=False, kw_only=True)

    @classmethod
    def covering(cls, label: str, *values: ArrayLike) -> Self:
        """An axis with round ends that holds zero and every finite value."""
        numbers = _finite(0.0, *values)
        low, high = -round_up(-numbers.min()), round_up(numbers.max())
        return cls(label, low + 0.0, high if high > low else 1.0)

    def fitting(self, *values: ArrayLike) -> Self:
        """With round ends close around the values, unless it was given a range."""
        if not (self.fitted or math.isnan(self.low) or math.isnan(self.high)):
            return self
        numbers = _finite([], *values)
        least, most = (numbers.min(), numbers.max()) if numbers.size else (0.0, 1.0)
        if most - least <= 1e-12 * abs(most):
            least, most = least - (abs(least) or 1) / 2, most + (abs(most) or 1) / 2
        step = 10.0 ** math.floor(math.log10((most - least) / 2))
        low, high = step * math.floor(least / step + 1e-9), step * math.ceil(most / step - 1e-9)
        if self.fitted or (math.isnan(self.low) and math.isnan(self.high)):
            return replace(self, low=low, high=high, fitted=True)
        return replace(self, low=low) if math.isnan(self.low) else replace(self, high=high)


def _finite(*values: ArrayLike) -> NDArray[np.float64]:
    numbers = np.concatenate([np.ravel(value) for value in values])
    return numbers[np.isfinite(numbers)]


def round_up(value: float) -> float:
    """The next rung of a coarse ladder of round numbers, so that an axis seldom changes."""
    if value < 1e-9:
        return 0.0
    exponent = math.floor(math.log10(value))
    rungs = (float(f"{rung}e{exponent}") for rung in (1, 1.5, 2, 3, 4, 5, 6, 8, 10))
    return next(rung for rung in rungs if rung >= value * (1 - 1e-9))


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


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Chart:
    """One plot: its series, drawn in order, over an optional heatmap.

    An axis given by its label alone fits the data. ``about`` holds the arguments that the chart was made
    from, which every export names.

    >>> import explorer as ex
    >>> chart = ex.Chart("Squares", "x", "y", [ex.Series("x²", [1, 2, 3], [1, 4, 9])])
    >>> chart.save("squares.pdf")
    >>> chart.y.high
    9.0
    """

    title: str
    x: Axis
    y: Axis
    series: list[Series]
    heatmap: Heatmap | None
    about: Mapping[str, object]

    def __init__(
        self,
        title: str,
        x: Axis | str,
        y: Axis | str,
        series: Iterable[Series] = (),
        heatmap: Heatmap | None = None,
        about: Mapping[str, object] | None = None,
    ) -> None:
        drawn = _coloured([series] if isinstance(series, Series) else series)
        data = [one for one in drawn if not one.guide]
        reach = [one.y + sign * one.error for one in data if one.error is not None for sign in (1, -1)]
        across, up = ([one.x for one in data], [one.y for one in data] + reach)
        if heatmap is not None:
            across, up = [*across, heatmap.x], [*up, heatmap.y]
        vars(self).update(title=title, x=_axis("x", x).fitting(*across), y=_axis("y", y).fitting(*up))
        vars(self).update(series=drawn, heatmap=heatmap, about=about or {})

    def adding(self, *marks: Series | Heatmap) -> Self:
        """A copy with more series, or with another heatmap."""
        series = [mark for mark in marks if not isinstance(mark, Heatmap)]
        heatmap = next((mark for mark in marks if isinstance(mark, Heatmap)), self.heatmap)
        return replace(self, series=[*self.series, *series], heatmap=heatmap)

    def to_csv(self) -> str:
        """Every plotted number at full precision, one point a row. A last column names the parameters."""
        words = list(filter(None, [tables.in_words(self.about)]))
        header = [*tables.header(self), *("parameters" for _ in words)]
        return tables.as_csv([header, *([*point, *words] for point in tables.points(self))])

    def to_frame(self) -> "pd.DataFrame":
        """The points of ``to_csv`` for pandas, with the parameters in ``attrs``."""
        import pandas as pd

        frame = pd.DataFrame(tables.points(self), columns=tables.header(self))
        frame.attrs["parameters"] = tables.in_words(self.about)
        return frame

    def to_matplotlib(self, ax: "Axes | None" = None) -> "Axes":
        """Draw on ``ax``, or on a new pyplot figure, and return the Axes for you to restyle."""
        from explorer.charts.drawing.marks import draw

        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(layout="constrained")[1]
        elif not hasattr(ax, "plot"):
            raise ValueError(f"ax must be a matplotlib Axes or None; got {ax!r:.60}")
        return draw(self, ax)

    def save(self, path: str | os.PathLike[str], *, caption: bool = True) -> None:
        """Write a .pdf, .svg, .png or .csv file. Without ``caption``, only metadata name the parameters."""
        from explorer.charts.figure import save

        save([self], path, caption)

    def __repr__(self) -> str:
        return f"<Chart {self.title!r}: {self.y.label or 'y'} against {self.x.label or 'x'}>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        from explorer.charts.figure import still

        return still([self])


def _axis(name: str, axis: object) -> Axis:
    if not isinstance(axis, Axis | str):
        raise ValueError(f"{name} must be an Axis or its label; got {axis!r:.60}")
    return Axis(axis) if isinstance(axis, str) else axis


def _coloured(given: Iterable[Series]) -> list[Series]:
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
