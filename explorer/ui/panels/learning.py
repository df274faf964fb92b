"""Learning through the dendrites: the paper's open question."""

from collections.abc import Iterator
from typing import Any

from explorer import charts
from explorer.charts.learning import Limit, highest_loads, recalling, training
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.sentences import table

SIZE = 100
_TRAINING_SHARE = 0.1
_OPENING = {"spike_strength": 0.8}


def _neurons(p: Parameters, learning_branches: int) -> Parameters:
    """Training makes its own weights, so the load, the noise and Var[w] of other panels stay out."""
    usual = Parameters()
    unused = {name: getattr(usual, name) for name in ("load", "temperature", "weight_variance")}
    return p.replace(branches=learning_branches, **unused)


def learn(
    p: Parameters,
    learning_branches: int,
    learning_count: int,
    per_synapse: bool,
    only_stored: bool,
    seed: int,
) -> Iterator[Update]:
    p = _neurons(p, learning_branches)
    layers: dict[str, Any] = {}

    def update(progress: float, words: str) -> Update:
        return {
            "progress": progress,
            "layers": dict(layers),
            "calls": {name: {"seed": seed} for name in layers},
            "reading": words,
        }

    for progress, layers["training_errors"] in training(p, SIZE, learning_count, seed):
        yield update(
            _TRAINING_SHARE * progress, f"The training on {learning_count} patterns is not finished."
        )
    for progress, layers["recall_by_load"] in recalling(p, SIZE, per_synapse, only_stored, seed):
        words = (
            "The higher loads are not tested yet."
            if progress < 1
            else _highest_loads(p, per_synapse, only_stored, seed)
        )
        yield update(_TRAINING_SHARE + (1 - _TRAINING_SHARE) * progress, words)


def _highest_loads(p: Parameters, per_synapse: bool, only_stored: bool, seed: int) -> str:
    """The table of results. The loads for storage come with those for recall, to be compared with them."""
    limits = highest_loads(p, SIZE, per_synapse, seed)

    def cell(limit: Limit) -> str:
        return f"{number(limit.load, 2)} or more" if limit.is_last_tested else number(limit.load, 2)

    criteria = ("stored", "recalled") if only_stored else ("recalled",)
    rows = [[criterion, *map(cell, limits[criterion].values())] for criterion in criteria]
    load = "load per synapse" if per_synapse else "load α"
    return table(f"Highest {load} with 90% success", ["Patterns", *limits["recalled"]], rows)


def reading(learning_branches: int, per_synapse: bool, only_stored: bool) -> str:
    words = "Here networks learn from their errors, which goes beyond the paper."
    if only_stored:
        return (
            f"{words} A pattern is **stored** if the network stays in it. It is **recalled** if the network "
            "also finds it from a damaged cue."
        )
    if learning_branches == 1:
        return f"{words} With one branch, a dendritic neuron has as many weights as a linear one."
    weights = f"A dendritic neuron has {learning_branches} times as many weights as a linear one"
    if per_synapse:
        return f"{words} {weights}, so here its load is divided by {learning_branches}."
    return (
        f"{words} The table shows how many patterns per neuron each network recalls. {weights}, so this "
        "comparison favours it."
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
    note="All networks have 100 neurons and no noise. The three linear networks have Θ = 0, which suits them "
    "best. In training, 5% of the inputs are flipped and each neuron must be right by a margin, so the "
    "errors need not reach 0. Storage and recall are tested in the same way: the network runs for 20 sweeps, "
    "and must end with an overlap m ≥ 0.95. The test of storage starts from the pattern itself. The test of "
    "recall also starts from a cue with 10% of the neurons flipped.",
    equations={
        "A neuron that misses its target y changes the weights of each branch b by": r"\Delta w_b\propto"
        r" y\,\xi\,c_b,\qquad c_b=\frac{\tilde f'(u_b)}{\sum_{b'}|\tilde f'(u_{b'})|}",
        **equations.TRANSFER,
    },
    prompts=(
        Prompt(
            "Count synapses, not neurons",
            "Per synapse, the dendritic network recalls fewer patterns than the trained linear one. Its "
            "advantage comes from having four times as many weights.",
            {**_OPENING, "per_synapse": True},
            watch="recall_by_load",
        ),
        Prompt(
            "Ask only whether a pattern is stored",
            "Training and the projection rule store many more patterns than can be recalled. With Hebb's "
            "rule the two limits are almost the same.",
            {**_OPENING, "only_stored": True},
            watch="recall_by_load",
        ),
    ),
)
