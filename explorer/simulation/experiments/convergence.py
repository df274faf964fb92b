"""Test whether networks converge to a fixed point, as in Figs. 4 and A6.1."""

from __future__ import annotations

import reprlib
import time
from collections.abc import Collection, Generator, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from explorer.budget import memory_budget
from explorer.checks import check_choice, check_whole
from explorer.model.parameters import Parameters, check_parameters
from explorer.patterns.activity import BALANCED
from explorer.patterns.signs import pattern_count, random_signs
from explorer.seeds import check_seed, generator, realisation_seed
from explorer.simulation.checks import check_sweeps
from explorer.simulation.design import Design
from explorer.simulation.footprint import Footprint
from explorer.simulation.network import Network, build_network
from explorer.simulation.runs import compact_states
from explorer.simulation.steps import finish

_SNAPSHOT_SECONDS = 0.1


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """One network's run update by update, as `trace_convergence` returns it. Index 0 is the initial state.

    Parameters
    ----------
    energy : numpy.ndarray
        The energy after each update (Eq. 27).
    distance : numpy.ndarray
        The Hamming distance to the first network's state, as the fraction of neurons that differ.
    rises : numpy.ndarray
        Each index i at which ``energy[i]`` exceeds ``energy[i - 1]`` by more than a rounding error.
    converged : bool
        Whether T=0 and the final state is a fixed point.
    """

    energy: np.ndarray
    distance: np.ndarray
    rises: np.ndarray
    converged: bool

    def __repr__(self) -> str:
        return f"<Trace of {self.energy.size - 1} updates, with {self.rises.size} rises in energy>"


@dataclass(frozen=True)
class Settled:
    """A snapshot of `count_settled`.

    Parameters
    ----------
    runs : int
        The number of runs that each network has finished.
    settled : dict of str to int
        For each network's name, how many of these runs ended in a fixed point.
    progress : float
        The fraction of the runs that are finished. Only the last snapshot has 1.
    """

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
            raise ValueError(
                f"networks must all have the same load, because they share their patterns; "
                f"got the pattern counts P={sorted(counts)}"
            )
        if len(activities := {p.activity for p in self.points.values()}) > 1:
            raise ValueError(
                "networks must all have the same activity, because they share their patterns; "
                f"got {sorted(activities)}"
            )
        (self.count,), (self.activity,) = counts, activities

    def check_memory(self, frames: int = 0) -> None:
        footprints = [
            self._design(name).footprint(self.size, self.count, p) for name, p in self.points.items()
        ]
        replace(max(footprints, key=Footprint.bytes), frames=frames).check(self.budget)

    def _design(self, name: str) -> Design:
        return Design(split_inhibition=name in self.split)

    def start(self, seed: int) -> np.ndarray:
        """A random state with the patterns' activity."""
        random = generator(seed, "start")
        if self.activity == BALANCED:
            return 2 * random.integers(2, size=self.size) - 1
        return np.where(random.random(self.size) < self.activity, 1, -1)

    def networks(self, seed: int) -> Iterator[tuple[str, Network]]:
        """One network at a time; the caller drops each before asking for the next."""
        patterns = random_signs(self.count, self.size, seed, activity=self.activity)
        for name, p in self.points.items():
            yield name, finish(build_network(patterns, p, seed, self._design(name), self.budget))


def trace_convergence(
    networks: Mapping[str, Parameters],
    *,
    split: Collection[str] = (),
    size: int = 100,
    sweeps: int = 10,
    seed: int = 0,
    budget: float | None = None,
) -> dict[str, Trace]:
    """Follow the energy of several networks, update by update, from the same random state (Fig. 4).

    The networks share their patterns, their update order, and the random numbers of their branch weights.

    Parameters
    ----------
    networks : mapping of str to Parameters
        The networks by name. They store the same random patterns, so they must have the same load.
    split : collection of str, optional
        The names of the networks in which inhibitory synapses bypass the branches.
    size : int, default 100
        The number of neurons N.
    sweeps : int, default 10
        The length of the run. One sweep is N asynchronous updates of single neurons.
    seed : int, default 0
        The seed of the patterns, the branch weights, the initial state and the updates.
    budget : float, optional
        The memory budget in bytes, as for `Network`.

    Returns
    -------
    dict of str to Trace
        For each name, the ``energy``, its ``rises``, and the ``distance`` to the first network.

    See Also
    --------
    count_settled : Repeat the experiment, and count the runs that converge.

    Examples
    --------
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
    """Count how many runs from random states converge to a fixed point, for each of several networks.

    Each run has new patterns, branch weights, initial state and update order. At T>0 no run converges.

    Parameters
    ----------
    networks : mapping of str to Parameters
        The networks by name. They store the same random patterns, so they must have the same load.
    split : collection of str, optional
        The names of the networks in which inhibitory synapses bypass the branches.
    size : int, default 100
        The number of neurons N.
    runs : int, default 1000
        The number of runs of each network.
    sweeps : int, default 200
        The number of sweeps within which a run must reach a fixed point.
    seed : int, default 0
        The seed of all runs.
    budget : float, optional
        The memory budget in bytes, as for `Network`.

    Returns
    -------
    generator of Settled
        Snapshots of the counts, up to ten each second. Only the last has ``progress`` equal to 1. Close the
        generator to cancel the simulation.

    See Also
    --------
    trace_convergence : One such run, update by update.

    Examples
    --------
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
