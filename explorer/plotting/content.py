"""All that a chart holds. Tables and drawings read this, and so need not know ``Chart``."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from explorer.checks import check_text
from explorer.plotting.axis import Axis
from explorer.plotting.marks import Heatmap, Series, with_colours


@dataclass(frozen=True, eq=False, init=False, repr=False)
class ChartContent:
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
        check_text("title", title)
        if not isinstance(series, Series | Iterable):
            raise ValueError(f"series must be a list of Series; got {series!r:.60}")
        if not isinstance(heatmap, Heatmap | None):
            raise ValueError(f"heatmap must be a Heatmap or None; got {heatmap!r:.60}")
        if not isinstance(about, Mapping | None):
            raise ValueError(f"about must be a dictionary or None; got {about!r:.60}")
        drawn = with_colours([series] if isinstance(series, Series) else series)
        data = [one for one in drawn if not one.guide]
        reach = [one.y + sign * one.error for one in data if one.error is not None for sign in (1, -1)]
        across, up = ([one.x for one in data], [one.y for one in data] + reach)
        if heatmap is not None:
            across, up = [*across, heatmap.x], [*up, heatmap.y]
        vars(self).update(title=title, x=_axis("x", x).fitting(*across), y=_axis("y", y).fitting(*up))
        vars(self).update(series=drawn, heatmap=heatmap, about=about or {})


_Chart = TypeVar("_Chart", bound=ChartContent)


def marks_of(chart: ChartContent) -> list[Series | Heatmap]:
    return [*chart.series, *([chart.heatmap] if chart.heatmap else [])]


def check_drawable(chart: _Chart) -> _Chart:
    """Return a user's chart, or raise a ValueError if the page cannot draw one of its axes."""
    for axis in (chart.x, chart.y):
        if not 0 < axis.high - axis.low < math.inf:
            raise ValueError(f"an axis must run from a finite low to a larger high; got {axis}")
    return chart


def _axis(name: str, axis: object) -> Axis:
    if not isinstance(axis, Axis | str):
        raise ValueError(f"{name} must be an Axis or its label; got {axis!r:.60}")
    return Axis(axis) if isinstance(axis, str) else axis
