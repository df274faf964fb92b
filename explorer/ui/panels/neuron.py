"""One neuron under random input (Figs. 1, 2; App. A1, A2)."""

from collections.abc import Iterator
from typing import Any

from explorer import charts
from explorer.charts.neuron import Along, best_number, sampled_points
from explorer.display import number
from explorer.theory.neuron.somatic_input import somatic_input
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update

_DRAGS = {"S =": lambda x, _: {"inputs": x}, "B =": lambda x, _: {"cell_branches": x}}
_ALONG: dict[str, Along] = {"synapses": "inputs", "branches": "branches"}


def _detailed(neuron_details: bool) -> bool:
    return neuron_details


PLOTS = (
    Plot(charts.drawn_input, "**neuron", "seed"),
    *(
        Plot(
            charts.somatic_input,
            "**neuron",
            name=f"input_by_{name}",
            drags=_DRAGS,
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
    exact, (best, _) = somatic_input(**neuron), best_number(**neuron)
    plain = neuron["inputs"] * neuron["weight_mean"] + neuron["direct_mean"]
    return (
        f"On average {exact.spikes_mean:.1f} of {neuron['branches']} branches spike, and the soma receives "
        f"**{number(exact.mean)} ± {number(exact.std, 2)}** where plain addition gives {number(plain)}. "
        f"For these {neuron['inputs']} synapses, **B = {best}** delivers most."
    )


PANEL = Panel(
    name="neuron",
    title="Neuron",
    question="What do spiking branches make of a neuron's input?",
    controls=("cell_branches", "inputs", "cell_threshold", "cell_strength", "synapses"),
    folded=("weight_mean", "synapse_variance", "direct_input", "seed"),
    switches=("neuron_details",),
    plots=PLOTS,
    reading=reading,
    automatic=Job(sample, "rest"),
    note="A few branches saturate and waste input, and among many none gets enough to spike. Solid lines "
    "are exact (App. A2), dotted ones the Gaussian approximation (App. A1), and markers the mean of 2000 "
    "sampled inputs. Here θ and D count synaptic weights, so they are apart from the networks' sliders.",
    equations={
        **equations.TRANSFER,
        "The soma's input, with x synapses on a branch (Eqs. 2, 6, 12):": r"F=\sum_{b=1}^B f(u_b)+u_S,\qquad "
        r"u_b=\sum_{i=1}^{x_b}w_i",
        "Its mean for Gaussian u (Eqs. 7–9):": r"\mathrm E[F]=B\big(P_\mathrm{NL}D+(1-P_\mathrm{NL})\,"
        r"\mathrm E[u]-C_\mathrm{NL}\big)+\mathrm E[u_S],\qquad\mathrm E[k]=BP_\mathrm{NL}",
    },
    prompts=(
        Prompt(
            "Crowd the input onto three branches",
            "All three spike, and most input is wasted.",
            {"cell_branches": 3},
        ),
        Prompt(
            "Spread it over thirty",
            "Hardly a branch spikes: the neuron is linear again.",
            {"cell_branches": 30},
        ),
        Prompt(
            "Fix the total number of synapses",
            "The mean stays as it was, and only the spread shrinks.",
            {"synapses": "multinomial"},
        ),
    ),
    figures=("2",),
)
