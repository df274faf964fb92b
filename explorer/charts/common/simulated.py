"""Simulated points for the charts of temperature and load, streamed as they come in."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.charts.common.styles import StyledNetwork, is_linear
from explorer.checks import check_choice, check_flag
from explorer.display import with_progress
from explorer.model.parameters import Parameters
from explorer.patterns.signs import pattern_count
from explorer.plotting.guides import legend_entry
from explorer.plotting.marks import Heatmap, Series
from explorer.simulation.sweeps.results import Sweep
from explorer.simulation.sweeps.sweep import stream_sweep
from explorer.theory.results import Transition
from explorer.theory.retrieval import load_sweep

Variant = Literal["drawn", "normalised", "split", "averaged"]
_OPTIONS = {"drawn": "", "normalised": "normalise", "split": "split_inhibition", "averaged": "averaged"}
REPEATS = 4
SMALL_SIZE = 2000  # below it, simulated points leave the theory's line visibly near a transition
_REMANENT_OVERLAPS = 0.1, 0.5
_IN_LEGEND = {"normalised": "normalised weights", "split": "inhibition at the soma", "averaged": "input F̄"}


class Marks(NamedTuple):
    """What a long computation adds to a chart, so far."""

    progress: float
    marks: list[Series | Heatmap]


def finished(stream: Iterator[Marks], progress: bool) -> list[Series | Heatmap]:
    """The last marks of the stream, computed under a progress bar if one is wanted."""
    return deque(with_progress(stream, check_flag("progress", progress), "simulating"), maxlen=1)[0].marks


def snapshots(points: Sequence[Parameters], variant: str, **options: Any) -> Iterator[Sweep]:
    """``stream_sweep``. The variant matters only for dendritic networks, as a linear one has no branches."""
    if flag := _OPTIONS[check_choice("variant", variant, tuple(_OPTIONS))]:
        options[flag] = True
    with closing(stream_sweep(points, **{"repeats": REPEATS, **options})) as stream:
        yield from stream


def along_load(
    networks: Sequence[StyledNetwork], wanted: NDArray[Any], size: int, seed: int, variant: str = "drawn"
) -> Iterator[Marks]:
    """Simulate each network at T=0, near each load in its row of ``wanted``."""
    loads = np.array([[pattern_count(load, size) / size for load in row] for row in wanted])
    ends = [load_sweep(one.p, "refined").transition for one in networks]
    simulated = [networks[at].p.replace(load=load, temperature=0) for (at, _), load in np.ndenumerate(loads)]
    for sweep in snapshots(simulated, variant, size=size, seed=seed):
        overlaps, errors = sweep.overlap.reshape(loads.shape), sweep.error.reshape(loads.shape)
        series = []
        for at, one in enumerate(networks):
            series += points(one, loads[at], overlaps[at], errors[at], ends[at], variant)
        yield Marks(sweep.progress, with_legend(series, size, variant))


def points(
    network: StyledNetwork,
    x: ArrayLike,
    overlap: NDArray[Any],
    error: NDArray[Any],
    transition: Transition | None,
    variant: str = "drawn",
) -> list[Series]:
    """Markers with error bars. A small remanent overlap beyond the transition is drawn as a cross.

    Without a ``transition`` there are no crosses, as for a single pattern, which has no spin-glass state.
    """
    label, p, style = network
    remanent = np.zeros(overlap.shape, bool)
    if transition and (variant != "split" or is_linear(p)):  # no theory gives a split network's transition
        least, most = _REMANENT_OVERLAPS
        below_retrieval = overlap < min(most, 0.85 * (transition.overlap or 1))
        remanent = (np.asarray(x) > transition.value) & (overlap > least) & below_retrieval
    ordinary, crosses = np.where(remanent, np.nan, overlap), np.where(remanent, overlap, np.nan)
    return [
        Series(f"{label}, simulated", x, ordinary, style.colour, style.marker, error, listed=False),
        Series(f"{label}, remanent overlap", x, crosses, style.colour, "cross", listed=False),
    ]


def described(label: str, size: int, variant: str = "drawn") -> str:
    """A legend's label with the network that is simulated, and with why it may leave the theory's line."""
    label = ", ".join(filter(None, (label, f"N = {size}", _IN_LEGEND.get(variant))))
    if variant == "split":
        return f"{label} (the theory is for another network)"
    return f"{label} (a small N blurs the transition)" if size < SMALL_SIZE else label


def with_legend(series: list[Series], size: int, variant: str = "drawn") -> list[Series | Heatmap]:
    """The points, a legend entry for them, and one for remanent overlaps if there are any."""
    marks: list[Series | Heatmap] = [
        *series,
        legend_entry(described("simulated", size, variant), "ink", "circle"),
    ]
    if any(one.style == "cross" and np.isfinite(one.y).any() for one in series):
        marks.append(legend_entry("remanent overlap, no recall", "ink", "cross"))
    return marks
