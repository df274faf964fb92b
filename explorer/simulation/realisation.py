"""The unit of work in a sweep: one draw of patterns and weights, run at every point that can share it."""

import itertools
import uuid
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass, field

import numpy as np

from explorer.parameters import Parameters
from explorer.patterns.signs import flip_fraction, random_signs
from explorer.seeds import schedule
from explorer.simulation.couplings import HebbianCouplings
from explorer.simulation.design import Design, Storage
from explorer.simulation.dynamics import AnyCouplings, Replicas
from explorer.simulation.steps import rescaled

_FIELD_BYTES = 2**19  # replicas run together for as long as their fields stay in a core's own cache
_STATE_BYTES = 2**21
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
    """``points`` maps positions in the sweep to parameters with the same couplings and ``count`` patterns."""

    points: dict[int, Parameters]
    count: int
    design: Design
    size: int
    sweeps: int
    damage: float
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
        patterns = random_signs(self.count, self.size, self.seed)
        yield 0.0
        any_point = next(iter(self.points.values()))
        building = 0.9 if self.design.rule == "trained" else _BUILDING_SHARE
        couplings = yield from rescaled(
            self.design.couple(Storage(patterns, self.design.rule), any_point, self.seed), 0, building
        )
        kept = 4 * self.count if isinstance(couplings, HebbianCouplings) else couplings.rows[0].nbytes
        together = max(1, min(_MOST_REPLICAS, _FIELD_BYTES // kept, _STATE_BYTES // self.size))
        batches = []
        for _, group in itertools.groupby(sorted(self.points, key=self._noisy), self._noisy):
            alike = list(group)
            batches += [alike[first : first + together] for first in range(0, len(alike), together)]
        marks = np.linspace(building, 1, len(batches) + 1).tolist()
        for batch, (low, high) in zip(batches, itertools.pairwise(marks), strict=True):
            values = yield from rescaled(self._measure(couplings, patterns[0], batch), low, high)
            overlaps.update(zip(batch, values.tolist(), strict=True))
            yield high

    def _noisy(self, index: int) -> bool:
        return self.points[index].temperature > 0

    def _measure(
        self, couplings: AnyCouplings, pattern: np.ndarray, batch: list[int]
    ) -> Generator[float, None, np.ndarray]:
        """From the damaged pattern: the mean overlap in the second half of the run, or at T=0 the last."""
        points = [self.points[index].replace(load=self.count / self.size) for index in batch]
        noisy = self._noisy(batch[0])
        replicas = Replicas(
            couplings,
            points,
            self.design.neurons,
            flip_fraction(pattern, self.damage, self.seed).astype(np.int8),
        )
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
