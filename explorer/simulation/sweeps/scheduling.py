"""Run a sweep's realisations here or on an executor, and yield snapshots of the results so far."""

import concurrent.futures as futures
import itertools
import time
from collections.abc import Generator, Iterator, Sequence
from typing import Any

import numpy as np

from explorer.model.parameters import Parameters
from explorer.simulation.sweeps.realisation import Cancellation, Realisation
from explorer.simulation.sweeps.results import Sweep

_SNAPSHOT_SECONDS = 0.1


class Results:
    """The overlaps so far, as ``values[point, repeat]``, with NaN where a realisation has not finished.

    Every realisation has its own cell, so the order in which they finish cannot change a sum.
    """

    def __init__(self, points: Sequence[Parameters], repeats: int, options: dict[str, Any]) -> None:
        self._points, self._options = tuple(points), options
        self.values = np.full((len(points), repeats), np.nan)

    def enter(self, job: Realisation, overlaps: dict[int, float]) -> None:
        self.values[list(overlaps), job.repeat] = list(overlaps.values())

    def finished(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.values)))

    def snapshot(self, done: float, last: bool = False) -> Sweep:
        count = np.count_nonzero(~np.isnan(self.values), axis=1)
        mean = np.nansum(self.values, axis=1) / np.where(count > 0, count, np.nan)
        squares = np.nansum((self.values - mean[:, None]) ** 2, axis=1)
        error = np.sqrt(squares / np.where(count > 1, count * (count - 1), np.nan))
        progress = 1.0 if last else min(0.999, done / max(1, self.values.size))
        return Sweep(mean, error, count, progress, self.values.copy(), self._points, self._options)


def run_here(jobs: Iterator[Realisation], results: Results) -> Generator[Sweep, None, None]:
    done, due = results.finished(), 0.0
    for job in jobs:
        overlaps: dict[int, float] = {}
        for fraction in job.steps(overlaps):
            if overlaps or time.monotonic() >= due:
                results.enter(job, overlaps)
                overlaps.clear()
                yield results.snapshot(done + fraction * len(job.points))
                due = time.monotonic() + _SNAPSHOT_SECONDS
        done += len(job.points)
    yield results.snapshot(done, last=True)


def run_on(
    executor: futures.Executor, at_once: int, jobs: Iterator[Realisation], results: Results
) -> Generator[Sweep, None, None]:
    cancellation = Cancellation()
    pending: dict[futures.Future[dict[int, float]], Realisation] = {}
    done = results.finished()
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
