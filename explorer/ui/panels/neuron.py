"""One neuron under random input (Figs. 1, 2; App. A1, A2)."""

from collections.abc import Iterator
from typing import Any

from explorer import charts
from explorer.charts.neuron import Along, sampled_points
from explorer.display import number
from explorer.plotting.axis import Axis
from explorer.theory.neuron.somatic_input import somatic_input
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common import equations

_DRAGS = {"S =": lambda x, _: {"inputs": x}, "B =": lambda x, _: {"cell_branches": x}}
_ALONG: dict[str, Along] = {"synapses": "inputs", "branches": "branches"}


def _detailed(neuron_details: bool) -> bool:
    return neuron_details


def _up_to(x: Axis, _: Axis) -> dict[str, object]:
    return {"highest": int(x.high)}


PLOTS = (
    Plot(charts.drawn_input, "**neuron", "seed"),
    *(
        Plot(
            charts.somatic_input,
            "**neuron",
            name=f"input_by_{name}",
            drags=_DRAGS,
            on_axes=_up_to,
            along=along,
            gaussian=_detailed,
        )
        for name, along in _ALONG.items()
    ),
    *(
        Plot(
            charts.spiking_branches,
            "**neuron",
            name=f"spikes_by_{name}",
            when=_detailed,
            drags=_DRAGS,
            on_axes=_up_to,
            along=along,
            gaussian=True,
        )
        for name, along in _ALONG.items()
    ),
)


def sample(neuron: dict[str, Any], seed: int) -> Iterator[Update]:
    layers = {}
    for name, along in _ALONG.items():
        layers[f"input_by_{name}"] = sampled_points(along, "mean", seed, **neuron)
        layers[f"spikes_by_{name}"] = sampled_points(along, "spikes", seed, **neuron)
    yield {"layers": layers, "calls": {name: {"seed": seed} for name in layers}}


def reading(neuron: dict[str, Any]) -> str:
    exact = somatic_input(**neuron)
    linear = neuron["inputs"] * neuron["weight_mean"] + neuron["direct_mean"]
    spread = number(round(exact.std, 3), 2)
    if neuron["branches"] == 1:
        spikes = f"The single branch spikes for {exact.spikes_mean:.0%} of the inputs."
    else:
        spikes = f"On average, {exact.spikes_mean:.1f} of the {neuron['branches']} branches spike."
    return (
        f"{spikes} The soma receives **F = {number(exact.mean)} ± {spread}**. Without spikes, its mean input "
        f"would be {number(linear)}."
    )


PANEL = Panel(
    name="neuron",
    title="Neuron",
    question="How do spiking branches change a neuron's input?",
    controls=("cell_branches", "inputs", "cell_threshold", "cell_strength", "synapses"),
    folded=("weight_mean", "synapse_variance", "direct_input", "seed"),
    switches=("neuron_details",),
    plots=PLOTS,
    reading=reading,
    automatic=Job(sample, "rest"),
    note="With few branches, each receives more input than it needs to spike, and the rest is wasted. With "
    "many branches, none receives enough to spike. Solid lines are exact (App. A2), and dotted lines are the "
    "Gaussian approximation (App. A1). Each marker is the mean of 2000 sampled inputs. Here θ and D are "
    "measured in synaptic weights, so their sliders are separate from those of the networks.",
    equations={
        **equations.TRANSFER,
        "The soma's input, with x synapses on a branch (Eqs. 2, 6, 12):": r"F=\sum_{b=1}^B f(u_b)+u_S,\qquad "
        r"u_b=\sum_{i=1}^{x_b}w_i",
        "The mean of F if u is Gaussian (Eqs. 7–9):": r"\mathrm E[F]=B\big(P_\mathrm{NL}D+(1-P_\mathrm{NL})\,"
        r"\mathrm E[u]-C_\mathrm{NL}\big)+\mathrm E[u_S],\qquad\mathrm E[k]=BP_\mathrm{NL}",
    },
    prompts=(
        Prompt(
            "Put all input on three branches",
            "All three branches spike. The soma receives only 3·D = 60, less than in a linear neuron.",
            {"cell_branches": 3},
        ),
        Prompt(
            "Spread the input over thirty branches",
            "On average only one branch spikes, so the neuron is almost linear again.",
            {"cell_branches": 30},
        ),
        Prompt(
            "Fix the total number of synapses",
            "The mean of F stays at 126. Its standard deviation falls from 23 to 20.",
            {"synapses": "multinomial"},
        ),
    ),
    figures=("2",),
    needs_spike=True,
)
