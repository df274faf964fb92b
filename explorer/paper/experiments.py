"""Simulated overlaps, and how far they lie from the theory."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.model.parameters import Parameters
from explorer.patterns.signs import pattern_count
from explorer.simulation.sweeps.sweep import stream_sweep
from explorer.theory.finite_load.capacity import zero_temperature_overlap
from explorer.theory.low_load.fixed_points import low_load_overlap
from explorer.theory.retrieval import critical_temperature

TOLERANCE = 0.03
MARGIN = 0.2


class Experiment(NamedTuple):
    """Points to simulate, and the equation that predicts the overlap at each."""

    label: str
    points: list[Parameters]
    theory: Callable[[Parameters], float]


class Gap(NamedTuple):
    """The largest |simulation − theory| among some points (NaN without any), and how many miss TOLERANCE."""

    largest: float
    missed: int
    points: int


@dataclass(frozen=True, eq=False)
class Measurement:
    """The mean overlap and its standard error at each point of an experiment; NaN until they are known."""

    experiment: Experiment
    repeats: int
    overlap: NDArray[np.float64]
    error: NDArray[np.float64]

    def gaps(self) -> tuple[Gap, Gap]:
        """Away from transitions: the gap where the theory has retrieval, and where it has none.

        A point is away from transitions if the theory gives it the same phase when α and T are both
        lowered, or both raised, by the share MARGIN.
        """
        _, points, theory = self.experiment
        predicted = np.array(
            [
                [theory(p.replace(load=scale * p.load, temperature=scale * p.temperature)) for p in points]
                for scale in (1, 1 - MARGIN, 1 + MARGIN)
            ]
        )
        difference = np.abs(self.overlap - predicted[0])
        held, lost = (difference[phase.all(axis=0)] for phase in (predicted > 0, predicted == 0))
        return _gap(held), _gap(lost)


def _gap(differences: NDArray[np.float64]) -> Gap:
    largest = float(differences.max()) if differences.size else np.nan
    return Gap(largest, int((differences > TOLERANCE).sum()), differences.size)


def repeats_for(size: int) -> int:
    """Networks to a point where the paper states no number: small ones scatter more and cost less."""
    return 8 if size <= 600 else 4


def temperature_experiment(label: str, p: Parameters, highest: float) -> Experiment:
    """Up to fifteen temperatures at the load of ``p``, reaching about a third past T_c, for Eq. 30."""
    step = round(min(critical_temperature(p).value / 11, highest / 15), 2)
    points = [p.replace(temperature=round(step * rung, 2)) for rung in range(1, 16)]
    return Experiment(f"{label}, α≈0", points, low_load_overlap)


def load_experiment(label: str, p: Parameters, size: int) -> Experiment:
    """The loads nearest to 0.01, 0.02, … 0.18 that ``size`` neurons can have, at T=0, for Eq. 31."""
    points = [p.replace(load=pattern_count(rung / 100, size) / size) for rung in range(1, 19)]
    return Experiment(f"{label}, T=0", points, zero_temperature_overlap)


def measure(
    experiments: Sequence[Experiment],
    size: int,
    repeats: int,
    seed: int,
    executor: Executor | None = None,
    normalise: bool = False,
) -> Generator[tuple[float, tuple[Measurement, ...]], None, None]:
    """Progress and measurements, the first still empty. One sweep runs them all, so they share weights."""
    points = [p for experiment in experiments for p in experiment.points]
    cuts = np.cumsum([len(experiment.points) for experiment in experiments])[:-1]

    def parted(overlap: NDArray[np.float64], error: NDArray[np.float64]) -> tuple[Measurement, ...]:
        parts = zip(experiments, np.split(overlap, cuts), np.split(error, cuts), strict=True)
        return tuple(Measurement(experiment, repeats, *values) for experiment, *values in parts)

    snapshots = stream_sweep(
        points, size=size, repeats=repeats, seed=seed, executor=executor, normalise=normalise
    )
    with closing(snapshots):
        yield 0.0, parted(*np.full((2, len(points)), np.nan))
        for snapshot in snapshots:
            yield snapshot.progress, parted(snapshot.overlap, snapshot.error)
