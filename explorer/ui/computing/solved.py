"""All that follows a slider at once: the sentence, and the chart of each plot that shows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, repeat
from typing import Any, NamedTuple

from explorer.plotting.chart import Chart
from explorer.plotting.sketches import BLANK
from explorer.ui.computing.arguments import arguments_of, evaluate, plot_arguments, unwritten
from explorer.ui.computing.held_axes import HeldAxes
from explorer.ui.computing.lanes import REFUSALS
from explorer.ui.declaration.panel import Panel, Plot
from explorer.ui.state.setup import Setup

_NO_CHART = Chart("This plot is not available", BLANK, BLANK)


class Computed(NamedTuple):
    """A plot's chart, or the reason why its function refused these arguments."""

    arguments: dict[str, Any]
    chart: Chart
    refusal: str = ""
    filling: Mapping[str, object] = {}  # those of the arguments that make it fill other axes
    curves: Sequence[Any] = ()  # the warm starts of the next move


@dataclass(frozen=True)
class Solved:
    """``setup`` is the one that it was solved for. The sliders may have moved on since."""

    setup: Setup | None = None
    reading_arguments: dict[str, Any] | None = None
    reading: str = ""
    charts: dict[Plot, Computed] = field(default_factory=dict)
    redrawn: dict[Plot, Computed] = field(default_factory=dict)  # to fill the axes that the page holds

    def looks_like(self, other: "Solved") -> bool:
        """Whether it draws nothing new, as when its new charts are only frames for a job's marks."""
        new = [one for plot, one in self.charts.items() if one is not other.charts.get(plot)]
        same = (self.reading, [*self.charts], self.redrawn) == (other.reading, [*other.charts], other.redrawn)
        return same and not any(one.chart.series or one.chart.heatmap or one.refusal for one in new)

    def at(self, panel: Panel, setup: Setup, held: HeldAxes) -> "Solved":
        """Computes only what the set-up has changed."""
        charts = {}
        for plot in (plot for plot in panel.plots if evaluate(plot.when, setup)):
            solvers = evaluate(plot.curves, setup)
            charts[plot] = _computed(plot, plot_arguments(plot, setup), self.charts.get(plot), solvers)
        asked = arguments_of(panel.reading, setup)  # after the plots, whose curves it finds in the cache
        reading = self.reading if asked == self.reading_arguments else panel.reading(**asked)
        return Solved(setup, asked, reading, charts, self.redrawn)._filling(held)

    def _filling(self, held: HeldAxes) -> "Solved":
        """With each chart drawn again whose curves would not fill the axes that the page holds."""
        redrawn = {}
        for plot, own in self.charts.items():
            if own.refusal or not plot.on_axes:
                continue
            filling = plot.on_axes(*held.axes_for(plot, own.chart))
            if filling != plot.on_axes(own.chart.x, own.chart.y):
                wider = _computed(plot, {**own.arguments, **filling}, self.redrawn.get(plot))
                if not wider.refusal:
                    redrawn[plot] = wider._replace(filling=filling)
        return replace(self, redrawn=redrawn)


def _computed(
    plot: Plot, arguments: dict[str, Any], known: Computed | None, solvers: Iterable[Callable[..., Any]] = ()
) -> Computed:
    if known is not None and known.arguments == arguments:
        return known
    before = chain(known.curves if known else (), repeat(None))
    try:
        curves = [solve(similar=next(before)) for solve in solvers]
        return Computed(arguments, plot.chart(**unwritten(arguments)), curves=curves)
    except REFUSALS as refusal:
        return Computed(arguments, _NO_CHART, str(refusal))
