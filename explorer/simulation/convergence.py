"""Do the networks settle? The experiments of Figs. 4 and A6.1."""

import reprlib
import time
from collections.abc import Collection, Generator, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from explorer.budget import memory_budget
from explorer.parameters import Parameters, check_choice, check_parameters, check_whole
from explorer.patterns.signs import pattern_count, random_signs
from explorer.seeds import check_seed, generator, realisation_seed
from explorer.simulation.checks import check_sweeps
from explorer.simulation.couplings import Wiring
from explorer.simulation.footprint import Footprint
from explorer.simulation.network import Network
from explorer.simulation.runs import compact_states

_SNAPSHOT_SECONDS = 0.1


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """One network's run, update by update; index 0 is the start.

    ``distance`` is the Hamming distance to the first network, as the fraction of neurons that differ.
    ``rises`` lists each i at which ``energy[i]`` exceeds ``energy[i - 1]`` by more than rounding.
    """

    energy: np.ndarray
    distance: np.ndarray
    rises: np.ndarray
    converged: bool

    def __repr__(self) -> str:
        return f"<Trace of {self.energy.size - 1} updates, with {self.rises.size} rises in energy>"


@dataclass(frozen=True)
class Settled:
    """Of the ``runs`` done so far, how many of each network ended in a fixed point."""

    runs: int
    settled: dict[str, int]
    progress: float


class _Experiment:
    """Named networks that share patterns, start, weight draw and update order."""

    def __init__(
        self, networks: Mapping[str, Parameters], split: Collection[str], size: int, budget: float | None
    ) -> None:
        if not isinstance(networks, Mapping) or not networks:
            raise ValueError(
                f"networks must map one or more names to Parameters; got {reprlib.repr(networks)}"
            )
        if isinstance(split, str) or not isinstance(split, Collection):
            raise ValueError(f"split must be a collection of the networks' names; got {reprlib.repr(split)}")
        self.points = {name: check_parameters(f"networks[{name!r}]", p) for name, p in networks.items()}
        self.split = {check_choice("a name in split", name, tuple(networks)) for name in split}
        self.size = check_whole("size", size, 1)
        self.budget = memory_budget(budget)
        counts = {pattern_count(p.load, self.size) for p in self.points.values()}
        if len(counts) > 1:
            raise ValueError(f"networks must have one load, as they share patterns; got P={sorted(counts)}")
        (self.count,) = counts

    def check_memory(self, frames: int = 0) -> None:
        footprints = [
            Footprint(self.size, self.count, Wiring.of(p).drawn_branches, name in self.split, frames=frames)
            for name, p in self.points.items()
        ]
        max(footprints, key=Footprint.bytes).check(self.budget)

    def start(self, seed: int) -> np.ndarray:
        return 2 * generator(seed, "start").integers(2, size=self.size) - 1

    def networks(self, seed: int) -> Iterator[tuple[str, Network]]:
        """One network at a time; the caller drops each before asking for the next."""
        patterns = random_signs(self.count, self.size, seed)
        for name, p in self.points.items():
            yield name, Network(patterns, p, seed, split_inhibition=name in self.split, budget=self.budget)


def trace_convergence(
    networks: Mapping[str, Parameters],
    *,
    split: Collection[str] = (),
    size: int = 100,
    sweeps: int = 10,
    seed: int = 0,
    budget: float | None = None,
) -> dict[str, Trace]:
    """Run each named network from the same random state, with the same patterns, draws and update order.

    The networks named in ``split`` send inhibition straight to the soma.

    >>> import explorer as ex
    >>> ex.trace_convergence({"linear": ex.Parameters(load=0.08).linear()})["linear"]
    <Trace of 1000 updates, with 0 rises in energy>
    """
    experiment = _Experiment(networks, split, size, budget)
    sweeps, seed = check_sweeps(sweeps), check_seed(seed)
    experiment.check_memory(frames=2 * (sweeps * experiment.size + 1))
    start = experiment.start(seed)
    traces: dict[str, Trace] = {}
    for name, network in experiment.networks(seed):
        recording = network.record(start, sweeps, seed, every=1)
        if not traces:
            reference = compact_states(recording)
        energy = recording.energy
        rises = 1 + np.flatnonzero(np.diff(energy) > 1e-12 * max(experiment.size, np.abs(energy).max()))
        traces[name] = Trace(
            energy, np.mean(compact_states(recording) != reference, axis=1), rises, recording.converged
        )
        del network, recording
    return traces


def count_settled(
    networks: Mapping[str, Parameters],
    *,
    split: Collection[str] = (),
    size: int = 100,
    runs: int = 1000,
    sweeps: int = 200,
    seed: int = 0,
    budget: float | None = None,
) -> Generator[Settled, None, None]:
    """Repeat the experiment of ``trace_convergence`` with fresh patterns, weights, start and order.

    A run has settled if it reaches a fixed point within ``sweeps``; at T>0 none does. Snapshots come between
    runs, up to ten a second, the last with ``progress`` 1. Close the iterator to cancel.

    >>> import explorer as ex
    >>> *_, last = ex.count_settled({"linear": ex.Parameters(load=0.08).linear()}, runs=5)
    >>> last.settled
    {'linear': 5}
    """
    experiment = _Experiment(networks, split, size, budget)
    experiment.check_memory()
    return _count(experiment, check_whole("runs", runs, 1), check_sweeps(sweeps), check_seed(seed))


def _count(experiment: _Experiment, runs: int, sweeps: int, seed: int) -> Generator[Settled, None, None]:
    settled = dict.fromkeys(experiment.points, 0)
    due = 0.0
    for run in range(runs):
        if time.monotonic() >= due:
            yield Settled(run, dict(settled), run / runs)
            due = time.monotonic() + _SNAPSHOT_SECONDS
        own_seed = realisation_seed(seed, run)
        start = experiment.start(own_seed)
        for name, network in experiment.networks(own_seed):
            settled[name] += network.settles(start, sweeps, own_seed)
            del network
    yield Settled(runs, settled, 1.0)
