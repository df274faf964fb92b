"""A chart's numbers as rows, and its arguments in words."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from explorer.model.parameters import Parameters
from explorer.model.quantities import QUANTITIES
from explorer.plotting.content import ChartContent

_SYMBOLS = {name: quantity.symbol for name, quantity in QUANTITIES.items()} | {"size": "N", "inputs": "S"}
# These choose how a chart looks or is made, and not what its numbers are.
_UNSAID = {"span", "marked", "rough", "progress", "linear", "ball", "all_states", "landscape", "keep_load"}
_UNSAID |= {"highest_temperature", "cells", "solve", "executor", "budget", "simulate"}


def header(chart: ChartContent) -> list[str]:
    return ["series", chart.x.label or "x", chart.y.label or "y", "error", "value"]


def points(chart: ChartContent) -> Iterator[tuple[str, float, float, float, float]]:
    """Label, x, y, error and a map's value, with NaN for none. Guides and gaps are left out."""
    for series in (series for series in chart.series if not series.guide):
        errors = np.full(len(series.x), np.nan) if series.error is None else series.error
        for x, y, error in zip(series.x.tolist(), series.y.tolist(), errors.tolist(), strict=True):
            if not np.isnan([x, y]).any():
                yield series.label, x, y, error, np.nan
    if (grid := chart.heatmap) is not None:
        for row, column in np.argwhere(~np.isnan(grid.values)):
            yield (
                grid.label,
                grid.x[column].item(),
                grid.y[row].item(),
                np.nan,
                grid.values[row, column].item(),
            )


def rows(chart: ChartContent) -> list[Sequence[object]]:
    """The header and the points of one chart, with a last column for its parameters if it has any."""
    words = list(filter(None, [in_words(chart.about)]))
    names = [*header(chart), *("parameters" for _ in words)]
    return [names, *([*point, *words] for point in points(chart))]


def combined_rows(charts: Sequence[ChartContent]) -> list[Sequence[object]]:
    rows: list[Sequence[object]] = [
        ("chart", "series", "x", "y", "error", "value", "x_axis", "y_axis", "parameters")
    ]
    for chart in charts:
        context = chart.x.label, chart.y.label, in_words(chart.about)
        rows += [(chart.title, *point, *context) for point in points(chart)]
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


def in_words(about: Mapping[str, object]) -> str:
    """Such as "θ=0.1, D=0.4/0.8, …, N=1000, seed=0"."""
    simulated = all(about.get(name, 0) is not None for name in ("size", "grid"))
    words = []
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
        networks = (
            [*value.values()]
            if isinstance(value, Mapping)
            else value
            if isinstance(value, list | tuple)
            else [value]
        )
        if networks and all(isinstance(one, Parameters) for one in networks):
            for field in QUANTITIES:
                values = dict.fromkeys(_text(getattr(one, field)) for one in networks)
                words += [] if field in about else [f"{_SYMBOLS[field]}={'/'.join(values)}"]
        elif len(networks):
            words.append(f"{_SYMBOLS.get(name, name)}={'/'.join(map(_text, networks))}"[:80])
    return ", ".join(words)


def _text(value: object) -> str:
    if isinstance(value, np.ndarray):
        return "×".join(map(str, value.shape)) + " array"
    if isinstance(value, float):
        return f"{value:.10g}".replace("inf", "∞")
    return str(getattr(value, "__name__", value))
