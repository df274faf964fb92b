"""Run a sweep's realisations here or on an executor, and yield snapshots of the results so far."""

import concurrent.futures as futures
import itertools
import time
from collections.abc import Generator, Iterator, Sequence
from typing import Any

import numpy as np

from explorer.model.parameters import Parameters
from explorer.simulation.sweeps.realisation import Cancellation, Found, Realisation
from explorer.simulation.sweeps.results import Sweep

_SNAPSHOT_SECONDS = 0.1


class Results:
    """The numbers so far, as ``table[point, repeat]``: the overlap, and then each of the ``measures``.

    The overlap is NaN where a realisation has not finished. Every realisation has its own cell, so the order
    in which they finish cannot change a sum.
    """

    def __init__(
        self, points: Sequence[Parameters], repeats: int, measures: Sequence[str], options: dict[str, Any]
    ) -> None:
        self._points, self._measures, self._options = tuple(points), measures, options
        self.table = np.full((len(points), repeats, 1 + len(measures)), np.nan)

    def enter(self, job: Realisation, found: Found) -> None:
        for point, numbers in found.items():
            self.table[point, job.repeat] = numbers

    @property
    def finished(self) -> np.ndarray:
        return ~np.isnan(self.table[..., 0])

    def snapshot(self, done: float, last: bool = False) -> Sweep:
        finished = self.finished
        overlaps, *others = np.moveaxis(self.table, -1, 0).copy()
        values = dict(zip(self._measures, others, strict=True))
        means, errors = {}, {}
        for name, one in values.items():
            means[name], errors[name] = _mean_and_error(one, finished)
        overlap, error = _mean_and_error(overlaps, finished)
        progress = 1.0 if last else min(0.999, done / max(1, finished.size))
        count = finished.sum(axis=1)
        return Sweep(
            overlap, error, count, progress, overlaps, self._points, self._options, means, errors, values
        )


def _mean_and_error(values: np.ndarray, finished: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    count = finished.sum(axis=1)
    with np.errstate(invalid="ignore", over="ignore"):  # a measure may be infinite
        mean = np.where(finished, values, 0).sum(axis=1) / np.where(count > 0, count, np.nan)
        squares = np.where(finished, (values - mean[:, None]) ** 2, 0).sum(axis=1)
    return mean, np.sqrt(squares / np.where(count > 1, count * (count - 1), np.nan))


def run_here(jobs: Iterator[Realisation], results: Results) -> Generator[Sweep, None, None]:
    done, due = int(results.finished.sum()), 0.0
    for job in jobs:
        found: Found = {}
        for fraction in job.steps(found):
            if found or time.monotonic() >= due:
                results.enter(job, found)
                found.clear()
                yield results.snapshot(done + fraction * len(job.points))
                due = time.monotonic() + _SNAPSHOT_SECONDS
        done += len(job.points)
    yield results.snapshot(done, last=True)


def run_on(
    executor: futures.Executor, at_once: int, jobs: Iterator[Realisation], results: Results
) -> Generator[Sweep, None, None]:
    cancellation = Cancellation()
    pending: dict[futures.Future[Found], Realisation] = {}
    done = int(results.finished.sum())
    try:
        while True:
            for job in itertools.islice(jobs, at_once - len(pending)):
                pending[executor.submit(Realisation.run, job, cancellation)] = job
            if not pending:
                break
            yield results.snapshot(done)
            for future in futures.wait(pending, _SNAPSHOT_SECONDS, futures.FIRST_COMPLETED).done:
                job = pending.pop(future)
                results.enter(job, future.result())
                done += len(job.points)
    finally:
        cancellation.requested = True
        for future, job in pending.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                results.enter(job, future.result())  # so that a checkpoint keeps it
            else:
                future.cancel()
    yield results.snapshot(done, last=True)
