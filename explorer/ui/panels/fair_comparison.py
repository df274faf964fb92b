"""The dendritic network against linear controls with the same gain. This goes beyond the paper."""

from collections.abc import Iterator

import numpy as np

from explorer import charts
from explorer.charts.basins import simulate_basins
from explorer.charts.common.branch_shape import has_spike
from explorer.charts.linear_controls import scaled_temperature_sweep
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.theory.linear_controls import LEAST_GAIN, with_linear_controls
from explorer.theory.results import OverlapCurve
from explorer.theory.retrieval import load_sweep
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.sentences import table
from explorer.ui.panels.common.warm_starts import along_load, along_temperature

_TIE = 1.03  # values within this factor count as equal
_CLEAR_OVERLAP = 0.9
_OPENING = {"spike_strength": 0.8, "load": 0.03}
_THE_TEST = (
    "This test goes beyond the paper. Dendrites might help only by amplifying the input, or only by undoing "
    "the threshold Θ. So both linear controls have their weights matched to the dendritic network's gain, "
    "and one of them also has Θ = 0."
)
_THE_PLOTS = (
    "The first two plots are the refined theory. The third shows the simulated border of each basin of "
    "attraction: a cue above the line is recalled. A finished line is the mean of 8 networks. It ends at "
    "0.9 T_c, or earlier if these finite networks lose the pattern."
)

PLOTS = (
    Plot(
        charts.rivals_by_temperature,
        "p",
        theory="refined",
        on_axes=lambda x, _: {"highest_temperature": x.high},
        curves=lambda p: along_temperature(one.p for one in with_linear_controls(p)),
    ),
    Plot(
        charts.rivals_by_load,
        "p",
        theory="refined",
        curves=lambda p: along_load(one.p for one in with_linear_controls(p)),
    ),
    Plot(charts.cue_map, "p", size=None, heatmap=False, on_axes=lambda _x, _y: {}),
)


def simulate(p: Parameters, size: int, seed: int) -> Iterator[Update]:
    for progress, marks in simulate_basins(p, size, seed):
        yield {
            "progress": progress,
            "layers": {"cue_map": marks},
            "calls": {"cue_map": {"size": size, "seed": seed}},
        }


def reading(p: Parameters) -> str:
    networks = with_linear_controls(p)
    curves = [scaled_temperature_sweep(one, "refined") for one in networks]
    scores = {
        "T_c": [curve.transition.value for curve in curves],
        f"highest T with m ≥ {_CLEAR_OVERLAP}": [_last_clear_temperature(curve) for curve in curves],
        "capacity α_c": [min(load_sweep(one.p, "refined").transition.value, 1) for one in networks],
    }
    pairs = [(dendritic, max(controls)) for *controls, dendritic in scores.values()]
    rows = [
        ["dendritic", *(_cell(dendritic, control) for dendritic, control in pairs)],
        ["best linear control", *(_cell(control, dendritic) for dendritic, control in pairs)],
    ]
    if networks[0].gain <= LEAST_GAIN:
        return "There is **no gain** to match: the soma receives no more from the input 1 than from −1."
    words = f"{_verdict(*pairs[0])} {_spike_onset(p) if has_spike(p) else ''}".strip()
    return words + table("The better value is bold", ["Network", *scores], rows)


def _last_clear_temperature(curve: OverlapCurve) -> float:
    """The highest T at which the overlap is still clear, and 0 if it never is."""
    if not (clear := np.flatnonzero(curve.overlap >= _CLEAR_OVERLAP)).size:
        return 0.0
    crossing = slice(clear[-1], clear[-1] + 2)
    return float(np.interp(_CLEAR_OVERLAP, curve.overlap[crossing][::-1], curve.along[crossing][::-1]))


def _cell(value: float, other: float) -> str:
    return f"**{number(value, 3)}**" if value > _TIE * other else number(value, 3)


def _verdict(dendritic: float, control: float) -> str:
    if dendritic == control == 0:
        return "**None** of the three networks retrieves the pattern, at any temperature."
    controls = "The two controls are linear networks that amplify their input just as much."
    if dendritic > _TIE * control:
        return f"The dendritic network tolerates **more noise** than both controls. {controls}"
    if control > _TIE * dendritic:
        return f"The dendritic network tolerates **less noise** than the better control. {controls}"
    return f"The dendritic network tolerates **about as much noise** as the better control. {controls}"


def _spike_onset(p: Parameters) -> str:
    """Bθ, which decides the comparison wherever spikes amplify."""
    onset = p.branches * p.dendritic_threshold
    if onset == np.inf:
        return "With θ = ∞ its branches never spike."
    if onset >= 1:
        return f"Its branches hardly spike, as no overlap exceeds Bθ = {number(onset)}."
    if p.spike_strength <= p.dendritic_threshold:
        return "With D ≤ θ its spikes do not amplify their input."
    if onset == 0:
        return "With θ = 0 its branches spike at any positive overlap."
    return f"Spikes stop at an overlap of **Bθ = {number(onset)}**, so dendrites lose if Bθ is large."


PANEL = Panel(
    name="fair",
    title="Fair test",
    question="Do dendrites do more than amplify?",
    controls=("spike_strength", *sliders.without("spike_strength", "temperature")),
    folded=("weight_variance", "size", "seed"),
    opening=_OPENING,
    plots=PLOTS,
    reading=reading,
    automatic=Job(simulate, "rest", "Go on", ignores=("temperature",), draws=("cue_map",)),
    note=f"{_THE_TEST} The product Bθ decides the result. A linear neuron's input fades with the overlap, "
    "but spikes keep their strength until the overlap falls to Bθ. Dendrites therefore win where Bθ is "
    f"small, and lose where it is large. {_THE_PLOTS}",
    own_branch_note=f"{_THE_TEST} {_THE_PLOTS}",
    equations={
        "The controls' weights are multiplied by the gain": r"g=\tfrac12\big(\bar F(1)-\bar F(-1)\big)",
        **equations.REFINED,
    },
    prompts=(
        Prompt(
            "Make the dendrites lose",
            "With B = 8, spikes need an overlap above Bθ = 0.8. At any lower overlap the branches do not "
            "amplify, so the controls win. Lower θ to 0.025. Now Bθ = 0.2 and the dendrites win: Bθ decides "
            "the result, not B.",
            {**_OPENING, "branches": 8},
            sliders={"dendritic_threshold": (0.025, 0.1)},
            axes={"rivals_by_temperature": {"x": (0, 6)}, "cue_map": {"x": (0, 6)}},
        ),
        Prompt(
            "Weaken the spikes",
            "The dendritic network still has the highest T_c, but its overlap there is low. An overlap of "
            "0.9 lasts to a higher temperature in the control with Θ = 0.",
            {**_OPENING, "spike_strength": 0.4},
        ),
        Prompt(
            "Find a recall that needs noise",
            "With Θ above BD, no neuron turns on without noise. With some noise, the right neurons turn on "
            "more often than the wrong ones, and a small overlap appears.",
            {"spike_strength": 0.4, "neuron_threshold": 0.9, "load": 0},
        ),
    ),
)
