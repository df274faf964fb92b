"""Training through the dendrites, and what it gains. This goes beyond the paper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from explorer.charts.common import simulated
from explorer.charts.common.arguments import records_arguments
from explorer.charts.common.simulated import Marks
from explorer.charts.common.styles import DENDRITIC, LINEAR, NetworkStyle
from explorer.checks import check_whole
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters, check_parameters, require_paper_circuit, with_transfer
from explorer.patterns.signs import flip_fraction, pattern_count, random_patterns
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Heatmap, Series
from explorer.simulation.network import Network
from explorer.simulation.rules.trained import EPOCHS, check_trainable, train

LOADS = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.4)
DAMAGE, RECALLED = 0.1, 0.95  # the share of a cue that is flipped, and the overlap that counts as success
_CUES = 40
_ENOUGH = 0.9  # the share of successes up to which a load counts as tolerated
_UNUSED = {"load": None, "weight_variance": None, "temperature": 0}  # what exports say of these parameters


class Learner(NamedTuple):
    label: str
    rule: str
    dendritic: bool
    style: NetworkStyle

    def network(self, p: Parameters) -> Parameters:
        """The learner's parameters, without noise. A linear network gets Θ = 0, which suits it best."""
        return (p if self.dendritic else p.linear().replace(neuron_threshold=0)).replace(
            temperature=0, load=0
        )


class Success(NamedTuple):
    """The shares of the tested patterns that are stored, and that are also recalled from a damaged cue."""

    stored: float
    recalled: float


class Limit(NamedTuple):
    """The highest load that a network tolerates. If that was the last one tested, the limit may be higher."""

    load: float
    is_last_tested: bool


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
    """Plot the share of wrong neurons in each epoch, while a linear and a dendritic network learn.

    In training, 5% of the inputs are flipped and each neuron must be right by a margin. The errors
    therefore need not reach 0. Training goes beyond the paper.

    Parameters
    ----------
    p : Parameters
        The dendritic network, which must have the paper's circuit. Only its branch function, B and Θ are
        used. The linear networks have Θ = 0.
    size : int, default 100
        The number of neurons N.
    count : int, default 80
        The number of random patterns to learn.
    seed : int or None, default 0
        The seed of the patterns and of the training. With None, nothing is trained and the chart is empty.
    transfer : callable, optional
        A branch function of your own. It is the same as ``Parameters(transfer=…)``.
    progress : bool, default False
        Whether to show a progress bar.

    Returns
    -------
    Chart
        The share of wrong neurons against the epoch.

    See Also
    --------
    recall_by_load : How many patterns the trained networks recall.
    explorer.Network : Trains a network of your own, with ``rule="trained"``.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.training_errors(ex.Parameters(), size=30, count=10).series[-1].label
    'trained, dendritic'
    """
    p = _checked(p, transfer)
    chart = Chart(
        "Errors while learning",
        Axis("epoch", 0, EPOCHS),
        Axis("share of wrong neurons", 0, 0.7),
        about=_UNUSED,
    )
    return (
        chart if seed is None else chart.adding(*simulated.finished(training(p, size, count, seed), progress))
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
    """Plot the share of patterns that are recalled against the load, for four ways of storing them.

    They are Hebb's rule, the projection rule, and training without and with dendrites. Each load has 40
    tests without noise. A pattern is stored if a run that starts in it ends at m ≥ 0.95. It is recalled if
    a run from a cue with 10% of the neurons flipped also ends at m ≥ 0.95.

    Parameters
    ----------
    p : Parameters
        The dendritic network, which must have the paper's circuit. Only its branch function, B and Θ are
        used. The linear networks have Θ = 0.
    size : int, default 100
        The number of neurons N.
    per_synapse : bool, default False
        Whether to divide the dendritic network's load by B, as its neurons have B times as many weights.
    stored : bool, default False
        Whether to show the share of patterns that are stored, in place of those that are recalled.
    seed : int or None, default 0
        The seed of the patterns and of the training. With None, nothing is trained and the chart is empty.
    transfer : callable, optional
        A branch function of your own. It is the same as ``Parameters(transfer=…)``.
    progress : bool, default False
        Whether to show a progress bar.

    Returns
    -------
    Chart
        The share of successes against the load.

    See Also
    --------
    training_errors : The errors during the training.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.recall_by_load(ex.Parameters(), size=12).series[-1].label
    'trained, dendritic'
    """
    p = _checked(p, transfer)
    x = Axis("patterns per N synapses of a neuron" if per_synapse else "patterns per neuron α", 0, LOADS[-1])
    y = Axis("share that is stored" if stored else "share that is recalled", 0, 1)
    chart = Chart("Stored patterns" if stored else "Recalled from a damaged cue", x, y, about=_UNUSED)
    if seed is None:
        return chart
    return chart.adding(*simulated.finished(recalling(p, size, per_synapse, stored, seed), progress))


def _checked(p: Parameters, transfer: Transfer | None) -> Parameters:
    require_paper_circuit(p, "The comparison of learning rules")
    return with_transfer(p, transfer)


def training(p: Parameters, size: int, count: int, seed: int) -> Iterator[Marks]:
    check_trainable(
        check_whole("size", size, 2), check_whole("count", count, 1), check_parameters("p", p).branches
    )
    patterns, learners = random_patterns(count, size, seed), LEARNERS[-2:]
    errors: list[list[float]] = [[] for _ in learners]
    runs = [train(patterns, one.network(p), seed, own) for one, own in zip(learners, errors, strict=True)]
    for done, *_ in zip(*runs, strict=True):
        lines = [
            Series(one.label, 1 + np.arange(len(own)), own, one.style.colour, one.style.line)
            for one, own in zip(learners, errors, strict=True)
        ]
        yield Marks(done, [*lines])


def recalling(p: Parameters, size: int, per_synapse: bool, stored: bool, seed: int) -> Iterator[Marks]:
    """Each learner's share of successes against the load, with one more load in each snapshot."""
    shares = np.full((len(LEARNERS), len(LOADS)), np.nan)
    counts = _counts(size)
    check_trainable(size, counts[-1], check_parameters("p", p).branches)
    for at, count in enumerate(counts.tolist()):
        marks: list[Series | Heatmap] = []
        for row, one in zip(shares, LEARNERS, strict=True):
            found = success(one.network(p), one.rule, size, count, seed)
            row[at] = found.stored if stored else found.recalled
            loads, colour = _loads(one, p, size, per_synapse), one.style.colour
            marks += [
                Series(f"{one.label}, joined", loads, row, colour, "thin", listed=False, guide=True),
                Series(one.label, loads, row, colour, one.style.marker),
            ]
        yield Marks(counts[: at + 1].sum() / counts.sum(), marks)


def highest_loads(p: Parameters, size: int, per_synapse: bool, seed: int) -> dict[str, dict[str, Limit]]:
    """For "stored" and for "recalled", the limit of each learner. It uses the results of ``recalling``."""
    limits: dict[str, dict[str, Limit]] = {criterion: {} for criterion in Success._fields}
    for one in LEARNERS:
        loads = _loads(one, p, size, per_synapse).tolist()
        found = [success(one.network(p), one.rule, size, count, seed) for count in _counts(size).tolist()]
        for criterion, shares in zip(Success._fields, zip(*found, strict=True), strict=True):
            load = highest_load(loads, shares)
            limits[criterion][one.label] = Limit(load, load == loads[-1])
    return limits


def highest_load(loads: Sequence[float], shares: Sequence[float]) -> float:
    """The last load before the share of successes first falls below 90%."""
    held = np.logical_and.accumulate(np.asarray(shares) >= _ENOUGH)
    return float(loads[held.sum() - 1]) if held.any() else 0.0


@lru_cache(maxsize=256)
def success(p: Parameters, rule: str, size: int, count: int, seed: int) -> Success:
    """Test storage and recall on the same patterns and by the same criterion, so that the two compare."""
    patterns = random_patterns(count, size, seed)
    network = Network(patterns, p, seed, rule=rule)

    def ends_in_the_pattern(cue: int, damage: float) -> bool:
        start = flip_fraction(patterns[cue % count], damage, seed + cue)
        return bool(network.run(start, seed=cue, pattern=cue % count).overlap[-1] >= RECALLED)

    # A run from a fixed point would end where it starts.
    fixed = network.stable_patterns()
    stored = [cue for cue in range(_CUES) if fixed[cue % count] or ends_in_the_pattern(cue, 0)]
    recalled = [cue for cue in stored if ends_in_the_pattern(cue, DAMAGE)]
    return Success(len(stored) / _CUES, len(recalled) / _CUES)


def _counts(size: int) -> np.ndarray:
    return np.array([pattern_count(load, size) for load in LOADS])


def _loads(learner: Learner, p: Parameters, size: int, per_synapse: bool) -> np.ndarray:
    return _counts(size) / size / (p.branches if per_synapse and learner.dendritic else 1)
