"""Files of several parts: the arrays of an .npz or .mat file, and the sheets of a workbook."""

import math
import re
import warnings
import zipfile
from difflib import SequenceMatcher
from typing import IO

import numpy as np

from explorer.parameters import check_choice
from explorer.patterns.files.arrays import Stored, as_sheet, npy_array
from explorer.patterns.files.cells import MOST_LINES, TOO_MANY_ROWS, Line
from explorer.patterns.files.layouts import is_picture_like
from explorer.patterns.files.sheet import Sheet
from explorer.patterns.files.unpacking import check_unpacked

ALL = "all"
MOST_WORKBOOK_BYTES, MOST_CELLS = 40_000_000, 2_000_000  # a workbook is read at about 2 MB a second
_MOST_MEMBERS = 1000
Parts = tuple[str, ...]  # the names, with the one in use first


def npz_arrays(archive: zipfile.ZipFile) -> dict[str, Stored]:
    members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
    if len(members) > _MOST_MEMBERS:
        raise ValueError(f"it has more than the limit of {_MOST_MEMBERS:,} arrays")
    return {one.filename.removesuffix(".npy"): npy_array(archive.open(one), one.file_size) for one in members}


def read_arrays(arrays: dict[str, Stored], part: str | None, kind: str) -> tuple[Sheet, Parts]:
    """The largest array with the labels that go with it, or all arrays if each is one picture."""
    numeric = {name: one for name, one in arrays.items() if one.is_numeric and math.prod(one.size) > 1}
    if not numeric:
        for array in arrays.values():
            array.values()  # says what is wrong with it
        raise ValueError("it holds no plain array of numbers; cells, structs and sparse arrays are not read")
    parts = sorted(numeric, key=lambda name: -math.prod(numeric[name].size))
    largest = numeric[parts[0]]
    alike = [name for name in numeric if numeric[name].size == largest.size]
    is_one = largest.is_list or (len(largest.size) == 2 and is_picture_like(*largest.size))
    if len(alike) > 1 and is_one and ALL not in parts:
        parts.insert(0, ALL)
    part = parts[0] if part is None else check_choice("part", part, tuple(parts))
    offered = (part, *(name for name in parts if name != part))
    if part not in numeric:
        return as_sheet(np.array([numeric[name].values().squeeze() for name in alike]), kind, alike), offered

    values = numeric[part].values()
    if kind.startswith("MATLAB") and values.ndim == 3 and values.shape[1] != values.shape[2]:
        values = np.moveaxis(values, 2, 0)  # MATLAB stacks pictures along the last axis
    counts = values.shape if values.ndim == 2 else values.shape[:1]
    lists = [
        name
        for name, one in arrays.items()
        if name != part and one.is_list and one.dtype.kind in "biufSU" and max(one.size) in counts
    ]
    nearest = max(lists, key=lambda name: SequenceMatcher(None, name, part).ratio(), default=None)
    labels = () if nearest is None or numeric[part].is_list else arrays[nearest].labels()
    return as_sheet(values, f"{kind} {part[:30]!r}", labels), offered


def workbook_lines(archive: zipfile.ZipFile, stream: IO[bytes], part: str | None) -> tuple[list[Line], Parts]:
    """A sheet, by default the fullest, as lines of tab-separated text."""
    import openpyxl

    check_unpacked(sum(member.file_size for member in archive.infolist()), MOST_WORKBOOK_BYTES)
    sheets: dict[str, list[Line]] = {}
    cells = 0
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # the declared size may be wrong, or vast
                lines = []
                for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
                    cells += len(row)
                    if cells > MOST_CELLS or number > MOST_LINES:
                        raise OverflowError
                    lines.append(Line(number, "\t".join(map(_text, row))))
                if any(line.text.strip() for line in lines):
                    sheets[sheet.title] = lines
    except OverflowError:
        raise ValueError(f"{TOO_MANY_ROWS} or {MOST_CELLS:,} cells; save the sheet as CSV") from None
    except Exception:  # openpyxl raises many kinds of error on a damaged file
        raise ValueError("the xlsx workbook is damaged; save the sheet again, or as CSV") from None
    if not sheets:
        raise ValueError(
            "the workbook is blank; colours of cells and unsaved results of formulas are not read"
        )
    if part is None:
        part = max(sheets, key=lambda name: sum(line.text.count("\t") for line in sheets[name]))
    check_choice("part", part, tuple(sheets))
    return sheets[part], (part, *(name for name in sheets if name != part))


def _text(cell: object) -> str:
    return "" if cell is None else re.sub(r'[\t\r\n"]', " ", str(cell))
