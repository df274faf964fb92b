"""Figs. 2 and A3.2: the somatic input of one neuron."""

from dataclasses import replace

from explorer.charts import neuron, tree
from explorer.paper.captions import TREE_INNER, TREE_OUTER
from explorer.paper.figures.declaration import FigureData, Frames, Request
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Series


def somatic_input(request: Request) -> Frames:
    for seed, progress in ((None, 0.0), (request.seed, 1.0)):
        yield FigureData([*_row("A", "inputs", seed), *_row("B", "branches", seed)], progress)


def _row(letter: str, along: neuron.Along, seed: int | None) -> list[Chart]:
    charts = {
        "Mean somatic input": neuron.somatic_input(along, gaussian=True, seed=seed),
        "Its standard deviation": neuron.somatic_input(
            along, spread=True, gaussian=True, seed=seed, synapses="both"
        ),
        "Spiking branches": neuron.spiking_branches(along, gaussian=True, seed=seed),
    }
    return [
        replace(chart, title=f"{letter}{at}  {title}", series=_without_slider_mark(chart))
        for at, (title, chart) in enumerate(charts.items(), 1)
    ]


def _without_slider_mark(chart: Chart) -> list[Series]:
    return [one for one in chart.series if not one.label.startswith(("S = ", "B = "))]


def two_levels(request: Request) -> Frames:
    def lettered(letter: str, statistic: tree.Statistic, method: tree.Method) -> Chart:
        chart = tree.tree_map(statistic, method, inner=TREE_INNER, outer=TREE_OUTER, seed=None)
        seed = request.seed if method == "sampled" else None
        return replace(chart, title=f"{letter}  {chart.title}", about={**chart.about, "seed": seed})

    mean, std = lettered("A", "mean", "sampled"), lettered("B", "std", "sampled")
    solved = [lettered("C", "mean", "gaussian"), lettered("D", "std", "gaussian")]
    yield FigureData([mean, std, *solved], 0.0)
    trees = tree.Trees.of(TREE_INNER, TREE_OUTER)
    for progress, maps in trees.sampling(request.seed):
        drawn = [
            mean.adding(*trees.marks("mean", "sampled", maps["mean"])),
            std.adding(*trees.marks("std", "sampled", maps["std"])),
        ]
        yield FigureData([*drawn, *solved], progress)
