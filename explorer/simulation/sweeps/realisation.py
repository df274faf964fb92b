"""The unit of work in a sweep: one draw of patterns and weights, run at every point that can share it."""

import itertools
import pickle
import uuid
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from explorer.model.parameters import Parameters
from explorer.patterns.activity import centred
from explorer.patterns.signs import flip_fraction, pattern_count, random_signs
from explorer.seeds import realisation_seed, schedule
from explorer.simulation.design import Design
from explorer.simulation.network import Network, build_network, most_replicas, replicas_of, run_steps
from explorer.simulation.steps import Steps, rescaled
from explorer.simulation.sweeps.measures import Measure, measured

Found = dict[int, list[float]]  # by the point's position: the overlap, and then each measure
_UPDATES_AT_ONCE = 1024


@dataclass
class Cancellation:
    """Stops work that is under way in a thread. Another process holds a copy, so there it runs to its end."""

    requested: bool = False
    # Dask merges tasks with equal arguments, so without this one sweep could cancel another's work.
    identity: uuid.UUID = field(default_factory=uuid.uuid4)


@dataclass(frozen=True, eq=False)
class SweepSettings:
    """What all realisations of a sweep have in common. Without ``patterns``, each draws random ones."""

    design: Design
    size: int
    sweeps: int
    damage: float
    seed: int
    patterns: np.ndarray | None
    budget: float
    measures: Mapping[str, Measure]

    def pattern_count(self, p: Parameters) -> int:
        return pattern_count(p.load, self.size) if self.patterns is None else len(self.patterns)


@dataclass(frozen=True, eq=False)
class Realisation:
    """``points`` maps positions in the sweep to parameters with the same couplings and the same load P/N."""

    points: dict[int, Parameters]
    settings: SweepSettings
    repeat: int

    @property
    def _seed(self) -> int:
        return realisation_seed(self.settings.seed, self.repeat)

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[bytes]]:
        """A pool's pickle cannot send a lambda, or a notebook's function, to another process."""
        import cloudpickle

        return _unpickled, (cloudpickle.dumps(vars(self)),)

    def run(self, cancellation: Cancellation) -> Found:
        found: Found = {}
        for _ in self.steps(found):
            if cancellation.requested:
                raise CancelledError
        return found

    def steps(self, found: Found) -> Iterator[float]:
        """Fill in ``found`` in short steps, giving the fraction done after each."""
        settings, any_point = self.settings, next(iter(self.points.values()))
        patterns, activity = settings.patterns, any_point.activity
        if patterns is None:
            patterns = random_signs(
                settings.pattern_count(any_point), settings.size, self._seed, activity=activity
            )
        cue = flip_fraction(patterns[0], settings.damage, self._seed, activity=activity).astype(np.int8)
        yield 0.0
        building = settings.design.rule.share_of_time
        network = yield from rescaled(
            build_network(patterns, any_point, self._seed, settings.design, settings.budget), 0, building
        )
        # Replicas are quicker than whole runs, but give only the overlap.
        batches = self._batches(1 if settings.measures else most_replicas(network))
        simulate = self._whole_run if settings.measures else self._replicas
        marks = np.linspace(building, 1, len(batches) + 1).tolist()
        for batch, (low, high) in zip(batches, itertools.pairwise(marks), strict=True):
            numbers = yield from rescaled(simulate(network, patterns[0], cue, batch), low, high)
            found.update(zip(batch, numbers, strict=True))
            yield high

    def _batches(self, together: int) -> list[list[int]]:
        batches = []
        for _, group in itertools.groupby(sorted(self.points, key=self._noisy), self._noisy):
            alike = list(group)
            batches += [alike[first : first + together] for first in range(0, len(alike), together)]
        return batches

    def _whole_run(
        self, network: Network, _pattern: np.ndarray, cue: np.ndarray, batch: list[int]
    ) -> Steps[list[list[float]]]:
        """Return the overlap as `_replicas` does, and each measure, for a batch of one point."""
        (index,), sweeps = batch, self.settings.sweeps
        net = network.with_parameters(self.points[index])
        run = yield from run_steps(net, cue, sweeps, self._seed)
        overlap = run.overlap[sweeps // 2 :].mean() if self._noisy(index) else run.overlap[-1]
        return [[overlap, *(measured(name, one, net, run) for name, one in self.settings.measures.items())]]

    def _noisy(self, index: int) -> bool:
        return self.points[index].temperature > 0

    def _replicas(
        self, network: Network, pattern: np.ndarray, cue: np.ndarray, batch: list[int]
    ) -> Steps[list[list[float]]]:
        """Return each point's mean overlap in the second half of the run, or at T=0 its last overlap."""
        size, sweeps, noisy = self.settings.size, self.settings.sweeps, self._noisy(batch[0])
        replicas = replicas_of(network, [self.points[index] for index in batch], cue)
        burn_in = sweeps // 2
        agreement, activation = np.zeros((2, len(batch)), np.int64)
        for sweep, (order, noise) in enumerate(itertools.islice(schedule(size, self._seed, noisy), sweeps)):
            if not noisy and replicas.fixed().all():
                break
            for first in range(0, size, _UPDATES_AT_ONCE):
                part = slice(first, first + _UPDATES_AT_ONCE)
                replicas.update(order[part], noise[part])
                yield (sweep + first / size) / sweeps
            if noisy and sweep >= burn_in:
                agreement += (replicas.states * pattern).sum(axis=1)
                activation += replicas.states.sum(axis=1)
        if not noisy:
            agreement, activation = (replicas.states * pattern).sum(axis=1), replicas.states.sum(axis=1)
        samples = size * (sweeps - burn_in) if noisy else size
        overlaps = centred(
            agreement / samples, pattern.mean(), activation / samples, network.parameters.activity
        )
        return overlaps[:, None].tolist()


def _unpickled(fields: bytes) -> Realisation:
    return Realisation(**pickle.loads(fields))
