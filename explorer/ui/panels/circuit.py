"""Diluted wiring, sparse patterns, and a branch for each memory. This goes beyond the paper."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from explorer import charts
from explorer.charts.circuit import capacity_of, capacity_per_weight, scan_branches, simulate
from explorer.charts.common.branch_shape import has_spike
from explorer.charts.common.simulated import REPEATS
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.theory.refined.optimum import best_dendrites, best_linear, best_linear_network
from explorer.theory.retrieval import load_sweep
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Remedy, Update
from explorer.ui.panels.common.simulation_sentences import about_the_points

_TIE = 1.03  # capacities within this factor count as equal
_FEW_ACTIVE_INPUTS, _SPARSE = 100, 0.2
_TUNED = ("dendritic_threshold", "spike_strength", "neuron_threshold")
_OPENING = {"dendritic_threshold": 0.1, "spike_strength": 0.4, "branches": 4, "neuron_threshold": 0.4}
_CLUSTERED = {"dendritic_threshold": 0.58, "spike_strength": 7.5, "branches": 16, "neuron_threshold": 3.25}


def _curves(p: Parameters) -> list[Callable[..., Any]]:
    return [partial(load_sweep, network, "refined") for network in (best_linear_network(p), p)]


PLOTS = (
    Plot(charts.circuit_overlap, "p", on_axes=lambda x, _: {"highest_load": x.high}, curves=_curves),
    Plot(charts.synapses_by_memory, "p", "seed"),
    Plot(charts.capacity_by_branches, "p", "per_weight", solve=False, when=has_spike),
)


def search(p: Parameters, per_weight: bool, chosen_charts: tuple[str, ...] | None) -> Iterator[Update]:
    """Offer the best settings for this B, and then find those for the other numbers of branches."""
    if not has_spike(p):
        return
    best = best_dendrites(p).p
    remedies = [Remedy("Use the best θ, D and Θ", {name: getattr(best, name) for name in _TUNED})]
    if chosen_charts is not None and "capacity_by_branches" not in chosen_charts:
        yield {"remedies": remedies}
        return
    yield {"progress": 0, "remedies": remedies}
    for progress, marks in scan_branches(p, per_weight):
        yield {
            "progress": progress,
            "remedies": remedies,
            "layers": {"capacity_by_branches": marks},
            "calls": {"capacity_by_branches": {"solve": True}},
        }


def run_networks(p: Parameters, size: int, seed: int) -> Iterator[Update]:
    for progress, marks in simulate(p, size, seed):
        yield {
            "progress": progress,
            "layers": {"circuit_overlap": marks},
            "calls": {"circuit_overlap": {"size": size, "seed": seed}},
            "reading": f"{about_the_points(REPEATS, size, progress)} {_caution(p, size)}".strip(),
        }


def _caution(p: Parameters, size: int) -> str:
    """Why the points may leave the lines."""
    if (active := p.connectivity * p.activity * size) < _FEW_ACTIVE_INPUTS:
        return f"The theory assumes many active inputs, but a neuron here has only about {number(active, 2)}."
    return "With sparse patterns, small networks can recall well beyond α_c." if p.activity <= _SPARSE else ""


def reading(p: Parameters) -> str:
    linear, dendritic = best_linear(p), capacity_of(p)
    reached = f"At its best Θ it reaches {number(linear.capacity)}."
    if dendritic == 0:
        return f"The dendritic network retrieves at **no** load, but the linear network does. {reached}"
    own = f"With dendrites the capacity is **α_c = {number(dendritic)}**."
    if linear.capacity > _TIE * dendritic:
        return f"{own} The linear network stores **more**. {reached}"
    if dendritic <= _TIE * linear.capacity:
        return f"{own} That is **about as much** as the {number(linear.capacity)} of the best linear network."
    factor = number(dendritic / linear.capacity, 2)
    gain = f"{own} That is **{factor} times** the {number(linear.capacity)} of the best linear network."
    if capacity_per_weight(p) < capacity_per_weight(linear.p):
        return f"{gain} But a neuron has {p.branches} times as many weights, so each weight stores less."
    return gain


_NOTE = (
    "This panel goes beyond the paper, in which every neuron reaches every branch of every other neuron, and "
    "half of the neurons are on in a pattern. The lines are the refined theory at T = 0. In the drawing, the "
    "axons of 20 neurons cross the branches of one neuron. A dot is a synapse that stores a memory in which "
    "the sending neuron is on. If each memory has its own branch, that branch receives the memory's whole "
    "signal, but only 1/B of the variance of the crosstalk. This raises the capacity, but needs B times as "
    "many weights. Without noise, the other placements at best equal the linear network. Others have treated "
    "branches as units of learning before (Wu, Mel, Strouse and Mel, PLoS Computational Biology, 2019)."
)

PANEL = Panel(
    name="circuit",
    title="Circuit",
    question="Do dendrites still help in a realistic circuit?",
    controls=("connectivity", "activity", "placement", "branches", *_TUNED),
    folded=("weight_variance", "size", "seed"),
    switches=("per_weight",),
    spike_settings=("per_weight",),
    opening=_OPENING,
    plots=PLOTS,
    reading=reading,
    automatic=Job(search, "rest", ignores=(*_TUNED, "load", "temperature"), is_theory=True),
    requested=Job(run_networks, "request", "Simulate", ignores=("load", "temperature")),
    note=_NOTE,
    equations={
        "A pattern has the mean ξ̄ = 2a − 1, and σ² = 1 − ξ̄². A neuron sends v − ξ̄, and a synapse that exists "
        "has the weight": r"w_{ij}=\frac1{cN\sigma^2}\sum_\nu(\xi_i^\nu-\bar\xi)(\xi_j^\nu-\bar\xi)",
        "The overlap is measured from the mean, so that a blank state has m = 0:": r"m=\frac1{N\sigma^2}"
        r"\sum_j(\xi_j-\bar\xi)(v_j-\bar\xi)",
        "In the refined theory, dilution and the weight noise κ add to the quenched crosstalk. What a neuron "
        "sends has a time average with the variance C and the mean square Q. χ is the susceptibility:": (
            r"s^2=\frac{\alpha C}{(1-\chi)^2}+Q\Big[\alpha\frac{1-c}c+\kappa\Big]"
        ),
    },
    prompts=(
        Prompt(
            "Thin the wiring",
            "Each neuron keeps a fifth of its inputs, and each of these reaches one random branch. Both "
            "networks store fewer patterns. Lower c to 0.05, and they store fewer still. The dendrites do "
            "not make up for the lost synapses.",
            {**_OPENING, "connectivity": 0.2, "placement": "random"},
            sliders={"connectivity": (0.05, 0.2)},
            axes={"circuit_overlap": {"x": (0, 0.06)}, "capacity_by_branches": {"y": (0, 0.06)}},
        ),
        Prompt(
            "Make the patterns sparse",
            "Only a tenth of the neurons are on in a pattern. Such patterns disturb each other less, so the "
            "linear network stores over three times as many. The dendritic network needs other thresholds "
            "for that. Press Use the best θ, D and Θ, and it draws level.",
            {**_OPENING, "activity": 0.1},
            axes={"circuit_overlap": {"x": (0, 0.6)}},
        ),
        Prompt(
            "Give each memory its own branch",
            "A memory's whole signal now reaches one branch, with little crosstalk. The capacity grows with "
            "B. At B = 16 it is over four times Hopfield's 0.138. Switch on Count for each weight: the gain "
            "vanishes, because a neuron has B times as many weights.",
            {**_CLUSTERED, "placement": "clustered"},
            watch="capacity_by_branches",
        ),
    ),
)
