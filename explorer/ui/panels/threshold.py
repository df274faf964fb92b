"""From a branch's spike to the neuron's effective threshold (Figs. 3, A5.1)."""

import numpy as np

import explorer as ex
from explorer import charts
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Panel, Plot, Prompt
from explorer.ui.panels.common.sliders import FIGURE_3
from explorer.ui.panels.shared import number


def transfer_chart(p: ex.Parameters) -> ex.Chart:
    threshold = p.dendritic_threshold
    x = ex.Axis.covering("branch input u", 0.2, 2 * threshold)
    x = ex.Axis(x.label, -x.high / 2, x.high)
    u = np.array([100 * x.low, np.nextafter(threshold, -np.inf), threshold, 100 * x.high])
    u = u[np.isfinite(u)] if threshold < np.inf else u[[0, 3]]
    return ex.Chart(
        "What one branch passes on",
        x,
        ex.Axis.covering("branch output f", x.low, x.high, 1.1 * p.spike_strength),
        [
            ex.Series("linear", u, u, "linear", "longdash"),
            ex.Series("dendritic", u, ex.dendritic_transfer(u, p)),
            ex.Series("spike (θ, D)", threshold, p.spike_strength, style="circle"),
        ],
    )


def monotonicity_chart(p: ex.Parameters) -> ex.Chart:
    x = ex.Axis.covering("dendritic threshold θ", 1.5, 1.1 * p.dendritic_threshold, 1.1 * p.spike_strength)
    return ex.Chart(
        "Does F̄ only ever rise?",
        x,
        ex.Axis("spike strength D", 0, x.high),
        [
            ex.Series("no, it peaks: D < θ", [0, 100, 100], [0, 0, 100], "guide", "area"),
            ex.Series("BD = Θ", [0, 100], p.neuron_threshold / p.branches, "guide", "dashdot"),
            ex.Series("your θ and D", p.dendritic_threshold, p.spike_strength, style="circle"),
        ],
    )


def reading(p: ex.Parameters) -> str:
    crossings, theta = ex.threshold_crossings(p), number(p.neuron_threshold)
    saturated = number(p.branches * p.spike_strength)
    if not crossings:
        return (
            f"**There is no effective threshold ϑ.** The branches saturate at BD = {saturated}, and F̄ never "
            f"reaches Θ = {theta}: on average, no input turns this neuron on."
        )
    if len(crossings) > 1:
        return (
            f"**F̄ crosses Θ twice**, at ϑ = {number(crossings[0], 6)} and at {number(crossings[1], 6)}. "
            "With D < θ a spike passes on less than it took, so strong input turns the neuron off again. The "
            "energy (Eq. 27) and the capacity formula (Eq. 31) do not apply."
        )
    rounded = p.load * p.weight_variance > 0 and p.dendritic_threshold < np.inf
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
        f"the effective threshold **ϑ = {number(crossings[0], 6)}**, so here the branches {effect}."
        + " The load α and the weight noise round off the step in F̄."
        * rounded
    )


PANEL = Panel(
    name="threshold",
    title="Threshold",
    question="How much input does it take to turn a neuron on?",
    controls=sliders.without("temperature"),
    folded=("weight_variance",),
    plots=(Plot(transfer_chart, "p"), Plot(charts.effective_input, "p"), Plot(monotonicity_chart, "p")),
    reading=reading,
    note="Three thresholds: θ makes one branch spike, Θ turns the soma on, and ϑ is the summed input at "
    "which the two together turn the neuron on. Below the line BD = Θ, all branches spiking at once fall "
    "short of Θ.",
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
            {**FIGURE_3, "dendritic_threshold": 5, "spike_strength": 2},
        ),
    ),
    figures=("3", "A5.1"),
)
