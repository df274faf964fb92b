"""A chart as the page shows it: with what is current, out of date or pinned."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from explorer.plotting.chart import Chart
from explorer.plotting.marks import Series
from explorer.ui.declaration.panel import Drag
from explorer.ui.declaration.selection import NETWORKS

State = Literal["current", "played", "stale", "pinned"]


@dataclass(frozen=True)
class Shown:
    """A chart with the state of each series. "played" ones are revealed along with the film."""

    chart: Chart
    states: tuple[State, ...]
    stale_heatmap: bool = False
    name: str = ""
    drags: Mapping[str, Drag] = field(default_factory=dict)

    @classmethod
    def whole(cls, chart: Chart, state: State = "current") -> Self:
        return cls(chart, (state,) * len(chart.series), state == "stale")

    @property
    def fresh(self) -> Chart:
        """The chart less what is from before the sliders moved."""
        states = zip(self.chart.series, self.states, strict=True)
        series = [one for one, state in states if state != "stale"]
        return replace(self.chart, series=series, heatmap=None if self.stale_heatmap else self.chart.heatmap)

    def only(self, networks: tuple[str, ...]) -> Self:
        """Without the series of a network that is not to show, which its colour gives away."""
        hidden = set(NETWORKS) - set(networks)
        if not hidden:
            return self
        kept = [at for at, one in enumerate(self.chart.series) if one.colour not in hidden]
        chart = replace(self.chart, series=[self.chart.series[at] for at in kept])
        return replace(self, chart=chart, states=tuple(self.states[at] for at in kept))

    def with_pinned(self, pinned: Chart, label: str) -> Self:
        """With the pinned chart's curves too, on axes that hold both."""
        curves = [one for one in pinned.series if not one.guide and one.style != "area"]
        if not curves or not self.chart.x.label:
            return self
        ghosts = [
            Series(f"{label}: {one.label}", one.x, one.y, one.colour, one.style, one.error, listed=False)
            for one in curves
        ]
        x, y = (
            replace(axis, low=min(axis.low, other.low), high=max(axis.high, other.high))
            for axis, other in ((self.chart.x, pinned.x), (self.chart.y, pinned.y))
        )
        chart = replace(self.chart, x=x, y=y).adding(*ghosts, Series(label, [], [], "dendritic"))
        faded: list[State] = ["pinned" for _ in range(len(ghosts) + 1)]
        return replace(self, chart=chart, states=(*self.states, *faded))
