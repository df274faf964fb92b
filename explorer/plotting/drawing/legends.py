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
_UNDER_THE_LABEL = 3.4  # in units of the usual font size


def draw_legend(ax: Axes, entries: Sequence[tuple[Artist, str]], inches: float) -> None:
    """Draw the legend under the x axis's label, where it covers no data, in as many columns as fit."""
    font = FontProperties(size="small")
    em = font.get_size_in_points() / 72
    handle = (_HANDLE + _HANDLE_GAP) * em
    labels = [wrapped(label, font, inches - handle) for _, label in entries]
    widths = np.array([handle + inches_of(label, font) + _COLUMN_GAP * em for label in labels])
    # matplotlib fills the columns as array_split does.
    fitting = (
        count
        for count in range(2, min(len(labels), _MOST_COLUMNS) + 1)
        if sum(column.max() for column in np.array_split(widths, count)) <= inches + _COLUMN_GAP * em
    )
    drop = _UNDER_THE_LABEL * FontProperties().get_size_in_points() / 72 if ax.get_xlabel() else 0
    legend = ax.legend(
        [artist for artist, _ in entries],
        [typeset(label) for label in labels],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=ax.transAxes + ScaledTranslation(0, -drop, ax.figure.dpi_scale_trans),
        ncols=max(fitting, default=1),
        frameon=False,
        prop=font,
        borderpad=0,
        handlelength=_HANDLE,
        handletextpad=_HANDLE_GAP,
        columnspacing=_COLUMN_GAP,
    )
    add_fonts(*legend.get_texts())
