"""The number of branches that resists noise best (Fig. 7)."""

from collections.abc import Iterator

import numpy as np

from explorer import charts
from explorer.charts.branches import MOST_BRANCHES, best_number, refined_scan, scan
from explorer.charts.marks import Series
from explorer.display import number
from explorer.parameters import Parameters
from explorer.theory.retrieval import critical_temperature
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update

_FIGURE_7 = {"dendritic_threshold": 0.005, "spike_strength": 0.6, "load": 1 / 4000, "temperature": 25}
_DRAG = {"B =": lambda x, _: {"branches": x}}


def _some_numbers(p: Parameters) -> list[Parameters]:
    return [p.replace(branches=count) for count in sorted({1, p.branches, round(0.4 * scan(p).branches[-1])})]


def _detailed(branch_details: bool) -> bool:
    return branch_details


PLOTS = (
    Plot(charts.critical_temperature_by_branches, "p", marked=True, drags=_DRAG),
    Plot(charts.critical_overlap_by_branches, "p", marked=True, drags=_DRAG),
    Plot(
        charts.overlap_by_temperature,
        p=_some_numbers,
        when=_detailed,
        marked=True,
        drags={"T =": lambda x, _: {"temperature": x}},
    ),
    Plot(charts.drift, p=_some_numbers, when=_detailed),
)


def with_crosstalk(p: Parameters) -> Iterator[Update]:
    name = "critical_temperature_by_branches"
    for progress, marks in refined_scan(p):
        best = marks[-1] if len(marks) > 1 else None
        words = (
            f"At this load our refined theory has the best near **B = {best.x[0]:.0f}**, with T_c = "
            f"{number(best.y[0], 2)}."
            if isinstance(best, Series)
            else ""
        )
        yield {
            "progress": progress,
            "layers": {name: marks},
            "calls": {name: {"theory": "refined"}},
            "reading": words,
        }


def reading(p: Parameters) -> str:
    branches, critical, _ = scan(p)
    if (best := best_number(p)) is not None:
        verdict = (
            f"For a single pattern **B = {best}** resists noise best, up to T_c = {number(critical.max())}."
        )
    elif critical.max() == np.inf:
        verdict = "With θ = 0 and no weight noise, no temperature ends a single pattern's retrieval."
    elif branches[critical.argmax()] == MOST_BRANCHES:
        verdict = f"For a single pattern T_c is **still rising** at B = {MOST_BRANCHES}."
    else:
        verdict = "**No** number of branches beats the linear network here."
    return f"{verdict} Your B = {p.branches} gives it {number(critical_temperature(p).value)}."


PANEL = Panel(
    name="branches",
    title="Branches",
    question="Is there a best number of branches?",
    controls=("branches", *sliders.without("branches", "temperature")),
    folded=("temperature", "weight_variance"),
    switches=("branch_details",),
    opening={**_FIGURE_7, "branches": 10},
    plots=PLOTS,
    automatic=Job(with_crosstalk, "rest", ignores=("branches", "temperature")),
    reading=reading,
    note="More branches deliver more when they spike (BD), but need a larger overlap before they do (Bθ). "
    "Too few spike by accident, as weight noise and crosstalk blur the onset, so the best B depends on α "
    "and Var[w].",
    equations=equations.DELTA_M | equations.EFFECTIVE_INPUT,
    prompts=(
        Prompt(
            "Go to the paper's best number",
            "T_c peaks in between. Drag B along the curve, and past 200, where Bθ reaches 1.",
            {**_FIGURE_7, "branches": 30},
        ),
        Prompt(
            "Then take the weight noise away",
            "A single pattern's peak is gone: with a sharp onset its T_c only falls with B. Crosstalk blurs "
            "the onset too, so at a load the peak stays.",
            {**_FIGURE_7, "branches": 10, "weight_variance": 0},
        ),
    ),
    figures=("7",),
)
