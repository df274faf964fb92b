"""A chart's numbers as rows, and its arguments in words."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.model.parameters import PAPER_CIRCUIT, Parameters, named
from explorer.model.quantities import ALL_QUANTITIES
from explorer.plotting.axis import Axis
from explorer.plotting.content import ChartContent

_SYMBOLS = {name: quantity.symbol for name, quantity in ALL_QUANTITIES.items()} | {"size": "N", "inputs": "S"}
# These choose how a chart looks or is made, and not what its numbers are.
_UNSAID = {"span", "marked", "rough", "progress", "linear", "ball", "all_states", "landscape", "keep_load"}
_UNSAID |= {
    "highest",
    "highest_load",
    "highest_temperature",
    "cells",
    "solve",
    "executor",
    "budget",
    "simulate",
}


class Point(NamedTuple):
    """One row of a table. ``value`` is that of a map's cell, and NaN stands for none."""

    series: str
    x: float
    y: float
    error: float
    value: float
    parameters: str


def header(chart: ChartContent) -> list[str]:
    return ["series", chart.x.label or "x", chart.y.label or "y", "error", "value"]


def points(chart: ChartContent) -> Iterator[Point]:
    """Every point that the chart shows. Guides and gaps are left out."""
    words = in_words(chart.about)
    for series in (series for series in chart.series if not series.guide):
        errors = np.full(len(series.x), np.nan) if series.error is None else series.error
        kept = _kept(chart.x, series.x) & _kept(chart.y, series.y)
        parameters = words if series.pinned is None else series.pinned
        for x, y, error in zip(
            *(values[kept].tolist() for values in (series.x, series.y, errors)), strict=True
        ):
            yield Point(series.label, x, y, error, np.nan, parameters)
    if (grid := chart.heatmap) is not None:
        kept = ~np.isnan(grid.values) & np.outer(_kept(chart.y, grid.y), _kept(chart.x, grid.x))
        for row, column in np.argwhere(kept):
            x, y, value = grid.x[column].item(), grid.y[row].item(), grid.values[row, column].item()
            yield Point(grid.label, x, y, np.nan, value, words)


def _kept(axis: Axis, values: NDArray[Any]) -> NDArray[np.bool_]:
    slack = 1e-9 * (axis.high - axis.low)
    return (values >= axis.low - slack) & (values <= axis.high + slack) if axis.crops else ~np.isnan(values)


def rows(chart: ChartContent) -> list[Sequence[object]]:
    """The header and the points of one chart, with a last column for the parameters if there are any."""
    table: list[Sequence[object]] = [[*header(chart), "parameters"], *points(chart)]
    return table if caption(chart) else [row[:-1] for row in table]


def combined_rows(charts: Sequence[ChartContent]) -> list[Sequence[object]]:
    rows: list[Sequence[object]] = [
        ("chart", "series", "x", "y", "error", "value", "x_axis", "y_axis", "parameters")
    ]
    for chart in charts:
        axes = chart.x.label, chart.y.label
        rows += [(chart.title, *point[:-1], *axes, point.parameters) for point in points(chart)]
    return rows


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _cell(value: object) -> object:
    """NaN is empty, and a spreadsheet must not run a label, such as a user's file name, as a formula."""
    if isinstance(value, str):
        return "'" + value if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return "" if isinstance(value, float) and np.isnan(value) else value


def caption(chart: ChartContent) -> str:
    """The chart's parameters in words, and then those in which its pinned curves differ."""
    own = in_words(chart.about).split(", ")
    pinned = (word for series in chart.series if series.pinned for word in series.pinned.split(", "))
    return ", ".join(
        filter(None, [*own, *dict.fromkeys(f"pinned {word}" for word in pinned if word not in own)])
    )


def in_words(about: Mapping[str, object]) -> str:
    """Such as "θ=0.1, D=0.4/0.8, …, N=1000, seed=0"."""
    simulated = all(about.get(name, 0) is not None for name in ("size", "grid"))
    words: list[str] = []
    for name, value in about.items():
        if (
            name in _UNSAID
            or value is None
            or value is False
            or (not simulated and name in ("seed", "variant"))
        ):
            continue
        if name in ("patterns", "cue") and np.ndim(value):  # type: ignore[arg-type]
            value = np.asarray(value)
        networks: Sequence[Any] = (
            [*value.values()]
            if isinstance(value, Mapping)
            else value
            if isinstance(value, list | tuple)
            else [value]
        )
        if networks and all(isinstance(one, Parameters) for one in networks):
            words += _parameters_in_words(networks, about)
        elif len(networks):
            words.append(f"{_SYMBOLS.get(name, name)}={'/'.join(map(_text, networks))}"[:80])
    return ", ".join(words)


def _parameters_in_words(networks: Sequence[Parameters], about: Mapping[str, object]) -> Iterator[str]:
    """Each parameter that a network uses, unless ``about`` gives it itself or marks it as swept by None."""
    if about.get("transfer") is not None:  # as an argument, it takes the place of θ and D too
        about = {**about, "dendritic_threshold": None, "spike_strength": None}
    used = [one.in_use() for one in networks]
    beside_own_branch = any("transfer" in one for one in used)
    for one in used:
        if one.get("dendritic_threshold") == np.inf:  # a linear network, which has no use for D
            del one["spike_strength"]
            if beside_own_branch:  # θ=∞ would seem to describe that network too
                del one["dendritic_threshold"]
    for name in vars(networks[0]):
        given = about.get(name) is not None if name == "transfer" else name in about
        if not given and any(name in one for one in used):
            # A network that has the paper's circuit does not name it, but differs from the others in it.
            values = [one.get(name, PAPER_CIRCUIT.get(name)) for one in used]
            texts = dict.fromkeys(_text(value) for value in values if value is not None)
            yield f"{_SYMBOLS.get(name, name)}={'/'.join(texts)}"


def _text(value: object) -> str:
    if isinstance(value, np.ndarray):
        return "×".join(map(str, value.shape)) + " array"
    if isinstance(value, float):
        return f"{value:.10g}".replace("inf", "∞")
    return str(named(value))
