"""Pictures typed as text: # and ., X and O, or * and spaces, with blank lines or names between them."""

import re
from collections.abc import Sequence
from itertools import groupby, product
from statistics import median_high

import numpy as np

from explorer.patterns.files.cells import Line
from explorer.patterns.files.choices import Shape, is_square
from explorer.patterns.files.sheet import Sheet

# From the darkest to the lightest. Of the two in a picture, the darker is ink.
_MARKS = "█⬛■▓●#@X*+O0○□⬜░-_·."
_SEPARATORS = "\t,;"
_GAPS = ' "' + _SEPARATORS
_NAME = re.compile(r"[^\W\d_]")
_NUMBERS_OR_BITS = r"\d[\s,;|]+[-+]?\d|[01]{3}"
_SEVERAL_NUMBERS = r"\d([\s,;|]+[-+]?\d[\d.]*){2}"


def read_art(lines: list[Line], shape: Shape | None = None) -> Sheet | None:
    """The pictures in these lines, or None if they are not text art.

    Where paper is a space, ``shape`` tells of blank rows and columns at the pictures' edges.
    """
    lines = _with_ones_as_marks(lines)
    drawn = [line for line in lines if _is_drawn(line.text)]
    others = [line for line in lines if line.text.strip(_GAPS) and not _is_drawn(line.text)]
    if len(drawn) <= len(others) or any(_holds_values(line.text) for line in others):
        return None
    # A lone X or O is a row only of a picture that is drawn with it and spaces.
    longer = [line for line in drawn if line.text.strip(_GAPS + ":").upper() not in ("X", "O")]
    if _two_marks(longer) not in ("", "X", "O"):
        drawn = longer
    marks = _two_marks(drawn)
    if marks in ("", "0"):
        return None
    blocks, names = _blocks(lines, set(drawn))
    spacing = None
    if len(marks) == 1:  # paper is a space, so an empty line may be a row of a picture
        heights = {len(block) for block in blocks}
        if len(names) > 1:
            blocks = _named_blocks(lines, blocks, shape[0] if shape else 0)
        elif shape and heights != {shape[0]} and (cut := _blocks_of_height(lines, blocks, shape[0])):
            blocks = cut
        elif len(heights) > 1:
            whole, spacing = _spaced_block(lines, blocks, range(2, 65))
            blocks = [whole]
    rows = [[_pixels(line.text, marks) for line in block] for block in blocks]
    if len(marks) == 2:
        _check_even(blocks, rows)
    is_padded = shape and len(marks) == 1 and max(map(len, rows)) % shape[0] == 0 and shape[0] > 1
    width = _width([row for block in rows for row in block], shape[1] if shape and is_padded else 0)
    height = max(map(len, rows))
    if height * width * len(rows) > 4_000_000:
        raise ValueError("its text art would fill more than the limit of 4,000,000 pixels")
    ink = np.zeros((len(rows), height, width), np.uint8)
    for picture, block in zip(ink, rows, strict=True):
        for row, pixels in zip(picture, block, strict=False):
            row[: len(pixels)] = pixels[:width]
    if spacing:
        return Sheet(ink[0], "Text art", block_height=spacing[0], block_gap=spacing[1], reading="blocks")
    several = len(rows) > 1 and height > 1
    is_flat = height == 1 or (is_square(width) and width > 2 * height)
    reading = "rows" if is_flat else "blocks" if several else "grid"
    labels = names if len(names) == len(rows) else ()
    return Sheet(ink.reshape(-1, width), "Text art", (), labels, height if several else 0, reading)


def is_title(text: str) -> bool:
    """Whether a line holds words, and is no row of a picture or of a table."""
    return bool(_NAME.search(text)) and not _is_drawn(text) and not _holds_values(text)


def _holds_values(text: str) -> bool:
    """Whether a line looks like a table's row. A title may have a number or two, as in "Set 100"."""
    return bool(re.search(_SEVERAL_NUMBERS if _NAME.search(text) else _NUMBERS_OR_BITS, text))


def _with_ones_as_marks(lines: list[Line]) -> list[Line]:
    """Rows of 1 and spaces are drawn if they differ, since as a table they would all be the same."""
    rows = [line.text.rstrip() for line in lines if line.text.strip() and not _NAME.search(line.text)]
    if len(set(rows)) < 2 or not all(re.fullmatch("[1 ]+", row) for row in rows):
        return lines
    return [
        line if _NAME.search(line.text) else line._replace(text=line.text.replace("1", "#")) for line in lines
    ]


def _is_drawn(text: str) -> bool:
    signs = [sign for sign in text[:400].upper() if sign not in _GAPS]
    return 2 * sum(sign in _MARKS for sign in signs) > len(signs) and not re.search("[1-9]", text)


def _two_marks(lines: list[Line]) -> str:
    """The ink's mark, then the paper's unless that is a space."""
    text = "".join(line.text for line in lines).upper()
    common = sorted((mark for mark in _MARKS if mark in text), key=text.count)[-2:]
    for line in lines:
        if stray := set(line.text.upper()) - {*common, *_GAPS}:
            raise ValueError(
                f"line {line.number} holds {min(stray)!r}; text art has two marks, such as '#' and '.'"
            )
    return "".join(sorted(common, key=_MARKS.index))


def _blocks(lines: list[Line], drawn: set[Line]) -> tuple[list[list[Line]], list[str]]:
    """The runs of drawn lines, and the names above them."""
    blocks: list[list[Line]] = []
    names, name = [], ""
    for is_picture, run in groupby(lines, drawn.__contains__):
        group = list(run)
        if not is_picture:
            name = next((text for line in group[::-1] if (text := line.text.strip(_GAPS + ":#"))), "")
            continue
        blocks.append(group)
        if name:
            names.append(name)
    return blocks, names


def _named_blocks(lines: list[Line], blocks: list[list[Line]], height: int) -> list[list[Line]]:
    """One picture under each name. Empty lines around all of them are rows only if ``height`` needs them."""
    drawn = {line for block in blocks for line in block}
    pictures, tops, ends = [], [], []
    for is_name, run in groupby(lines, lambda line: line not in drawn and bool(line.text.strip(_GAPS))):
        rows = list(run)
        inked = [at for at, line in enumerate(rows) if line in drawn]
        if inked and not is_name:
            pictures.append(rows)
            tops.append(inked[0])
            ends.append(inked[-1] + 1)
    top, end = min(tops), max(ends)
    if end - top < height <= max(map(len, pictures)):
        top = max(end - height, 0)
        end = top + height
    return [rows[top:end] for rows in pictures]


def _blocks_of_height(lines: list[Line], blocks: list[list[Line]], height: int) -> list[list[Line]]:
    """The pictures if they are evenly spaced and of this height, or else none."""
    whole, spacing = _spaced_block(lines, blocks, [height])
    return [whole[top : top + height] for top in range(0, len(whole), sum(spacing))] if spacing else []


def _spaced_block(
    lines: list[Line], blocks: list[list[Line]], heights: Sequence[int]
) -> tuple[list[Line], tuple[int, int] | None]:
    """All rows as one block, and the height of its pictures and of their gaps if they are evenly spaced."""
    drawn = {line for block in blocks for line in block}
    if not lines[-1].text:  # what follows the last line's end
        lines = lines[:-1]
    inked = np.flatnonzero([line in drawn for line in lines])
    first, last = int(inked[0]), int(inked[-1])
    top = first
    while top and not lines[top - 1].text.strip(_GAPS):
        top -= 1
    tallest = max(map(len, blocks))
    for start, height, gap in product((first, top), [one for one in heights if one >= tallest], (1, 2)):
        picture, row = np.divmod(inked - start, height + gap)
        count = int(picture[-1]) + 1
        end = start + count * (height + gap) - gap
        if end <= len(lines) and (row < height).all() and len(set(picture)) == count > 1:
            return lines[start:end], (height, gap)
    return lines[first : last + 1], None


def _width(rows: list[list[bool]], expected: int) -> int:
    """Enough for all ink: as ``expected``, or else for a usual row. Editors trim and pad lines."""
    last_ink = max((len(row) - row[::-1].index(True) for row in rows if any(row)), default=1)
    return expected if expected >= last_ink else max(last_ink, median_high(map(len, rows)))


def _pixels(text: str, marks: str) -> list[bool]:
    text = text.upper().replace('"', "")
    if len(marks) == 2:
        return [sign == marks[0] for sign in text if sign not in _GAPS]
    cells = re.split(f"[{_SEPARATORS}]", text)
    return [marks in cell for cell in (cells if len(cells) > 1 else text)]


def _check_even(blocks: list[list[Line]], rows: list[list[list[bool]]]) -> None:
    first, height, width = blocks[0][0].number, len(rows[0]), len(rows[0][0])
    for block, picture in zip(blocks, rows, strict=True):
        for line, row in zip(block, picture, strict=True):
            if len(row) != width:
                raise ValueError(
                    f"line {line.number} has {len(row)} marks but line {first} has {width}; "
                    "all rows must be equally long"
                )
        if len(block) != height:
            raise ValueError(
                f"the picture at line {block[0].number} has {len(block)} rows but the first has {height}; "
                "all must be equally high"
            )
