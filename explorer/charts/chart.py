"""Plots as plain data: what a panel or a figure of the paper computes, before anything draws it."""

import csv
import io
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Line = Literal["solid", "dashed", "dotted", "dashdot", "longdash", "thin", "thick"]
# One meaning each: "open" is unstable, "diamond" a transition or a best value, "cross" a remnant, "left" and
# "right" the direction of flow. Of a "ball", one point shows: the film's current one, or else the last.
Marker = Literal[
    "circle", "square", "open circle", "open square", "dot", "diamond", "cross", "left", "right", "ball"
]
# A colour is a role, so that light and dark themes can each choose its value.
Colour = Literal[
    "linear",
    "dendritic",
    "guide",
    "ink",
    "contrast",
    "other",
    "shade1",
    "shade2",
    "shade3",
    "shade4",
    "shade5",
]


@dataclass(frozen=True)
class Axis:
    """An axis's label and range. One without a label is not drawn."""

    label: str
    low: float
    high: float

    @classmethod
    def covering(cls, label: str, *values: ArrayLike) -> Self:
        """An axis with round ends that holds zero and every finite value."""
        numbers = np.concatenate([np.ravel(value) for value in (0.0, *values)])
        numbers = numbers[np.isfinite(numbers)]
        low, high = -round_up(-numbers.min()), round_up(numbers.max())
        return cls(label, low + 0.0, high if high > low else 1.0)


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


@dataclass(frozen=True, eq=False, init=False)
class Series:
    """A line (theory), markers (simulation, special points) or a filled polygon. NaN leaves a gap.

    ``error`` is the half-height of each marker's error bar. A series that is not ``listed`` stays out of
    the legend and is still exported. A ``guide`` only helps the eye, and stays out of data files.
    """

    label: str
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    colour: Colour
    style: Line | Marker | Literal["area"]
    error: NDArray[np.float64] | None
    listed: bool
    guide: bool

    def __init__(
        self,
        label: str,
        x: ArrayLike,
        y: ArrayLike,
        colour: Colour = "dendritic",
        style: Line | Marker | Literal["area"] = "solid",
        error: ArrayLike | None = None,
        listed: bool = True,
        guide: bool = False,
    ) -> None:
        xs, ys = np.broadcast_arrays(np.atleast_1d(np.asarray(x, float)), np.asarray(y, float))
        errors = None if error is None else np.broadcast_to(np.asarray(error, float), xs.shape)
        vars(self).update(
            label=label, x=xs, y=ys, colour=colour, style=style, error=errors, listed=listed, guide=guide
        )


@dataclass(frozen=True, eq=False)
class Heatmap:
    """Values on an evenly spaced grid, ``values[row of y, column of x]``. NaN leaves a cell empty."""

    label: str
    x: NDArray[Any]
    y: NDArray[Any]
    values: NDArray[np.float64]
    low: float
    high: float
    palette: Literal["linear", "dendritic", "diverging"] = "dendritic"


@dataclass(frozen=True, eq=False)
class Chart:
    """One plot: its series, drawn in order, over an optional heatmap."""

    title: str
    x: Axis
    y: Axis
    series: list[Series] = field(default_factory=list)
    heatmap: Heatmap | None = None
    about: Mapping[str, object] = field(default_factory=dict)  # the arguments that it was made from

    def adding(self, *marks: Series | Heatmap) -> Self:
        """A copy with more series, or with another heatmap."""
        series = [mark for mark in marks if isinstance(mark, Series)]
        heatmap = next((mark for mark in marks if isinstance(mark, Heatmap)), self.heatmap)
        return replace(self, series=[*self.series, *series], heatmap=heatmap)

    def to_csv(self) -> str:
        """Every plotted number at full precision, one point a row."""
        text = io.StringIO()
        table = csv.writer(text, lineterminator="\n")
        table.writerow(map(_as_text, ["series", self.x.label or "x", self.y.label or "y", "error", "value"]))
        for series in (series for series in self.series if not series.guide):
            errors = np.full(len(series.x), np.nan) if series.error is None else series.error
            for x, y, error in zip(series.x.tolist(), series.y.tolist(), errors.tolist(), strict=True):
                if not np.isnan([x, y]).any():
                    table.writerow([_as_text(series.label), x, y, "" if np.isnan(error) else error, ""])
        if (grid := self.heatmap) is not None:
            for row, column in np.argwhere(~np.isnan(grid.values)):
                x, y, value = grid.x[column].item(), grid.y[row].item(), grid.values[row, column].item()
                table.writerow([_as_text(grid.label), x, y, "", value])
        return text.getvalue()


def _as_text(label: str) -> str:
    """Keep a spreadsheet from running a label, such as a user's file name, as a formula."""
    return "'" + label if label.lstrip().startswith(("=", "+", "-", "@")) else label
