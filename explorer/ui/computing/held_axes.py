"""Which axes the page shows. They hold still, so that a curve is seen to move.

A chart function chooses axes that contain the point of its plot. The page keeps the axes that it already
shows for as long as they contain those. The page's exports have the same axes. A widget's ``charts`` have the
chart function's own, and do not depend on where the sliders were before.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

from explorer.plotting.axis import Axis, joined, places, round_up
from explorer.plotting.chart import Chart
from explorer.ui.declaration.panel import FixedAxes, Plot, Ranges

SMALLEST_SHARE = 0.25  # of an axis; a plot that fills less of it is too small to read
GROWTH = 2  # an axis that has to grow makes room for further moves too

Dragged = Literal["slider", "marker"] | None


class Axes(NamedTuple):
    x: Axis
    y: Axis

    @property
    def ranges(self) -> Ranges:
        return {side: (float(axis.low), float(axis.high)) for side, axis in self._asdict().items()}


@dataclass(frozen=True)
class HeldAxes:
    """The axes that are ``shown`` and those that a task has ``fixed``, both by the plot's name."""

    shown: Mapping[str, Axes] = field(default_factory=dict)
    fixed: FixedAxes = field(default_factory=dict)
    dragged: Dragged = None

    def axes_for(self, plot: Plot, chart: Chart) -> Axes:
        """The axes on which the page is to draw the plot's new chart."""
        return Axes(self._axis(plot, chart, "x"), self._axis(plot, chart, "y"))

    def showing(self, plot: Plot, chart: Chart) -> Self:
        """A copy that remembers the chart's axes. Those of a chart that is still empty mean nothing."""
        if not chart.series and chart.heatmap is None:
            return self
        return replace(self, shown={**self.shown, plot.name: Axes(chart.x, chart.y)})

    def _axis(self, plot: Plot, chart: Chart, side: str) -> Axis:
        needed: Axis = getattr(chart, side)
        if ends := self.fixed.get(plot.name, {}).get(side):
            return Axis(needed.label, *ends)
        held: Axis | None = getattr(self.shown.get(plot.name), side, None)
        if held is None or not needed.label or (held.label, held.log) != (needed.label, needed.log):
            return replace(needed, fitted=False)
        if self.dragged == "marker":  # an axis that moved would take the marker from under the pointer
            return held
        # On other axes than its own, a curve would end in mid-air and a map would leave a blank.
        fills_any_range = plot.on_axes is not None or (side == "y" and chart.heatmap is None)
        both = joined(needed, held)
        readable = _length(needed) >= SMALLEST_SHARE * _length(both)
        if self.dragged is None and not (fills_any_range and readable):
            return replace(needed, fitted=False)
        if plot.on_axes is not None and needed.high > held.high:
            return replace(both, high=max(needed.high, round_up(GROWTH * held.high)))
        return both


def _length(axis: Axis) -> float:
    low, high = places(axis, [axis.low, axis.high]).tolist()
    return high - low
