"""From a branch's spike to the neuron's effective threshold (Figs. 3, A5.1)."""

import numpy as np

from explorer import charts
from explorer.charts.common.branch_shape import has_spike
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.plotting.axis import Axis
from explorer.theory.effective_input.soma import Soma
from explorer.theory.effective_input.threshold import threshold_crossings
from explorer.ui.declaration.panel import Panel, Plot, Prompt
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.sliders import FIGURE_3


def _as_spike(x: float, y: float) -> dict[str, float]:
    return {"dendritic_threshold": x, "spike_strength": y}


def _span(x: Axis, _: Axis) -> dict[str, object]:
    return {"span": (x.low, x.high)}


EFFECTIVE_INPUT_PLOT = Plot(
    charts.effective_input, "p", drags={"Θ": lambda _, y: {"neuron_threshold": y}}, on_axes=_span
)


def reading(p: Parameters) -> str:
    crossings, neuron_threshold = threshold_crossings(p), number(p.neuron_threshold)
    if not has_spike(p) and len(crossings) != 1:
        return _without_one_crossing(neuron_threshold, crossings)
    if has_spike(p) and Soma.of(p).is_tied:
        return _tie(neuron_threshold, crossings)
    if not crossings:
        return (
            f"**There is no effective threshold ϑ.** The mean somatic input F̄ never reaches "
            f"Θ = {neuron_threshold}, so on average only noise turns this neuron on. When all branches "
            f"spike, the soma receives only BD = {number(p.branches * p.spike_strength)}."
        )
    if len(crossings) > 1:
        return (
            f"**F̄ crosses Θ twice.** The neuron turns on at the summed input ϑ = {number(crossings[0])}, and "
            f"off again at u = {number(crossings[1])}. The reason is that D < θ, so a spike passes on less "
            "than the input that triggers it."
        )
    if Soma.of(p).is_on(np.array(crossings[0] - 1)):
        return f"**F̄ falls through Θ.** The neuron turns off at the summed input u = {number(crossings[0])}."
    linear = f"A linear neuron turns on when its summed input reaches Θ = {neuron_threshold}."
    effective = f"**ϑ = {number(crossings[0])}**"
    if p.branch.is_linear:
        return f"{linear} With θ = ∞ no branch spikes, so the effective threshold is the same, {effective}."
    if number(crossings[0]) == neuron_threshold or abs(crossings[0] - p.neuron_threshold) < 1e-6:
        return f"{linear} The branches do not change this: the effective threshold is {effective}."
    if crossings[0] < p.neuron_threshold:
        return f"{linear} A dendritic neuron needs **less** input: its effective threshold is {effective}."
    return f"{linear} A dendritic neuron needs **more** input: its effective threshold is {effective}."


def _without_one_crossing(neuron_threshold: str, crossings: tuple[float, ...]) -> str:
    """For a branch function of the user's own, of whose shape nothing is assumed."""
    if not crossings:
        return (
            f"**There is no effective threshold ϑ.** The mean somatic input F̄ never crosses "
            f"Θ = {neuron_threshold}, so on average the summed input does not switch this neuron."
        )
    first, second = (number(at) for at in sorted(sorted(crossings, key=abs)[:2]))
    if len(crossings) == 2:
        return f"**F̄ crosses Θ twice.** The neuron switches at the summed inputs u = {first} and {second}."
    return f"**F̄ crosses Θ more than twice.** The crossings nearest to 0 are at u = {first} and {second}."


def _tie(neuron_threshold: str, crossings: tuple[float, ...]) -> str:
    """At BD = Θ, the somatic input lies on the threshold wherever all branches spike."""
    effective = (
        f"The effective threshold is ϑ = {number(crossings[0])}."
        if crossings
        else "F̄ approaches Θ without crossing it, so there is no effective threshold ϑ."
    )
    return (
        f"**The spikes just reach the threshold: BD = Θ = {neuron_threshold}.** When all branches spike, the "
        f"neuron turns on at T = 0. With any noise it is on only half of the time. {effective}"
    )


PANEL = Panel(
    name="threshold",
    title="Threshold",
    question="How much input does it take to turn a neuron on?",
    controls=("spike_strength", "load", "dendritic_threshold", "branches", "neuron_threshold"),
    folded=("weight_variance",),
    switches=("show_monotonicity",),
    plots=(
        Plot(charts.dendritic_transfer, "p", drags={"spike": _as_spike}, on_axes=_span),
        EFFECTIVE_INPUT_PLOT,
        Plot(
            charts.monotonicity,
            "p",
            when=lambda p, show_monotonicity: show_monotonicity and has_spike(p),
            drags={"θ and D": _as_spike},
            on_axes=lambda x, y: {},
        ),
    ),
    reading=reading,
    note="There are three thresholds. A branch spikes when its input reaches θ. The neuron turns on when the "
    "input to its soma reaches Θ. The effective threshold ϑ is the summed input u at which that happens on "
    "average. The load α and the weight noise make the inputs of the branches differ, which smooths the "
    "step in F̄. If BD < Θ, the spikes of all branches together do not turn the neuron on. Where F̄ crosses Θ "
    "twice, the energy (Eq. 27) and the formula for the capacity (Eq. 31) do not apply.",
    own_branch_note="The neuron turns on when the input to its soma reaches Θ. The effective threshold ϑ is "
    "the summed input u at which that happens on average. The load α and the weight noise make the inputs of "
    "the branches differ, which smooths F̄. Where F̄ crosses Θ more than once, the energy (Eq. 27) does not "
    "apply.",
    spike_settings=("show_monotonicity",),
    equations=equations.TRANSFER | equations.EFFECTIVE_INPUT,
    prompts=(
        Prompt(
            "Smooth the step with noisy weights",
            "The branches now spike at different summed inputs. Raise D to 8: stronger spikes lower ϑ.",
            FIGURE_3,
            sliders={"spike_strength": (4, 8)},
            axes={"dendritic_transfer": {"y": (-1, 10)}, "effective_input": {"y": (-2, 20)}},
            watch="effective_input",
        ),
        Prompt(
            "Make the spikes too weak",
            "Two spikes of strength D = 2 cannot reach Θ = 6. Raise B to 4, and the spikes are enough.",
            {**FIGURE_3, "spike_strength": 2},
            sliders={"branches": (2, 5)},
            axes={"effective_input": {"x": (-2, 10), "y": (-2, 12)}},
            watch="effective_input",
        ),
        Prompt(
            "Make a spike weaker than its trigger",
            "With D < θ, the mean somatic input F̄ rises to a peak and falls again. It crosses Θ twice.",
            {**FIGURE_3, "dendritic_threshold": 5, "spike_strength": 2, "show_monotonicity": True},
            watch="effective_input",
        ),
    ),
    figures=("3", "A5.1"),
)
