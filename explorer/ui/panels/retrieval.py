"""The overlap against temperature, and the transition that ends it (Figs. 5A, 6, A6.2A, A8.1)."""

from collections.abc import Iterator

import numpy as np

from explorer import charts
from explorer.charts.retrieval import SIZES, SWEEPS, fitting_sizes, growing, heating
from explorer.display import number
from explorer.parameters import Parameters
from explorer.patterns.signs import pattern_count
from explorer.theory.low_load.fixed_points import low_load_overlap
from explorer.theory.results import Transition
from explorer.theory.retrieval import critical_temperature, overlap, temperature_sweep
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common.sliders import FIGURE_5

PLOTS = (
    Plot(
        charts.overlap_by_temperature,
        "p",
        "all_states",
        theory=sliders.theories,
        marked=True,
        draft={"rough": True},
        when=lambda all_sizes: not all_sizes,
        drags={"T =": lambda x, _: {"temperature": x}},
        on_axes=lambda x, _: {"highest_temperature": x.high},
    ),
    Plot(
        charts.finite_size,
        "p",
        theory=sliders.theories,
        seed=None,
        draft={"rough": True},
        when=lambda all_sizes: all_sizes,
    ),
    Plot(charts.drift, "p"),
)


def simulate(p: Parameters, size: int, variant: str, seed: int, all_sizes: bool) -> Iterator[Update]:
    if all_sizes:
        left_out = sorted(set(SIZES) - set(fitting_sizes(p)))
        words = "Averaged networks." + (
            f" At this load N = {left_out[0]:,} would not fit in memory." if left_out else ""
        )
        name, call, stream = "finite_size", {"seed": seed}, growing(p, SIZES, seed)
    else:
        count = pattern_count(p.load, size)
        words = f"N = {size}, P = {count}: 4 networks, {SWEEPS} sweeps each."
        if count == 1:
            words += " One pattern has no crosstalk, so it follows the paper's Eq. 30."
        elif abs(count / size - p.load) > 0.1 * p.load:
            words += f" Their load is {number(count / size)}."
        call = {"size": size, "seed": seed, "variant": variant, "keep_load": True}  # type: ignore[dict-item]
        name, stream = "overlap_by_temperature", heating(p, size, seed, variant)
    for progress, marks in stream:
        yield {"progress": progress, "layers": {name: marks}, "calls": {name: call}, "reading": words}


def _bears(end: Transition, rough: bool) -> str:
    if end.value in (0, np.inf):
        return "retrieves at **no** temperature" if end.value == 0 else "keeps a trace at **any** temperature"
    return f"retrieves up to **T_c {'≈' if rough else '='} {number(end.value, 2 if rough else 3)}**"


def reading(p: Parameters, paper_theory: bool, rough: bool) -> str:
    linear, dendritic = (temperature_sweep(one, "refined", rough=rough) for one in (p.linear(), p))
    noise = ", and only with some noise" if dendritic.transition.value and not dendritic.overlap[0] else ""
    words = (
        f"By our refined theory the linear network {_bears(linear.transition, rough)}. "
        f"The dendritic one {_bears(dendritic.transition, rough)}{noise}."
    )
    if paper_theory:
        end = critical_temperature(p)
        return (
            f"{words} The paper's Eq. 30, for a single pattern, gives it "
            f"{number(end.value)}, at m_c = {end.overlap:.2f}."
        )
    now = [
        course.at(p.temperature) if rough else overlap(one, "refined")
        for course, one in ((linear, p.linear()), (dendritic, p))
    ]
    if not now[1] and low_load_overlap(p):
        return (
            f"{words} At T = {number(p.temperature)} Δm still has a stable state, but it leaves out the "
            f"other patterns."
        )
    return f"{words} At T = {number(p.temperature)} their overlaps are {now[0]:.2f} and {now[1]:.2f}."


PANEL = Panel(
    name="retrieval",
    title="Retrieval",
    question="How much noise can a memory take?",
    controls=("temperature", *sliders.without("temperature")),
    folded=sliders.SWEEP_SETTINGS,
    switches=("paper_theory", "all_states", "all_sizes"),
    plots=PLOTS,
    reading=reading,
    requested=Job(
        simulate,
        "request",
        "Simulate",
        ignores=("temperature",),
        draws=("overlap_by_temperature", "finite_size"),
    ),
    note="The paper's Eq. 30, and Δm with it, hold for a single pattern. Other patterns add crosstalk that "
    "jitters with the noise, which even the paper's App. A7 leaves out and our refined theory keeps. That "
    "lowers T_c at any N. Apart from it, a small network is shaken loose a little early by chance.",
    equations=equations.REFINED
    | equations.DELTA_M
    | equations.EFFECTIVE_INPUT
    | {
        "For θ = 0 and high T (App. A8):": r"m\to\tfrac12\tanh\frac{BD-\Theta}T+\tfrac12\tanh\frac\Theta T",
    },
    prompts=(
        Prompt(
            "Stand just below the cliff",
            "Zoom in on Δm, which is for a single pattern, and raise T to 2.35: the stable and the unstable "
            "point meet, and both vanish.",
            {**FIGURE_5, "temperature": 2.2, "all_states": True, "paper_theory": True},
        ),
        Prompt(
            "Let every positive input spike",
            "With θ = 0 and no load, the overlap falls as 1/T and never quite reaches 0.",
            {**FIGURE_5, "dendritic_threshold": 0, "load": 0},
        ),
        Prompt(
            "Let four sizes decide",
            "Press Simulate. The larger the network, the more sharply it fails at our T_c, well before the "
            "paper's.",
            {"all_sizes": True, "paper_theory": True},
        ),
    ),
    figures=("5", "6", "A6.2", "A8.1"),
)
