"""Charts as one figure with lettered panels, in the bytes of a PDF, SVG or PNG file."""

import io
import re
import string
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.text import Text

from explorer.plotting.content import ChartContent
from explorer.plotting.drawing.axes import add_fonts, draw, legend_grid, typeset
from explorer.version import __version__

_PANEL_INCHES, _LEGEND_ROW_INCHES = (3.9, 3.2), 0.15
# Text stays text, and the same figure gives the same file.
_STYLE: Any = {
    "font.size": 9,
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "svg.hashsalt": "chart",
}


def picture(
    charts: Sequence[ChartContent], parameters: Sequence[str], kind: str, caption: bool, dpi: int
) -> bytes:
    """Each chart's parameters stand in the file's metadata, and with ``caption`` also under the panels."""
    with matplotlib.style.context(["default", _STYLE]):  # whatever style the user has set
        columns = {4: 2}.get(len(charts), min(len(charts), 3))
        rows, (width, height) = -(-len(charts) // columns), _PANEL_INCHES
        width = 1.2 * width if len(charts) == 1 else width
        height += _LEGEND_ROW_INCHES * max(legend_grid(chart)[0] for chart in charts)
        figure = Figure(figsize=(width * columns, height * rows + 0.3 * caption), layout="constrained")
        lettered = _lettered(charts)
        for at, chart in enumerate(lettered, 1):
            draw(chart, figure.add_subplot(rows, columns, at))
        words = _caption(lettered, parameters)
        if caption and words:
            lines = textwrap.fill(words, int(17.5 * width * columns))
            add_fonts(figure.supxlabel(typeset(lines), fontsize=6.5, color="#4a515b", x=0.01, ha="left"))
        title = "; ".join(chart.title for chart in lettered)
        metadata = {
            "Title": title,
            "Subject" if kind == "pdf" else "Description": words,
            "Software" if kind == "png" else "Creator": f"Dendrite Explorer {__version__}",
        }
        if any(len(text.get_fontfamily()) > 1 for text in figure.findobj(Text)):
            matplotlib.rcParams["pdf.fonttype"] = 3  # type 42 cannot embed a borrowed OpenType font validly
        figure.savefig(content := io.BytesIO(), format=kind, dpi=dpi, metadata=metadata)
    return content.getvalue()


def _lettered(charts: Sequence[ChartContent]) -> list[ChartContent]:
    if len(charts) == 1 or all(re.match(r"[A-Z]\d?  ", chart.title) for chart in charts):
        return list(charts)
    return [
        replace(chart, title=f"{letter}  {chart.title}")
        for letter, chart in zip(string.ascii_uppercase, charts, strict=False)
    ]


def _caption(charts: Sequence[ChartContent], parameters: Sequence[str]) -> str:
    """What all the panels share, and then what each adds."""
    said = [words.split(", ") for words in parameters]
    shared = [word for word in said[0] if all(word in other for other in said)]
    own = [
        (chart.title.partition("  ")[0], [word for word in words if word and word not in shared])
        for chart, words in zip(charts, said, strict=True)
    ]
    parts = [", ".join(shared), *(f"{letter}: {', '.join(words)}" for letter, words in own if words)]
    return ".  ".join(filter(None, parts))
