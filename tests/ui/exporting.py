"""Comparing what the page draws with what it exports."""

import base64
import csv
import io
from typing import NamedTuple

import ipywidgets
import numpy as np

from explorer.ui.widgets.live_figure import LiveFigure


class Exports(NamedTuple):
    rows: list[dict[str, str]]
    script: str


def exported(visitor, plot, kind="csv", **request):
    visitor.do("export", plot=plot, kind=kind, **request)
    return base64.b64decode(visitor.late_replies.pop()["content"])


def rows_of(table):
    """The rows of a CSV file, with "x" and "y" for the labels of the axes."""
    header, *rows = csv.reader(io.StringIO(table))
    return [dict(zip([header[0], "x", "y", *header[3:]], row, strict=True)) for row in rows]


def exports(visitor, plot, **request):
    table = exported(visitor, plot, **request).decode("utf-8-sig")
    return Exports(rows_of(table), visitor.do("python", plot=plot, **request)["text"])


def chart_of(script, **names):
    exec(script.partition("chart.to_matplotlib")[0].replace("import matplotlib.pyplot as plt", ""), names)
    return names["chart"]


def on_the_page(visitor, plot):
    """The ranges of the axes, and by its label each curve that is not faded, as bqplot holds them."""
    figure = LiveFigure(ipywidgets.Layout())
    data, lines = figure.draw(visitor.results.on_page()[plot]), figure.figure.marks[-1]
    curves = {}
    rows = zip(np.atleast_2d(lines.x), np.atleast_2d(lines.y), strict=True)
    for label, (_, _, state), (x, y) in zip(data["labels"], data["curves"], rows, strict=False):
        if label is not None and state != "stale":
            curves.setdefault(label, set()).update(zip(x[~np.isnan(x)], y[~np.isnan(x)], strict=True))
    figure.close()
    return data["ranges"], curves


def assert_table_is_what_the_page_draws(visitor, plot, rows, zoom=None):
    ranges, drawn = on_the_page(visitor, plot)
    (left, right), (low, high) = ranges = np.float32(list(zoom.values()) if zoom else ranges)
    tabled = {}
    for label, x, y, *_ in (row.values() for row in rows):
        tabled.setdefault(label.removeprefix("'"), set()).add((np.float32(x), np.float32(y)))
    for label, points in drawn.items():
        in_sight = {(x, y) for x, y in points if left < x < right and low < y < high}
        assert in_sight <= tabled.get(label, set()), label
        assert {point for point in tabled.get(label, ()) if np.abs(point).max() < 1e30} <= points, label
    return ranges


def assert_page_and_exports_agree(visitor, plot, zoom=None, **names):
    """The page's curves, the CSV file and the script's chart hold the same points on the same axes."""
    found = exports(visitor, plot, zoom=zoom)
    ranges = assert_table_is_what_the_page_draws(visitor, plot, found.rows, zoom)
    chart = chart_of(found.script, **names)
    assert rows_of(chart.to_csv()) == found.rows
    assert np.array_equal(np.float32([[axis.low, axis.high] for axis in (chart.x, chart.y)]), ranges)
    return found
