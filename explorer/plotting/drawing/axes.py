"""One chart on matplotlib Axes."""

import re
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Polygon
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation

from explorer.plotting.colours import PALETTES, ROLES, ROLES_ON_DARK
from explorer.plotting.content import ChartContent
from explorer.plotting.drawing.fonts import families_with, missing_characters
from explorer.plotting.marks import Heatmap, Series
from explorer.plotting.named_ticks import named_ticks
from explorer.plotting.outlines import painted_values

_LINES: dict[str, dict[str, Any]] = {
    "solid": {"linewidth": 1.6},
    "thick": {"linewidth": 3},
    "thin": {"linewidth": 0.8},
    "dashed": {"linewidth": 1.5, "dashes": (3, 2)},
    "longdash": {"linewidth": 1.5, "dashes": (7, 2)},
    "dotted": {"linewidth": 1.3, "dashes": (0.1, 2.2), "dash_capstyle": "round"},
    "dashdot": {"linewidth": 1.2, "dashes": (5, 2, 1.2, 2)},
}
_MARKERS: dict[str, dict[str, Any]] = {
    "circle": {"marker": "o", "markersize": 4.2},
    "square": {"marker": "s", "markersize": 3.8},
    "open circle": {"marker": "o", "markersize": 5.5},
    "open square": {"marker": "s", "markersize": 5},
    "dot": {"marker": "o", "markersize": 1.8},
    "diamond": {"marker": "D", "markersize": 4.6},
    "cross": {"marker": "x", "markersize": 4.5},
    "left": {"marker": "<", "markersize": 4.5},
    "right": {"marker": ">", "markersize": 4.5},
    "ball": {"marker": "o", "markersize": 9},
}
_SUBSCRIPT = re.compile(r"(?<![^\W\d])([^\W\d_])_([A-Za-z]{1,2})\b")
_PADDING = 0.02  # of an axis, so that a marker at its end is drawn whole
_FAINT = 0.45  # opacity
_LEGEND_LETTERS = 56  # that fit side by side under one panel


def typeset(text: str) -> str:
    """T_c gets a subscript, and all else stays plain text."""
    plain = text.replace("$", r"\$")
    if missing_characters(text, FontProperties()):  # matplotlib's formulas cannot borrow from other fonts
        return plain
    return _SUBSCRIPT.sub(r"\1$_\\mathregular{\2}$", plain)


def add_fonts(*texts: Text) -> None:
    """Let each text borrow the characters that its own font lacks."""
    for text in texts:
        if missing := missing_characters(text.get_text(), text.get_fontproperties()):
            text.set_fontfamily([*text.get_fontfamily(), *families_with(missing)])


def draw(chart: ChartContent, ax: Axes) -> Axes:
    if chart.heatmap is not None:
        _draw_map(chart.heatmap, ax)
    drawn = [(series, _draw_series(series, ax)) for series in chart.series]
    for axis, limit in ((chart.x, ax.set_xlim), (chart.y, ax.set_ylim)):
        if axis.low < axis.high:
            room = 0 if chart.heatmap and chart.heatmap.outline is None else _PADDING * (axis.high - axis.low)
            limit(axis.low - room, axis.high + room)
    ax.set(xlabel=typeset(chart.x.label), ylabel=typeset(chart.y.label))
    title = ax.set_title(typeset(chart.title), loc="left", fontweight="bold", fontsize="medium")
    add_fonts(title, ax.xaxis.label, ax.yaxis.label)
    ax.spines[["top", "right"]].set_visible(chart.heatmap is not None)
    if not (chart.x.label or chart.y.label):
        ax.set_axis_off()
    listed = [(artist, typeset(series.label)) for series, artist in drawn if series.listed and series.label]
    if listed:
        artists, labels = zip(*listed, strict=True)
        # Under the axis's label, where it covers no data.
        under = ax.transAxes + ScaledTranslation(0, -0.42 if chart.x.label else 0, ax.figure.dpi_scale_trans)
        legend = ax.legend(
            artists, labels, loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=under,
            ncols=legend_grid(chart)[1], frameon=False, fontsize="small", handlelength=2.8, columnspacing=1.2,
        )  # fmt: skip
        add_fonts(*legend.get_texts())
    return ax


def legend_grid(chart: ChartContent) -> tuple[int, int]:
    """The rows and columns of the chart's legend."""
    labels = [one.label for one in chart.series if one.listed and one.label]
    columns = max(1, min(4, _LEGEND_LETTERS // (7 + max(map(len, labels), default=0))))
    return -(-len(labels) // columns), columns


def _draw_series(series: Series, ax: Axes) -> Artist:
    x, y = (np.where(np.abs(values) < 1e30, values, np.nan) for values in (series.x, series.y))
    roles = ROLES_ON_DARK if _is_dark(ax) else ROLES
    colour, label = roles.get(series.colour, series.colour), typeset(series.label)
    if series.style == "area":
        return ax.fill(
            x, y, alpha=0.18 * (_FAINT if series.faint else 1), linewidth=0, color=colour, label=label
        )[0]
    alpha = _FAINT if series.faint else None
    if series.error is not None:
        ax.errorbar(x, y, np.abs(series.error), fmt="none", ecolor=colour, elinewidth=0.8, alpha=alpha)
    if series.style == "ball":
        x, y = x[-1:], y[-1:]
    options = _LINES.get(series.style) or {"linestyle": "none", "zorder": 3, **_MARKERS[series.style]}
    if series.style.startswith("open"):
        options["markerfacecolor"] = ax.get_facecolor()
    return ax.plot(x, y, color=colour, label=label, alpha=alpha, **options)[0]


def _is_dark(ax: Axes) -> bool:
    """Whether the user's style has light text, which it has on a dark ground."""
    return sum(to_rgb(ax.xaxis.label.get_color())) > 1.5


def _draw_map(grid: Heatmap, ax: Axes) -> None:
    shades = np.array([to_rgb(shade) for shade in PALETTES[grid.palette]])
    if _is_dark(ax):  # invert the lightness and keep the hue, so that light lines show on the map
        shades += 1 - shades.max(axis=1, keepdims=True) - shades.min(axis=1, keepdims=True)
    colours = LinearSegmentedColormap.from_list(grid.palette, shades.clip(0, 1))
    # As one picture, since viewers draw seams between cells that are shapes.
    cells = ax.pcolormesh(
        _edges(grid.x),
        _edges(grid.y),
        painted_values(grid),
        cmap=colours,
        vmin=grid.low,
        vmax=grid.high,
        rasterized=True,
    )
    if grid.outline is not None:
        cells.set_clip_path(Polygon(grid.outline, transform=ax.transData))
        cells.set_clip_box(ax.bbox)
    bar = ax.figure.colorbar(cells, ax=ax, label=typeset(grid.label), pad=0.03)
    add_fonts(bar.ax.yaxis.label)
    if grid.names:
        for axis, ticks in zip((ax.xaxis, ax.yaxis), named_ticks(grid).values(), strict=True):
            axis.set_ticks(list(ticks), list(ticks.values()), parse_math=False)
            add_fonts(*axis.get_ticklabels())


def _edges(centres: np.ndarray) -> np.ndarray:
    half = (centres[1] - centres[0]) / 2 if len(centres) > 1 else 0.5
    return np.append(np.asarray(centres) - half, centres[-1] + half)
