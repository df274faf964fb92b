"""Files of several parts: the arrays of an .npz or .mat file, and the sheets of a workbook."""

import math
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import IO, Any

import numpy as np

from explorer.checks import check_choice
from explorer.patterns.files.arrays import Stored, as_sheet, npy_array
from explorer.patterns.files.cells import MOST_LINES, TOO_MANY_ROWS, Line
from explorer.patterns.files.choices import Caveat, Shape
from explorer.patterns.files.layouts import is_picture_like
from explorer.patterns.files.sheet import Sheet
from explorer.patterns.files.unpacking import check_unpacked

ALL = "all"
MOST_WORKBOOK_BYTES, MOST_CELLS = 40_000_000, 2_000_000  # a workbook is read at about 2 MB a second
_MOST_MEMBERS = 1000
_LAST_ROW = 1_048_576  # of a worksheet
Parts = tuple[str, ...]  # the names, with the one in use first


def npz_arrays(archive: zipfile.ZipFile) -> dict[str, Stored]:
    members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
    if len(members) > _MOST_MEMBERS:
        raise ValueError(f"it has more than the limit of {_MOST_MEMBERS:,} arrays")
    return {one.filename.removesuffix(".npy"): npy_array(archive.open(one), one.file_size) for one in members}


def read_arrays(
    arrays: dict[str, Stored], part: str | None, kind: str, shape: Shape | None
) -> tuple[Sheet, Parts]:
    """The largest array with the labels that go with it, or all arrays if each is one picture."""
    numeric = {name: one for name, one in arrays.items() if one.is_numeric and math.prod(one.size) > 1}
    if not numeric:
        for array in (array for array in arrays.values() if array.dtype.kind != "V"):
            array.values()  # says what is wrong with it
        raise ValueError("it holds no plain array of numbers; cells, structs and sparse arrays are not read")
    parts = sorted(numeric, key=lambda name: -math.prod(numeric[name].size))
    largest = numeric[parts[0]]
    alike = [name for name in numeric if numeric[name].size == largest.size]
    if len(alike) > 1 and (largest.is_list or len(largest.size) == 2) and ALL not in parts:
        parts.insert(0 if _are_pictures(largest, len(alike), shape) else len(parts), ALL)
    chosen = parts[0] if part is None else check_choice("part", part, tuple(parts))
    if chosen in numeric:
        sheet, used = _labelled_array(arrays, chosen, kind)
    else:
        pictures = np.array([numeric[name].values().squeeze() for name in alike])
        sheet, used = as_sheet(pictures, kind, alike), alike
    if part is None:
        # Words and single numbers are notes, and cannot be patterns.
        data = [name for name, one in arrays.items() if name in numeric or one.dtype.kind in "VOc"]
        sheet = replace(sheet, caveats=unread_parts([name for name in data if name not in used], parts))
    return sheet, (chosen, *(name for name in parts if name != chosen))


def unread_parts(unread: Sequence[str], parts: Sequence[str]) -> list[Caveat]:
    """Says which arrays or sheets were left out. ``parts`` can be chosen, and the first of them was."""
    if not unread:
        return []
    fact = f"These parts of the file were not read: {_listed(unread)}."
    return [Caveat(fact, f"The argument part chooses among {_listed(parts)}, and the first is the default.")]


def _listed(names: Sequence[str]) -> str:
    shown = names if len(names) <= 6 else [*names[:4], "…", names[-1]]
    return ", ".join(name if name == "…" else repr(name[:30]) for name in shown)


def _are_pictures(one: Stored, count: int, shape: Shape | None) -> bool:
    """Whether each of ``count`` arrays like this one is a picture, and not a table of patterns."""
    if one.is_list or one.size == shape:
        return True
    if shape and math.prod(shape) in one.size:
        return False
    # Two tables of one size are common, such as patterns and their cues. More than two are not.
    return is_picture_like(*one.size) or (count > 2 and max(one.size) <= min(64, 3 * min(one.size)))


def _labelled_array(arrays: dict[str, Stored], part: str, kind: str) -> tuple[Sheet, list[str]]:
    """One array with the list that names its patterns, if there is one, and the names of the two."""
    values = arrays[part].values()
    if kind.startswith("MATLAB") and values.ndim == 3 and values.shape[1] != values.shape[2]:
        values = np.moveaxis(values, 2, 0)  # MATLAB stacks pictures along the last axis
    counts = values.shape if values.ndim == 2 else values.shape[:1]
    lists = [
        name
        for name, one in arrays.items()
        if name != part and one.is_list and one.dtype.kind in "biufSU" and max(one.size) in counts
    ]
    nearest = max(lists, key=lambda name: SequenceMatcher(None, name, part).ratio(), default=None)
    title = f"{kind} {part[:30]!r}"
    if nearest is None or arrays[part].is_list:
        return as_sheet(values, title), [part]
    return as_sheet(values, title, arrays[nearest].labels()), [part, nearest]


def workbook_lines(archive: zipfile.ZipFile, stream: IO[bytes], part: str | None) -> tuple[list[Line], Parts]:
    """A sheet, by default the fullest visible one, as lines of tab-separated text."""
    import openpyxl

    check_unpacked(sum(member.file_size for member in archive.infolist()), MOST_WORKBOOK_BYTES)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            worksheets = openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets
            sheets = _filled_sheets(worksheets)
    except OverflowError:
        raise ValueError(f"{TOO_MANY_ROWS} or {MOST_CELLS:,} cells; save the sheet as CSV") from None
    except Exception:  # openpyxl raises many kinds of error on a damaged file
        raise ValueError("the xlsx workbook is damaged; save the sheet again, or as CSV") from None
    if not sheets:
        raise ValueError(
            "the workbook is blank; colours of cells and unsaved results of formulas are not read"
        )
    if part is None:
        visible = {sheet.title for sheet in worksheets if sheet.sheet_state == "visible"}
        fullness = {name: sum(line.text.count("\t") for line in lines) for name, lines in sheets.items()}
        part = max(sheets, key=lambda name: (name in visible, fullness[name]))
    check_choice("part", part, tuple(sheets))
    return sheets[part], (part, *(name for name in sheets if name != part))


def _filled_sheets(worksheets: Iterable[Any]) -> dict[str, list[Line]]:
    """The lines of each sheet that holds anything, up to its last value. Formats may reach far below it."""
    sheets: dict[str, list[Line]] = {}
    cells = 0.0
    for sheet in worksheets:
        sheet.reset_dimensions()  # the declared size may be wrong, or vast
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            cells += len(row) or 0.2  # an empty row takes a little time too
            text = "\t".join(map(_text, row)) if row else ""
            if cells > MOST_CELLS or number > (MOST_LINES if text.strip() else _LAST_ROW):
                raise OverflowError
            if text.strip():
                lines = sheets.setdefault(sheet.title, [])
                lines += [Line(empty, "") for empty in range(len(lines) + 1, number)]
                lines.append(Line(number, text))
    return sheets


def _text(cell: object) -> str:
    return "" if cell is None else re.sub(r'[\t\r\n"]', " ", str(cell))
