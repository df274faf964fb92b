"""One plot as the page shows it. The page's marks, the exported files and the script all come from this."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple, Self

from explorer.plotting.chart import Chart
from explorer.plotting.content import marks_of
from explorer.plotting.marks import Heatmap, Series
from explorer.ui.declaration.panel import Call, Drag, Ranges

State = Literal["current", "faint", "played", "stale", "pinned"]


class Origin(NamedTuple):
    """How a plot's current marks were made.

    ``call`` gives the theory, which is its first ``theory_series`` series. With the arguments ``added`` it
    gives the jobs' marks too, and with ``filling`` it gives the theory across the axes that the page holds.
    ``unfinished`` says how far a job has come, if it has not ended.
    """

    call: Call
    theory_series: int = 0
    added: Mapping[str, object] = {}
    filling: Mapping[str, object] = {}
    unfinished: str = ""


class Pin(NamedTuple):
    shown: "Shown"
    label: str


@dataclass(frozen=True)
class Shown:
    """``live`` is the theory with the jobs' marks, on the axes that its function chose.

    - ``outdated`` are those of its marks that were made before the sliders moved. No export holds them.
    - ``looks`` has the series that are faded, or are "played" along with the film.
    - ``hidden`` are the colours of the networks that are not to show.
    - ``ranges`` are those of the page's axes, where it holds them still or has zoomed.
    - ``refusal`` is the reason why there is no plot.
    """

    live: Chart
    origin: Origin | None = None
    name: str = ""
    drags: Mapping[str, Drag] = field(default_factory=dict)
    outdated: frozenset[Series | Heatmap] = frozenset()
    looks: Mapping[Series, State] = field(default_factory=dict)
    hidden: tuple[str, ...] = ()
    pin: Pin | None = None
    ranges: Ranges = field(default_factory=dict)
    refusal: str = ""

    @classmethod
    def whole(cls, chart: Chart, origin: Origin | None = None, *, stale: bool = False) -> Self:
        """A chart whose marks are all current, or all out of date."""
        if not stale:
            return cls(chart, origin)
        return cls(
            chart, origin, outdated=frozenset(marks_of(chart)), looks=dict.fromkeys(chart.series, "stale")
        )

    @cached_property
    def chart(self) -> Chart:
        """All that the page draws."""
        return self._framed(self.live)

    @property
    def fresh(self) -> Chart:
        """What a file holds: ``chart`` without the outdated marks."""
        return self._framed(self._current)

    @property
    def states(self) -> tuple[State, ...]:
        """How each series of ``chart`` looks."""
        return tuple(
            "pinned" if one.pinned is not None else self.looks.get(one, "faint" if one.faint else "current")
            for one in self.chart.series
        )

    @property
    def stale_heatmap(self) -> bool:
        return self.live.heatmap in self.outdated

    def within(self, ranges: Ranges | None) -> Self:
        """On other ranges of x and y, if any are given."""
        return replace(self, ranges=ranges) if ranges else self

    def to_pin(self) -> Self:
        """Only what is current, with no pin and no ranges of its own."""
        return replace(self, live=self._current, pin=None, ranges={})

    def with_pin(self, pin: Pin) -> Self:
        """With the pinned curves too, if they belong on these axes. A sketch of a neuron has none."""
        own, other = (
            [(axis.label, axis.log) for axis in (chart.x, chart.y)] for chart in (self.live, pin.shown.live)
        )
        return replace(self, pin=pin) if self.live.x.label and own == other else self

    @property
    def _current(self) -> Chart:
        series = [one for one in self.live.series if one not in self.outdated]
        return replace(self.live, series=series, heatmap=None if self.stale_heatmap else self.live.heatmap)

    def _framed(self, chart: Chart) -> Chart:
        """python_script.py writes these same steps."""
        if self.hidden:
            chart = replace(chart, series=[one for one in chart.series if one.colour not in self.hidden])
        if self.pin:
            chart = chart.with_pinned(self.pin.shown.chart, self.pin.label)
        return chart.within(**self.ranges) if self.ranges else chart
