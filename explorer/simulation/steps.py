"""Long work as generators that give the share done after each step, and so can be cancelled."""

from collections import deque
from collections.abc import Generator, Iterator
from typing import TypeVar

from explorer.display import with_progress

T = TypeVar("T")
Steps = Generator[float, None, T]


def finish(job: Steps[T], progress: bool = False, name: str = "") -> T:
    """Do the work and return its result, under a progress bar with this name if one is wanted."""
    results = []

    def shares() -> Iterator[float]:
        results.append((yield from job))

    deque(with_progress(shares(), progress, name), maxlen=0)
    return results[0]


def rescaled(job: Steps[T], low: float, high: float) -> Steps[T]:
    while True:
        try:
            yield low + (high - low) * next(job)
        except StopIteration as end:
            return end.value
