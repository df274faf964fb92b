"""The unit of work in a sweep: one draw of patterns and weights, run at every point that can share it."""

import itertools
import uuid
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass, field

import numpy as np

from explorer.parameters import Parameters
from explorer.patterns.signs import random_patterns
from explorer.seeds import schedule
from explorer.simulation.couplings import Couplings, T, Wiring, store, wire
from explorer.simulation.dynamics import Replicas

_FIELD_BYTES = 2**19  # replicas run together for as long as their fields stay in a core's own cache
_MOST_REPLICAS = 32
_UPDATES_AT_ONCE = 1024
_BUILDING_SHARE = 0.2  # of the progress reported


@dataclass
class Cancellation:
    """Stops work that is under way in a thread. Another process holds a copy, so there it runs to its end."""

    requested: bool = False
    # Dask merges tasks with equal arguments, so without this one sweep could cancel another's work.
    identity: uuid.UUID = field(default_factory=uuid.uuid4)


@dataclass(frozen=True)
class Realisation:
    """``points`` maps positions in the sweep to parameters with the same wiring and ``count`` patterns."""

    points: dict[int, Parameters]
    count: int
    wiring: Wiring
    size: int
    sweeps: int
    averaged: bool
    repeat: int
    seed: int

    def run(self, cancellation: Cancellation) -> dict[int, float]:
        """The overlap at each point."""
        overlaps: dict[int, float] = {}
        for _ in self.steps(overlaps):
            if cancellation.requested:
                raise CancelledError
        return overlaps

    def steps(self, overlaps: dict[int, float]) -> Iterator[float]:
        """Fill in ``overlaps`` in short steps, giving the fraction done after each."""
        patterns = random_patterns(self.count, self.size, self.seed, budget=np.inf).astype(np.int8)
        yield 0.0
        stored = yield from _rescaled(store(patterns), 0, _BUILDING_SHARE / 4)
        couplings = yield from _rescaled(
            wire(stored, self.wiring, self.seed), _BUILDING_SHARE / 4, _BUILDING_SHARE
        )
        together = min(_MOST_REPLICAS, max(1, _FIELD_BYTES // couplings.rows[0].nbytes))
        batches = []
        for _, group in itertools.groupby(sorted(self.points, key=self._noisy), self._noisy):
            alike = list(group)
            batches += [alike[first : first + together] for first in range(0, len(alike), together)]
        marks = np.linspace(_BUILDING_SHARE, 1, len(batches) + 1).tolist()
        for batch, (low, high) in zip(batches, itertools.pairwise(marks), strict=True):
            values = yield from _rescaled(self._measure(couplings, patterns[0], batch), low, high)
            overlaps.update(zip(batch, values.tolist(), strict=True))
            yield high

    def _noisy(self, index: int) -> bool:
        return self.points[index].temperature > 0

    def _measure(
        self, couplings: Couplings, pattern: np.ndarray, batch: list[int]
    ) -> Generator[float, None, np.ndarray]:
        """From the pattern itself: the mean overlap in the second half of the run, or at T=0 the last."""
        points = [self.points[index].replace(load=self.count / self.size) for index in batch]
        noisy = self._noisy(batch[0])
        replicas = Replicas(couplings, points, self.averaged, pattern)
        burn_in = self.sweeps // 2
        agreement = np.zeros(len(batch), np.int64)
        for sweep, (order, noise) in enumerate(
            itertools.islice(schedule(self.size, self.seed, noisy), self.sweeps)
        ):
            if not noisy and replicas.fixed().all():
                break
            for first in range(0, self.size, _UPDATES_AT_ONCE):
                part = slice(first, first + _UPDATES_AT_ONCE)
                replicas.update(order[part], noise[part])
                yield (sweep + first / self.size) / self.sweeps
            if noisy and sweep >= burn_in:
                agreement += (replicas.states * pattern).sum(axis=1)
        if noisy:
            return agreement / (self.size * (self.sweeps - burn_in))
        return (replicas.states * pattern).sum(axis=1) / self.size


def _rescaled(job: Generator[float, None, T], low: float, high: float) -> Generator[float, None, T]:
    while True:
        try:
            yield low + (high - low) * next(job)
        except StopIteration as end:
            return end.value
