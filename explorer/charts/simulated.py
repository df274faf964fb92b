"""Simulated points for the charts of noise and load, streamed as they come in."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.charts.guides import legend_entry
from explorer.charts.marks import Heatmap, Series
from explorer.charts.styles import StyledNetwork
from explorer.display import with_progress
from explorer.parameters import Parameters, check_choice, check_flag
from explorer.simulation.sweep_results import Sweep
from explorer.simulation.sweeps import stream_sweep
from explorer.theory.results import Transition

Variant = Literal["drawn", "normalised", "split", "averaged"]
_OPTIONS = {"drawn": "", "normalised": "normalise", "split": "split_inhibition", "averaged": "averaged"}
REPEATS = 4
_TRACE = 0.1


class Marks(NamedTuple):
    """What a simulation adds to a chart, so far."""

    progress: float
    marks: list[Series | Heatmap]


def finished(stream: Iterator[Marks], progress: bool) -> list[Series | Heatmap]:
    return deque(with_progress(stream, check_flag("progress", progress), "simulating"), maxlen=1)[0].marks


def snapshots(points: Sequence[Parameters], variant: str, **options: Any) -> Iterator[Sweep]:
    """``stream_sweep``. The variant matters only for dendritic networks, as a linear one has no branches."""
    if flag := _OPTIONS[check_choice("variant", variant, tuple(_OPTIONS))]:
        options[flag] = True
    with closing(stream_sweep(points, **{"repeats": REPEATS, **options})) as stream:
        yield from stream


def points(
    network: StyledNetwork, x: ArrayLike, overlap: NDArray[Any], error: NDArray[Any], edge: Transition
) -> list[Series]:
    """Markers with error bars. What is left past the edge, well short of recall, is drawn as crosses."""
    label, _, style = network
    remnant = (np.asarray(x) > edge.value) & (overlap > _TRACE) & (overlap < 0.85 * (edge.overlap or 1))
    return [
        Series(
            f"{label}, simulated",
            x,
            np.where(remnant, np.nan, overlap),
            style.colour,
            style.marker,
            error,
            listed=False,
        ),
        Series(
            f"{label}, remnant", x, np.where(remnant, overlap, np.nan), style.colour, "cross", listed=False
        ),
    ]


def keyed(series: list[Series]) -> list[Series | Heatmap]:
    """With legend entries for the points, and for remnants if there are any."""
    crosses = any(one.style == "cross" and np.isfinite(one.y).any() for one in series)
    return [
        *series,
        legend_entry("simulated", "ink", "circle"),
        *([legend_entry("remnant, no recall", "ink", "cross")] if crosses else []),
    ]
