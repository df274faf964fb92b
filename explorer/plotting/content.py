"""All that a chart holds. Tables and drawings read this, and so need not know ``Chart``."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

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


def _axis(name: str, axis: object) -> Axis:
    if not isinstance(axis, Axis | str):
        raise ValueError(f"{name} must be an Axis or its label; got {axis!r:.60}")
    return Axis(axis) if isinstance(axis, str) else axis
