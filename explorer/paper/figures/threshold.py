"""Figs. 3, 4, A5.1 and A6.1: the effective threshold, and how networks converge at T=0."""

from dataclasses import replace

from explorer.charts import threshold
from explorer.charts.convergence import convergence_distance, convergence_energy
from explorer.model.parameters import Parameters
from explorer.paper.captions import ASYMMETRIC, SMALL_SIZE, SMALL_SWEEPS, STRONG, THRESHOLD, WEAK
from explorer.paper.figures.declaration import FigureData, Frames, Request
from explorer.plotting.guides import legend_entry


def effective_threshold(_: Request) -> Frames:
    chart = threshold.effective_input([THRESHOLD, THRESHOLD.replace(spike_strength=6)], span=(-2, 8))
    # The caption gives the values of ϑ, so the legend does too.
    keys = [
        legend_entry(f"ϑ = {one.x[0]:.3g}", one.colour, "circle")
        for one in chart.series
        if one.style == "circle"
    ]
    yield FigureData([replace(chart.adding(*keys), title="Where the somatic input reaches Θ")], 1.0)


def monotonicity(_: Request) -> Frames:
    shapes = [
        THRESHOLD.replace(dendritic_threshold=at, spike_strength=to) for at, to in ((5, 3), (3, 4), (1, 5))
    ]
    curves = threshold.effective_input(shapes, span=(-2, 14))
    charts = [
        replace(threshold.monotonicity(shapes), title="A  Where F̄ is monotonic"),
        replace(
            curves,
            title="B  Three shapes of F̄",
            series=[one for one in curves.series if one.listed and not one.guide],
        ),
    ]
    yield FigureData(charts, 1.0)


def convergence(request: Request) -> Frames:
    networks = {
        "linear": STRONG.linear(),
        "weak, Var[w]=0": WEAK.replace(weight_variance=0),
        "weak": WEAK,
        "strong": STRONG,
        "split": STRONG,
    }
    return _traces(networks, ["split"], request.seed)


def asymmetric_convergence(request: Request) -> Frames:
    return _traces(ASYMMETRIC, [], request.seed)


def _traces(networks: Parameters | dict[str, Parameters], split: list[str], seed: int) -> Frames:
    """There is no theory to draw first, and the ranges differ widely between seeds, so this is one frame."""
    charts = [
        draw(networks, split=split, size=SMALL_SIZE, sweeps=SMALL_SWEEPS, seed=seed)
        for draw in (convergence_energy, convergence_distance)
    ]
    yield FigureData(
        [
            replace(chart, title=f"{letter}  {chart.title}")
            for letter, chart in zip("AB", charts, strict=True)
        ],
        1.0,
    )
