"""The simulated overlap at many parameter points, streamed as the realisations finish."""

import concurrent.futures as futures
import itertools
import reprlib
import time
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from typing import Any

import numpy as np

from explorer.budget import check_fits, memory_budget
from explorer.display import with_progress
from explorer.parameters import Parameters, check_flag, check_number, check_parameters, check_whole
from explorer.patterns.signs import pattern_count
from explorer.seeds import check_seed, realisation_seed
from explorer.simulation.checks import check_sweeps
from explorer.simulation.design import Design
from explorer.simulation.footprint import Footprint
from explorer.simulation.realisation import Cancellation, Realisation
from explorer.simulation.sweep_results import Sweep
from explorer.theory.effective_input.branch_function import Transfer

_SNAPSHOT_SECONDS = 0.1
_MOST_SUBMITTED = 1024


class _Tally:
    """Every realisation has its own cell, so the order in which they finish cannot change a sum."""

    def __init__(self, points: Sequence[Parameters], repeats: int, options: dict[str, Any]) -> None:
        self._points, self._options = tuple(points), options
        self._values = np.full((len(points), repeats), np.nan)

    def enter(self, job: Realisation, overlaps: dict[int, float]) -> None:
        self._values[list(overlaps), job.repeat] = list(overlaps.values())

    def snapshot(self, done: float, last: bool = False) -> Sweep:
        count = np.count_nonzero(~np.isnan(self._values), axis=1)
        mean = np.nansum(self._values, axis=1) / np.where(count > 0, count, np.nan)
        squares = np.nansum((self._values - mean[:, None]) ** 2, axis=1)
        error = np.sqrt(squares / np.where(count > 1, count * (count - 1), np.nan))
        progress = 1.0 if last else min(0.999, done / max(1, self._values.size))
        return Sweep(mean, error, count, progress, self._values.copy(), self._points, self._options)


def stream_sweep(
    points: Sequence[Parameters],
    *,
    size: int = 500,
    repeats: int = 4,
    sweeps: int = 60,
    seed: int = 0,
    normalise: bool = False,
    split_inhibition: bool = False,
    averaged: bool = False,
    damage: float = 0.0,
    rule: str = "hebb",
    transfer: Transfer | None = None,
    executor: futures.Executor | None = None,
    budget: float | None = None,
) -> Generator[Sweep, None, None]:
    """Simulate ``repeats`` networks of ``size`` neurons at each point, and give snapshots on the way.

    Each network stores ``pattern_count(load, size)`` random patterns and starts in the first, with the share
    ``damage`` of it flipped. At T>0 its overlap is averaged over the second half of the sweeps; at T=0 it is
    that of the fixed point reached, or else of the last state. The other options are those of ``Network``. A
    point's numbers depend neither on the other points nor on ``executor``.

    Snapshots come at least about five times a second. Close the iterator to cancel.

    >>> import explorer as ex
    >>> *_, last = ex.stream_sweep([ex.Parameters()], size=100)
    >>> last.progress
    1.0
    """
    if not isinstance(points, Iterable):
        raise ValueError(f"points must be a sequence of Parameters; got {reprlib.repr(points)}")
    points = [check_parameters(f"points[{index}]", p) for index, p in enumerate(points)]
    size, repeats = check_whole("size", size, 1), check_whole("repeats", repeats, 1)
    sweeps, seed, budget = check_sweeps(sweeps, least=1), check_seed(seed), memory_budget(budget)
    design = Design(rule, normalise, split_inhibition, averaged, transfer).checked()
    damage = check_number("damage", damage, 0, 1)
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise ValueError(
            f"executor must be a concurrent.futures.Executor or None; got {reprlib.repr(executor)}"
        )

    groups: dict[tuple[int, object], dict[int, Parameters]] = {}
    for index, p in enumerate(points):
        groups.setdefault((pattern_count(p.load, size), design.key(p)), {})[index] = p
    footprints = [design.footprint(size, pattern_count(p.load, size), p) for p in points]
    largest = max(footprints, key=Footprint.bytes, default=Footprint(1, 1))
    largest.check(budget)
    check_fits(f"repeats={repeats} at {len(points)} points", 32 * repeats * len(points), budget, "Use fewer.")

    jobs = (
        Realisation(members, count, design, size, sweeps, damage, repeat, realisation_seed(seed, repeat))
        for repeat in range(repeats if groups else 0)
        for (count, _), members in groups.items()
    )
    simulated = [p.replace(load=pattern_count(p.load, size) / size) for p in points]
    options = {"size": size, "sweeps": sweeps, "seed": seed, "damage": damage, "rule": rule}
    options |= {name: getattr(value, "__name__", value) for name, value in vars(design).items() if value}
    tally = _Tally(simulated, repeats, options)
    if executor is None:
        return _run_here(jobs, tally)
    at_once = _MOST_SUBMITTED
    if isinstance(executor, futures.ThreadPoolExecutor):  # threads draw on one budget
        at_once = int(min(at_once, budget / largest.bytes()))
    return _run_on(executor, at_once, jobs, tally)


def sweep(
    points: Sequence[Parameters],
    *,
    size: int = 500,
    repeats: int = 4,
    sweeps: int = 60,
    seed: int = 0,
    normalise: bool = False,
    split_inhibition: bool = False,
    averaged: bool = False,
    damage: float = 0.0,
    rule: str = "hebb",
    transfer: Transfer | None = None,
    executor: futures.Executor | None = None,
    budget: float | None = None,
    progress: bool = False,
) -> Sweep:
    """The simulated overlap at each point: the last snapshot of ``stream_sweep``, which has the arguments.

    ``progress`` shows a progress bar.

    >>> import explorer as ex
    >>> ex.sweep([ex.Parameters(temperature=t) for t in (0.5, 1)]).overlap.round(1)
    array([0.8, 0.6])
    """
    snapshots = stream_sweep(
        points,
        size=size,
        repeats=repeats,
        sweeps=sweeps,
        seed=seed,
        normalise=normalise,
        split_inhibition=split_inhibition,
        averaged=averaged,
        damage=damage,
        rule=rule,
        transfer=transfer,
        executor=executor,
        budget=budget,
    )
    with closing(snapshots):
        return deque(with_progress(snapshots, check_flag("progress", progress), "sweep"), maxlen=1)[0]


def _run_here(jobs: Iterator[Realisation], tally: _Tally) -> Generator[Sweep, None, None]:
    done, due = 0, 0.0
    for job in jobs:
        overlaps: dict[int, float] = {}
        for fraction in job.steps(overlaps):
            if overlaps or time.monotonic() >= due:
                tally.enter(job, overlaps)
                overlaps.clear()
                yield tally.snapshot(done + fraction * len(job.points))
                due = time.monotonic() + _SNAPSHOT_SECONDS
        done += len(job.points)
    yield tally.snapshot(done, last=True)


def _run_on(
    executor: futures.Executor, at_once: int, jobs: Iterator[Realisation], tally: _Tally
) -> Generator[Sweep, None, None]:
    cancellation = Cancellation()
    pending: dict[futures.Future[dict[int, float]], Realisation] = {}
    done = 0
    try:
        while True:
            for job in itertools.islice(jobs, at_once - len(pending)):
                pending[executor.submit(Realisation.run, job, cancellation)] = job
            if not pending:
                break
            yield tally.snapshot(done)
            for future in futures.wait(pending, _SNAPSHOT_SECONDS, futures.FIRST_COMPLETED).done:
                job = pending.pop(future)
                tally.enter(job, future.result())
                done += len(job.points)
    finally:
        cancellation.requested = True
        for future in pending:
            future.cancel()
    yield tally.snapshot(done, last=True)
