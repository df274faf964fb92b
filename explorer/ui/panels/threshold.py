"""From a branch's spike to the neuron's effective threshold (Figs. 3, A5.1)."""

from explorer import charts
from explorer.display import number
from explorer.parameters import Parameters
from explorer.theory.effective_input.threshold import threshold_crossings
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.declaration import Panel, Plot, Prompt
from explorer.ui.panels.common.sliders import FIGURE_3


def _as_spike(x: float, y: float) -> dict[str, float]:
    return {"dendritic_threshold": x, "spike_strength": y}


def reading(p: Parameters) -> str:
    crossings, theta = threshold_crossings(p), number(p.neuron_threshold)
    if not crossings:
        saturated = number(p.branches * p.spike_strength)
        return (
            f"**There is no effective threshold ϑ.** The branches saturate at BD = {saturated}, "
            f"and F̄ never reaches Θ = {theta}: on average, no input turns this neuron on."
        )
    if len(crossings) > 1:
        return (
            f"**F̄ crosses Θ twice**, at ϑ = {number(crossings[0])} and at {number(crossings[1])}. With "
            "D < θ a spike passes on less than it took, so strong input turns the neuron off again."
        )
    shift = crossings[0] - p.neuron_threshold
    effect = (
        "leave the threshold where it is"
        if abs(shift) < 1e-6
        else "**lower** it"
        if shift < 0
        else "**raise** it"
    )
    return (
        f"A linear neuron turns on when its summed input reaches Θ = {theta}. With dendrites it turns on at "
        f"the effective threshold **ϑ = {number(crossings[0])}**, so here the branches {effect}."
    )


PANEL = Panel(
    name="threshold",
    title="Threshold",
    question="How much input does it take to turn a neuron on?",
    controls=("spike_strength", "load", "dendritic_threshold", "branches", "neuron_threshold"),
    folded=("weight_variance",),
    switches=("show_monotonicity",),
    plots=(
        Plot(charts.dendritic_transfer, "p", drags={"spike": _as_spike}),
        Plot(charts.effective_input, "p", drags={"Θ": lambda _, y: {"neuron_threshold": y}}),
        Plot(
            charts.monotonicity,
            "p",
            when=lambda show_monotonicity: show_monotonicity,
            drags={"θ and D": _as_spike},
        ),
    ),
    reading=reading,
    note="Three thresholds: θ makes one branch spike, Θ turns the soma on, and ϑ is the summed input at "
    "which the two together turn the neuron on. The load α and the weight noise round off the step in F̄. "
    "Below the line BD = Θ, all branches spiking at once fall short of Θ. Where F̄ crosses Θ twice, the "
    "energy (Eq. 27) and the capacity formula (Eq. 31) do not apply.",
    equations=equations.TRANSFER | equations.EFFECTIVE_INPUT,
    prompts=(
        Prompt(
            "Smooth the step with noisy weights", "Now drag D: stronger spikes pull ϑ further down.", FIGURE_3
        ),
        Prompt(
            "Make the spikes too weak",
            "Two branches of strength 2 cannot reach Θ = 6. Add branches until they do.",
            {**FIGURE_3, "spike_strength": 2},
        ),
        Prompt(
            "Let a spike give less than it takes",
            "F̄ rises, peaks and falls back, so it crosses Θ twice.",
            {**FIGURE_3, "dendritic_threshold": 5, "spike_strength": 2, "show_monotonicity": True},
        ),
    ),
    figures=("3", "A5.1"),
)
