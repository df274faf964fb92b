"""Charts as one figure with lettered panels, in the bytes of a PDF, SVG or PNG file."""

import io
import re
import string
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text

from explorer.plotting.content import ChartContent
from explorer.plotting.drawing.axes import draw
from explorer.plotting.drawing.fonts import add_fonts
from explorer.plotting.drawing.texts import typeset, wrapped
from explorer.version import __version__

_PANEL_INCHES = 3.9
_NARROW_INCHES = 3.6  # a panel below this width gets the smaller type of a journal's column
_LEAST_PANEL_INCHES, _LEAST_AXES_INCHES = 2.2, 0.5
# Text stays text, and the same figure gives the same file.
_STYLE: Any = {
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "svg.hashsalt": "chart",
}


def picture(
    charts: Sequence[ChartContent],
    parameters: Sequence[str],
    kind: str,
    caption: bool,
    dpi: int,
    inches: tuple[float, ...],
) -> bytes:
    """Each chart's parameters stand in the file's metadata, and with ``caption`` also under the panels.

    ``inches`` holds the width and the height, the width alone, or neither.
    """
    lettered = _lettered(charts)
    words = _caption(lettered, parameters)
    columns = {4: 2}.get(len(charts), min(len(charts), 3))
    width = inches[0] if inches else _PANEL_INCHES * (1.2 if len(charts) == 1 else columns)
    columns = max(1, min(columns, int(width / _LEAST_PANEL_INCHES)))
    font = {"font.size": 8 if width / columns < _NARROW_INCHES else 9}
    with matplotlib.style.context(["default", _STYLE, font]):  # whatever style the user has set
        figure = Figure(figsize=(width, 1), layout="constrained")
        rows = -(-len(charts) // columns)
        panels = [draw(chart, figure.add_subplot(rows, columns, at)) for at, chart in enumerate(lettered, 1)]
        footer = _add_caption(figure, words) if caption and words else 0
        if len(inches) == 2:
            figure.set_figheight(inches[1])
        else:
            figure.set_figheight(
                rows * (0.3 + 0.62 * width / columns + max(map(_legend_inches, panels))) + footer
            )
        if inches:
            _check_room(figure, panels, inches)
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


def _add_caption(figure: Figure, words: str) -> float:
    """Write the caption at the figure's foot, and return its height in inches."""
    font = FontProperties(size=6.5)
    lines = typeset(wrapped(words, font, 0.98 * figure.get_figwidth()))
    add_fonts(text := figure.supxlabel(lines, fontsize=font.get_size(), color="#4a515b", x=0.01, ha="left"))
    return 0.1 + text.get_window_extent().height / figure.dpi


def _legend_inches(panel: Axes) -> float:
    legend = panel.get_legend()
    return 0.1 + legend.get_window_extent().height / panel.figure.dpi if legend else 0


def _check_room(figure: Figure, panels: Sequence[Axes], inches: tuple[float, ...]) -> None:
    """Where the texts leave the axes no room, matplotlib would only warn, and draw them over each other."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "constrained_layout not applied")
        figure.draw_without_rendering()
    collapsed = any("constrained_layout not applied" in str(one.message) for one in caught)
    if collapsed or min(min(panel.bbox.size) for panel in panels) < _LEAST_AXES_INCHES * figure.dpi:
        raise ValueError(
            f"size must leave room for the plot beside its labels, legend and caption; got "
            f"{' × '.join(f'{side:g}' for side in inches)} inches. With a width alone, the height is fitted."
        )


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
