"""The overlap against load at T=0, and the critical load (Figs. 5B, A6.2B)."""

from collections.abc import Iterator
from functools import cache

import numpy as np

import explorer as ex
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.shared import hollow, networks, number, simulated_points, simulated_sweep, upright

MOST_LOAD = 0.2


def overlap_chart(p: ex.Parameters) -> ex.Chart:
    x, y = ex.Axis.covering("load α", MOST_LOAD, p.load), ex.Axis("overlap m", 0, 1)
    reference = ex.capacity_curve(p.linear().replace(neuron_threshold=0), 1)
    series = [upright("your α", p.load, y), ex.Series("linear with Θ = 0", *reference, "contrast", "dashdot")]
    for name, network, line, marker in networks(p):
        end = ex.capacity(network)
        series += [
            ex.Series(name, *ex.capacity_curve(network, 1), name, line),
            ex.Series(f"{name} α_c", end.value, end.overlap, name, hollow(marker)),
        ]
    return ex.Chart("Overlap against load, without noise", x, y, series)


@cache
def classical_capacities() -> ex.Series:
    """α_c of a linear network against its threshold, which is even in the threshold."""
    thresholds = np.linspace(0, 1, 21)
    half = [ex.capacity(ex.Parameters(neuron_threshold=threshold).linear()).value for threshold in thresholds]
    return ex.Series(
        "any single threshold", np.r_[-thresholds[:0:-1], thresholds], half[:0:-1] + half, "guide", "thin"
    )


def threshold_chart(p: ex.Parameters) -> ex.Chart:
    series = [classical_capacities()]
    for name, network, _, marker in networks(p):
        critical = ex.capacity(network).value
        series.append(
            ex.Series(name, ex.effective_threshold(network.replace(load=critical)), critical, name, marker)
        )
    x, y = ex.Axis("effective threshold ϑ at α_c", -1, 1), ex.Axis("capacity α_c", 0, 0.15)
    return ex.Chart("Why: capacity peaks where ϑ is 0", x, y, series)


def simulate(p: ex.Parameters, size: int, variant: str, seed: int) -> Iterator[Update]:
    loads = np.array([ex.pattern_count(load, size) / size for load in np.linspace(0, MOST_LOAD, 15)[1:]])
    points = [network.replace(load=load, temperature=0) for _, network, *_ in networks(p) for load in loads]
    for sweep in simulated_sweep(points, size, variant, seed):
        yield {
            "progress": sweep.progress,
            "layers": {"overlap_chart": simulated_points(p, [loads, loads], sweep)},
            "reading": f"N = {size}: mean and standard error of 4 networks, started in a stored pattern.",
        }


def reading(p: ex.Parameters) -> str:
    linear, dendritic = (ex.capacity(network).value for network in (p.linear(), p))
    now = [ex.zero_temperature_overlap(network) for network in (p.linear(), p)]
    twice = len(ex.threshold_crossings(p.replace(load=dendritic))) > 1
    return (
        f"The linear network holds up to **α_c = {number(linear)}** patterns per neuron and the dendritic "
        f"one up to **{number(dendritic)}**: {round(1000 * linear)} against {round(1000 * dendritic)} "
        f"patterns in 1000 neurons. At your α = {number(p.load)} their overlaps are {now[0]:.3f} and "
        f"{now[1]:.3f}." + " F̄ crosses Θ twice here, so App. A7 stands in for Eq. 31." * twice
    )


PANEL = Panel(
    name="capacity",
    title="Capacity",
    question="How many memories fit?",
    controls=("load", *sliders.without("load", "temperature")),
    folded=sliders.SWEEP_SETTINGS,
    plots=(Plot(overlap_chart, "p"), Plot(threshold_chart, "p")),
    reading=reading,
    requested=Job(simulate, "request", "Simulate", ignores=("load", "temperature")),
    note="All at T = 0. A finite network holds on somewhat past α_c and keeps a remnant of the pattern "
    "beyond it. Drawn branch weights are not symmetric, which the theory leaves out and which costs "
    "capacity.",
    equations={
        "The overlap at T = 0, with ϑ taken at each load (Eq. 31):": r"m=\tfrac12\operatorname{erf}"
        r"\frac{m-\vartheta}{\sqrt{2\alpha r}}+\tfrac12\operatorname{erf}"
        r"\frac{m+\vartheta}{\sqrt{2\alpha r}}",
        "where αr is the variance of the other patterns' crosstalk:": r"\sqrt r=1+"
        r"\frac{e^{-(m-\vartheta)^2/2\alpha r}+e^{-(m+\vartheta)^2/2\alpha r}}{\sqrt{2\pi\alpha}}",
        **equations.EFFECTIVE_INPUT,
    },
    prompts=(
        Prompt(
            "Load it between the two limits",
            "Only the dendritic network still retrieves. Drag D up and watch ϑ move towards 0.",
            {"load": 0.09, "spike_strength": 0.4},
        ),
        Prompt(
            "Take the neuron's threshold away",
            "At Θ = 0 the linear network is at its best already, and dendrites only push ϑ below 0.",
            {"load": 0.09, "neuron_threshold": 0},
        ),
    ),
    figures=("5", "A6.2"),
)
