"""Retrieval over the α–T plane (Fig. A10.1)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.charts import simulated
from explorer.charts.arguments import records_arguments
from explorer.charts.axis import Axis
from explorer.charts.chart import Chart
from explorer.charts.marks import Heatmap, Series
from explorer.charts.retrieval import Theories
from explorer.charts.simulated import Marks, Variant
from explorer.parameters import Parameters, check_choice, check_number, check_parameters, check_whole
from explorer.theory.numerics.drafts import fine_if_known
from explorer.theory.refined.curves import boundary
from explorer.theory.refined.solution import ROUGH, SKETCH, Refined
from explorer.theory.retrieval import (
    Theory,
    critical_temperature,
    load_sweep,
    phase_diagram,
    retrieval_boundary,
)

LOAD = Axis("load α", 0, 0.16)
ROUGH_CELLS, SIMULATED_CELLS = 8, 8
_RECALL = 0.7  # of the overlap that the theory has, or had at its edge


@records_arguments
def phase_map(
    p: Parameters,
    *,
    theory: Theories = "paper",
    size: int | None = None,
    seed: int = 0,
    variant: Variant = "drawn",
    cells: tuple[int, int] = (48, 48),
    highest_temperature: float | None = None,
    marked: bool = False,
    rough: bool = False,
    progress: bool = False,
) -> Chart:
    """m over load and temperature, with the edge of retrieval. Give ``p.linear()`` for the linear network.

    ``theory`` is the "paper"'s App. A7, our "refined" one, or "both" for its map with both edges. ``size``
    adds a grid of simulated networks, and ``cells`` are the map's columns and rows.

    >>> import explorer as ex
    >>> ex.charts.phase_map(ex.Parameters(), cells=(6, 4)).heatmap
    <Heatmap 'overlap m': 4×6 cells>
    """
    check_choice("theory", theory, ("paper", "refined", "both"))
    linear, y = check_parameters("p", p) == p.linear(), temperature_axis(p, highest_temperature)
    columns, rows = (check_whole("cells", count, 1, 1000) for count in cells)
    network = p.replace(load=0, temperature=0, **({"spike_strength": 0} if linear else {}))
    leading: Theory = "paper" if theory == "paper" or linear else "refined"
    grid, edges = _solved(network, leading, y, columns, rows, rough=rough)
    if theory == "both" and not linear:
        edges = [*edges, *_solved(network, "paper", y, 1, 1, rough=rough)[1]] if not rough else edges
    here = [Series("α and T", p.load, p.temperature, "contrast", "circle", guide=True)] if marked else []
    about = {"load": None, "temperature": None}
    chart = Chart("Linear network" if linear else "Dendritic network", LOAD, y, [*edges, *here], grid, about)
    return (
        chart
        if size is None
        else chart.adding(
            *simulated.finished(checking(p, size, seed, variant, highest_temperature), progress)
        )
    )


def temperature_axis(p: Parameters, highest: float | None = None) -> Axis:
    """It holds the retrieval, but for a thin spike at the very lowest loads."""
    if highest is not None:
        return Axis("temperature T", 0, check_number("highest_temperature", highest, 1e-9))
    return Axis.covering(
        "temperature T", 1, min(0.85 * critical_temperature(p.replace(load=0.004)).value, 100)
    )


def centres(axis: Axis, cells: int) -> NDArray[Any]:
    return np.round((np.arange(cells) + 0.5) * axis.high / cells, 12)


def checking(
    p: Parameters, size: int, seed: int, variant: str, highest: float | None = None
) -> Iterator[Marks]:
    """A grid of simulated networks, each marked as recalling or not. A remnant is no recall."""
    loads, temperatures = np.meshgrid(
        centres(LOAD, SIMULATED_CELLS), centres(temperature_axis(p, highest), SIMULATED_CELLS)
    )
    points = [
        p.replace(load=load, temperature=at) for load, at in zip(loads.flat, temperatures.flat, strict=True)
    ]
    expected = Refined(p, SKETCH).overlaps(loads, temperatures)
    # Past the edge the measure is the overlap of the nearest retrieval state at a lower load.
    nearest = np.where(
        expected > 0, expected, np.minimum.accumulate(np.where(expected > 0, expected, 1), axis=1)
    )
    for sweep in simulated.snapshots(points, variant, size=size, seed=seed, repeats=2, sweeps=80):
        held, lost = sweep.overlap >= _RECALL * nearest.ravel(), sweep.overlap < _RECALL * nearest.ravel()
        x, y = loads.ravel(), temperatures.ravel()
        yield Marks(
            sweep.progress,
            [
                Series("recalls", x[held], y[held], "ink", "circle"),
                Series("fails", x[lost], y[lost], "guide", "cross"),
            ],
        )


@fine_if_known
def _solved(
    p: Parameters, theory: Theory, y: Axis, columns: int, rows: int, *, rough: bool
) -> tuple[Heatmap, list[Series]]:
    loads, temperatures = (
        centres(LOAD, ROUGH_CELLS if rough else columns),
        centres(y, ROUGH_CELLS if rough else rows),
    )
    if theory == "paper":
        values = phase_diagram(p, loads, temperatures)
    else:
        values = Refined(p, ROUGH if rough else SKETCH).overlaps(loads[:, None], temperatures).T
    grid = Heatmap(
        "overlap m", loads, temperatures, values, 0, 1, "linear" if p == p.linear() else "dendritic"
    )
    if rough:
        return grid, []
    last = min(load_sweep(p, theory).transition.value, LOAD.high) or LOAD.high
    along = last * np.sin(np.linspace(0.05, 0.98 * np.pi / 2, 22)) ** 2
    highest = (
        retrieval_boundary(p, along) if theory == "paper" else boundary(Refined(p, SKETCH), along, digits=2.3)
    )
    label = (
        "edge" if p == p.linear() else "edge, paper's App. A7" if theory == "paper" else "edge, our theory"
    )
    edge = Series(
        label,
        [*along, last],
        [*np.where(highest <= y.high, highest, np.nan), 0],
        "ink",
        "solid" if theory == "refined" else "longdash",
    )
    return grid, [edge]
