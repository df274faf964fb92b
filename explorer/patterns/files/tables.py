"""Tables of patterns, as text or .npy. Only what cannot be a pattern value is ever left out."""

import io
import math
import re
import warnings
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from explorer.patterns.files.cells import (
    EMPTY,
    MINUS_ONE,
    NUMBER,
    ONE,
    TEXT,
    VALUES,
    ZERO,
    Row,
    number_in,
    read_rows,
)
from explorer.patterns.files.pictures import Shape

Table = tuple[NDArray[np.int8], Shape | None, str]

_ALLOWED = "values must be 1 and -1, or 1 and 0"
_LABEL_HEADING = re.compile(
    r"(pattern|row)?[ _]?(id|idx|index|no\.?|nr\.?|number|name|label|class|target)?|unnamed: 0|#",
    re.IGNORECASE,
)


def read_table(data: bytes, shape: Shape | None) -> Table:
    """CSV, TSV or text with one pattern a row."""
    rows = read_rows(data)
    width = len(rows[-1].kinds) if rows else 0
    start = next((i for i, row in enumerate(rows) if not _is_heading(row, width)), None)
    if start is None:
        first = f" (line {rows[0].line} begins {rows[0].text[:30]!r})" if rows else ""
        raise ValueError(f"it holds no row of values{first}; {_ALLOWED}, one pattern a row")
    headings, rows = rows[:start], rows[start:]
    kinds = _rectangle(rows)
    columns = _value_columns(kinds, rows, headings, shape)
    values = kinds[:, columns]

    def cell(mask: NDArray[np.bool_]) -> str:
        row, column = divmod(int(mask.argmax()), len(columns))
        text = rows[row].cells()[columns[column]]
        return f"line {rows[row].line}, column {columns[column] + 1} " + (
            f"holds {text[:30]!r}" if text else "is empty"
        )

    if (wrong := ~np.isin(values, list(VALUES))).any():
        raise ValueError(f"{cell(wrong)}; {_ALLOWED}")
    if (values == ZERO).any() and (values == MINUS_ONE).any():
        raise ValueError(f"{cell(values == ZERO)} and {cell(values == MINUS_ONE)}; {_ALLOWED}, not a mixture")
    if not shape and _is_grid(len(columns) + 1) and all(row.trailing == 1 for row in rows):
        raise ValueError(
            f"column {kinds.shape[1] + 1} is empty in every row, and would complete a square grid; "
            "fill it in, or remove the separator at the end of each line"
        )
    labels = (kinds != EMPTY).any(0).sum() - len(columns)
    skipped = [_counted(n, what) for n, what in ((start, "heading row"), (labels, "label column")) if n]
    steps = ["0 read as -1"] * bool((values == ZERO).any()) + [f"{' and '.join(skipped)} left out"] * any(
        skipped
    )
    return _arranged(values == ONE, shape, "Table", steps)


def _counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * bool(count != 1)}"


def _is_grid(length: int) -> bool:
    return length > 4 and math.isqrt(length) ** 2 == length


def _counts_up(cells: list[str]) -> bool:
    first = number_in(cells[0])
    return first in (0, 1) and all(number_in(cell) == first + i for i, cell in enumerate(cells))


def _is_heading(row: Row, width: int) -> bool:
    """A title, column names or column numbers; never a row of values with a slip in it."""
    kinds = row.kinds.lstrip(bytes([EMPTY]))
    words, values = kinds.count(TEXT), sum(map(kinds.count, VALUES))
    if NUMBER in kinds:
        numbered = row.cells()[len(row.kinds) - len(kinds.lstrip(bytes([TEXT, EMPTY]))) : len(row.kinds)]
        numbered = numbered[:-1] if kinds[-1] == TEXT else numbered
        if len(numbered) > 2 and _counts_up(numbered):
            return True
    if len(row.kinds) == width:
        return not values and words > kinds.count(NUMBER)
    is_rule = not re.search(r"\w", row.text)
    return is_rule or (words >= max(values, 1) and (kinds[0] == TEXT or not values))


def _rectangle(rows: list[Row]) -> NDArray[np.uint8]:
    width = Counter(len(row.kinds) for row in rows).most_common(1)[0][0]
    usual = next(row for row in rows if len(row.kinds) == width)
    for row in rows:
        if len(row.kinds) != width:
            raise ValueError(
                f"line {row.line} ({row.text[:20]!r}{'…' * (len(row.text) > 20)}) has "
                f"{_counted(len(row.kinds), 'cell')} but line {usual.line} has {width:,}; "
                "all rows must be equally long"
            )
    return np.frombuffer(b"".join(row.kinds for row in rows), np.uint8).reshape(len(rows), width)


def _value_columns(
    kinds: NDArray[np.uint8], rows: list[Row], headings: list[Row], shape: Shape | None
) -> range:
    """The columns that remain when margins, an index and labels are taken off both ends."""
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
        if names and _LABEL_HEADING.fullmatch(names[column]):
            return True
        fits = others == math.prod(shape) if shape else _is_grid(others)
        if (held == TEXT).any() and np.isin(held, [TEXT, EMPTY]).all():
            # In a lone row, a stray letter could as well be a mistyped value.
            return (
                len(rows) > 1
                or bool(names)
                or fits
                or bool(re.search(r"[^\W\d]{2}", rows[0].cells()[column]))
            )
        # An index that stops at 1 looks like values: it takes the shape asked for to tell them apart.
        could_count = column == first == margin and (NUMBER in held or bool(shape and fits))
        return could_count and _counts_up([row.cells()[column] for row in rows])

    first, last = margin, width - 1
    while first < min(last, margin + 3) and is_label(first, last - first):
        first += 1
    if first < last and is_label(last, last - first):
        last -= 1
    return range(first, last + 1)


def read_array(data: bytes, shape: Shape | None) -> Table:
    """A .npy array: (N,), (P, N) or (P, rows, columns). Its header is checked before its data is touched."""
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):  # about the spelling of headers from Python 2
            old = np.lib.format.read_magic(stream) == (1, 0)
            read_header = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
            size, fortran, dtype = read_header(stream)
    except Exception:  # the header is Python source, and its parser raises many kinds of error
        raise ValueError("the header of the .npy file is damaged") from None
    if dtype.kind not in "biuf":
        held = "Python objects, which are never unpickled" if dtype.hasobject else f"the type {dtype!s:.60}"
        raise ValueError(f"the array holds {held}; save a plain array of numbers, all rows equally long")
    if not 1 <= len(size) <= 3 or min(size) < 1:
        raise ValueError(
            f"the array has the shape {size!s:.60}; it must be (N,), (P, N) or (P, rows, columns)"
        )
    held_bytes = len(data) - stream.tell()
    if math.prod(size) * dtype.itemsize != held_bytes:
        raise ValueError(
            f"the .npy file is cut short, damaged or holds several arrays: its header announces {size!s:.60} "
            f"values of {dtype.name}, and {held_bytes:,} bytes follow"
        )
    array = np.frombuffer(data, dtype, offset=stream.tell())
    array = array.reshape([int(side) for side in size], order="F" if fortran else "C")

    def entry(mask: NDArray[np.bool_]) -> str:
        index = np.unravel_index(mask.argmax(), mask.shape)
        return f"entry [{', '.join(map(str, index))}] is {array[index]}"

    with np.errstate(invalid="ignore"):  # signalling NaNs
        one, zero, minus_one = array == 1, array == 0, array == -1
    if (wrong := ~(one | zero | minus_one)).any():
        raise ValueError(f"{entry(wrong)}; {_ALLOWED}")
    if zero.any() and minus_one.any():
        raise ValueError(f"{entry(zero)} and {entry(minus_one)}; {_ALLOWED}, not a mixture")
    if array.ndim == 3:
        if shape not in (None, size[1:]):
            raise ValueError(f"its patterns have the shape {size[1:]}, not the {shape} asked for")
        shape, one = (array.shape[1], array.shape[2]), one.reshape(len(one), -1)
    return _arranged(np.atleast_2d(one), shape, "NumPy array", ["0 read as -1"] * bool(zero.any()))


def _arranged(ink: NDArray[np.bool_], shape: Shape | None, source: str, steps: list[str]) -> Table:
    if not ink.any():
        raise ValueError("the table is blank: none of its values is 1")
    if ink.shape[1] == 1 and shape != (1, 1):
        ink, steps = ink.T, [*steps, "its single column read as one pattern"]
    elif ink.shape == shape and len(ink) > 1:
        ink, steps = ink.reshape(1, -1), [*steps, "its rows read as those of one picture"]
    count, length = ink.shape
    if length == 1:
        raise ValueError("it holds a single value for a pattern, and a pattern needs at least two")
    if shape and math.prod(shape) != length:
        raise ValueError(
            f"its patterns have {length:,} values, but the shape {shape} needs {math.prod(shape):,}"
        )
    side = math.isqrt(length)
    shape = shape or ((side, side) if side * side == length else None)
    grid = f" ({shape[1]}×{shape[0]})" if shape else ""
    what = ", ".join([source, f"{_counted(count, 'pattern')} of {length:,} values{grid}", *steps])
    patterns = np.ascontiguousarray(np.where(ink, np.int8(1), np.int8(-1)))
    return patterns, shape, f"{what}; {ink.mean():.0%} ink."
