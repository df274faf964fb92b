"""Figs. 3, 4, A5.1 and A6.1: the effective threshold, and how noise-free networks settle."""

import explorer as ex
from explorer.charts.chart import Axis, Chart, Series, corners
from explorer.paper.captions import ASYMMETRIC, SMALL_SIZE, SMALL_SWEEPS, STRONG, THRESHOLD, WEAK
from explorer.paper.figures.declaration import (
    DENDRITIC,
    FAMILY,
    LINEAR,
    FigureData,
    Frames,
    Look,
    Request,
    around_knee,
)
from explorer.parameters import Parameters


def _input_curve(label: str, p: Parameters, axis: Axis, look: Look) -> Series:
    u = around_knee(p, axis.low, axis.high)
    return Series(label, u, ex.effective_input(u, p), look.colour, look.line)


def effective_threshold(_: Request) -> Frames:
    x, y = Axis("linear field u", -2, 8), Axis("somatic input F̄", -2, 12)
    level = THRESHOLD.neuron_threshold
    series = [Series(f"Θ={level:g}", [x.low, x.high], level, "guide", "solid")]
    for name, p, look in (
        ("linear", THRESHOLD.linear(), LINEAR),
        ("D=4", THRESHOLD, FAMILY[0]),
        ("D=6", THRESHOLD.replace(spike_strength=6), FAMILY[2]),
    ):
        crossing = ex.effective_threshold(p)
        series += [
            _input_curve(f"{name}: ϑ={crossing:.3g}", p, x, look),
            Series(f"{name}, line at ϑ", [crossing] * 2, [y.low, level], look.colour, "dashed", listed=False),
            Series(f"{name}, F̄(ϑ)", crossing, level, look.colour, "circle", listed=False),
        ]
    yield FigureData([Chart("Where the somatic input reaches Θ", x, y, series)], 1.0)


def monotonicity(_: Request) -> Frames:
    top, x = 6, Axis("linear field u", -2, 14)
    plane = [
        Series("F̄ falls somewhere", [0, top, top], [0, 0, top], "guide", "area"),
        Series("D=θ", [0, top], [0, top], "ink", "thin"),
    ]
    curves = []
    for (threshold, strength), look in zip(((5, 3), (3, 4), (1, 5)), FAMILY, strict=False):
        p = THRESHOLD.replace(dendritic_threshold=threshold, spike_strength=strength)
        label = f"θ={threshold}, D={strength}"
        plane.append(Series(label, threshold, strength, look.colour, "circle"))
        curves.append(_input_curve(label, p, x, look))
    axes = Axis("dendritic threshold θ", 0, top), Axis("spike strength D", 0, top)
    charts = [
        Chart("A  Where F̄ only rises", *axes, plane),
        Chart("B  Three shapes of F̄", x, Axis("somatic input F̄", -2, 12), curves),
    ]
    yield FigureData(charts, 1.0)


def convergence(request: Request) -> Frames:
    networks = {
        "linear": (STRONG.linear(), LINEAR),
        "weak, Var[w]=0": (WEAK.replace(weight_variance=0), Look("shade1", "thick", "circle")),
        "weak": (WEAK, Look("other", "dashed", "circle")),
        "strong": (STRONG, DENDRITIC),
        "split": (STRONG, Look("contrast", "dashdot", "circle")),
    }
    return _traces(networks, ["split"], "strong", request.seed)


def asymmetric_convergence(request: Request) -> Frames:
    networks = {"linear": (ASYMMETRIC.linear(), LINEAR), "dendritic": (ASYMMETRIC, DENDRITIC)}
    return _traces(networks, [], "dendritic", request.seed)


def _traces(networks: dict[str, tuple[Parameters, Look]], split: list[str], marked: str, seed: int) -> Frames:
    """Energy and distance from the first network, with the rises in energy of the ``marked`` one.

    There is no theory to draw first, and the ranges differ widely between seeds, so this is a single frame.
    """
    points = {name: p for name, (p, _) in networks.items()}
    traces = ex.trace_convergence(points, split=split, size=SMALL_SIZE, sweeps=SMALL_SWEEPS, seed=seed)
    reference, *others = networks
    energies, distances = [], []
    for name in (*others, reference):  # the reference goes on top of a network that follows it exactly
        colour, line, _ = networks[name][1]
        energies.append(Series(name, *corners(traces[name].energy), colour, line))
        if name != reference:
            distances.append(Series(name, *corners(traces[name].distance), colour, line))
    rises = traces[marked].rises
    energies.append(Series(f"{marked}: rises", rises, traces[marked].energy[rises], "shade3", "square"))

    def chart(title: str, label: str, series: list[Series]) -> Chart:
        time = Axis("updates t", 0, SMALL_SWEEPS * SMALL_SIZE)
        return Chart(title, time, Axis.covering(label, *(each.y for each in series)), series)

    charts = [
        chart("A  Energy", "energy E", energies),
        chart("B  Distance from the linear network", "Hamming distance d", distances),
    ]
    yield FigureData(charts, 1.0)
