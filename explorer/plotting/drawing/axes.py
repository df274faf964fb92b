"""One chart on matplotlib Axes."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Polygon
from matplotlib.ticker import LogLocator, NullFormatter

from explorer.plotting.axis import Axis, padded_ends, values_at
from explorer.plotting.cells import edges, placed_cells
from explorer.plotting.colours import PALETTES, ROLES, ROLES_ON_DARK
from explorer.plotting.content import ChartContent
from explorer.plotting.drawing.fonts import add_fonts
from explorer.plotting.drawing.legends import draw_legend
from explorer.plotting.drawing.texts import typeset, wrapped
from explorer.plotting.marks import Heatmap, Series
from explorer.plotting.named_ticks import named_ticks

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
_PADDING = 0.02  # of an axis, so that a marker at its end is drawn whole
_FAINT, _PINNED = 0.45, 0.28  # opacities
_PINNED_SCALES = {"linewidth": 3, "markersize": 1.5}
_BESIDE_THE_AXES = 0.65  # inches for the y axis's ticks and label, and again for a colour bar


def draw(chart: ChartContent, ax: Axes) -> Axes:
    inches = _room_of(ax) - _BESIDE_THE_AXES * (bool(chart.y.label) + (chart.heatmap is not None))
    for side, axis in (("x", chart.x), ("y", chart.y)):
        if axis.log:
            _make_logarithmic(ax, side, axis)
    if chart.heatmap is not None:
        _draw_map(chart.heatmap, chart.x, chart.y, ax)
    drawn = [(series, _draw_series(series, ax)) for series in chart.series]
    padding = 0 if chart.heatmap and chart.heatmap.outline is None else _PADDING
    for axis, limit in ((chart.x, ax.set_xlim), (chart.y, ax.set_ylim)):
        if axis.low < axis.high:
            limit(*values_at(axis, padded_ends(axis, padding)))
    ax.set(xlabel=typeset(chart.x.label), ylabel=typeset(chart.y.label))
    words = wrapped(chart.title, FontProperties(weight="bold"), inches)
    title = ax.set_title(typeset(words), loc="left", fontweight="bold", fontsize="medium")
    add_fonts(title, ax.xaxis.label, ax.yaxis.label)
    ax.spines[["top", "right"]].set_visible(chart.heatmap is not None)
    if not (chart.x.label or chart.y.label):
        ax.set_axis_off()
    if listed := [(artist, series.label) for series, artist in drawn if series.listed and series.label]:
        draw_legend(ax, listed, inches)
    return ax


def _make_logarithmic(ax: Axes, side: str, axis: Axis) -> None:
    ax.set(**{f"{side}scale": "log"})
    if axis.high < 100 * axis.low:  # matplotlib would write 2×10⁻², 3×10⁻² and so on over each other
        drawn = ax.xaxis if side == "x" else ax.yaxis
        drawn.set_major_locator(LogLocator(subs=(1, 2, 5)))
        drawn.set_major_formatter("{x:g}")
        drawn.set_minor_formatter(NullFormatter())


def _room_of(ax: Axes) -> float:
    """The width in inches of the axes with their labels: their share of a grid of plots."""
    if (cell := ax.get_subplotspec()) is None:
        return ax.bbox.width / ax.figure.dpi + _BESIDE_THE_AXES
    cell = cell.get_topmost_subplotspec()
    return ax.figure.bbox.width / ax.figure.dpi * len(cell.colspan) / cell.get_gridspec().ncols


def _draw_series(series: Series, ax: Axes) -> Artist:
    x, y = (np.where(np.abs(values) < 1e30, values, np.nan) for values in (series.x, series.y))
    roles = ROLES_ON_DARK if _is_dark(ax) else ROLES
    colour, label = roles.get(series.colour, series.colour), typeset(series.label)
    alpha = _PINNED if series.pinned is not None else _FAINT if series.faint else None
    if series.style == "area":
        return ax.fill(x, y, alpha=0.18 * (alpha or 1), linewidth=0, color=colour, label=label)[0]
    if series.error is not None:
        ax.errorbar(x, y, np.abs(series.error), fmt="none", ecolor=colour, elinewidth=0.8, alpha=alpha)
    if series.style == "ball":
        x, y = x[-1:], y[-1:]
    options = _LINES.get(series.style) or {"linestyle": "none", "zorder": 3, **_MARKERS[series.style]}
    if series.style.startswith("open"):
        options["markerfacecolor"] = ax.get_facecolor()
    if series.pinned is not None:
        options = options | {
            name: options[name] * by for name, by in _PINNED_SCALES.items() if name in options
        }
    return ax.plot(x, y, color=colour, label=label, alpha=alpha, **options)[0]


def _is_dark(ax: Axes) -> bool:
    """Whether the user's style has light text, which it has on a dark ground."""
    return sum(to_rgb(ax.xaxis.label.get_color())) > 1.5


def _draw_map(grid: Heatmap, x: Axis, y: Axis, ax: Axes) -> None:
    columns, rows, values = placed_cells(grid, x, y)
    if not values.size:
        return
    shades = np.array([to_rgb(shade) for shade in PALETTES[grid.palette]])
    if _is_dark(ax):  # invert the lightness and keep the hue, so that light lines show on the map
        shades += 1 - shades.max(axis=1, keepdims=True) - shades.min(axis=1, keepdims=True)
    colours = LinearSegmentedColormap.from_list(grid.palette, shades.clip(0, 1))
    # As one picture, since viewers draw seams between cells that are shapes.
    cells = ax.pcolormesh(
        values_at(x, edges(columns)),
        values_at(y, edges(rows)),
        values,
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
