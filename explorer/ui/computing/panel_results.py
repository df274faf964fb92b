"""The open panel's results, and which computation runs when."""

import asyncio
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, repeat
from typing import Any, NamedTuple

from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Heatmap, Series
from explorer.simulation.experiments.recall import forget_networks
from explorer.ui.computing.arguments import arguments_of, evaluate, plot_arguments, unwritten
from explorer.ui.computing.held_axes import Dragged, HeldAxes
from explorer.ui.computing.jobs import PATIENCE_SECONDS, JobRun
from explorer.ui.computing.lanes import Lane, Work, describe_error
from explorer.ui.computing.shown import Shown, State
from explorer.ui.declaration.panel import Panel, Plot, Remedy
from explorer.ui.panels.common.own_branch import for_own_branch
from explorer.ui.panels.paper_figure import figure_panel
from explorer.ui.settings.controls import as_text
from explorer.ui.state.setup import Setup

REST_SECONDS = 0.25
HELD_REST_SECONDS = 0.7  # a hand that still holds the slider may only hesitate


class Computed(NamedTuple):
    arguments: dict[str, Any]
    chart: Chart
    curves: Sequence[Any] = ()  # the warm starts of the next move


@dataclass(frozen=True)
class Theory:
    """All that follows a slider at once: the sentence, and the chart of each plot that shows."""

    reading_arguments: dict[str, Any] | None = None
    reading: str = ""
    charts: dict[Plot, Computed] = field(default_factory=dict)
    redrawn: dict[Plot, Computed] = field(default_factory=dict)  # to fill the axes that the page holds

    def looks_like(self, other: "Theory") -> bool:
        """Whether it draws nothing new, as when its new charts are only frames for a job's marks."""
        new = [one.chart for plot, one in self.charts.items() if one is not other.charts.get(plot)]
        same = (self.reading, [*self.charts]) == (other.reading, [*other.charts])
        return (
            same and self.redrawn == other.redrawn and not any(chart.series or chart.heatmap for chart in new)
        )

    def solved(self, panel: Panel, setup: Setup, held: HeldAxes) -> "Theory":
        return self._updated(panel, setup)._on_axes(held)

    def _updated(self, panel: Panel, setup: Setup) -> "Theory":
        """Computes only what the set-up has changed."""
        charts = {}
        for plot in (plot for plot in panel.plots if evaluate(plot.when, setup)):
            arguments, known = plot_arguments(plot, setup), self.charts.get(plot)
            if known is None or known.arguments != arguments:
                before = chain(known.curves if known else (), repeat(None))
                curves = [solve(similar=next(before)) for solve in evaluate(plot.curves, setup)]
                known = Computed(arguments, plot.chart(**unwritten(arguments)), curves)
            charts[plot] = known
        asked = arguments_of(panel.reading, setup)
        if asked != self.reading_arguments:
            return Theory(asked, panel.reading(**asked), charts, self.redrawn)
        return replace(self, charts=charts)

    def _on_axes(self, held: HeldAxes) -> "Theory":
        """With each chart drawn again whose curves would not fill the axes that the page holds."""
        redrawn = {}
        for plot, (own_arguments, chart, _) in self.charts.items():
            filling = plot.on_axes and plot.on_axes(*held.axes_for(plot, chart))
            if not (plot.on_axes and filling) or filling == plot.on_axes(chart.x, chart.y):
                continue
            arguments = {**own_arguments, **filling}
            known = self.redrawn.get(plot)
            if known is None or known.arguments != arguments:
                known = Computed(arguments, plot.chart(**unwritten(arguments)))
            redrawn[plot] = known
        return replace(self, redrawn=redrawn)


class PanelResults:
    """Computes a set-up, and calls ``changed`` on the event loop whenever there is something new to draw."""

    def __init__(
        self, setup: Setup, loop: asyncio.AbstractEventLoop | None, changed: Callable[[], None]
    ) -> None:
        self._loop, self._changed = loop, changed
        self._theory_lane = Lane(loop)
        self._automatic_lane, self._requested_lane = Lane(loop), Lane(loop)
        self._theory, self._axes = Theory(), HeldAxes()
        self._pinned: tuple[Setup, dict[str, Chart]] | None = None
        self._opened: object = None
        self._awake = False
        self.setup, self.panel = setup, setup.declared
        self.automatic: JobRun | None = None
        self.requested: JobRun | None = None
        self.computing = self.dragging = False
        self.error = ""

    @property
    def runs(self) -> list[JobRun]:
        return [run for run in (self.automatic, self.requested) if run]

    @property
    def following(self) -> bool:
        """Whether a job that follows each slider move has yet to answer the last one."""
        run = self.automatic
        return bool(run and run.job.start == "move" and run.lane.busy and not run.delivered)

    @property
    def pinned(self) -> bool:
        return self._pinned is not None

    @property
    def has_theory(self) -> bool:
        return self._theory.reading_arguments is not None

    @property
    def reading(self) -> str:
        return self._theory.reading

    @property
    def sentence(self) -> str:
        """The result of an automatic job which has no bar of its own, and then the theory's sentence."""
        if self.error:  # both are about the settings from before the failure
            return ""
        run = self.automatic
        result = run.update.get("reading", "") if run and not run.job.label else ""
        return f"{result} {self.reading}".strip()

    @property
    def remedies(self) -> list[Remedy]:
        """The remedies whose effect can be seen, and undone, on the controls that show."""
        visible = {*self.panel.controls, *self.panel.folded}
        offered = (remedy for run in self.runs if not run.stale for remedy in run.update.get("remedies", ()))
        return [remedy for remedy in offered if visible.issuperset(remedy.values)]

    @property
    def plots(self) -> list[Plot]:
        return list(self._theory.charts)

    def show(self, setup: Setup, *, inline: bool = False, by_marker: bool = False) -> None:
        self.setup, self.computing = setup, True
        opening = self._opened != _view(setup)
        if opening:
            self._open()
        # Long work waits for the sliders to rest, which leaves them the processor.
        rest = 0 if opening else HELD_REST_SECONDS if self.dragging else REST_SECONDS
        for run in self.runs:
            run.rest = rest
            run.lane.pause(0 if run.job.start == "move" else rest)
            run.follow(setup)
        dragged: Dragged = None if not self.dragging else "marker" if by_marker else "slider"
        self._axes = replace(self._axes, fixed=setup.fixed_axes, dragged=dragged)
        panel, known, axes = self.panel, self._theory, self._axes

        def solve() -> Iterator[Theory]:
            yield known.solved(panel, setup, axes)

        self._theory_lane.submit(Work(solve, self._take_theory, self._fail), inline=inline)

    def wake(self) -> None:
        """Allow jobs, once somebody is looking: the first plots then never wait for numba."""
        self._awake = True
        self._go_on()
        self._changed()

    def simulate(self, *, inline: bool) -> None:
        """Start all that is left to compute, whether or not anybody is looking."""
        self._go_on(inline=inline)
        if self.requested:
            self.requested.start(self.setup, self._changed, inline=inline)

    def request(self) -> None:
        """Start the job that waits for its button, or else take up an automatic one that was stopped."""
        run = self.requested or self.automatic
        if run and (run is self.requested or not (run.lane.busy or self.computing)):
            if run.job.forget and run.arguments and run.status == "done":
                run.job.forget(**run.arguments)
            run.start(self.setup, self._changed)

    def stop(self) -> None:
        for run in self.runs:
            run.lane.cancel()

    def close(self) -> None:
        self._theory_lane.cancel()
        self.stop()

    def toggle_pin(self) -> None:
        self._pinned = None if self._pinned else (self.setup, {one.name: one.chart for one in self.shown()})

    def unpin(self) -> None:
        self._pinned = None

    def shown(self) -> list[Shown]:
        if self.automatic and (charts := self.automatic.update.get("charts")):
            return [Shown.whole(chart, "stale" if self.automatic.stale else "current") for chart in charts]
        return [self._composed(plot, computed.chart) for plot, computed in self._theory.charts.items()]

    def on_page(self) -> list[Shown]:
        """As ``shown``, but on the axes that the page holds still. The next call starts from these."""
        if not self._theory.charts:
            return self.shown()
        drawn = []
        for plot, shown in zip(self._theory.charts, self.shown(), strict=True):
            x, y = self._axes.axes_for(plot, shown.chart)
            if plot in self._theory.redrawn:
                shown = self._composed(plot, self._theory.redrawn[plot].chart)
            drawn.append(replace(shown, chart=replace(shown.chart, x=x, y=y)))
            self._axes = self._axes.showing(plot, drawn[-1].chart)
        return drawn

    def refit_axes(self) -> None:
        self._axes = replace(self._axes, shown={})

    def complete_theory(self) -> None:
        """Solve now what waits for the sliders to rest, so that ``shown`` holds final values."""
        if self.automatic and self.automatic.job.is_theory:
            self._go_on(inline=True)

    def finished_charts(self) -> list[Chart]:
        """The charts with the automatic job's marks, for a still picture. A long job is not waited for."""
        self.complete_theory()
        if self.automatic and self.automatic.job.start == "move":
            self._go_on(inline=True)
            self._changed()
        return [shown.fresh for shown in self.on_page()]

    def call(self, plot: Plot) -> dict[str, Any]:
        """The arguments with which the plot's function draws all that is current on it."""
        return self._theory.charts[plot].arguments | self._added_arguments(plot)

    def _added_arguments(self, plot: Plot) -> dict[str, Any]:
        calls = [run.update.get("calls", {}).get(plot.name, {}) for run in self.runs if not run.stale]
        return {name: value for call in calls for name, value in call.items()}

    def _open(self) -> None:
        self.stop()
        self._opened, self.panel = _view(self.setup), _panel_of(self.setup)
        self.automatic = JobRun(self.panel.automatic, self._automatic_lane) if self.panel.automatic else None
        self.requested = JobRun(self.panel.requested, self._requested_lane) if self.panel.requested else None
        self._theory, self._pinned, self.error = Theory(), None, ""
        self.refit_axes()
        if "film" not in self.panel.parts:
            # In a thread, as it waits for a recall that is still running.
            threading.Thread(target=forget_networks).start()

    def _take_theory(self, theory: Theory) -> None:
        unchanged = theory.looks_like(self._theory)
        self._theory, self.computing, self.error = theory, False, ""
        if self._awake:
            self._go_on()
        if self._loop and self.following:
            self._loop.call_later(PATIENCE_SECONDS, self._show_if_overdue)
        if not (unchanged and self.following):
            self._changed()

    def _show_if_overdue(self) -> None:
        if self.following and self.automatic and self.automatic.faded:
            self._changed()

    def _fail(self, error: Exception) -> None:
        self.computing, self.error = False, describe_error(error)
        self._changed()

    def _go_on(self, *, inline: bool = False) -> None:
        """Start the automatic job, once the theory is there."""
        if self.computing:
            return
        if (run := self.automatic) and (
            (run.stale and not run.lane.busy) or (inline and run.status != "done")
        ):
            run.start(self.setup, self._changed, inline=inline)

    def _composed(self, plot: Plot, chart: Chart) -> Shown:
        states: list[State] = ["current"] * len(chart.series)
        stale_heatmap = False
        for run in self.runs:
            marks = list(run.update.get("layers", {}).get(plot.name, ()))
            if run.stale and chart.heatmap:  # a current map, however coarse, beats one that is out of date
                marks = [mark for mark in marks if isinstance(mark, Series)]
            chart = chart.adding(*marks)
            state: State = "stale" if run.faded else "played" if "film" in run.update else "current"
            states += [state] * (len(chart.series) - len(states))
            stale_heatmap |= run.stale and any(isinstance(mark, Heatmap) for mark in marks)
        if chart.y.low == chart.y.high:
            chart = replace(chart, y=Axis.covering(chart.y.label, *(series.y for series in chart.series)))
        chart = replace(chart, about={**chart.about, **unwritten(self._added_arguments(plot))})
        shown = Shown(chart, tuple(states), stale_heatmap, plot.name, plot.drags).only(
            self.setup.selection.networks
        )
        if self._pinned and plot.name in self._pinned[1]:
            return shown.with_pinned(self._pinned[1][plot.name], self._pin_label(self._pinned[0]))
        return shown

    def _pin_label(self, pinned: Setup) -> str:
        changed = [name for name in self.panel.settings if pinned.values[name] != self.setup.values[name]]
        controls = self.setup.catalogue.controls
        differences = [f"{controls[name].label} = {as_text(pinned.values[name])}" for name in changed]
        return "pinned at " + ", ".join(differences) if differences else "pinned"


def _view(setup: Setup) -> tuple[object, ...]:
    return setup.panel, setup.figure, setup.tour, setup.selection, setup.transfer


def _panel_of(setup: Setup) -> Panel:
    if setup.tour:
        return setup.catalogue.tour[setup.tour].of(setup.declared)
    panel = setup.selection.of(setup.declared).hiding(setup.unused)
    if setup.transfer is not None:
        return for_own_branch(panel)
    return figure_panel(panel, setup.figure) if setup.figure else panel
