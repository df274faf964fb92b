"""Series that only guide the eye: lines across a plot, and entries of a legend."""

import numpy as np

from explorer.plotting.axis import Axis
from explorer.plotting.marks import Colour, Line, Series, Style

_REACH = 20  # a guide spans this many axes, so that it still crosses one that is held still or zoomed


def vertical_line(label: str, x: float, y: Axis, style: Line = "thin", listed: bool = True) -> Series:
    """A vertical guide across the whole plot."""
    return Series(label, x, _beyond(y), "guide", style, listed=listed, guide=True)


def horizontal_line(label: str, y: float, x: Axis, style: Line = "thin", listed: bool = True) -> Series:
    """A horizontal guide across the whole plot."""
    return Series(label, _beyond(x), y, "guide", style, listed=listed, guide=True)


def _beyond(axis: Axis) -> list[float]:
    reach = _REACH * (axis.high - axis.low)
    return [axis.low - reach, axis.high + reach]


def legend_entry(label: str, colour: Colour, style: Style, *, faint: bool = False) -> Series:
    """A legend entry that stands for several unlisted series."""
    return Series(label, np.nan, np.nan, colour, style, guide=True, faint=faint)
