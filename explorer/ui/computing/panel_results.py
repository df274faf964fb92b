"""The open panel's results, and which computation runs when."""

import asyncio
import threading
from collections.abc import Callable, Iterator
from dataclasses import replace

from explorer.plotting.chart import Chart
from explorer.simulation.experiments.recall import forget_networks
from explorer.ui.computing.held_axes import Axes, Dragged, HeldAxes
from explorer.ui.computing.jobs import PATIENCE_SECONDS, JobRun
from explorer.ui.computing.lanes import Lane, Work, describe_error
from explorer.ui.computing.layers import layered, paper_figure_so_far
from explorer.ui.computing.look_ahead import expected_setup
from explorer.ui.computing.shown import Pin, Shown
from explorer.ui.computing.solved import Computed, Solved
from explorer.ui.declaration.panel import Panel, Plot, Remedy
from explorer.ui.declaration.selection import NETWORKS
from explorer.ui.panels.common.own_branch import for_own_branch
from explorer.ui.panels.paper_figure import figure_panel
from explorer.ui.state.setup import Setup

REST_SECONDS = 0.25
HELD_REST_SECONDS = 0.7  # a hand that still holds the slider may only hesitate
SENDING_SECONDS = 0.01  # for a result's messages to leave, before the next stop is solved


class PanelResults:
    """Computes a set-up, and calls ``changed`` on the event loop whenever there is something new to draw."""

    def __init__(
        self, setup: Setup, loop: asyncio.AbstractEventLoop | None, changed: Callable[[], None]
    ) -> None:
        self._loop, self._changed = loop, changed
        self._theory_lane = Lane(loop)
        self._automatic_lane, self._requested_lane = Lane(loop), Lane(loop)
        self._theory, self._axes = Solved(), HeldAxes()
        self._pinned: tuple[Setup, dict[str, Shown]] | None = None
        self._expected: Setup | None = None  # the slider's likely next stop
        self._solved_ahead = Solved()
        self._opened: object = None
        self._awake = False
        self.setup, self.panel = setup, setup.declared
        self.automatic: JobRun | None = None
        self.requested: JobRun | None = None
        self.computing = self.dragging = False
        self.error = ""
        self.starts = 0  # the page drops its zoom when this changes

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
        return self._theory.setup is not None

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
    def errors(self) -> list[str]:
        """Why the theory or a job has failed. The page shows these above the plots."""
        return [error for error in (self.error, *(run.error for run in self.runs)) if error]

    @property
    def refusals(self) -> list[str]:
        """Why single plots are missing. The page shows each in its plot's place."""
        return [one.refusal for one in self._theory.charts.values() if one.refusal]

    @property
    def remedies(self) -> list[Remedy]:
        """The remedies whose effect can be seen, and undone, on the controls that show."""
        visible = {*self.panel.controls, *self.panel.folded}
        offered = (remedy for run in self.runs if not run.stale for remedy in run.update.get("remedies", ()))
        in_force = self.setup.values.items()
        return [
            remedy
            for remedy in offered
            if visible.issuperset(remedy.values) and not (remedy.values and remedy.values.items() <= in_force)
        ]

    @property
    def plots(self) -> list[Plot]:
        return list(self._theory.charts)

    def show(self, setup: Setup, *, inline: bool = False, by_marker: bool = False) -> None:
        opening = self._opened != _view(setup)
        self._expected = expected_setup(self.setup, setup) if self.panel.looks_ahead and not opening else None
        self.setup, self.computing = setup, True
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

        def solve() -> Iterator[Solved]:
            ahead = self._solved_ahead
            was_expected = ahead.setup and (_view(ahead.setup), ahead.setup.values) == (
                _view(setup),
                setup.values,
            )
            yield (ahead if was_expected else known).at(panel, setup, axes)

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
        self._expected = None
        self._theory_lane.cancel()
        self.stop()

    def toggle_pin(self) -> None:
        """Pin the current marks of each plot, with the set-up that they were computed for."""
        if self._pinned or not self._theory.setup:
            self._pinned = None
        else:
            self._pinned = self._theory.setup, {one.name: one.to_pin() for one in self.on_page()}

    def unpin(self) -> None:
        self._pinned = None

    def shown(self) -> list[Shown]:
        """The plots on the axes that their functions choose."""
        if self.automatic and "charts" in self.automatic.update:
            return paper_figure_so_far(self.automatic, self.setup)
        return [self._composed(plot) for plot in self._theory.charts]

    def on_page(self) -> list[Shown]:
        """The plots on the axes that the page holds still. The next call starts from these."""
        if not self._theory.charts:
            return self.shown()
        drawn = []
        for plot in self._theory.charts:
            shown = self._composed(plot, self._theory.redrawn.get(plot))
            own, held = Axes(shown.chart.x, shown.chart.y), self._axes.axes_for(plot, shown.chart)
            if held != own or shown.pin or plot in self._theory.redrawn:
                shown = shown.within(held.ranges)
            drawn.append(shown)
            self._axes = self._axes.showing(plot, shown.chart)
        return drawn

    def start_over(self) -> None:
        """Forget the held axes, the page's zoom and the results of Simulate."""
        self._axes, self.starts = replace(self._axes, shown={}), self.starts + 1
        self._requested_lane.cancel()
        self.requested = JobRun(self.panel.requested, self._requested_lane) if self.panel.requested else None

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
        return [shown.fresh for shown in self.on_page() if not shown.refusal]

    def _open(self) -> None:
        self.stop()
        self._opened, self.panel = _view(self.setup), _panel_of(self.setup)
        self.automatic = JobRun(self.panel.automatic, self._automatic_lane) if self.panel.automatic else None
        self._theory, self._pinned, self.error = Solved(), None, ""
        self.start_over()
        if "film" not in self.panel.parts:
            # In a thread, as it waits for a recall that is still running.
            threading.Thread(target=forget_networks).start()

    def _take_theory(self, theory: Solved) -> None:
        unchanged = theory.looks_like(self._theory)
        self._theory, self.computing, self.error = theory, False, ""
        if self._awake:
            self._go_on()
        if self._loop and self.following:
            self._loop.call_later(PATIENCE_SECONDS, self._show_if_overdue)
        if not (unchanged and self.following):
            self._changed()
        # A job that follows each move needs the processor more.
        if self._loop and self._expected and not self.following:
            self._loop.call_later(SENDING_SECONDS, self._solve_ahead)

    def _solve_ahead(self) -> None:
        """Solve the expected set-up. A move that arrives meanwhile waits for it in the same lane."""
        if self._expected is None or self.computing:
            return
        panel, setup, known, axes = self.panel, self._expected, self._theory, self._axes

        def solve() -> Iterator[None]:
            self._solved_ahead = known.at(panel, setup, axes)
            yield

        self._theory_lane.submit(Work(solve, lambda _: None, lambda _: None))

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

    def _composed(self, plot: Plot, wider: Computed | None = None) -> Shown:
        """The plot's theory with the jobs' marks and the pinned curves, for the networks that show."""
        hidden = tuple(name for name in NETWORKS if name not in self.setup.selection.networks)
        shown = replace(layered(plot, self._theory.charts[plot], wider, self.runs), hidden=hidden)
        if self._pinned and plot.name in self._pinned[1]:
            return shown.with_pin(Pin(self._pinned[1][plot.name], self._pin_label(self._pinned[0])))
        return shown

    def _pin_label(self, pinned: Setup) -> str:
        now, controls = self._theory.setup or self.setup, self.setup.catalogue.controls
        changed = [name for name in self.panel.settings if pinned.values[name] != now.values[name]]
        differences = [f"{controls[name].label} = {pinned.text(name)}" for name in changed]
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
