"""Figs. 5, 6, 7, A6.2 and A8.1: retrieval in the two limits α≈0 and T=0."""

import math
from contextlib import closing

import numpy as np

import explorer as ex
from explorer.charts.chart import Axis, Chart, Line, Series
from explorer.paper.captions import (
    ASYMMETRIC_MEMORY,
    BRANCHED,
    CLASSICAL,
    DENDRITIC_THRESHOLDS,
    MEMORY,
    STRENGTHS,
)
from explorer.paper.experiments import Experiment, heating, loading, measure, repeats_for
from explorer.paper.figures.declaration import (
    DENDRITIC,
    FAMILY,
    LINEAR,
    OVERLAP,
    FigureData,
    Frames,
    Look,
    Request,
    around_knee,
    key,
)
from explorer.parameters import Parameters

_TEMPERATURE, _LOAD = Axis("temperature T", 0, 6), Axis("load α", 0, 0.2)
_CLASSICAL = Look("linear", "dashdot", "square")
_SIMULATED = key("simulated", "ink", "circle")


def _overlap_curve(label: str, p: Parameters, hottest: float, look: Look, listed: bool = True) -> Series:
    """The overlap reached from m=1 (Eq. 30), with its drop at T_c."""
    end = ex.critical_temperature(p)
    # The curve ends like a square root, so the points crowd towards T_c.
    temperature = min(end.value, hottest) * np.sin(np.linspace(0, math.pi / 2, 120))
    overlap = ex.low_load_overlap(p, temperature)
    if end.value < hottest:
        temperature, overlap = np.r_[temperature, end.value, hottest], np.r_[overlap[:-1], end.overlap, 0, 0]
    return Series(label, temperature, overlap, look.colour, look.line, listed=listed)


def _change_curve(label: str, p: Parameters, x: Axis, y: Axis, look: Look) -> Series:
    """Δm, left out where it runs off the chart."""
    m = around_knee(p, x.low, x.high)
    change = ex.delta_m(m, p)
    return Series(label, m, np.where(change >= y.low, change, np.nan), look.colour, look.line)


def _with_points(charts: list[Chart], runs: list[tuple[int, Experiment, Look]], request: Request) -> Frames:
    """Simulate each experiment, and add its points to the chart whose index goes with it."""
    repeats = repeats_for(request.size)
    snapshots = measure([run[1] for run in runs], request.size, repeats, request.seed, request.executor)
    with closing(snapshots):
        for progress, measurements in snapshots:
            drawn = list(charts)
            for (index, (label, points, _), look), found in zip(runs, measurements, strict=True):
                x = [p.temperature if charts[index].x == _TEMPERATURE else p.load for p in points]
                drawn[index] = drawn[index].adding(
                    Series(
                        f"{label}, simulated", x, found.overlap, look.colour, look.marker, found.error, False
                    )
                )
            yield FigureData(drawn, progress, measurements)


def memory(request: Request) -> Frames:
    return _memory(MEMORY, request)


def asymmetric_memory(request: Request) -> Frames:
    return _memory(ASYMMETRIC_MEMORY, request)


def _memory(base: Parameters, request: Request) -> Frames:
    networks = [("linear", base.linear(), LINEAR)]
    networks += [(f"D={d}", base.replace(spike_strength=d), FAMILY[i]) for i, d in enumerate(STRENGTHS)]
    hot, loaded = [], []
    for label, p, look in (("linear, Θ=0", CLASSICAL, _CLASSICAL), *networks):
        hot.append(_overlap_curve(label, p, _TEMPERATURE.high, look))
        loaded.append(Series(label, *ex.capacity_curve(p, _LOAD.high), look.colour, look.line))
    runs = [(0, heating(label, p, _TEMPERATURE.high), look) for label, p, look in networks]
    runs += [(1, loading(label, p, request.size), look) for label, p, look in networks]
    charts = [
        Chart("A  Overlap against temperature, α≈0", _TEMPERATURE, OVERLAP, [*hot, _SIMULATED]),
        Chart("B  Overlap against load, T=0", _LOAD, OVERLAP, [*loaded, _SIMULATED]),
    ]
    return _with_points(charts, runs, request)


def graphical_solution(_: Request) -> Frames:
    def chart(title: str, base: Parameters, temperatures: tuple[float, ...], x: Axis, y: Axis) -> Chart:
        linear = math.isinf(base.dendritic_threshold)
        first = LINEAR if linear else DENDRITIC
        lines: tuple[Line, ...] = (first.line, "thick" if linear else "dashed", "dashdot")
        curves, marks = [Series("Δm=0", [x.low, x.high], 0, "guide", "thin", listed=False)], []
        for temperature, line in zip(temperatures, lines, strict=True):
            p, label = base.replace(temperature=temperature), f"T={temperature:g}"
            curves.append(_change_curve(label, p, x, y, first._replace(line=line)))
            reached = ex.low_load_overlap(p)
            marks.append(Series(f"{label}, stable", reached, 0, first.colour, first.marker, listed=False))
            if unstable := [m.overlap for m in ex.fixed_points(p) if m.overlap and not m.stable]:
                marks.insert(0, Series(f"{label}, unstable", unstable, 0, "ink", "open circle", listed=False))
        keys = [key("stable", first.colour, first.marker)]
        if not linear:
            sharp = base.replace(load=0, temperature=temperatures[1])
            look = Look("contrast", "thin", "circle")
            curves.append(_change_curve(f"α=0, T={sharp.temperature:g}", sharp, x, y, look))
            keys.append(key("unstable", "ink", "open circle"))
        return Chart(title, x, y, [*curves, *marks, *keys])

    wide, narrow = Axis("overlap m", 0, 0.8), Axis("overlap m", 0, 0.4)
    charts = [
        chart("A  Linear", MEMORY.linear(), (0.7, 0.75, 0.8), wide, Axis("Δm", -0.04, 0.02)),
        chart("B  Dendritic", MEMORY, (2.0, 2.295, 2.6), narrow, Axis("Δm", -0.15, 0.05)),
    ]
    yield FigureData(charts, 1.0)


def branch_number(_: Request) -> Frames:
    hot, counts = Axis("temperature T", 0, 60), Axis("branches B", 0, 250)
    m, change = Axis("overlap m", 0, 1), Axis("Δm", -0.8, 0.2)
    branches = np.r_[1:101, 102:190:2, 190:200, 200:251:2]
    critical, overlap = ex.critical_temperatures(BRANCHED, branches)
    best = critical.argmax()
    every_tenth = branches % 10 == 0
    curves, changes = [], [Series("Δm=0", [0, 1], 0, "guide", "thin", listed=False)]
    summits = [
        Series("T_c", branches, critical, "ink", "dashed"),
        Series(
            "T_c, every tenth B", branches[every_tenth], critical[every_tenth], "ink", "dot", listed=False
        ),
        Series(f"best B={branches[best]}", [branches[best]] * 2, [0, critical[best]], "guide", "thin"),
    ]
    drops = [
        Series("m_c=θB", [0, 1 / BRANCHED.dendritic_threshold], [0, 1], "guide", "solid"),
        Series("m_c", branches, overlap, "ink", "dashed"),
        Series("m_c, every tenth B", branches[every_tenth], overlap[every_tenth], "ink", "dot", listed=False),
    ]
    for count, look in zip((5, 15, 30, 80, 120), FAMILY, strict=True):
        p, label = BRANCHED.replace(branches=count), f"B={count}"
        look = look._replace(line="thick") if count == branches[best] else look
        curves.append(_overlap_curve(label, p, hot.high, look))
        changes.append(_change_curve(label, p, m, change, look))
        summits.append(Series(label, count, critical[branches == count], look.colour, "circle", listed=False))
        drops.append(Series(label, count, overlap[branches == count], look.colour, "circle", listed=False))
    charts = [
        Chart("A  Overlap against temperature", hot, m, curves),
        Chart("B  Critical temperature", counts, Axis("T_c", hot.low, hot.high), summits),
        Chart(f"C  Δm at T={BRANCHED.temperature:g}", m, change, changes),
        Chart("D  Critical overlap", counts, Axis("m_c", 0, 1), drops),
    ]
    yield FigureData(charts, 1.0)


def thresholds(request: Request) -> Frames:
    hottest = _TEMPERATURE.high
    without, both, runs = [], [], []
    for threshold, look in zip(DENDRITIC_THRESHOLDS, (LINEAR, *FAMILY), strict=False):
        label = f"θ={threshold:g}".replace("inf", "∞")
        p = MEMORY.linear() if math.isinf(threshold) else MEMORY.replace(dendritic_threshold=threshold)
        unbiased = p.replace(neuron_threshold=0)
        without.append(_overlap_curve(label, unbiased, hottest, look))
        runs.append((0, heating(label, unbiased, hottest), look))
        both += [
            _overlap_curve(label, p, hottest, look),
            _overlap_curve(f"{label}, Θ=0", unbiased, hottest, look._replace(line="thin"), listed=False),
        ]
        for each in (p, unbiased):
            if (end := ex.critical_temperature(each).value) < hottest:
                name = f"{label}, Θ={each.neuron_threshold:g}, T_c"
                both.append(Series(name, [end, end], [OVERLAP.low, 0], "ink", "thin", listed=False))
    temperature = np.linspace(0, hottest, 121)
    asymptote = ex.zero_threshold_asymptote(temperature, MEMORY.replace(neuron_threshold=0))
    without += [Series("θ=0, high T", temperature, asymptote, "contrast", "thin"), _SIMULATED]
    both += [key("thin: Θ=0", "guide", "thin")]
    charts = [
        Chart("A  Without a neuron threshold, Θ=0", _TEMPERATURE, OVERLAP, without),
        Chart("B  Θ=0.4 beside Θ=0, with ticks at T_c", _TEMPERATURE, OVERLAP, both),
    ]
    return _with_points(charts, runs, request)
