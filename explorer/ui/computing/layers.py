"""Putting the marks that jobs have delivered on the plots, with a record of how each plot was made."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Heatmap, Series
from explorer.ui.computing.arguments import unwritten
from explorer.ui.computing.jobs import JobRun
from explorer.ui.computing.shown import Origin, Shown, State
from explorer.ui.computing.solved import Computed
from explorer.ui.declaration.panel import Call, Plot
from explorer.ui.state.setup import RUN_SETTINGS, Setup


def layered(plot: Plot, computed: Computed, wider: Computed | None, runs: Sequence[JobRun]) -> Shown:
    """Return the plot's theory, as computed or drawn ``wider``, under the jobs' marks."""
    if computed.refusal:
        return Shown(computed.chart, name=plot.name, refusal=computed.refusal)
    chart = replace(computed.chart, series=wider.chart.series) if wider else computed.chart
    outdated: set[Series | Heatmap] = set()
    looks: dict[Series, State] = {}
    added: dict[str, object] = {}
    about: dict[str, object] = {}
    unfinished = ""
    for run in runs:
        call = run.update.get("calls", {}).get(plot.name, {})
        if call and call.items() <= computed.arguments.items():  # the plot has drawn these marks itself
            continue
        marks = list(run.update.get("layers", {}).get(plot.name, ()))
        if run.stale and chart.heatmap:  # a current map, however coarse, beats one that is out of date
            marks = [mark for mark in marks if isinstance(mark, Series)]
        count, chart = len(chart.series), chart.adding(*marks)
        if run.faded or "film" in run.update:
            looks |= dict.fromkeys(chart.series[count:], "stale" if run.faded else "played")
        if run.stale:
            outdated |= {*chart.series[count:], *(mark for mark in marks if isinstance(mark, Heatmap))}
        elif marks:
            added |= call
            about |= run.update.get("about", {})
            unfinished = unfinished or run.unfinished
    if chart.y.low == chart.y.high:
        chart = replace(chart, y=Axis.covering(chart.y.label, *(series.y for series in chart.series)))
    filling = wider.filling if wider else {}
    origin = Origin(plot.call(computed.arguments), len(computed.chart.series), added, filling, unfinished)
    chart = _described(chart, unwritten(added) | about, unfinished)
    return Shown(chart, origin, plot.name, plot.drags, frozenset(outdated), looks)


def paper_figure_so_far(run: JobRun, setup: Setup) -> list[Shown]:
    """Return the plots of one of the paper's figures, which its job delivers whole."""
    from explorer.paper.figures.catalogue import paper_figure

    arguments = {"name": setup.figure, **{name: setup.values[name] for name in RUN_SETTINGS}}
    return [
        Shown.whole(
            _described(chart, {}, run.unfinished),
            Origin(Call(paper_figure, arguments, index), unfinished=run.unfinished),
            stale=run.stale,
        )
        for index, chart in enumerate(run.update["charts"])
    ]


def _described(chart: Chart, added: Mapping[str, object], unfinished: str) -> Chart:
    """With the jobs' arguments and progress among those that an export names."""
    progress = {"computation": unfinished} if unfinished else {}
    return replace(chart, about={**chart.about, **added, **progress})
