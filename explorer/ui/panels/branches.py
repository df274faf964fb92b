"""The number of branches that tolerates the most noise (Fig. 7)."""

import math
from collections.abc import Iterator
from typing import Any

from explorer import charts
from explorer.charts.branches import leading_lines
from explorer.charts.common.branch_scan import BranchScan, low_load_scan, most_branches, stream_scan
from explorer.charts.common.branch_shape import has_spike
from explorer.charts.common.theories import equations_drawn
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.theory.retrieval import critical_temperature
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.sentences import table

_FIGURE_7 = {"dendritic_threshold": 0.005, "spike_strength": 0.6, "load": 1 / 4000, "temperature": 25}
_TEMPERATURES, _OVERLAPS = "critical_temperature_by_branches", "critical_overlap_by_branches"
# The refined lines take many solutions, so a job adds them once the sliders rest.
_BY_BRANCHES: dict[str, Any] = {
    "theory": "refined",
    "solve": False,
    "marked": True,
    "drags": {"B =": lambda x, _: {"branches": x}},
}


def _some_numbers(p: Parameters) -> list[Parameters]:
    many = round(0.4 * most_branches(p))
    return [p.replace(branches=count) for count in sorted({1, p.branches, many})]


def _detailed(branch_details: bool) -> bool:
    return branch_details


PLOTS = (
    Plot(charts.critical_temperature_by_branches, "p", **_BY_BRANCHES),
    Plot(charts.critical_overlap_by_branches, "p", **_BY_BRANCHES),
    Plot(
        charts.overlap_by_temperature,
        p=_some_numbers,
        theory="low_load",
        when=_detailed,
        marked=True,
        drags={"T =": lambda x, _: {"temperature": x}},
        on_axes=lambda x, _: {"highest_temperature": x.high},
    ),
    Plot(charts.drift, p=_some_numbers, when=_detailed),
)


def solve(p: Parameters) -> Iterator[Update]:
    for scan in stream_scan(p, "refined"):
        yield {
            "progress": scan.progress,
            "layers": {
                _TEMPERATURES: leading_lines(scan, "temperatures"),
                _OVERLAPS: leading_lines(scan, "overlaps"),
            },
            "calls": {name: {"solve": True} for name in (_TEMPERATURES, _OVERLAPS)},
            "about": equations_drawn(["low_load", scan.theory]),
            "reading": _best_number(scan) if scan.progress == 1 else "",
        }


def _best_number(scan: BranchScan) -> str:
    highest = scan.temperatures.max()
    if scan.best is not None:
        return (
            f"By the refined theory, the best number of branches is **B = {scan.best}**, which tolerates "
            f"noise up to T_c = {number(highest)}."
        )
    if highest == 0:
        return "The dendritic network does **not** retrieve, whatever the number of branches."
    if highest == math.inf:
        return "There is **no** best number of branches, because some overlap remains at every temperature."
    if not scan.beats_linear:
        return "**No** number of branches tolerates more noise than the linear network."
    return f"The critical temperature is **still rising** at B = {scan.branches[-1]}."


def reading(p: Parameters, branch_details: bool) -> str:
    words = _spike_onset(p) if has_spike(p) else f"The comparison covers B = 1 to {most_branches(p)}."
    return words + (_single_pattern_table(p) if branch_details else "")


def _single_pattern_table(p: Parameters) -> str:
    """The numbers of the paper's Fig. 7."""
    scan = low_load_scan(p)
    header, row = ["Branches", f"B = {p.branches}"], ["T_c", number(critical_temperature(p).value)]
    if scan.best is not None:
        header.append(f"best, B = {scan.best}")
        row.append(number(scan.temperatures.max()))
    return table("The paper's Eq. 30, for a single pattern", header, [row])


def _spike_onset(p: Parameters) -> str:
    onset = p.branches * p.dendritic_threshold
    if onset == math.inf:
        return "With θ = ∞ no branch ever spikes."
    if onset == 0:
        return "With θ = 0 every positive input makes a branch spike."
    needed = f"With your B = {p.branches}, branches spike only at an overlap above Bθ = {number(onset)}"
    if onset >= 1:
        return f"{needed}. Even the whole pattern gives no more than m = 1."
    if onset >= 0.5:
        return f"{needed}. Strong noise leaves at most m ≈ ½, so the spikes stop at a low temperature."
    return f"{needed}."


PANEL = Panel(
    name="branches",
    title="Branches",
    question="Is there a best number of branches?",
    controls=("branches", *sliders.without("branches", "temperature")),
    folded=("temperature", "weight_variance"),
    switches=("branch_details",),
    opening={**_FIGURE_7, "branches": 10},
    plots=PLOTS,
    automatic=Job(solve, "rest", ignores=("branches", "temperature"), is_theory=True),
    reading=reading,
    note="More branches deliver more when they spike (BD), but they need a higher overlap to spike (Bθ). "
    "With few branches, weight noise and crosstalk alone trigger spikes, so the best B depends on α and "
    "Var[w]. Spikes protect only the neurons that should be on. In strong noise, the neurons that should be "
    "off switch at random and add nothing to the overlap. So m is at most about ½. This is why T_c "
    "collapses where Bθ passes ½. The bold line is the refined theory at the chosen load. The faint line is "
    "the paper's Eq. 30 for a single pattern, as in Fig. 7.",
    own_branch_note="More branches add more outputs at the soma, but each receives less input. The bold "
    "line is the refined theory at the chosen load. The faint line is the paper's Eq. 30 for a single "
    "pattern.",
    equations=equations.DELTA_M | equations.EFFECTIVE_INPUT | equations.REFINED,
    prompts=(
        Prompt(
            "Add too many branches",
            "Raise B to 120. T_c collapses near B = 100, where Bθ = ½. Spikes protect only the neurons that "
            "should be on, so strong noise leaves an overlap of at most ½.",
            {**_FIGURE_7, "branches": 40},
            sliders={"branches": (40, 120)},
        ),
        Prompt(
            "See why few branches are worse",
            "Without a load, a single branch is best. Raise α to 0.001. With few branches, noise alone now "
            "triggers spikes, so T_c falls most there and the best B moves to about 40.",
            {**_FIGURE_7, "branches": 10, "load": 0},
            sliders={"load": (0, 0.001)},
            axes={_TEMPERATURES: {"y": (0, 80)}},
        ),
    ),
    figures=("7",),
)
