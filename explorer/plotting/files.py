"""Charts as the bytes of a PDF, SVG, PNG or CSV file."""

import numbers
import os
import threading
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from explorer.checks import check_choice, check_number, check_pair
from explorer.files import write_file
from explorer.plotting import tables
from explorer.plotting.content import ChartContent
from explorer.plotting.drawing.process import picture_from_another_process

KINDS = ("pdf", "svg", "png", "csv")
MOST_PANELS = 26
PRINT_DPI, SCREEN_DPI = 300, 192
LEAST_INCHES, MOST_INCHES = 1, 30
Still = tuple[bytes, dict[str, int]]
Size = float | tuple[float, float] | None  # in inches: the width, or the width and the height


def save(charts: Sequence[ChartContent], path: str | os.PathLike[str], caption: bool, size: Size) -> None:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be a file's name; got {path!r:.60}")
    file = Path(path).expanduser()
    ending = check_choice("the ending of path", file.suffix.lower(), tuple(f".{kind}" for kind in KINDS))
    write_file(file, file_content(charts, ending[1:], caption, size))


def file_content(charts: Sequence[ChartContent], kind: str, caption: bool = True, size: Size = None) -> bytes:
    inches = _inches(size)
    if not 1 <= len(charts) <= MOST_PANELS:
        raise ValueError(f"a figure must have 1 to {MOST_PANELS} charts; got {len(charts)}")
    if check_choice("kind", kind, KINDS) == "csv":
        rows = tables.rows(charts[0]) if len(charts) == 1 else tables.combined_rows(charts)
        # Without the byte-order mark, Excel garbles the Greek letters.
        return tables.as_csv(rows).encode("utf-8-sig")
    return _picture(charts, kind, caption, PRINT_DPI, inches)


def still(charts: Sequence[ChartContent]) -> Still:
    """A PNG for a notebook, with the width at which it is sharp on a fine screen."""
    png = _picture(charts[:MOST_PANELS], "png", True, SCREEN_DPI, ())
    return png, {"width": int(0.6 * int.from_bytes(png[16:20]))}  # a PNG's header holds its width here


def _inches(size: Size) -> tuple[float, ...]:
    if size is None:
        return ()
    sides = [size] if isinstance(size, numbers.Real) else check_pair("size", size, "width, height in inches")
    return tuple(check_number("size, in inches,", side, LEAST_INCHES, MOST_INCHES) for side in sides)


def _picture(
    charts: Sequence[ChartContent], kind: str, caption: bool, dpi: int, inches: tuple[float, ...]
) -> bytes:
    parameters = [tables.caption(chart) for chart in charts]
    if threading.current_thread() is not threading.main_thread():
        plain = [replace(chart, about={}) for chart in charts]  # an argument may not survive pickling
        return picture_from_another_process(plain, parameters, kind, caption, dpi, inches)
    from explorer.plotting.drawing.figures import picture

    return picture(charts, parameters, kind, caption, dpi, inches)
