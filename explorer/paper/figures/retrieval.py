"""Figs. 5, 6, 7, A6.2 and A8.1: retrieval in the two limits α≈0 and T=0."""

import math
from contextlib import closing
from dataclasses import replace

import numpy as np

from explorer.charts.branches import critical_overlap_by_branches, critical_temperature_by_branches
from explorer.charts.capacity import overlap_by_load
from explorer.charts.common import simulated
from explorer.charts.common.overlap_curves import LOAD, OVERLAP, curve_line
from explorer.charts.common.styles import FAMILY, LINEAR, NetworkStyle, StyledNetwork, compared
from explorer.charts.flow import drift, drift_curve
from explorer.charts.retrieval import overlap_by_temperature
from explorer.model.parameters import Parameters
from explorer.paper.captions import (
    ASYMMETRIC_MEMORY,
    BRANCHED,
    CLASSICAL,
    DENDRITIC_THRESHOLDS,
    MEMORY,
    STRENGTHS,
)
from explorer.paper.experiments import (
    Experiment,
    load_experiment,
    measure,
    repeats_for,
    temperature_experiment,
)
from explorer.paper.figures.declaration import FigureData, Frames, Request
from explorer.patterns.signs import pattern_count
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.guides import legend_entry
from explorer.plotting.marks import Series
from explorer.theory.low_load.fixed_points import zero_threshold_asymptote
from explorer.theory.retrieval import capacity, critical_temperature, load_sweep, temperature_sweep

_TEMPERATURE = Axis("temperature T", 0, 6)
_CLASSICAL = StyledNetwork("linear, Θ=0", CLASSICAL, NetworkStyle("linear", "dashdot", "square"))


def _line(network: StyledNetwork) -> Series:
    return curve_line(network, temperature_sweep(network.p, "low_load"), _TEMPERATURE)


def _with_points(
    charts: list[Chart], runs: list[tuple[int, Experiment, StyledNetwork]], request: Request
) -> Frames:
    """Simulate each experiment, and add its points to the chart whose index goes with it."""
    experiments = [experiment for _, experiment, _ in runs]
    snapshots = measure(experiments, request.size, repeats_for(request.size), request.seed, request.executor)
    with closing(snapshots):
        for progress, measurements in snapshots:
            marks: dict[int, list[Series]] = {}
            for (index, (label, points, _), network), found in zip(runs, measurements, strict=True):
                swept = _swept(charts[index])
                x = [getattr(p, swept) for p in points]
                end = capacity(network.p) if swept == "load" else None  # along T, one pattern is stored
                marks.setdefault(index, []).extend(
                    simulated.points(network._replace(label=label), x, found.overlap, found.error, end)
                )
            drawn = [
                _with_simulation(chart, marks[index], request) if index in marks else chart
                for index, chart in enumerate(charts)
            ]
            yield FigureData(drawn, progress, measurements)


def _swept(chart: Chart) -> str:
    return "temperature" if chart.x == _TEMPERATURE else "load"


def _with_simulation(chart: Chart, points: list[Series], request: Request) -> Chart:
    about = {**chart.about, "size": request.size, "seed": request.seed}
    if _swept(chart) == "temperature":  # a small network cannot have the load of the lines
        about["simulated α"] = f"{pattern_count(MEMORY.load, request.size)}/{request.size}"
    return replace(chart, about=about).adding(*simulated.with_legend(points, request.size))


def _plain(chart: Chart, title: str, *more: Series) -> Chart:
    """Without the diamonds, as the paper has none. The title names the equation in place of the legend."""
    lines = [one for one in chart.series if one.style != "diamond" and not one.label.startswith("theory:")]
    return replace(chart, title=title, series=[*more, *lines])


def memory(request: Request) -> Frames:
    return _memory(MEMORY, request)


def asymmetric_memory(request: Request) -> Frames:
    return _memory(ASYMMETRIC_MEMORY, request)


def _memory(base: Parameters, request: Request) -> Frames:
    strengths = [base.replace(spike_strength=strength) for strength in STRENGTHS]
    runs = [
        (0, temperature_experiment(one.label, one.p, _TEMPERATURE.high), one) for one in compared(strengths)
    ]
    runs += [(1, load_experiment(one.label, one.p, request.size), one) for one in compared(strengths)]
    unbiased = curve_line(_CLASSICAL, load_sweep(CLASSICAL, "paper"), LOAD)
    charts = [
        _plain(
            overlap_by_temperature(strengths, highest_temperature=_TEMPERATURE.high),
            "A  Overlap at α≈0 (Eq. 30)",
            _line(_CLASSICAL),
        ),
        _plain(overlap_by_load(strengths), "B  Overlap at T=0 (Eq. 31)", unbiased),
    ]
    return _with_points(charts, runs, request)


def graphical_solution(_: Request) -> Frames:
    linear = drift(
        [MEMORY.linear().replace(temperature=at) for at in (0.7, 0.75, 0.8)], linear=False, span=(0, 0.8)
    )
    dendritic = drift(
        [MEMORY.replace(temperature=at) for at in (2.0, 2.295, 2.6)], linear=False, span=(0, 0.4)
    )
    sharp = StyledNetwork(
        "α=0, T=2.295", MEMORY.replace(load=0, temperature=2.295), NetworkStyle("contrast", "thin", "circle")
    )
    charts = [
        replace(linear, title="A  Linear", y=Axis("Δm", -0.04, 0.02)),
        replace(dendritic, title="B  Dendritic", y=Axis("Δm", -0.15, 0.05)).adding(
            drift_curve(sharp, dendritic.x)
        ),
    ]
    yield FigureData(charts, 1.0)


def branch_number(_: Request) -> Frames:
    some = [BRANCHED.replace(branches=count) for count in (5, 15, 30, 80, 120)]
    changes = drift(some, linear=False)
    ends = [(one, critical_temperature(one.p)) for one in compared(some, linear=False)]
    temperatures = [
        Series(one.label, one.p.branches, end.value, one.style.colour, "circle", listed=False)
        for one, end in ends
    ]
    overlaps = [
        Series(one.label, one.p.branches, end.overlap, one.style.colour, "circle", listed=False)
        for one, end in ends
    ]
    charts = [
        _plain(
            overlap_by_temperature(some, linear=False, highest_temperature=60),
            "A  Overlap at α≈0 (Eq. 30)",
        ),
        replace(critical_temperature_by_branches(BRANCHED), title="B  Critical temperature").adding(
            *temperatures
        ),
        replace(changes, title=f"C  Δm at T={BRANCHED.temperature:g}", y=Axis("Δm", -0.8, 0.2)),
        replace(critical_overlap_by_branches(BRANCHED), title="D  Critical overlap").adding(*overlaps),
    ]
    yield FigureData(charts, 1.0)


def thresholds(request: Request) -> Frames:
    without, both, runs = [], [], []
    for threshold, style in zip(DENDRITIC_THRESHOLDS, (LINEAR, *FAMILY), strict=False):
        p = MEMORY.linear() if math.isinf(threshold) else MEMORY.replace(dendritic_threshold=threshold)
        network = StyledNetwork(f"θ={threshold:g}".replace("inf", "∞"), p, style)
        unbiased = network._replace(p=p.replace(neuron_threshold=0))
        without.append(_line(unbiased))
        runs.append((0, temperature_experiment(network.label, unbiased.p, _TEMPERATURE.high), unbiased))
        both += [
            _line(network),
            replace(without[-1], label=f"{network.label}, Θ=0", style="thin", listed=False),
        ]
        for each in (p, unbiased.p):
            if (end := critical_temperature(each).value) < _TEMPERATURE.high:
                name = f"{network.label}, Θ={each.neuron_threshold:g}, T_c"
                both.append(Series(name, [end, end], [OVERLAP.low, 0], "ink", "thin", listed=False))
    temperature = np.linspace(0, _TEMPERATURE.high, 121)
    asymptote = zero_threshold_asymptote(temperature, MEMORY.replace(neuron_threshold=0))
    without.append(Series("θ=0, high T", temperature, asymptote, "contrast", "thin"))
    about = {"p": MEMORY, "dendritic_threshold": DENDRITIC_THRESHOLDS, "temperature": None}
    charts = [
        Chart(
            "A  Without a neuron threshold, Θ=0",
            _TEMPERATURE,
            OVERLAP,
            without,
            about=about | {"neuron_threshold": 0},
        ),
        Chart(
            "B  Θ=0.4 beside Θ=0, with ticks at T_c",
            _TEMPERATURE,
            OVERLAP,
            [*both, legend_entry("thin: Θ=0", "guide", "thin")],
            about=about,
        ),
    ]
    return _with_points(charts, runs, request)
