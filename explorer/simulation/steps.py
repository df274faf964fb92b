"""Long work as generators that give the share done after each step, and so can be cancelled."""

from collections.abc import Generator
from typing import TypeVar

T = TypeVar("T")


def finish(job: Generator[float, None, T]) -> T:
    while True:
        try:
            next(job)
        except StopIteration as end:
            return end.value


def rescaled(job: Generator[float, None, T], low: float, high: float) -> Generator[float, None, T]:
    while True:
        try:
            yield low + (high - low) * next(job)
        except StopIteration as end:
            return end.value
