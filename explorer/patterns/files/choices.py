"""What a user may choose about the reading of a file, and what comes of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.checks import check_choice, check_flag, check_number, check_whole

Shape = tuple[int, int]
Pick = int | str | Sequence[int] | None
READINGS = ("rows", "columns", "grid", "blocks", "line")
EACH_LABEL = "each label"


def check_shape(shape: object) -> Shape:
    sides = shape.tolist() if isinstance(shape, np.ndarray) else shape
    if not isinstance(sides, tuple | list) or len(sides) != 2:
        raise ValueError(f"shape must be (rows, columns) or None; got {shape!r:.60}")
    return check_whole("shape's rows", sides[0], 1), check_whole("shape's columns", sides[1], 1)


def is_square(length: int) -> bool:
    """Whether so many values suggest a square picture."""
    return length > 4 and math.isqrt(length) ** 2 == length


def counted(count: int, thing: str) -> str:
    return f"1 {thing}" if count == 1 else f"{count:,} {thing}s"


@dataclass(frozen=True)
class Choices:
    """The arguments of ``load_patterns``, checked."""

    shape: Shape | None = None
    reading: str | None = None
    invert: bool = False
    transpose: bool = False
    threshold: float | None = None
    pick: Pick = None
    labels: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if self.shape is not None:
            object.__setattr__(self, "shape", check_shape(self.shape))
        if self.reading is not None:
            check_choice("reading", self.reading, READINGS)
        if self.threshold is not None:
            check_number("threshold", self.threshold, 0, 1)
        check_flag("invert", self.invert)
        check_flag("transpose", self.transpose)

    def picked(self, count: int, labels: Sequence[str]) -> list[int]:
        """The positions of the chosen patterns among ``count``."""
        pick = self.pick.tolist() if isinstance(self.pick, np.ndarray) else self.pick
        if self.labels and len(self.labels) != count:
            raise ValueError(f"labels must name each of its {count:,} patterns; got {len(self.labels):,}")
        if pick is None:
            return list(range(count))
        if pick == EACH_LABEL:
            if not (self.labels or labels):
                raise ValueError(f"pick={EACH_LABEL!r} needs labels, and it has none; give them as labels=")
            return one_of_each(self.labels or labels)
        if isinstance(pick, list | tuple | range) and pick:
            return [check_whole("each of pick", position, 0, count - 1) for position in pick]
        if isinstance(pick, int | np.integer):
            return list(range(min(check_whole("pick", pick, 1), count)))
        raise ValueError(f"pick must be a count, a list of positions or {EACH_LABEL!r}; got {pick!r:.60}")


def one_of_each(labels: Sequence[str]) -> list[int]:
    """The position of each label's first pattern, with numbers in their order."""
    first = {label: position for position, label in reversed(list(enumerate(labels)))}
    return [first[label] for label in sorted(first, key=lambda one: one.zfill(20) if one.isdigit() else one)]


class Caveat(NamedTuple):
    """A part of a file that was not read, or that may be meant in another way."""

    fact: str
    advice: str = ""  # names the argument of load_patterns that chooses; the page has controls for it


class PatternFile(NamedTuple):
    """What was read."""

    patterns: NDArray[np.int8]  # (P, N) of ±1: the picked ones
    shape: Shape | None  # if they form a grid
    note: str
    picked: list[int]
    total: int  # of the patterns in the file
    labels: Sequence[str] = ()  # of all of them, if the file has any
    reading: str = "grid"
    readings: tuple[tuple[str, str], ...] = ()  # each possible one with what it gives, the likeliest first
    is_grey: bool = False
    caveats: Sequence[Caveat] = ()


def finished(
    ink: NDArray[np.bool_], shape: Shape | None, note: str, choices: Choices, **found: Any
) -> PatternFile:
    """The picked patterns as signs, turned and inverted as chosen. This uses ``ink`` up."""
    if choices.transpose:
        if shape is None:
            raise ValueError("transpose needs a shape, as its patterns form no square")
        ink = ink.reshape(len(ink), shape[1], shape[0]).swapaxes(1, 2).reshape(len(ink), -1)
    signs = np.ascontiguousarray(ink).view(np.int8)
    if choices.invert:
        signs ^= 1
    percent = min(max(round(100 * np.count_nonzero(signs) / signs.size), 1), 99)
    signs *= 2
    signs -= 1
    if choices.labels:
        found["labels"] = choices.labels
    return PatternFile(signs, shape, f"{note}; {percent}% ink.", **found)
