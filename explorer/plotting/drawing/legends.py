"""A chart's legend, under its axes and no wider than its room."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.transforms import ScaledTranslation

from explorer.plotting.drawing.fonts import add_fonts
from explorer.plotting.drawing.texts import inches_of, typeset, wrapped

_MOST_COLUMNS = 4
# In units of the legend's font size.
_HANDLE, _HANDLE_GAP, _COLUMN_GAP = 2.4, 0.6, 1.2
_UNDER_THE_LABEL = 3.6  # in units of the usual font size


def draw_legend(ax: Axes, entries: Sequence[tuple[Artist, str]], inches: float) -> None:
    """Draw the legend under the x axis's label, where it covers no data, in as few rows as fit."""
    font = FontProperties(size="small")
    labels, columns = _lowest_layout([label for _, label in entries], font, inches)
    drop = _UNDER_THE_LABEL * FontProperties().get_size_in_points() / 72 if ax.get_xlabel() else 0
    legend = ax.legend(
        [artist for artist, _ in entries],
        [typeset(label) for label in labels],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=ax.transAxes + ScaledTranslation(0, -drop, ax.figure.dpi_scale_trans),
        ncols=columns,
        frameon=False,
        prop=font,
        borderpad=0,
        handlelength=_HANDLE,
        handletextpad=_HANDLE_GAP,
        columnspacing=_COLUMN_GAP,
    )
    add_fonts(*legend.get_texts())


def _lowest_layout(labels: Sequence[str], font: FontProperties, inches: float) -> tuple[list[str], int]:
    """The wrapped labels and the number of columns with which the legend has the fewest lines."""
    em = font.get_size_in_points() / 72
    beside = (_HANDLE + _HANDLE_GAP + _COLUMN_GAP) * em  # what each column needs beside its labels
    room = inches + _COLUMN_GAP * em
    layouts = []
    for share in (1, 0.6, 0.5):  # of the room, that one column may take
        texts = [wrapped(label, font, share * room - beside) for label in labels]
        sizes = np.array([[beside + inches_of(text, font), text.count("\n") + 1] for text in texts])
        for count in range(1, min(len(labels), _MOST_COLUMNS) + 1):
            columns = np.array_split(sizes, count)  # as matplotlib fills them
            if count == 1 or sum(column[:, 0].max() for column in columns) <= room:
                layouts.append((max(column[:, 1].sum() for column in columns), -share, count, texts))
    *_, count, texts = min(layouts)
    return texts, count
