"""The unit of work in a sweep: one draw of patterns and weights, run at every point that can share it."""

import itertools
import uuid
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass, field

import numpy as np

from explorer.model.parameters import Parameters
from explorer.patterns.activity import centred
from explorer.patterns.signs import flip_fraction, pattern_count, random_signs
from explorer.seeds import realisation_seed, schedule
from explorer.simulation.design import Design
from explorer.simulation.network import Network, build_network, most_replicas, replicas_of
from explorer.simulation.steps import rescaled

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

    def run(self, cancellation: Cancellation) -> dict[int, float]:
        """Return the overlap at each point."""
        overlaps: dict[int, float] = {}
        for _ in self.steps(overlaps):
            if cancellation.requested:
                raise CancelledError
        return overlaps

    def steps(self, overlaps: dict[int, float]) -> Iterator[float]:
        """Fill in ``overlaps`` in short steps, giving the fraction done after each."""
        design, size, patterns = self.settings.design, self.settings.size, self.settings.patterns
        any_point = next(iter(self.points.values()))
        if patterns is None:
            patterns = random_signs(
                self.settings.pattern_count(any_point), size, self._seed, activity=any_point.activity
            )
        yield 0.0
        building = design.rule.share_of_time
        network = yield from rescaled(
            build_network(patterns, any_point, self._seed, design, self.settings.budget), 0, building
        )
        together = most_replicas(network)
        batches = []
        for _, group in itertools.groupby(sorted(self.points, key=self._noisy), self._noisy):
            alike = list(group)
            batches += [alike[first : first + together] for first in range(0, len(alike), together)]
        marks = np.linspace(building, 1, len(batches) + 1).tolist()
        for batch, (low, high) in zip(batches, itertools.pairwise(marks), strict=True):
            values = yield from rescaled(self._measure(network, patterns[0], batch), low, high)
            overlaps.update(zip(batch, values.tolist(), strict=True))
            yield high

    def _noisy(self, index: int) -> bool:
        return self.points[index].temperature > 0

    def _measure(
        self, network: Network, pattern: np.ndarray, batch: list[int]
    ) -> Generator[float, None, np.ndarray]:
        """Return each point's mean overlap in the second half of the run, or at T=0 its last overlap."""
        size, sweeps, noisy = self.settings.size, self.settings.sweeps, self._noisy(batch[0])
        activity = network.parameters.activity
        cue = flip_fraction(pattern, self.settings.damage, self._seed, activity=activity).astype(np.int8)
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
        return centred(agreement / samples, pattern.mean(), activation / samples, activity)
