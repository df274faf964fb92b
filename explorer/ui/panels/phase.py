"""Retrieval over the α–T plane, solved (App. A7) and simulated (Fig. A10.1)."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

import explorer as ex
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.shared import networks, number, simulated_sweep

MOST_LOAD = 0.16
COARSE, FINE = 12, 60  # cells a side, while a slider moves and once it rests


def plane(p: ex.Parameters) -> tuple[ex.Axis, ex.Axis]:
    """Axes that hold both networks' retrieval, but for a thin spike at the very lowest loads."""
    critical = ex.critical_temperature(p.replace(load=0.004)).value
    return ex.Axis("load α", 0, MOST_LOAD), ex.Axis.covering("temperature T", 1, min(critical, 100))


def centres(axis: ex.Axis, cells: int) -> NDArray[Any]:
    return (np.arange(cells) + 0.5) * axis.high / cells


def empty_map(p: ex.Parameters, title: str) -> ex.Chart:
    here = ex.Series("your α and T", p.load, p.temperature, "contrast", "open circle")
    return ex.Chart(title, *plane(p), [here])


@lru_cache(maxsize=8)
def solved(network: ex.Parameters, name: Any, x: ex.Axis, y: ex.Axis, cells: int) -> ex.Heatmap:
    loads, temperatures = centres(x, cells), centres(y, cells)
    return ex.Heatmap("m", loads, temperatures, ex.phase_diagram(network, loads, temperatures), 0, 1, name)


def linear_map(p: ex.Parameters) -> ex.Chart:
    # It never retrieves above T = 1, so this map holds it all, and only Θ changes it.
    network = ex.Parameters(neuron_threshold=p.neuron_threshold).linear()
    chart = empty_map(p, "Linear, theory")
    return chart.adding(solved(network, "linear", chart.x, ex.Axis("", 0, 1), COARSE))


def dendritic_map(p: ex.Parameters) -> ex.Chart:
    chart = empty_map(p, "Dendritic, theory")
    return chart.adding(solved(p.replace(load=0, temperature=0), "dendritic", chart.x, chart.y, COARSE))


def linear_cells(p: ex.Parameters) -> ex.Chart:
    return empty_map(p, "Linear, simulated")


def dendritic_cells(p: ex.Parameters) -> ex.Chart:
    return empty_map(p, "Dendritic, simulated")


def refine(p: ex.Parameters) -> Iterator[Update]:
    x, y = plane(p)
    layers: dict[str, Any] = {}
    for name, network, *_ in networks(p):
        layers[f"{name}_map"] = [solved(network, name, x, y, FINE)]
        yield {"progress": len(layers) / 4, "layers": dict(layers)}
    for name, network, line, _ in networks(p):
        at = np.union1d(
            x.high * np.linspace(0, 1, 33) ** 2, ex.capacity(network).value * np.array([0.99, 1.01])
        )
        boundary = np.minimum(ex.retrieval_boundary(network, at), 100 * y.high)
        boundary[1:][(boundary[1:] == 0) & (boundary[:-1] == 0)] = np.nan
        edge = [ex.Series("edge of retrieval", at, boundary, "ink", line)]
        layers |= {f"{name}_map": layers[f"{name}_map"] + edge, f"{name}_cells": edge}
        yield {"progress": len(layers) / 4, "layers": dict(layers)}


def simulate(p: ex.Parameters, size: int, variant: str, seed: int) -> Iterator[Update]:
    loads, temperatures = (centres(axis, 8) for axis in plane(p))
    points = [
        q.replace(load=a, temperature=t) for _, q, *_ in networks(p) for t in temperatures for a in loads
    ]
    for sweep in simulated_sweep(points, size, variant, seed, sweeps=40, repeats=2):
        layers = {
            f"{name}_cells": [ex.Heatmap("m", loads, temperatures, cells, 0, 1, name)]
            for (name, *_), cells in zip(networks(p), sweep.overlap.reshape(2, 8, 8), strict=True)
        }
        words = f"N = {size}: each cell is the mean of 2 networks, 40 sweeps each."
        yield {"progress": sweep.progress, "layers": layers, "reading": words}


def reading(p: ex.Parameters) -> str:
    linear, dendritic = (
        f"**retrieves** (m = {m:.3f})" if m > 0 else "**fails**"
        for m in (ex.overlap(p.linear()), ex.overlap(p))
    )
    if not any(ex.critical_temperature(network.replace(load=0)).value for _, network, *_ in networks(p)):
        advice = (
            f"At Θ = {number(p.neuron_threshold)} there is little to map: bring it nearer 0, or press Reset."
        )
    else:
        advice = "The darker the map, the better the recall. Click a point to go there."
    x, y = plane(p)
    outside = ", which lies beyond the map" * (p.load > x.high or p.temperature > y.high)
    return (
        f"At α = {number(p.load)} and T = {number(p.temperature)}{outside}, the linear network {linear} and "
        f"the dendritic one {dendritic}. {advice}"
    )


PANEL = Panel(
    name="phase",
    title="Phase diagram",
    question="Under which load and noise does a memory survive?",
    controls=("load", "temperature", *sliders.without("load", "temperature")),
    folded=sliders.SWEEP_SETTINGS,
    plots=(
        Plot(linear_map, "p"),
        Plot(dendritic_map, "p"),
        Plot(linear_cells, "p"),
        Plot(dendritic_cells, "p"),
    ),
    reading=reading,
    automatic=Job(refine, "rest", ignores=("load", "temperature")),
    requested=Job(simulate, "request", "Simulate", ignores=("load", "temperature")),
    click_sets=("load", "temperature"),
    note="The paper only simulates this plane; the upper maps solve its App. A7, and Simulate fills in the "
    "lower ones. A finite network blurs the edge and keeps a remnant beyond it. At high T even a large "
    "dendritic one fails early: App. A7 leaves out the thermal part of the crosstalk.",
    equations={
        "App. A7, averaged over ξ = ±1 and a standard normal z, with": r"u=\xi m+\sqrt{\alpha r}\,z,\qquad "
        r"v=\tanh\frac{\bar F(u)-\Theta}T",
        "the overlap m and the crosstalk r solve": r"m=\langle\xi v\rangle,\qquad r=\frac{\langle v^2\rangle}"
        r"{\big(1-\langle(1-v^2)\,\bar F'(u)\rangle/T\big)^2}",
        **equations.EFFECTIVE_INPUT,
    },
    prompts=(
        Prompt(
            "Draw the textbook diagram",
            "With Θ = 0 and no spikes, the edge is the classical one, from T = 1 down to α = 0.138.",
            {"dendritic_threshold": float("inf"), "neuron_threshold": 0, "load": 0.05, "temperature": 0.4},
        ),
        Prompt(
            "Find a place that only dendrites reach",
            "Press Simulate to check the maps against real networks.",
            {"spike_strength": 0.8, "load": 0.05, "temperature": 0.6},
        ),
    ),
    figures=("A10.1",),
)
