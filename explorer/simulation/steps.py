"""Long work as generators that give the share done after each step, and so can be cancelled."""

from collections.abc import Generator, Iterator
from typing import TypeVar

from explorer.display import with_progress

T = TypeVar("T")
Steps = Generator[float, None, T]


def finish(job: Steps[T], progress: bool = False, name: str = "") -> T:
    """Do the work and return its result, under a progress bar with this name if one is wanted."""
    if progress:
        job = _shown(job, name)
    while True:
        try:
            next(job)
        except StopIteration as end:
            return end.value


def _shown(job: Steps[T], name: str) -> Steps[T]:
    results = []

    def shares() -> Iterator[float]:
        results.append((yield from job))

    yield from with_progress(shares(), True, name)
    return results[0]


def rescaled(job: Steps[T], low: float, high: float) -> Steps[T]:
    while True:
        try:
            yield low + (high - low) * next(job)
        except StopIteration as end:
            return end.value
