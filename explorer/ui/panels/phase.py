"""Retrieval over the α–T plane, solved (App. A7) and simulated (Fig. A10.1)."""

from collections.abc import Iterator
from typing import Any

from explorer import charts
from explorer.charts.phase import LOAD, checking, temperature_axis
from explorer.display import number
from explorer.parameters import Parameters
from explorer.theory.retrieval import critical_temperature, overlap
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update

_MAP: dict[str, Any] = {
    "marked": True,
    "draft": {"rough": True},
    "drags": {"α and T": lambda x, y: {"load": x, "temperature": y}},
}
PLOTS = (
    Plot(charts.phase_map, name="linear_map", p=lambda p: p.linear(), **_MAP),
    Plot(charts.phase_map, "p", name="dendritic_map", theory=sliders.theories, **_MAP),
)


def simulate(p: Parameters, size: int, variant: str, seed: int) -> Iterator[Update]:
    layers, call = {}, {"size": size, "seed": seed, "variant": variant}
    for done, (name, network) in enumerate((("linear_map", p.linear()), ("dendritic_map", p))):
        for progress, layers[name] in checking(network, size, seed, variant):
            words = f"N = {size}: each mark is the mean of 2 networks, 80 sweeps each."
            yield {
                "progress": (done + progress) / 2,
                "layers": dict(layers),
                "calls": dict.fromkeys(layers, call),
                "reading": words,
            }


def reading(p: Parameters) -> str:
    linear, dendritic = (
        f"**retrieves** (m = {m:.2f})" if m > 0 else "**fails**"
        for m in (overlap(p.linear()), overlap(p, "refined"))
    )
    if any(critical_temperature(network.replace(load=0)).value for network in (p.linear(), p)):
        advice = "Click a point to go there, and mind the two scales of T."
    else:
        advice = (
            f"At Θ = {number(p.neuron_threshold)} there is little to map: bring it nearer 0, or press Reset."
        )
    outside = ", beyond the map" if p.load > LOAD.high or p.temperature > temperature_axis(p).high else ""
    return (
        f"At α = {number(p.load)} and T = {number(p.temperature)}{outside}, the linear network {linear} and "
        f"by our refined theory the dendritic one {dendritic}. {advice}"
    )


PANEL = Panel(
    name="phase",
    title="Phase diagram",
    question="Under which load and noise does a memory survive?",
    controls=("load", "temperature", *sliders.without("load", "temperature")),
    folded=sliders.SWEEP_SETTINGS,
    switches=("paper_theory",),
    plots=PLOTS,
    reading=reading,
    requested=Job(simulate, "request", "Simulate", ignores=("load", "temperature")),
    click_sets=("load", "temperature"),
    note="The stronger the colour, the better the recall. The paper only simulates this plane. Its App. A7 "
    "is exact for the linear network, but for dendrites too hopeful at any N, as it leaves out the thermal "
    "part of the crosstalk. A simulated network counts as recalling if it keeps 70% of the overlap that "
    "retrieval has there.",
    equations={
        **equations.REFINED,
        "App. A7, averaged over ξ = ±1 and a standard normal z, with": r"u=\xi m+\sqrt{\alpha r}\,z,\qquad "
        r"v=\tanh\frac{\bar F(u)-\Theta}T",
        "the overlap m and the crosstalk r solve": r"m=\langle\xi v\rangle,\qquad r=\frac{\langle v^2\rangle}"
        r"{\big(1-\langle(1-v^2)\,\bar F'(u)\rangle/T\big)^2}",
        **equations.EFFECTIVE_INPUT,
    },
    prompts=(
        Prompt(
            "Draw the textbook diagram",
            "With Θ = 0, no spikes and no weight noise, the edge is the classical one, from T = 1 down to α "
            "= 0.138.",
            {
                "dendritic_threshold": float("inf"),
                "neuron_threshold": 0,
                "weight_variance": 0,
                "load": 0.05,
                "temperature": 0.4,
            },
        ),
        Prompt(
            "Find a place that only dendrites reach",
            "Press Simulate to check the maps against real networks.",
            {"spike_strength": 0.8, "load": 0.05, "temperature": 0.6},
        ),
    ),
    figures=("A10.1",),
)
