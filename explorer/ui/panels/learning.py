"""Learning through the dendrites: the paper's open question."""

from collections.abc import Iterator
from typing import Any

from explorer import charts
from explorer.charts.learning import highest_load, recalling, training
from explorer.charts.marks import Series
from explorer.display import number
from explorer.parameters import Parameters
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update

SIZE = 100
_TRAINING_SHARE = 0.1
_OPENING = {"spike_strength": 0.8}


def _neurons(
    dendritic_threshold: float, spike_strength: float, neuron_threshold: float, learning_branches: int
) -> Parameters:
    return Parameters(
        dendritic_threshold=dendritic_threshold,
        spike_strength=spike_strength,
        neuron_threshold=neuron_threshold,
        branches=learning_branches,
    )


def learn(
    dendritic_threshold: float,
    spike_strength: float,
    neuron_threshold: float,
    learning_branches: int,
    learning_count: int,
    per_synapse: bool,
    only_stored: bool,
    seed: int,
) -> Iterator[Update]:
    p = _neurons(dendritic_threshold, spike_strength, neuron_threshold, learning_branches)
    layers: dict[str, Any] = {}

    def update(progress: float, words: str) -> Update:
        return {
            "progress": progress,
            "layers": dict(layers),
            "calls": {name: {"seed": seed} for name in layers},
            "reading": words,
        }

    for progress, layers["training_errors"] in training(p, SIZE, learning_count, seed):
        yield update(_TRAINING_SHARE * progress, f"Training {SIZE} neurons on {learning_count} patterns…")
    for progress, layers["recall_by_load"] in recalling(p, SIZE, per_synapse, only_stored, seed):
        words = (
            "Training and testing at each load…"
            if progress < 1
            else _verdict(layers["recall_by_load"], only_stored)
        )
        yield update(_TRAINING_SHARE + (1 - _TRAINING_SHARE) * progress, words)


def _verdict(marks: list[Series], only_stored: bool) -> str:
    def most(series: Series) -> str:
        load = highest_load(series.x.tolist(), series.y.tolist())
        return f"{number(load, 2)}{' or more' if load == series.x[-1] else ''}"

    hebb, projection, linear, dendritic = (most(series) for series in marks if not series.guide)
    return (
        f"90% are {'stored' if only_stored else 'recalled'} up to **{dendritic}** with trained dendrites, "
        f"{linear} "
        f"trained without, {projection} by projection and {hebb} by Hebb's rule."
    )


def reading(learning_branches: int, per_synapse: bool, only_stored: bool) -> str:
    words = "Beyond the paper: each neuron learns its branches' weights from its own errors."
    if only_stored:
        return f"{words} A **stored** pattern only stays as it is; it need not be found from a cue."
    if per_synapse:
        return (
            f"{words} Here the load is counted **per synapse**, of which dendrites have {learning_branches} "
            f"times as many."
        )
    return (
        f"{words} With {learning_branches} branches it has {learning_branches} times as many weights to "
        f"learn with."
    )


PANEL = Panel(
    name="learning",
    title="Learning",
    question="What if the network learns through its dendrites?",
    controls=(
        "learning_branches",
        "dendritic_threshold",
        "spike_strength",
        "neuron_threshold",
        "learning_count",
    ),
    folded=("seed",),
    switches=("per_synapse", "only_stored"),
    opening=_OPENING,
    plots=(
        Plot(charts.training_errors, p=_neurons, count=lambda learning_count: learning_count, seed=None),
        Plot(
            charts.recall_by_load,
            "per_synapse",
            p=_neurons,
            stored=lambda only_stored: only_stored,
            seed=None,
        ),
    ),
    reading=reading,
    automatic=Job(learn, "rest", "Train again"),
    note="All without noise, in 100 neurons. The three linear networks have Θ = 0, which suits them best. "
    "In training, 5% of the inputs are flipped and each branch must be right by a margin, so the errors "
    "need not reach 0. A recall starts with 10% flipped and must end at m ≥ 0.95.",
    equations={
        "A neuron that misses its target y moves each branch by": r"\Delta w_b\propto y\,\xi\,c_b,"
        r"\qquad c_b=\frac{\tilde f'(u_b)}{\sum_{b'}|\tilde f'(u_{b'})|}",
        **equations.TRANSFER,
    },
    prompts=(
        Prompt(
            "Count synapses, not neurons",
            "The gain is gone: four branches hold more only because they have four times the weights.",
            {**_OPENING, "per_synapse": True},
        ),
        Prompt(
            "Ask only whether it is stored",
            "Far more patterns are fixed points than can be recalled.",
            {**_OPENING, "only_stored": True},
        ),
    ),
)
