"""Tables as text: titles, headings and labels are told from the values, and every typing error is located."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from explorer.patterns.files.cells import (
    EMPTY,
    NUMBER,
    NUMBERS,
    SIGNS,
    TEXT,
    Line,
    Numbers,
    Row,
    classified,
    filled,
    find_separator,
    number_in,
    split,
)
from explorer.patterns.files.choices import Shape, counted, is_square
from explorer.patterns.files.sheet import ALLOWED, PIECE, Sheet, gathered

_HEAD = 2_000_000  # characters that decide a table's structure; the rest is streamed
_INDEX = r"(pattern|row)?[ _]?(id|idx|index|no\.?|nr\.?|number)?|unnamed: 0|#"
_LABEL = r"(pattern|row)?[ _]?(name|labels?|class|target|digit|letter|category)"


def read_table(lines: Iterable[Line], shape: Shape | None, kind: str = "Table") -> Sheet:
    """The values of CSV, TSV or text. ``shape`` only helps to tell a label from a value."""
    rest = filled(lines)
    head = take(rest, _HEAD)
    separator = find_separator([line.text for line in head[-50:]])
    rows = list(classified(head, separator))
    width = len(rows[-1].kinds) if rows else 0
    start = next((at for at, row in enumerate(rows) if not _is_heading(row, width)), None)
    if start is None:
        first = f" (line {rows[0].line} begins {rows[0].text[:30]!r})" if rows else ""
        raise ValueError(f"it holds no row of values{first}; {ALLOWED}")
    headings, (rows, titles) = rows[:start], _without_titles(rows, start)
    kinds = _rectangle(rows)
    columns, label = _value_columns(kinds, rows, headings, shape)
    if not shape and is_square(len(columns) + 1) and all(row.trailing == 1 for row in rows):
        raise ValueError(
            f"column {kinds.shape[1] + 1} is empty in every row, and would complete a square grid; "
            "fill it in, or remove the separator at the end of each line"
        )

    body = _Body(rows[0], columns, label)
    values = gathered(body.pieces(chain((Line(row.line, row.text) for row in rows), rest)))
    label_count = int((kinds != EMPTY).any(0).sum()) - len(columns)
    left_out = [counted(n, what) for n, what in ((start, "heading row"), (label_count, "label column")) if n]
    block_height = _block_height(body.lines)
    if not block_height and len(set(np.diff(body.lines))) > 1:
        left_out.append("unevenly spaced gaps")
    return Sheet(
        values.reshape(-1, len(columns)),
        kind,
        left_out,
        labels=body.labels or titles,
        block_height=block_height,
        lines=body.lines,
        margin=columns.start,
    )


def take(lines: Iterator[Line], characters: int) -> list[Line]:
    """The next lines, of about so many characters, and at least three if there are that many."""
    taken = []
    for line in lines:
        taken.append(line)
        characters -= len(line.text) + 1
        if characters < 0 and len(taken) >= 3:
            break
    return taken


class _Body:
    """Reads the rows of values, which must all be like ``model``, and notes their lines and labels."""

    def __init__(self, model: Row, columns: range, label: int | None) -> None:
        self._model, self._columns, self._label = model, columns, label
        self.lines: list[int] = []
        self.labels: list[str] = []

    def pieces(self, lines: Iterator[Line]) -> Iterator[NDArray[np.float64]]:
        number_of = Numbers().__getitem__
        while some := take(lines, PIECE):
            yield np.array([self._values(line, number_of) for line in some])

    def _values(self, line: Line, number_of: Callable[[str], float]) -> NDArray[np.float64]:
        model, columns = self._model, self._columns
        cells, width = split(line.text, model.separator, line.number), len(model.kinds)
        if len(cells) != width and (len(cells) < width or "".join(cells[width:]).strip()):
            row = next(classified([line], model.separator), model._replace(line=line.number, kinds=b""))
            _check_width(row, model)
        values = np.fromiter(map(number_of, cells[columns.start : columns.stop]), float, len(columns))
        if not (sound := np.isfinite(values)).all():
            column = columns[int(sound.argmin())]
            found = f"holds {cells[column].strip()[:30]!r}" if cells[column].strip() else "is empty"
            raise ValueError(f"line {line.number}, column {column + 1} {found}; {ALLOWED}")
        self.lines.append(line.number)
        if self._label is not None:
            self.labels.append(re.sub(r"(?<=\d)[.,]0+(e\+00)?$", "", cells[self._label].strip()))
        return values


def _block_height(lines: list[int]) -> int:
    """The number of rows between gaps, if there are gaps and it is always the same."""
    starts = [0, *(np.flatnonzero(np.diff(lines) > 1) + 1).tolist(), len(lines)]
    heights = {end - start for start, end in pairwise(starts)}
    return heights.pop() if len(heights) == 1 and 1 < starts[1] < len(lines) else 0


def _without_titles(rows: list[Row], start: int) -> tuple[list[Row], list[str]]:
    """The rows of values, and the names if each block of them has a line with its name above or below."""
    width = _usual_width(rows[start:])
    body = [row for row in rows[start:] if len(row.kinds) == width]
    height = _block_height([row.line for row in body])
    titles = [row for row in rows[max(start - 1, 0) :] if len(row.kinds) != width]
    are_names = all(TEXT in row.kinds or len(row.kinds) == 1 for row in titles)
    rows_above = np.searchsorted([row.line for row in body], [row.line for row in titles]).tolist()
    tops = list(range(0, len(body), height or 1))
    if height and are_names and rows_above in (tops, [top + height for top in tops]):
        return body, [row.text.strip(' \t,;:"') for row in titles]
    return rows[start:], []


def _counts_up(cells: list[str]) -> bool:
    first = number_in(cells[0])
    return first in (0, 1) and all(number_in(cell) == first + i for i, cell in enumerate(cells))


def _is_heading(row: Row, width: int) -> bool:
    """A title, column names or column numbers; never a row of values with a typing error."""
    kinds = row.kinds.lstrip(bytes([EMPTY]))
    words, values = kinds.count(TEXT), sum(map(kinds.count, SIGNS))
    if NUMBER in kinds:
        numbered = row.cells()[len(row.kinds) - len(kinds.lstrip(bytes([TEXT, EMPTY]))) : len(row.kinds)]
        numbered = numbered[:-1] if kinds[-1] == TEXT else numbered
        if len(numbered) > 2 and _counts_up(numbered):
            return True
    if len(row.kinds) == width:
        return not values and words > kinds.count(NUMBER)
    if kinds.count(NUMBER) > 3:  # more than a date has
        values = sum(map(kinds.count, NUMBERS))
    is_rule = not re.search(r"\w", row.text)
    return is_rule or (words >= max(values, 1) and (kinds[0] == TEXT or not values))


def _usual_width(rows: list[Row]) -> int:
    return Counter(len(row.kinds) for row in rows).most_common(1)[0][0]


def _check_width(row: Row, usual: Row) -> None:
    if len(row.kinds) != len(usual.kinds):
        start = row.text if len(row.text) <= 20 else row.text[:20] + "…"
        raise ValueError(
            f"line {row.line} ({start!r}) has {counted(len(row.kinds), 'cell')} but line {usual.line} has "
            f"{len(usual.kinds):,}; all rows must be equally long"
        )


def _rectangle(rows: list[Row]) -> NDArray[np.uint8]:
    width = _usual_width(rows)
    usual = next(row for row in rows if len(row.kinds) == width)
    for row in rows:
        _check_width(row, usual)
    return np.frombuffer(b"".join(row.kinds for row in rows), np.uint8).reshape(len(rows), width)


def _value_columns(
    kinds: NDArray[np.uint8], rows: list[Row], headings: list[Row], shape: Shape | None
) -> tuple[range, int | None]:
    """The columns left when margins, an index and labels are taken off both ends, and the one with names."""
    width = kinds.shape[1]
    names = headings[-1].cells()[: len(headings[-1].kinds)] if headings else []
    margin = int((kinds != EMPTY).any(0).argmax())
    if 2 * sum(bool(re.search(r"\d", name)) for name in names) > max(len(names), 2):  # as in p1, p2, …
        if len(names) > width or (len(names) == width and any(re.search(r"\d", n) for n in names[:margin])):
            column = width if len(names) > width else margin - 1
            raise ValueError(f"column {column + 1} ({names[column][:30]!r}) has a heading but no values")
        if len(names) == width - 1 and _counts_up([row.cells()[0] for row in rows]):
            names = ["", *names]  # R gives its row names no heading
    if len(names) != width or not all(names[margin + 1 :]):
        names = []

    def is_label(column: int, others: int) -> bool:
        held = kinds[:, column]
        if names and re.fullmatch(f"{_INDEX}|{_LABEL}", names[column], re.IGNORECASE):
            return True
        fits = others == math.prod(shape) if shape else is_square(others)
        if (held == TEXT).any() and np.isin(held, [TEXT, EMPTY]).all():
            # In a lone row, a stray letter could as well be a mistyped value.
            return (
                len(rows) > 1
                or bool(names)
                or fits
                or bool(re.search(r"[^\W\d]{2}", rows[0].cells()[column]))
            )
        # An index that stops at 1 looks like values, and so does any among shades of grey that fill a grid.
        is_shade = NUMBER in kinds[:, column + 1 :] and is_square(others + 1)
        could_count = column == first == margin and NUMBER in held and not is_shade
        return could_count and _counts_up([row.cells()[column] for row in rows])

    first, last = margin, width - 1
    while first < min(last, margin + 3) and is_label(first, last - first):
        first += 1
    if first < last and is_label(last, last - first):
        last -= 1
    outside = [*range(margin, first), *range(last + 1, width)]
    naming = [
        column
        for column in outside
        if TEXT in kinds[:, column] or not (names and re.fullmatch(_INDEX, names[column], re.IGNORECASE))
    ]
    return range(first, last + 1), naming[-1] if naming else None
