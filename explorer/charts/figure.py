"""Several charts as one figure, and any chart as a file."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from explorer.charts import tables
from explorer.charts.chart import Chart
from explorer.parameters import check_choice

if TYPE_CHECKING:
    import pandas as pd

KINDS = ("pdf", "svg", "png", "csv")
MOST_PANELS = 26
SCREEN_DPI = 192
Still = tuple[bytes, dict[str, int]]


class Charts(list[Chart]):
    """A list of charts that shows and saves as one figure with lettered panels.

    >>> import explorer as ex
    >>> p = ex.Parameters()
    >>> figure = ex.Charts([ex.charts.effective_input(p), ex.charts.drift(p)])
    >>> figure.save("both.svg")
    """

    def __init__(self, charts: Iterable[Chart] = ()) -> None:
        super().__init__(charts if isinstance(charts, Iterable) else [charts])
        for chart in self:
            if not isinstance(chart, Chart):
                raise ValueError(f"each chart must be a Chart; got {chart!r:.60}")

    def save(self, path: str | os.PathLike[str], *, caption: bool = True) -> None:
        """As ``Chart.save``."""
        save(self, path, caption)

    def to_frame(self) -> "pd.DataFrame":
        """A row a point, with its chart's title and axes."""
        import pandas as pd

        header, *rows = _rows(self)
        return pd.DataFrame(rows, columns=header)

    def __repr__(self) -> str:
        return f"<{len(self)} charts: {'; '.join(chart.title for chart in self)}>"

    def _repr_pretty_(self, printer: object, _cycle: bool) -> None:
        printer.text(repr(self))  # type: ignore[attr-defined]

    def _repr_png_(self) -> Still | None:
        return still(self) if self else None


def save(charts: Sequence[Chart], path: str | os.PathLike[str], caption: bool) -> None:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be a file's name; got {path!r:.60}")
    file = Path(path).expanduser()
    ending = check_choice("the ending of path", file.suffix.lower(), tuple(f".{kind}" for kind in KINDS))
    file.write_bytes(
        file_content(charts, ending[1:], caption)
    )  # drawn first, so a failure spares the old file


def file_content(charts: Sequence[Chart], kind: str, caption: bool = True) -> bytes:
    if not 1 <= len(charts) <= MOST_PANELS:
        raise ValueError(f"a figure must have 1 to {MOST_PANELS} charts; got {len(charts)}")
    if check_choice("kind", kind, KINDS) == "csv":
        # Without the byte-order mark, Excel garbles the Greek letters.
        return (charts[0].to_csv() if len(charts) == 1 else tables.as_csv(_rows(charts))).encode("utf-8-sig")
    from explorer.charts.drawing.figures import picture

    return picture(charts, kind, caption=caption)


def still(charts: Sequence[Chart]) -> Still:
    """A PNG for a notebook, with the width at which it is sharp on a fine screen."""
    from explorer.charts.drawing.figures import picture

    png = picture(charts[:MOST_PANELS], "png", dpi=SCREEN_DPI)
    return png, {"width": int(0.6 * int.from_bytes(png[16:20]))}  # a PNG's header holds its width here


def _rows(charts: Sequence[Chart]) -> list[Sequence[object]]:
    rows: list[Sequence[object]] = [
        ("chart", "series", "x", "y", "error", "value", "x_axis", "y_axis", "parameters")
    ]
    for chart in charts:
        context = chart.x.label, chart.y.label, tables.in_words(chart.about)
        rows += [(chart.title, *point, *context) for point in tables.points(chart)]
    return rows
