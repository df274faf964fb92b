"""The unit of work in a sweep: one draw of patterns and weights, run at every point that can share it."""

import itertools
import uuid
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass, field

import numpy as np

from explorer.model.parameters import Parameters
from explorer.patterns.signs import flip_fraction, pattern_count, random_signs
from explorer.seeds import realisation_seed, schedule
from explorer.simulation.couplings.dense import HebbianCouplings
from explorer.simulation.design import Design, Storage
from explorer.simulation.dynamics.states import AnyCouplings, Replicas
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


@dataclass(frozen=True, eq=False)
class SweepSettings:
    """What all realisations of a sweep have in common. Without ``patterns``, each draws random ones."""

    design: Design
    size: int
    sweeps: int
    damage: float
    seed: int
    patterns: np.ndarray | None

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
            patterns = random_signs(self.settings.pattern_count(any_point), size, self._seed)
        yield 0.0
        building = 0.9 if design.rule == "trained" else _BUILDING_SHARE
        couplings = yield from rescaled(
            design.couple(Storage(patterns, design.rule), any_point, self._seed), 0, building
        )
        kept = 4 * len(patterns) if isinstance(couplings, HebbianCouplings) else couplings.rows[0].nbytes
        together = max(1, min(_MOST_REPLICAS, _FIELD_BYTES // kept, _STATE_BYTES // size))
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
        """Return each point's mean overlap in the second half of the run, or at T=0 its last overlap."""
        size, sweeps, noisy = self.settings.size, self.settings.sweeps, self._noisy(batch[0])
        cue = flip_fraction(pattern, self.settings.damage, self._seed).astype(np.int8)
        replicas = Replicas(
            couplings, [self.points[index] for index in batch], self.settings.design.neurons, cue
        )
        burn_in = sweeps // 2
        agreement = np.zeros(len(batch), np.int64)
        for sweep, (order, noise) in enumerate(itertools.islice(schedule(size, self._seed, noisy), sweeps)):
            if not noisy and replicas.fixed().all():
                break
            for first in range(0, size, _UPDATES_AT_ONCE):
                part = slice(first, first + _UPDATES_AT_ONCE)
                replicas.update(order[part], noise[part])
                yield (sweep + first / size) / sweeps
            if noisy and sweep >= burn_in:
                agreement += (replicas.states * pattern).sum(axis=1)
        if noisy:
            return agreement / (size * (sweeps - burn_in))
        return (replicas.states * pattern).sum(axis=1) / size
