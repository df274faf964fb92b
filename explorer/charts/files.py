"""Charts as the bytes of a PDF, SVG, PNG or CSV file."""

import os
from collections.abc import Sequence
from pathlib import Path

from explorer.charts import tables
from explorer.charts.content import ChartContent
from explorer.parameters import check_choice

KINDS = ("pdf", "svg", "png", "csv")
MOST_PANELS = 26
SCREEN_DPI = 192
Still = tuple[bytes, dict[str, int]]


def save(charts: Sequence[ChartContent], path: str | os.PathLike[str], caption: bool) -> None:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be a file's name; got {path!r:.60}")
    file = Path(path).expanduser()
    ending = check_choice("the ending of path", file.suffix.lower(), tuple(f".{kind}" for kind in KINDS))
    file.write_bytes(
        file_content(charts, ending[1:], caption)
    )  # drawn first, so a failure spares the old file


def file_content(charts: Sequence[ChartContent], kind: str, caption: bool = True) -> bytes:
    if not 1 <= len(charts) <= MOST_PANELS:
        raise ValueError(f"a figure must have 1 to {MOST_PANELS} charts; got {len(charts)}")
    if check_choice("kind", kind, KINDS) == "csv":
        rows = tables.rows(charts[0]) if len(charts) == 1 else tables.combined_rows(charts)
        # Without the byte-order mark, Excel garbles the Greek letters.
        return tables.as_csv(rows).encode("utf-8-sig")
    from explorer.charts.drawing.figures import picture

    return picture(charts, kind, caption=caption)


def still(charts: Sequence[ChartContent]) -> Still:
    """A PNG for a notebook, with the width at which it is sharp on a fine screen."""
    from explorer.charts.drawing.figures import picture

    png = picture(charts[:MOST_PANELS], "png", dpi=SCREEN_DPI)
    return png, {"width": int(0.6 * int.from_bytes(png[16:20]))}  # a PNG's header holds its width here
