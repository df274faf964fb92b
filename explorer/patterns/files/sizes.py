"""Lines of sizes above the pictures in a text file, such as ``9 9``, ``4`` or ``100 (pixels)``.

Each course has an order of its own for these numbers. So they are read only by what fits the pictures below.
"""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from explorer.patterns.files.cells import Line, number_in
from explorer.patterns.files.choices import Shape, counted, is_square
from explorer.patterns.files.layouts import is_picture_like
from explorer.patterns.files.sheet import Sheet
from explorer.patterns.files.tables import read_table
from explorer.patterns.files.text_art import is_title, read_art

_MOST_LINES = 5  # above the pictures
_MOST_SIDE = 64  # of a picture that is padded to fit them
_SIZE = r"[1-9]\d{0,5}"
_SIZES = rf"{_SIZE}([\s,;x×]+{_SIZE}){{0,2}}"
_TIMES = re.compile(r"(?<=\d)\s*[x×]\s*(?=\d)")
_NAMED_SIZES = re.compile(rf"\s*{_SIZES}\s+[(#%/]*\s*[^\W\d]\D*|[^\W\d]\D*[:=]\s*{_SIZES}\s*")
_VALUES_USED = re.compile(r"[\s,;]*((0|-1)[\s,;]+\+?1|\+?1[\s,;]+(0|-1))[\s,;]*")
_ONES = re.compile(r"[1 ]+")


def read_text(lines: list[Line], shape: Shape | None, kind: str) -> Sheet:
    """Return the text art or the table in these lines, without any lines of sizes above it."""
    header = _possible_header(lines)
    while header:
        if sheet := _below(header, lines, shape, kind):
            return replace(sheet, left_out=[*sheet.left_out, f"{counted(len(header), 'line')} of sizes"])
        header.pop()
    return read_art(lines, shape) or read_table(lines, shape, kind)


def _possible_header(lines: list[Line]) -> list[Line]:
    """The first lines after any title, if they could give sizes, or name the two values that follow."""
    filled = [line for line in lines if line.text.strip(" \t,;")]
    header: list[Line] = []
    for line in islice(filled, _MOST_LINES):
        if _ONES.fullmatch(line.text) and _ONES.fullmatch(filled[-1].text):  # a picture drawn with ones
            break
        if _sizes(line) or (header and _VALUES_USED.fullmatch(line.text)):
            header.append(line)
        elif header or not is_title(line.text):
            break
    return header if len(header) < _MOST_LINES else []  # so many are a narrow table of greys


def _plain_sizes(line: Line) -> list[int]:
    """The sizes in a line that holds nothing else. A spreadsheet may have written 9 as "9.0"."""
    numbers = [number_in(cell) for cell in re.findall(r'[^\s,;|"]+', _TIMES.sub(" ", line.text[:200]))]
    sizes = [int(number) for number in numbers if number and 1 <= number < 10**6 and number.is_integer()]
    is_row_of_ones = sorted(sizes)[-2:-1] == [1]
    return sizes if len(sizes) == len(numbers) <= 3 and not is_row_of_ones else []


def _sizes(line: Line) -> list[int]:
    if len(line.text) <= 200 and _NAMED_SIZES.fullmatch(line.text):
        return [int(size) for size in re.findall(r"\d+", line.text)]
    return _plain_sizes(line)


def _below(header: list[Line], lines: list[Line], shape: Shape | None, kind: str) -> Sheet | None:
    """The pictures below the header, or None if it is no header."""
    last, *body = lines[lines.index(header[-1]) :]
    sizes = [size for line in header for size in _sizes(line)]
    if art := read_art(body, shape):
        if _begins_with_a_name(read_art([last, *body], shape), last):
            return None
        if fitting := next((one for one in _art_readings(body, sizes, shape) if _fit(sizes, one)), None):
            return fitting
        _refuse_plain_sizes(header, art)
        return art
    with suppress(ValueError):
        table = _stacked(read_table(body, shape, kind), sizes)
        is_first_row = _VALUES_USED.fullmatch(last.text) and table.values.shape[1] == 2
        if _fit(sizes, table) and not is_first_row and not _belongs_to_table([last, *body], shape, kind):
            return table
    return None


def _art_readings(body: list[Line], sizes: list[int], shape: Shape | None) -> Iterator[Sheet]:
    """The art as it stands, and then with the blank rows and columns at its edges that the sizes imply."""
    likely = [one for one in _shapes(sizes) if is_picture_like(*one) and max(one) <= _MOST_SIDE]
    for one in [shape] if shape else [None, *likely]:
        # An empty line below the header may be a gap, or the first picture's top row.
        for start in (1, 0) if one and not body[0].text else (0,):
            if art := read_art(body[start:], one):
                yield art


def _refuse_plain_sizes(header: list[Line], art: Sheet) -> None:
    """Raise an error for sizes that do not fit. A lone number, or one with words, may be a mere title."""
    count, height, width = _extent(art)
    for line in header:
        if len(_plain_sizes(line)) > 1:
            raise ValueError(
                f"line {line.number} gives the sizes {_sizes(line)}, but {counted(count, 'picture')} of "
                f"{height} rows and {width} columns follow"
            )


def _stacked(table: Sheet, sizes: list[int]) -> Sheet:
    """The table cut into pictures, if it has no gaps and the sizes leave no doubt about their height."""
    rows, columns = table.values.shape
    if table.block_height or sorted(sizes) == sorted([rows, columns]):
        return table
    heights = {
        high for high, wide in _shapes(sizes) if wide == columns and 1 < high < rows and not rows % high
    }
    stacks = [replace(table, block_height=high) for high in ({columns} & heights or heights)]
    return stacks[0] if len(stacks) == 1 and _fit(sizes, stacks[0]) else table


def _begins_with_a_name(sheet: Sheet | None, line: Line) -> bool:
    return sheet is not None and line.text.strip(" \t,;") in sheet.labels[:1]


def _belongs_to_table(lines: list[Line], shape: Shape | None, kind: str) -> bool:
    """Whether the first line is a row like the others, or the name of the first picture."""
    try:
        table = read_table(lines, shape, kind)
    except ValueError:
        return False
    stands_out = table.values[0].min() > 1 >= table.values[1:].max(initial=0)
    return (table.lines[0] == lines[0].number and not stands_out) or _begins_with_a_name(table, lines[0])


def _extent(sheet: Sheet) -> tuple[int, int, int]:
    """The number of pictures, and the rows and columns of each."""
    rows, columns = sheet.values.shape
    height = sheet.block_height or rows
    return (rows + sheet.block_gap) // (height + sheet.block_gap), height, columns


def _shapes(sizes: list[int]) -> Iterator[Shape]:
    """The shapes that the sizes could give, if one of them may be the number of pictures."""
    for rest in (sizes, *(sizes[:at] + sizes[at + 1 :] for at in range(len(sizes)))):
        match rest:
            case [rows, columns]:
                yield from ((rows, columns), (columns, rows))
            case [size] if is_square(size):
                yield from ((size, size), (math.isqrt(size), math.isqrt(size)))
            case [side]:
                yield side, side


def _fit(sizes: list[int], sheet: Sheet) -> bool:
    """Whether the sizes describe the sheet's pictures, or its rows as flattened pictures."""
    count, height, width = _extent(sheet)
    if math.prod(sizes) in (count * height * width, height * width, width if count == 1 else 0):
        return True
    is_square_picture = height == width and sorted(sizes) in ([height], sorted([height, count]))
    return is_square_picture or sizes == [count if count > 1 else height]
