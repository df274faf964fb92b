"""What a chart shows: series of points, and a heatmap."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.checks import check_choice, check_number, check_on_or_off, check_text
from explorer.plotting.colours import CYCLE, PALETTES, check_colour

Line = Literal["solid", "dashed", "dotted", "dashdot", "longdash", "thin", "thick"]
# Each marker has one meaning. An open one is an unstable state, a diamond a transition or a best value, and a
# cross a spin-glass state. "left" and "right" show the direction of flow. Only one point of a "ball" shows:
# that of the film's current frame, or else the last.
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
    """A line, a set of markers or a filled area in a chart.

    Parameters
    ----------
    label : str
        The name in the legend and in exported tables.
    x, y : array_like
        The points, of one length. A single number is repeated, and NaN leaves a gap.
    colour : str, optional
        Any matplotlib colour, or a role whose colour follows the theme, such as "linear" or "dendritic".
        By default the chart gives it the next colour of a cycle.
    style : str, default "solid"
        A line ("solid", "dashed", "dotted", "dashdot", "longdash", "thin", "thick"), a marker ("circle",
        "square", "open circle", "open square", "dot", "diamond", "cross", "left", "right", "ball"), or
        "area" for a filled polygon.
    error : array_like, optional
        Half the height of each point's error bar.
    listed : bool, default True
        Whether the series has an entry in the legend. It is exported either way.
    guide : bool, default False
        Whether it only guides the eye. A guide is left out of exported tables.
    faint : bool, default False
        Whether it is drawn faintly, as for a theory whose assumptions do not hold at the chosen settings.
    pinned : str, optional
        For a series that ``Chart.with_pinned`` took from another chart, that chart's parameters in words.

    See Also
    --------
    Chart : The plot that holds series.

    Examples
    --------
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
    faint: bool
    pinned: str | None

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
        faint: bool = False,
        pinned: str | None = None,
    ) -> None:
        check_text("label", label)
        if pinned is not None:
            check_text("pinned", pinned)
        for name, flag in (("listed", listed), ("guide", guide), ("faint", faint)):
            check_on_or_off(name, flag)
        try:
            xs, ys = np.broadcast_arrays(np.atleast_1d(np.asarray(x, float)), np.asarray(y, float))
            errors = None if error is None else np.broadcast_to(np.asarray(error, float), xs.shape)
        except (ValueError, TypeError) as cause:
            raise ValueError(
                f"x, y and error must be numbers of one length; got {label!r}, where {cause}"
            ) from None
        if xs.ndim > 1:
            raise ValueError(f"x and y must be lists of numbers; got the shape {xs.shape}")
        # Copies, so that a change to a chart cannot reach a cached result or another chart.
        vars(self).update(
            label=label, x=xs.copy(), y=ys.copy(), error=None if errors is None else errors.copy()
        )
        vars(self).update(listed=listed, guide=guide, faint=faint, pinned=pinned)
        vars(self).update(colour=check_colour(colour), style=check_choice("style", style, STYLES))

    def __repr__(self) -> str:
        return f"<Series {self.label!r}: {len(self.x)} points, {self.colour}, {self.style}>"


@dataclass(frozen=True, eq=False, repr=False)
class Heatmap:
    """Values on a grid, shown as colours in a chart.

    Parameters
    ----------
    label : str
        The name of the colour bar.
    x, y : array_like
        The centres of the columns and of the rows, which need not be evenly spaced. Two cells meet halfway
        between their centres, as seen on the chart's axis.
    values : array_like of shape (len(y), len(x))
        The value of each cell. NaN leaves a cell empty.
    low, high : float
        The values at the two ends of the colour bar.
    palette : {"dendritic", "linear", "diverging"}, default "dendritic"
        Shades of orange, shades of grey, or blue through white to orange.
    outline : array_like of shape (corners, 2), optional
        The x and y of a polygon's corners. The colour fills exactly this polygon, and nothing outside it.
    names : list of str, optional
        For a square matrix, the name of each row and of the same column. The axes show these names.

    See Also
    --------
    Chart : The plot that holds a heatmap.

    Examples
    --------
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
    outline: NDArray[np.float64] | None = None
    names: Sequence[str] = ()

    def __post_init__(self) -> None:
        check_text("label", self.label)
        check_choice("palette", self.palette, tuple(PALETTES))
        check_number("high", self.high, check_number("low", self.low))
        x, y, values = (_own_numbers(name, getattr(self, name)) for name in ("x", "y", "values"))
        if x.ndim != 1 or y.ndim != 1 or not values.size or values.shape != (y.size, x.size):
            raise ValueError(
                "values must have one row for each y and one column for each x; "
                f"got the shapes {values.shape}, {y.shape} and {x.shape}"
            )
        vars(self).update(x=x, y=y, values=values, names=_checked_names(self.names, values.shape))
        if self.outline is not None:
            outline = vars(self)["outline"] = _own_numbers("outline", self.outline)
            if (
                outline.ndim != 2
                or outline.shape[1] != 2
                or not outline.size
                or not np.isfinite(outline).all()
            ):
                raise ValueError(f"outline must be finite pairs of x and y; got {self.outline!r:.60}")

    def __repr__(self) -> str:
        return f"<Heatmap {self.label!r}: {len(self.y)}×{len(self.x)} cells>"


def _checked_names(names: object, shape: tuple[int, ...]) -> tuple[str, ...]:
    if not isinstance(names, list | tuple) or (names and shape != (len(names), len(names))):
        raise ValueError(
            f"names must be a list with one name for each row and column of a square matrix; got "
            f"{names!r:.60} for the shape {shape}"
        )
    for name in names:
        check_text("each of names", name)
    return tuple(names)


def _own_numbers(name: str, values: ArrayLike) -> NDArray[Any]:
    """A copy. Whole numbers stay whole, as exported tables write them so."""
    try:
        numbers = np.array(values)
        return numbers if numbers.dtype.kind in "iuf" else numbers.astype(float)
    except (ValueError, TypeError):
        raise ValueError(f"{name} must be an array of numbers; got {values!r:.60}") from None


def fingerprint(mark: Series | Heatmap) -> list[object]:
    """Equal for two marks if and only if they look the same, so that a redraw can be skipped."""
    return [value.tobytes() if isinstance(value, np.ndarray) else value for value in vars(mark).values()]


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
