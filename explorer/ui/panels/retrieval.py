"""The overlap against temperature, and the transition that ends it (Figs. 5A, 6, A6.2A, A8.1)."""

from collections.abc import Iterator

import numpy as np

import explorer as ex
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common.sliders import FIGURE_5
from explorer.ui.panels.shared import (
    crosstalk_warning,
    drift_chart,
    hollow,
    networks,
    number,
    simulated_points,
    simulated_sweep,
    upright,
)


def temperature_axis(p: ex.Parameters) -> ex.Axis:
    critical = ex.critical_temperature(p).value
    return ex.Axis.covering("temperature T", 1, min(1.1 * critical, 100 if critical < np.inf else 10))


def overlap_chart(p: ex.Parameters) -> ex.Chart:
    x, y = (
        ex.Axis.covering("temperature T", temperature_axis(p).high, p.temperature),
        ex.Axis("overlap m", 0, 1),
    )
    series = [upright("your T", p.temperature, y)]
    if p.dendritic_threshold == 0:
        hot = x.high * np.linspace(0.1, 1.5, 36)
        series.append(
            ex.Series("θ = 0 asymptote", hot, ex.zero_threshold_asymptote(hot, p), "contrast", "dashdot")
        )
    for name, network, line, marker in networks(p):
        curve, end = ex.retrieval_curve(network, 1.5 * x.high), ex.critical_temperature(network)
        listed, of = name == "dendritic", "linear, " * (name == "linear")
        series += [
            ex.Series(name, curve.stable_temperature, curve.stable_overlap, name, line),
            ex.Series(
                f"{of}unstable",
                curve.unstable_temperature,
                curve.unstable_overlap,
                name,
                "dotted",
                None,
                listed,
            ),
            ex.Series(f"{of}T_c, m_c", end.value, end.overlap, name, hollow(marker), None, listed),
        ]
    return ex.Chart("Overlap against noise", x, y, series)


def simulate(p: ex.Parameters, size: int, variant: str, seed: int) -> Iterator[Update]:
    dendritic = np.linspace(0, temperature_axis(p).high, 13)[1:]
    linear = np.linspace(0, 1.2, 13)[1:]
    points = [p.linear().replace(temperature=t) for t in linear] + [
        p.replace(temperature=t) for t in dendritic
    ]
    count = ex.pattern_count(p.load, size)
    loaded = []
    if count > 1:  # Eq. 30 leaves out the other patterns, so the points need the full theory beside them
        for name, network, *_ in networks(p.replace(load=count / size)):
            at = np.linspace(0, (linear if name == "linear" else dendritic)[-1], 80)
            full = ex.phase_diagram(network, [network.load], at)[:, 0]
            loaded.append(ex.Series(f"{name}, App. A7", at, full, name, "thin"))
    for sweep in simulated_sweep(points, size, variant, seed, sweeps=100):
        yield {
            "progress": sweep.progress,
            "layers": {"overlap_chart": [*loaded, *simulated_points(p, [linear, dendritic], sweep)]},
            "reading": f"N = {size}, P = {count}: mean and standard error of 4 networks, 100 sweeps each.",
        }


def _transition(p: ex.Parameters) -> str:
    end = ex.critical_temperature(p)
    if end.value in (0, np.inf):
        return "retrieves at **no** temperature" if end.value == 0 else "keeps a trace at **any** temperature"
    how = f"jumps from m_c = {number(end.overlap, 3)} to 0" if end.order == "first" else "fades smoothly to 0"
    noise = "only with some noise, " * (ex.low_load_overlap(p.replace(temperature=0)) == 0)
    return f"retrieves {noise}up to **T_c = {number(end.value, 5)}**, where m {how} ({end.order} order)"


def reading(p: ex.Parameters) -> str:
    linear, dendritic = ex.low_load_overlap(p.linear()), ex.low_load_overlap(p)
    return (
        f"The linear network {_transition(p.linear())}. The dendritic one {_transition(p)}. "
        f"At your T = {number(p.temperature)} their overlaps are {linear:.3f} and {dendritic:.3f}."
        + crosstalk_warning(p)
    )


PANEL = Panel(
    name="retrieval",
    title="Retrieval",
    question="How much noise can a memory take?",
    controls=("temperature", *sliders.without("temperature")),
    folded=sliders.SWEEP_SETTINGS,
    plots=(Plot(drift_chart, "p"), Plot(overlap_chart, "p")),
    reading=reading,
    requested=Job(simulate, "request", "Simulate", ignores=("temperature",)),
    note="Solid and dashed lines are stable states, m = 0 included; dotted ones divide the cues that grow "
    "from those that fade. All are Eq. 30, the theory for few patterns, where α only widens F̄. A finite "
    "network leaves the retrieval state early near T_c, the smaller the earlier.",
    equations=equations.DELTA_M
    | equations.EFFECTIVE_INPUT
    | {
        "For θ = 0 and high T (App. A8):": r"m\to\tfrac12\tanh\frac{BD-\Theta}T+\tfrac12\tanh\frac\Theta T",
    },
    prompts=(
        Prompt(
            "Stand just below the cliff",
            "Nudge T up: the stable and the unstable point meet, and both vanish.",
            {**FIGURE_5, "temperature": 2.2},
        ),
        Prompt(
            "Let every positive input spike",
            "With θ = 0 and no load, the overlap follows the asymptote and never quite reaches 0.",
            {**FIGURE_5, "dendritic_threshold": 0, "load": 0},
        ),
        Prompt(
            "Raise the neuron's threshold",
            "Past Θ = 0.44 even the linear network ends with a jump.",
            {**FIGURE_5, "neuron_threshold": 0.6, "temperature": 0.3},
        ),
    ),
    figures=("5", "6", "A6.2", "A8.1"),
)
