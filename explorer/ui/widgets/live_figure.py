"""A chart drawn by bqplot.

All of a chart's series go into one Lines mark, so a slider move costs one message a plot however many
curves change. A marker is a line of no length with a wide cap, and the page styles each curve
(page/plots/), which also lets the colours follow the theme. The scales are always linear: on a log
axis, the marks hold logarithms and the ticks are named.
"""

from collections.abc import Iterable, Iterator
from typing import Any, get_args

import bqplot
import ipywidgets
import numpy as np
from numpy.typing import NDArray

from explorer.display import number
from explorer.plotting.axis import Axis, padded_ends, places
from explorer.plotting.cells import edges, placed_cells
from explorer.plotting.chart import Chart
from explorer.plotting.colours import PALETTES
from explorer.plotting.marks import Heatmap, Marker, Series, fingerprint
from explorer.plotting.named_ticks import named_ticks
from explorer.ui.computing.shown import Shown
from explorer.ui.settings.controls import as_text
from explorer.ui.widgets.formulas import formulas_in
from explorer.ui.widgets.ticks import log_ticks, ticks

_MARKERS = get_args(Marker)
_MARGIN = {"top": 6, "right": 12, "bottom": 38, "left": 52}
_NO_MARGIN = dict.fromkeys(_MARGIN, 2)
_LETTER_WIDTH = 7  # of a tick's text, in the units of the margins
_PADDING = 0.025  # of the range, so that a marker at its end is drawn whole
_SPECK = np.array([0, 0.01]), np.array([0, 0.01]), np.zeros((2, 2))  # a hidden heatmap is still painted


class LiveFigure:
    """One bqplot figure, made once and reused for any chart."""

    def __init__(self, layout: ipywidgets.Layout) -> None:
        self._scales = {side: _unit_scale() for side in "xy"}
        self._axes = {
            "x": bqplot.Axis(scale=self._scales["x"], tick_format="~g"),
            "y": bqplot.Axis(scale=self._scales["y"], tick_format="~g", side="left"),
        }
        self._lines = bqplot.Lines(scales=self._scales, preserve_domain={"x": True, "y": True})
        self._heat: bqplot.HeatMap | None = None
        self._painted: tuple[object, ...] = ()  # the heatmap, and the axes that it was placed on
        self._outline: list[list[float]] | None = None  # of the heatmap, in shares of its picture
        self._drawn: list[object] = []  # which axes are logarithmic, and the fingerprint of each series
        self._parts: list[tuple[int, str]] = []  # for each curve, its series and style
        self._ranges: dict[str, tuple[Axis, dict[float, str], bool]] = {}
        self.figure = bqplot.Figure(
            marks=[self._lines],
            axes=list(self._axes.values()),
            scale_x=self._scales["x"],
            scale_y=self._scales["y"],
            fig_margin=_MARGIN,
            padding_y=0,
            display_toolbar=False,
            layout=layout,
        )

    def draw(self, shown: Shown) -> dict[str, Any]:
        """Update the marks, and return what the page needs for title, styles and legend."""
        chart = shown.chart
        names = chart.heatmap.names if chart.heatmap else ()
        named = named_ticks(chart.heatmap) if chart.heatmap and names else {"x": {}, "y": {}}
        logs = [chart.x.log, chart.y.log]
        for side, axis in (("x", chart.x), ("y", chart.y)):
            named[side] = log_ticks(axis) if axis.log else named[side]
            self._fit(
                side, axis, named[side], padded=chart.heatmap is None or chart.heatmap.outline is not None
            )
        self.figure.fig_margin = _margin(named["y"].values()) if chart.x.label else _NO_MARGIN
        if (drawn := [logs, *map(fingerprint, chart.series)]) != self._drawn:
            self._drawn = drawn
            self._draw_series(chart)
        painted = chart.heatmap and fingerprint(chart.heatmap), self._domain("x"), self._domain("y"), logs
        if painted != self._painted:
            self._painted = painted
            self._draw_heatmap(chart)
        dragged = [one for one in chart.series if one.label.startswith(tuple(shown.drags))]
        named_on_the_plot = [one for one in dragged if len(one.x) > 1]
        states = shown.states
        styled = list(zip(chart.series, states, strict=True))
        return {
            "figure": self.figure.model_id,
            "name": shown.name,
            "title": chart.title,
            "axes": [[axis.label, *self._domain(side)] for side, axis in (("x", chart.x), ("y", chart.y))],
            "ranges": [[float(axis.low), float(axis.high)] for axis in (chart.x, chart.y)],  # without padding
            "logs": logs,
            "formulas": formulas_in(chart),
            "curves": [[chart.series[index].colour, style, states[index]] for index, style in self._parts],
            "labels": [_readout_label(chart.series[index], style) for index, style in self._parts],
            "handles": [_handle(one) for one in dragged],
            "ticks": [self._axes[side].tick_values.tolist() for side in "xy"],
            "tickTexts": [self._axes[side].tick_labels for side in "xy"],
            "names": names,
            "margin": self.figure.fig_margin,
            "legend": [
                [s.colour, s.style, state, s.label]
                for s, state in styled
                if s.listed and s not in named_on_the_plot
            ],
            "outline": self._outline,
            "bar": chart.heatmap and _colour_bar(chart.heatmap, shown.stale_heatmap),
        }

    def close(self) -> None:
        heat = [self._heat, *self._heat.scales.values()] if self._heat else []
        for widget in (self.figure, self._lines, *heat, *self._axes.values(), *self._scales.values()):
            widget.close()

    def _domain(self, side: str) -> tuple[float, float]:
        return self._scales[side].min, self._scales[side].max

    def _fit(self, side: str, axis: Axis, named: dict[float, str], *, padded: bool) -> None:
        if self._ranges.get(side) == (axis, named, padded):
            return
        self._ranges[side] = (axis, named, padded)
        # The texts go first, as bqplot moves the ticks with the texts that it has then.
        self._axes[side].tick_labels = {as_text(float(at)): text for at, text in named.items()}
        with (scale := self._scales[side]).hold_sync():
            scale.min, scale.max = padded_ends(axis, _PADDING * padded)
        with (drawn := self._axes[side]).hold_sync():
            drawn.visible = bool(axis.label)
            drawn.tick_values = np.array(list(named), float) if named else ticks(axis.low, axis.high)

    def _draw_series(self, chart: Chart) -> None:
        self._parts, curves = [], []
        for index, one in enumerate(chart.series):
            for style, (x, y) in _curves(one):
                curve = np.array([places(chart.x, x), places(chart.y, y)])
                drawn = np.abs(curve).max(axis=0) < 1e30
                if drawn.any():
                    self._parts.append((index, style))
                    curves.append((np.where(drawn, curve, np.nan), curve[:, drawn][:, -1]))
        # Rows are padded with NaN, but end in a real point: bqplot puts a hidden label at the last one.
        points = np.full(
            (2, len(curves), max((curve.shape[1] for curve, _ in curves), default=0) + 2), np.nan
        )
        for row, (curve, last) in enumerate(curves):
            points[:, row, : curve.shape[1]], points[:, row, -1] = curve, last
        with self._lines.hold_sync():
            self._lines.x, self._lines.y = points.astype(np.float32) if curves else ([], [])

    def _draw_heatmap(self, chart: Chart) -> None:
        """bqplot never frees a mark that is taken off a figure, so the heatmap stays, and hides."""
        self._outline, heatmap = None, chart.heatmap
        x, y, values = placed_cells(heatmap, chart.x, chart.y) if heatmap else _SPECK
        if heatmap is None or np.isnan(values).all():
            if self._heat is not None and self._heat.visible:
                _paint(self._heat, *_SPECK, visible=False)
            return
        # bqplot has no colour for NaN, so empty cells get a transparent one, a step below the range.
        colours = PALETTES[heatmap.palette]
        empty = -1 / (len(colours) - 1)
        levels = np.clip((values - heatmap.low) / ((heatmap.high - heatmap.low) or 1), 0, 1)
        x, y, levels = _at_least_two_cells(x, y, np.nan_to_num(levels, nan=empty))
        x, y = self._shares("x", x), self._shares("y", y)
        # bqplot paints cells beyond the axes too, and on axes held still a map can grow a hundredfold.
        columns, rows = _in_sight(x), _in_sight(y)
        x, y, levels = x[columns], y[rows], levels[rows, columns]
        if heatmap.outline is not None:
            across = self._shares("x", places(chart.x, heatmap.outline[:, 0]))
            up = self._shares("y", places(chart.y, heatmap.outline[:, 1]))
            self._outline = (
                np.column_stack([_of_picture(across, x), 1 - _of_picture(up, y)]).round(4).tolist()
            )
        if self._heat is None:
            # Scales of its own, from 0 to 1: on another chart's axes it could ask for a canvas of any size.
            scales = {side: _unit_scale() for side in "xy"}
            scales["color"] = bqplot.ColorScale(min=empty, max=1, colors=["rgba(0,0,0,0)", *colours])
            fixed = dict.fromkeys(scales, True)
            self._heat = bqplot.HeatMap(x=x, y=y, color=levels, scales=scales, preserve_domain=fixed)
            self.figure.marks = [self._heat, self._lines]
        self._heat.scales["color"].colors = ["rgba(0,0,0,0)", *colours]
        _paint(self._heat, x, y, levels, visible=True)

    def _shares(self, side: str, values: NDArray[Any]) -> NDArray[np.float32]:
        low, high = self._domain(side)
        return ((values - low) / (high - low)).astype(np.float32)


def _paint(
    heat: bqplot.HeatMap, x: NDArray[Any], y: NDArray[Any], levels: NDArray[Any], *, visible: bool
) -> None:
    with heat.hold_sync():
        heat.x, heat.y, heat.color, heat.visible = x, y, levels, visible


def _margin(row_names: Iterable[str]) -> dict[str, int]:
    """The usual margin has room for four letters beside the y axis."""
    longest = max([4, *map(len, row_names)])
    return _MARGIN | {"left": _MARGIN["left"] + _LETTER_WIDTH * (longest - 4)}


def _unit_scale() -> bqplot.LinearScale:
    return bqplot.LinearScale(min=0, max=1, allow_padding=False)


def _curves(series: Series) -> Iterator[tuple[str, NDArray[np.float64]]]:
    """Style and points of each curve that draws the series: error bars, itself, an open marker's hole."""
    x, y, gap = series.x, series.y, np.full(len(series.x), np.nan)
    if series.error is not None:
        bars = np.array([[x, x, gap], [y - series.error, y + series.error, gap]])
        yield "thin", bars.transpose(0, 2, 1).reshape(2, -1)
    curve = np.array([x, y])
    if series.style in _MARKERS:
        curve = np.array([[x, gap], [y, gap]]).transpose(0, 2, 1).reshape(2, -1)
    yield series.style, curve
    if series.style.startswith("open"):
        yield series.style.replace("open", "hole"), curve


def _readout_label(series: Series, style: str) -> str | None:
    """None for a curve whose values mean nothing to a reader."""
    return None if series.guide or style != series.style or style == "area" else series.label


def _handle(series: Series) -> dict[str, Any]:
    """Where a series can be taken hold of: a point, or a line with None for the side that it spans."""
    x, y = (
        float(side[0]) if len(side) and np.isfinite(side[0]) and (side == side[0]).all() else None
        for side in (series.x, series.y)
    )
    return {"label": series.label, "x": x, "y": y}


def _at_least_two_cells(x: NDArray[Any], y: NDArray[Any], levels: NDArray[Any]) -> list[NDArray[Any]]:
    """bqplot takes a cell's size from its neighbour, so a lone cell is drawn as two halves."""
    if len(x) == 1:
        x, levels = x + np.array([-0.25, 0.25]), np.repeat(levels, 2, axis=1)
    if len(y) == 1:
        y, levels = y + np.array([-0.25, 0.25]), np.repeat(levels, 2, axis=0)
    return [x, y, levels.astype(np.float32)]


def _of_picture(values: NDArray[Any], centres: NDArray[Any]) -> NDArray[np.float64]:
    """The values as shares of the width of a picture whose cells have these centres."""
    first, *_, last = edges(centres.astype(float))
    return (values.astype(float) - first) / (last - first)


def _in_sight(centres: NDArray[Any]) -> slice:
    """The ascending cells up to the first whose centre is past the axis's end, and at least two."""
    return slice(max(int(np.searchsorted(centres, 1)) + 1, 2))


def _colour_bar(heatmap: Heatmap, stale: bool) -> dict[str, Any]:
    return {
        "label": heatmap.label,
        "low": number(heatmap.low),
        "high": number(heatmap.high),
        "range": [float(heatmap.low), float(heatmap.high)],
        "colours": PALETTES[heatmap.palette],
        "stale": stale,
        "empty": bool(np.isnan(heatmap.values).all()),
    }
