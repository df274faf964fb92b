"""Training through the dendrites, and what it gains. This goes beyond the paper."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from explorer.charts import simulated
from explorer.charts.arguments import records_arguments
from explorer.charts.axis import Axis
from explorer.charts.chart import Chart
from explorer.charts.marks import Heatmap, Series
from explorer.charts.simulated import Marks
from explorer.charts.styles import DENDRITIC, LINEAR, NetworkStyle
from explorer.parameters import Parameters, check_parameters, check_whole
from explorer.patterns.signs import flip_fraction, pattern_count, random_patterns
from explorer.simulation.learning import EPOCHS, check_trainable, train
from explorer.simulation.network import Network
from explorer.theory.effective_input.branch_function import BranchFunction, Transfer

LOADS = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.4)
DAMAGE, RECALLED = 0.1, 0.95
_MOST_CUES = 40


class Learner(NamedTuple):
    label: str
    rule: str
    dendritic: bool
    style: NetworkStyle

    def network(self, p: Parameters) -> Parameters:
        """Without noise. The linear ones get Θ=0, which suits them best."""
        return (p if self.dendritic else p.linear().replace(neuron_threshold=0)).replace(
            temperature=0, load=0
        )


class Success(NamedTuple):
    """The shares of the patterns that are fixed points, and that are found from a damaged cue."""

    stored: float
    recalled: float


LEARNERS = (
    Learner("Hebb", "hebb", False, NetworkStyle("shade4", "thin", "square")),
    Learner("projection", "projection", False, NetworkStyle("contrast", "thin", "square")),
    Learner("trained, linear", "trained", False, LINEAR),
    Learner("trained, dendritic", "trained", True, DENDRITIC),
)


@records_arguments
def training_errors(
    p: Parameters,
    *,
    size: int = 100,
    count: int = 80,
    seed: int | None = 0,
    transfer: Transfer | None = None,
    progress: bool = False,
) -> Chart:
    """The share of wrong neurons epoch by epoch, as ``p`` and a linear network learn ``count`` patterns.

    The patterns are shown damaged and with a margin, so the errors need not reach 0. Without a seed nothing
    is trained.

    >>> import explorer as ex
    >>> ex.charts.training_errors(ex.Parameters(), size=30, count=10).series[-1].label
    'trained, dendritic'
    """
    chart = Chart(
        "Errors while learning",
        Axis("epoch", 0, EPOCHS),
        Axis("share of wrong neurons", 0, 0.7),
        about=_UNUSED,
    )
    return (
        chart
        if seed is None
        else chart.adding(*simulated.finished(training(p, size, count, seed, transfer), progress))
    )


@records_arguments
def recall_by_load(
    p: Parameters,
    *,
    size: int = 100,
    per_synapse: bool = False,
    stored: bool = False,
    seed: int | None = 0,
    transfer: Transfer | None = None,
    progress: bool = False,
) -> Chart:
    """The share of cues with 10% flipped that end at m ≥ 0.95, for four rules, against the load.

    ``per_synapse`` counts a dendritic neuron's B times as many weights, and ``stored`` shows the share of
    patterns that are merely fixed points. Without a seed nothing is trained.

    >>> import explorer as ex
    >>> ex.charts.recall_by_load(ex.Parameters(), size=12).series[-1].label
    'trained, dendritic'
    """
    x = Axis("patterns per N synapses of a neuron" if per_synapse else "patterns per neuron α", 0, LOADS[-1])
    y = Axis("share that is stored" if stored else "share that is recalled", 0, 1)
    chart = Chart("Stored, as fixed points" if stored else "Recalled from a damaged cue", x, y, about=_UNUSED)
    if seed is None:
        return chart
    return chart.adding(
        *simulated.finished(recalling(p, size, per_synapse, stored, seed, transfer), progress)
    )


_UNUSED = {"load": None, "weight_variance": None, "temperature": 0}


def training(
    p: Parameters, size: int, count: int, seed: int, transfer: Transfer | None = None
) -> Iterator[Marks]:
    check_trainable(
        check_whole("size", size, 2), check_whole("count", count, 1), check_parameters("p", p).branches
    )
    patterns, learners = random_patterns(count, size, seed), LEARNERS[-2:]
    errors: list[list[float]] = [[] for _ in learners]
    runs = [
        train(
            patterns,
            one.network(p),
            BranchFunction.of(one.network(p), transfer if one.dendritic else None),
            seed,
            own,
        )
        for one, own in zip(learners, errors, strict=True)
    ]
    for done, *_ in zip(*runs, strict=True):
        lines = [
            Series(one.label, 1 + np.arange(len(own)), own, one.style.colour, one.style.line)
            for one, own in zip(learners, errors, strict=True)
        ]
        yield Marks(done, [*lines])


def recalling(
    p: Parameters, size: int, per_synapse: bool, stored: bool, seed: int, transfer: Transfer | None = None
) -> Iterator[Marks]:
    shares = np.full((len(LEARNERS), len(LOADS)), np.nan)
    counts = np.array([pattern_count(load, size) for load in LOADS])
    check_trainable(size, counts[-1], check_parameters("p", p).branches)
    for at, count in enumerate(counts.tolist()):
        marks: list[Series | Heatmap] = []
        for row, one in zip(shares, LEARNERS, strict=True):
            found = success(one.network(p), one.rule, size, count, seed, transfer if one.dendritic else None)
            row[at] = found.stored if stored else found.recalled
            loads = counts / size / (p.branches if per_synapse and one.dendritic else 1)
            marks += [
                Series(
                    f"{one.label}, joined",
                    loads,
                    row.copy(),
                    one.style.colour,
                    "thin",
                    listed=False,
                    guide=True,
                ),
                Series(one.label, loads, row.copy(), one.style.colour, one.style.marker),
            ]
        yield Marks(counts[: at + 1].sum() / counts.sum(), marks)


def highest_load(loads: Sequence[float], shares: Sequence[float]) -> float:
    """The last load before the share first falls under 90%."""
    held = np.logical_and.accumulate(np.asarray(shares) >= 0.9)
    return float(loads[held.sum() - 1]) if held.any() else 0.0


@lru_cache(maxsize=256)
def success(
    p: Parameters, rule: str, size: int, count: int, seed: int, transfer: Transfer | None = None
) -> Success:
    patterns = random_patterns(count, size, seed)
    network = Network(patterns, p, seed, rule=rule, transfer=transfer)
    targets = [cue % count for cue in range(_MOST_CUES)]
    ends = [
        network.run(flip_fraction(patterns[at], DAMAGE, seed + cue), seed=cue, pattern=at).overlap[-1]
        for cue, at in enumerate(targets)
    ]
    return Success(float(network.stable_patterns().mean()), float(np.mean(np.array(ends) >= RECALLED)))
