"""A rectangle of numbers from any table or array: its labels, its ink, and the patterns that it makes."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.patterns.files.choices import Caveat, Choices, PatternFile, Shape, counted, finished, is_square
from explorer.patterns.files.layouts import Layout, chosen_layout, is_picture_like, layouts, named
from explorer.patterns.signs import MINUS_ONE

ALLOWED = "values must be 1 and -1, 1 and 0, or shades of grey"
PIECE = 1 << 19  # values worked on at a time, so that a big set is never copied whole
_BIG = 8 * PIECE


def gathered(pieces: Iterable[NDArray[Any]]) -> NDArray[Any]:
    """The pieces' values as one flat array of the smallest type: a byte each for whole greys."""
    values: NDArray[Any] = np.empty(0, bool)
    for piece in pieces:
        start, is_big = values.size, values.size + piece.size > _BIG
        if start and start <= _BIG and is_big:
            values = _narrowed(values, roughly=True)
        narrow = _narrowed(piece.ravel(), roughly=is_big)
        values = values.astype(np.result_type(values, narrow), copy=False)
        values.resize(start + narrow.size, refcheck=False)  # joining would need twice the room
        values[start:] = narrow
    return values


def _narrowed(values: NDArray[Any], roughly: bool) -> NDArray[Any]:
    with np.errstate(invalid="ignore", over="ignore"):
        for kind in (np.int8, np.uint8) if values.min() < 0 else (np.uint8,):
            if np.array_equal(narrow := values.astype(kind), values):
                return narrow
        if roughly and np.isfinite(half := values.astype(np.float16)).all():
            return half
        return values.astype(float)


def as_labels(values: Iterable[object]) -> tuple[str, ...]:
    return tuple(f"{value:g}" if isinstance(value, float) else str(value) for value in values)


def _pieces(values: NDArray[Any]) -> Iterator[tuple[int, NDArray[Any]]]:
    step = max(PIECE // values.shape[1], 1)
    return ((start, values[start : start + step]) for start in range(0, len(values), step))


def _is_sign(values: NDArray[Any]) -> NDArray[np.bool_]:
    return (values == 1) | (values == 0) | (values == MINUS_ONE)


def _ends_in_totals(values: NDArray[Any]) -> bool:
    """Whether the last row is the sum of at least two rows of signs above it."""
    above = values[:-1]
    if len(above) < 2 or not all(_is_sign(piece).all() for _, piece in _pieces(above)):
        return False
    return bool(above.any()) and np.array_equal(above.sum(axis=0, dtype=float), values[-1])


class _Summary(NamedTuple):
    """What the values of a whole sheet are like."""

    low: float
    high: float
    ones: int
    zeros: int
    minus_ones: int
    others: int
    has_shades: bool  # the others are of more than two values
    is_mostly_high: bool

    @classmethod
    def of(cls, values: NDArray[Any]) -> "_Summary":
        low, high = float(values.min()), float(values.max())
        counts, shades = np.zeros(4, int), set[float]()
        for _, piece in _pieces(values):
            marks = (piece == 1, piece == 0, piece == MINUS_ONE, piece > low / 2 + high / 2)
            counts += [np.count_nonzero(mark) for mark in marks]
            if len(shades) <= 2:
                shades |= set(np.unique(piece[~_is_sign(piece)])[:3].tolist())
        ones, zeros, minus_ones, upper = counts.tolist()
        others = values.size - ones - zeros - minus_ones
        return cls(low, high, ones, zeros, minus_ones, others, len(shades) > 2, upper > 0.6 * values.size)

    @property
    def is_grey(self) -> bool:
        """As opposed to signs, with or without a typing error."""
        are_between = self.has_shades and -1 <= self.low <= self.high <= 1
        are_many = self.others > 3 and (are_between or self.others > self.ones / 5)
        return are_many or self.others > self.ones + self.minus_ones

    @property
    def has_dark_strokes(self) -> bool:
        return self.is_grey and self.is_mostly_high and self.low >= 0

    def ink(self, values: NDArray[Any], threshold: float) -> NDArray[np.bool_]:
        paper, stroke = (self.high, self.low) if self.has_dark_strokes else (self.low, self.high)
        level = np.float64((1 - threshold) * paper + threshold * stroke)
        return values <= level if self.has_dark_strokes else values >= level


@dataclass(eq=False)
class Sheet:
    """Numbers in rows and columns, and what else their file says about them."""

    values: NDArray[Any]
    kind: str  # "Table", "NumPy array", …
    left_out: Sequence[str] = ()
    labels: Sequence[str] = ()  # of its rows, its columns or its blocks
    block_height: int = 0  # the rows of each picture, if the file parts them
    reading: str = ""  # if the kind of file settles it
    lines: Sequence[int] = ()  # each row's line in a text file
    margin: int = 0  # the file's columns before the first of these
    block_gap: int = 0  # the empty rows between two pictures, if they are among the values
    caveats: Sequence[Caveat] = ()
    _summaries: dict[tuple[int, int], _Summary] = field(default_factory=dict)

    def read(self, choices: Choices, *, rows_first: bool = False) -> PatternFile:
        """``rows_first`` reads a table of signs by rows unless it is in blocks, whatever is likelier."""
        if choices.threshold is None and (shorter := self._without_totals):
            return shorter.read(choices, rows_first=rows_first)
        label = self._label_column(choices.shape) if choices.reading in (None, "rows") else None
        first, last = int(label == 0), self.values.shape[1] - int(label == -1)
        values = self.values[:, first:last]
        labels = self.labels if label is None else as_labels(self.values[:, label].tolist())
        if (first, last) not in self._summaries:
            self._summaries[first, last] = self._summarise(values, first)
        summary = self._summaries[first, last]
        is_grey = summary.is_grey or (choices.threshold is not None and summary.low < summary.high)
        if not is_grey:
            self._check_signs(values, first, summary)

        possible = self._layouts(values, labels, choices.shape)
        reading, caveats = choices.reading, list(self.caveats)
        is_left_open = rows_first and not (reading or choices.shape)
        if is_left_open and possible:
            reading = self._default_reading(possible, is_grey)
        layout = chosen_layout(possible, reading, choices.shape)
        if is_left_open:
            caveats += self._other_reading(layout, possible)
        if layout.reading == "rows" and choices.pick is None and _ends_in_totals(values):
            fact = "The last row is the sum of the others, so it may be a row of totals."
            caveats.append(Caveat(fact, f"To leave it out, pass pick={layout.total - 1}."))
        labels = labels if len(labels) == layout.total else ()
        picked, patterns = choices.picked(layout.total, labels), layout.patterns(values)
        threshold = 0.5 if choices.threshold is None else choices.threshold
        ink, step = np.empty((len(picked), layout.length), bool), max(PIECE // layout.length, 1)
        for start in range(0, len(picked), step):
            some = patterns[picked[start : start + step]]
            ink[start : start + step] = summary.ink(some, threshold) if is_grey else some == 1
        return finished(
            ink,
            layout.shape,
            self._note(layout, summary, label is not None),
            choices,
            picked=picked,
            total=layout.total,
            labels=labels,
            reading=layout.reading,
            readings=tuple((one.reading, str(one)) for one in possible),
            is_grey=summary.is_grey or summary.others > 0 or bool(summary.zeros and summary.minus_ones),
            caveats=caveats,
        )

    @cached_property
    def _without_totals(self) -> "Sheet | None":
        """The sheet less its last row, if that row adds up the signs above it and cannot be a pattern."""
        # The outer columns may hold labels, or totals of their own.
        inner = self.values[:, 1:-1] if self.values.shape[1] > 4 else self.values
        last = set(np.unique(inner[-1]).tolist())
        fits_above = last <= set(np.unique(inner[:-1][:200]).tolist())
        if self.reading or fits_above or not _ends_in_totals(inner):
            return None
        caveat = Caveat("The last row holds the totals of the rows above it, and was left out.")
        return replace(
            self,
            values=self.values[:-1],
            labels=self.labels[:-1] if len(self.labels) == len(self.values) else self.labels,
            caveats=[*self.caveats, caveat],
            _summaries={},
        )

    def _default_reading(self, possible: list[Layout], is_grey: bool) -> str:
        """Programs rely on a plain table of signs being one pattern a row, whatever it looks like."""
        first = next(layout for layout in possible if not layout.is_guessed)
        is_settled = self.reading or is_grey or first.reading == "blocks" or self.values.shape[1] == 1
        return first.reading if is_settled else "rows"

    def _other_reading(self, used: Layout, possible: list[Layout]) -> list[Caveat]:
        other = possible[-1] if self.block_gap else possible[0]
        if other == used:
            return []
        return [Caveat(f"It was read as {named([used])}, but it may be {named([other])}.")]

    def _layouts(self, values: NDArray[Any], labels: Sequence[str], shape: Shape | None) -> list[Layout]:
        possible = layouts(values, self.block_height, shape, self.block_gap)
        if self.block_gap:  # empty rows part its pictures, or else belong to a single one
            return [one for reading in ("blocks", "grid") for one in possible if one.reading == reading]
        if self.reading == "blocks":  # a stack of pictures has no other reading
            own = (self.block_height, values.shape[1])
            if shape not in (None, own):
                raise ValueError(f"its patterns have the shape {own}, not the {shape} asked for")
            return [Layout("blocks", len(values) // own[0], math.prod(own), own)]
        return sorted(possible, key=lambda one: (one.reading != self.reading, one.total != len(labels)))

    def _label_column(self, shape: Shape | None) -> int | None:
        """0 or -1, if a first or last column without a heading is unlike the values."""
        rows, columns = self.values.shape
        is_all_needed = columns in (math.prod(shape), shape[1]) if shape else columns < 5
        if self.labels or self.reading or is_all_needed or columns < 3:
            return None
        fits = columns - 1 == math.prod(shape) if shape else is_square(columns - 1)
        sample = self.values[:: rows // 500 + 1].astype(float)
        if not np.isfinite(sample).all():
            return None
        inner, strangeness = sample[:, 1:-1], {}
        for end, neighbour in ((0, 1), (-1, -2)):
            held = sample[:, end]
            if (held % 1).any():
                continue
            if _is_sign(inner).all() and (columns < 25 or (inner == 1).any()):
                odd = np.count_nonzero(~_is_sign(held) if (inner == 0).any() else np.abs(held) != 1)
                is_index = bool(shape and fits) and np.array_equal(held - held[0], np.arange(len(held)))
                if odd > 1 or (odd and fits and columns > 25) or (is_index and end == 0 and held[0] >= 0):
                    strangeness[end] = float(odd)
            elif fits:
                in_range = inner.max() / 2 <= held.max() <= inner.max()
                if shape or not is_picture_like(rows, columns) or (np.ptp(held) and not in_range):
                    unlike = np.abs(held - sample[:, neighbour]).mean()
                    strangeness[end] = unlike if held.max() < 100 else unlike / 10  # labels are small numbers
        return max(strangeness, key=strangeness.__getitem__, default=None)

    def _summarise(self, values: NDArray[Any], first: int) -> _Summary:
        if values.dtype.kind == "f" and (entry := self._find(values, first, lambda some: ~np.isfinite(some))):
            raise ValueError(f"{entry}; {ALLOWED}")
        summary = _Summary.of(values)
        if summary.low == summary.high != 1:
            raise ValueError(f"the table is blank: all its values are {summary.low:g}")
        return summary

    def _check_signs(self, values: NDArray[Any], first: int, summary: _Summary) -> None:
        as_grey = "correct it, or give a threshold to read them as shades of grey"
        if summary.others:
            entry = self._find(values, first, lambda some: ~_is_sign(some))
            raise ValueError(f"{entry} among values of 1 and -1, or 1 and 0; {as_grey}")
        if summary.zeros and summary.minus_ones:
            zero = self._find(values, first, lambda some: some == 0)
            minus_one = self._find(values, first, lambda some: some == MINUS_ONE)
            raise ValueError(f"{zero} and {minus_one}, a mixture of two ways to write paper; {as_grey}")
        if not summary.ones:
            raise ValueError("the table is blank: none of its values is 1")

    def _find(
        self, values: NDArray[Any], first: int, is_sought: Callable[[NDArray[Any]], NDArray[Any]]
    ) -> str:
        """Where the first such value is, in the file's own terms."""
        for start, piece in _pieces(values):
            if (sought := is_sought(piece)).any():
                row, column = divmod(int(sought.argmax()), piece.shape[1])
                value, row, column = float(piece[row, column]), start + row, column + first
                if self.lines:
                    return f"line {self.lines[row]}, column {self.margin + column + 1} holds '{value:.10g}'"
                index = (*divmod(row, self.block_height), column) if self.block_height else (row, column)
                return f"entry {list(index)} is {value:.10g}"
        return ""

    def _note(self, layout: Layout, summary: _Summary, has_label_column: bool) -> str:
        if layout.reading == "rows":
            grid = f" ({layout.shape[0]}×{layout.shape[1]})" if layout.shape else ""
            parts = [self.kind, f"{counted(layout.total, 'pattern')} of {layout.length:,} values{grid}"]
        else:
            parts = [self.kind, str(layout)]
        if summary.is_grey:
            side = "low" if summary.has_dark_strokes else "high"
            parts.append(f"shades from {summary.low:.3g} to {summary.high:.3g} with the {side} ones as ink")
        elif summary.zeros and self.kind != "Text art":
            parts.append("0 read as -1")
        if left_out := [*self.left_out, *(["1 label column"] if has_label_column else [])]:
            parts.append(f"{' and '.join(left_out)} left out")
        return ", ".join(parts)
