"""The number of branches that resists noise best (Fig. 7)."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

import explorer as ex
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Panel, Plot, Prompt
from explorer.ui.panels.shared import around_spike, crosstalk_warning, number

MOST_BRANCHES = 250
_FIGURE_7 = {"dendritic_threshold": 0.005, "spike_strength": 0.6, "load": 1 / 4000, "temperature": 25}


@lru_cache(maxsize=2)
def _scan(p: ex.Parameters) -> tuple[NDArray[Any], ...]:
    # Once Bθ passes 1 no branch spikes, so the range ends soon after.
    most = ex.Axis.covering("", 10, 1.2 / max(p.dendritic_threshold, 1 / MOST_BRANCHES)).high
    branches = np.arange(1, min(most, MOST_BRANCHES) + 1, dtype=int)
    return branches, *ex.critical_temperatures(p, branches)


@lru_cache(maxsize=1)
def scan(p: ex.Parameters) -> tuple[NDArray[Any], ...]:
    """B, T_c and m_c. Neither the T nor the B of ``p`` matters."""
    return _scan(p.replace(temperature=0, branches=1))


def family(p: ex.Parameters) -> list[tuple[str, ex.Parameters, Any, Any]]:
    """Label, parameters, colour and line: the linear network, a few branch numbers, and the slider's."""
    middling = round(0.4 * scan(p)[0][-1])
    return [
        ("linear", p.linear(), "linear", "longdash"),
        ("B = 1", p.replace(branches=1), "shade1", "dashed"),
        (f"B = {middling}", p.replace(branches=middling), "shade4", "dashdot"),
        ("your B", p, "dendritic", "solid"),
    ]


def temperature_axis(p: ex.Parameters, label: str) -> ex.Axis:
    critical = scan(p)[1]
    return ex.Axis.covering(label, 1, 1.05 * critical, 10 * np.isinf(critical).any())


def overlap_chart(p: ex.Parameters) -> ex.Chart:
    x, series = temperature_axis(p, "temperature T"), []
    for label, network, colour, line in family(p):
        curve = ex.retrieval_curve(network, x.high)
        # The lines at m = 0 would only hide each other, so just a curve's last point may lie there.
        overlap = curve.stable_overlap
        retrieving = (overlap > 0) | (np.roll(overlap, 1) > 0)
        series.append(
            ex.Series(label, curve.stable_temperature, np.where(retrieving, overlap, np.nan), colour, line)
        )
    return ex.Chart("Overlap against noise", x, ex.Axis("overlap m", 0, 1), series)


def drift_chart(p: ex.Parameters) -> ex.Chart:
    series = [ex.Series("zero", [0, 1], 0, "guide", "thin", listed=False)]
    for label, network, colour, line in family(p):
        m = around_spike(network, 0, 1)
        series.append(ex.Series(label, m, ex.delta_m(m, network), colour, line))
    return ex.Chart("Drift at your T", ex.Axis("overlap m", 0, 1), ex.Axis("drift Δm", -0.6, 0.6), series)


def against_branches(p: ex.Parameters, title: str, y: ex.Axis, field: str, *extra: ex.Series) -> ex.Chart:
    branches, critical, overlap = scan(p)
    x = ex.Axis("branches B", 0, max(branches[-1], ex.Axis.covering("", p.branches).high))
    linear, own = (getattr(ex.critical_temperature(network), field) for network in (p.linear(), p))
    series = [
        ex.Series("linear", [0, MOST_BRANCHES], linear, "linear", "longdash"),
        ex.Series("dendritic", branches, critical if field == "value" else overlap),
        *extra,
        ex.Series("your B", p.branches, own, style="circle"),
    ]
    return ex.Chart(title, x, y, series)


def optimum(p: ex.Parameters) -> tuple[list[int], str]:
    """The best B if there is one, and the verdict in words."""
    branches, critical, _ = scan(p)
    at, highest = branches[critical.argmax()], critical.max()
    if highest == np.inf:
        return [], "With θ = 0 and no weight noise, no temperature ends retrieval."
    if highest <= ex.critical_temperature(p.linear()).value * (1 + 1e-4):
        return [], "**No** number of branches beats the linear network here."
    if at == MOST_BRANCHES:
        return [], f"T_c is **still rising** at B = {MOST_BRANCHES}."
    return [at], f"**B = {at}** resists noise best, up to T_c = {number(highest, 5)}."


def critical_temperature_chart(p: ex.Parameters) -> ex.Chart:
    best = ex.Series("best", optimum(p)[0], scan(p)[1].max(), "ink", "open circle")
    return against_branches(p, "Most noise it can take", temperature_axis(p, "T_c"), "value", best)


def critical_overlap_chart(p: ex.Parameters) -> ex.Chart:
    line = ex.Series(
        "θB", [0, MOST_BRANCHES], [0, MOST_BRANCHES * p.dendritic_threshold], "contrast", "dashdot"
    )
    return against_branches(p, "Overlap just before it fails", ex.Axis("m_c", 0, 1), "overlap", line)


def reading(p: ex.Parameters) -> str:
    own = ex.critical_temperature(p)
    return (
        f"{optimum(p)[1]} Your B = {p.branches} gives T_c = {number(own.value, 5)} and m_c = "
        f"{number(own.overlap, 3)}. More branches deliver more when they spike (BD), but need a larger "
        "overlap before they do (Bθ)." + crosstalk_warning(p)
    )


PANEL = Panel(
    name="branches",
    title="Branches",
    question="Is there a best number of branches?",
    controls=("branches", *sliders.without("branches")),
    folded=("weight_variance",),
    plots=(
        Plot(critical_temperature_chart, "p"),
        Plot(critical_overlap_chart, "p"),
        Plot(overlap_chart, "p"),
        Plot(drift_chart, "p"),
    ),
    reading=reading,
    note="The curves are Eq. 30, the theory for few patterns. The best B depends on α·Var[w], the blur of "
    "the spike's onset.",
    equations=equations.DELTA_M | equations.EFFECTIVE_INPUT,
    prompts=(
        Prompt(
            "Give the branches a low threshold",
            "T_c now peaks in between. Drag B along the curve, and past 200, where Bθ reaches 1.",
            {**_FIGURE_7, "branches": 10},
        ),
        Prompt(
            "Then take the weight noise away",
            "The peak is gone: with a sharp onset, T_c only falls with B.",
            {**_FIGURE_7, "branches": 10, "weight_variance": 0},
        ),
    ),
    figures=("7",),
)
