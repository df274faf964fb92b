"""Charts as one figure with lettered panels, in the bytes of a PDF, SVG or PNG file."""

import io
import re
import string
import textwrap
import threading
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from explorer.charts.content import ChartContent
from explorer.charts.drawing.axes import draw, typeset
from explorer.charts.tables import in_words

PRINT_DPI = 300
_PANEL_INCHES = 3.9, 3.5
# Text stays text, and the same figure gives the same file.
_STYLE: Any = {
    "font.size": 9,
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "svg.hashsalt": "chart",
    "text.usetex": False,
}
_ONE_AT_A_TIME = threading.Lock()  # the style is matplotlib's global state


def picture(
    charts: Sequence[ChartContent], kind: str, *, caption: bool = True, dpi: int = PRINT_DPI
) -> bytes:
    """The parameters stand in the file's metadata, and with ``caption`` also under the panels."""
    with _ONE_AT_A_TIME, matplotlib.rc_context(_STYLE):
        columns = {4: 2}.get(len(charts), min(len(charts), 3))
        rows, (width, height) = -(-len(charts) // columns), _PANEL_INCHES
        width = 1.2 * width if len(charts) == 1 else width
        figure = Figure(figsize=(width * columns, height * rows + 0.3 * caption), layout="constrained")
        lettered = _lettered(charts)
        for at, chart in enumerate(lettered, 1):
            draw(chart, figure.add_subplot(rows, columns, at))
        words = _parameters(lettered)
        if caption and words:
            lines = textwrap.fill(words, int(17.5 * width * columns))
            figure.supxlabel(typeset(lines), fontsize=6.5, color="#4a515b", x=0.01, ha="left")
        title = "; ".join(chart.title for chart in lettered)
        metadata = {"Title": title, "Subject" if kind == "pdf" else "Description": words}
        figure.savefig(content := io.BytesIO(), format=kind, dpi=dpi, metadata=metadata, facecolor="white")
    return content.getvalue()


def _lettered(charts: Sequence[ChartContent]) -> list[ChartContent]:
    if len(charts) == 1 or all(re.match(r"[A-Z]\d?  ", chart.title) for chart in charts):
        return list(charts)
    return [
        replace(chart, title=f"{letter}  {chart.title}")
        for letter, chart in zip(string.ascii_uppercase, charts, strict=False)
    ]


def _parameters(charts: Sequence[ChartContent]) -> str:
    """What all the panels share, and then what each adds."""
    said = [in_words(chart.about).split(", ") for chart in charts]
    shared = [word for word in said[0] if all(word in other for other in said)]
    own = [
        (chart.title.partition("  ")[0], [word for word in words if word and word not in shared])
        for chart, words in zip(charts, said, strict=True)
    ]
    parts = [", ".join(shared), *(f"{letter}: {', '.join(words)}" for letter, words in own if words)]
    return ".  ".join(filter(None, parts))
