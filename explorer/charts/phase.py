"""Retrieval over the α–T plane (Fig. A10.1)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from explorer.charts.common import simulated
from explorer.charts.common.arguments import check_span, records_arguments
from explorer.charts.common.overlap_curves import TEMPERATURE, load_axis
from explorer.charts.common.simulated import Marks, Variant
from explorer.charts.common.styles import is_linear
from explorer.charts.common.theories import (
    FAINT_LINES,
    NAMES,
    Theories,
    chosen_theories,
    highest_critical_temperature,
    single_pattern,
)
from explorer.checks import check_flag, check_number, check_whole
from explorer.model.parameters import Parameters, check_parameters
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Heatmap, Line, Series
from explorer.theory.results import PhaseBoundary
from explorer.theory.retrieval import (
    Theory,
    coarse_overlap_map,
    critical_temperature,
    overlap_map,
    phase_boundary,
)

LOAD = Axis("load α", 0, 0.16)
MARKER = "α and T"
RECALL_SHARE = 0.7  # a simulated network recalls if it keeps this share of the theory's overlap
SIMULATED_REPEATS, SIMULATED_SWEEPS = 2, 80
_SIMULATED_CELLS = 8
_ROUGH_COLUMNS, _ROUGH_ROWS = 8, 10
_SMALL_LOAD = 0.004
_WITHOUT_TRANSITION = 100  # the top of the map where retrieval never ends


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
    span: tuple[float, float] | None = None,
    linear: bool = True,
    marked: bool = False,
    rough: bool = False,
    progress: bool = False,
) -> Chart:
    """Plot the phase diagram: the overlap m over load and temperature, with the phase boundary.

    Parameters
    ----------
    p : Parameters
        The network. Give ``p.linear()`` for the linear one. Its load and temperature matter only for
        ``marked``.
    theory : {"paper", "low_load", "refined", "both"} or list, default "paper"
        "paper" is App. A7. "refined" includes the thermal fluctuations of the crosstalk, and is the only
        theory for a circuit other than the paper's. "low_load" is Eq. 30, which has no crosstalk. The first
        theory of a list gives the map, and the boundaries of the others are drawn faintly. "both" is
        ``["refined", "paper"]``.
    size : int, optional
        Adds a grid of simulated networks of this many neurons, each marked as recalling or failing.
    seed : int, default 0
        The seed of the simulation.
    variant : {"drawn", "normalised", "split", "averaged"}, default "drawn"
        How the simulated branch weights are made. See ``Network``.
    cells : tuple of int, default (48, 48)
        The numbers of columns and of rows of the map, each up to 1000.
    highest_temperature : float, optional
        The top of the map. By default the map contains the boundary up to α = 0, unless that rises there
        to more than three times its height at α = 0.004.
    span : tuple of float, optional
        The range of the T axis, if it is to differ from that of the map. Two charts can then share it.
    linear : bool, default True
        Whether to add the boundary of the linear network to the map of a dendritic one.
    marked : bool, default False
        Whether to draw a point at the load and temperature of ``p``. The axes then contain it.
    rough : bool, default False
        Whether to give a quick preview: a map of 8 × 10 cells, without boundaries.
    progress : bool, default False
        Whether to show a progress bar during the simulation.

    Returns
    -------
    Chart
        The map as its ``heatmap``, and the boundaries as series.

    See Also
    --------
    explorer.phase_diagram : The overlaps as an array.
    explorer.retrieval_boundary : The critical temperature at each load.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.phase_map(ex.Parameters(), cells=(6, 4)).heatmap
    <Heatmap 'overlap m': 4×6 cells>
    """
    leading, *others = chosen_theories(theory)
    network = _without_load_and_temperature(check_parameters("p", p))
    x = _load_axis(network)
    if not isinstance(cells, tuple | list) or len(cells) != 2:
        raise ValueError(f"cells must be the numbers of columns and of rows; got {cells!r:.60}")
    columns, rows = (check_whole("cells", count, 1, 1000) for count in cells)
    top = map_top(p) if highest_temperature is None else highest_temperature
    top = check_number("highest_temperature", top, 1e-9)

    grid = _rough_heatmap(network, leading, top) if rough else _heatmap(network, leading, top, columns, rows)
    series = [] if rough else _boundary_lines(p, [leading, *others])
    if check_flag("linear", linear) and not (is_linear(network) or rough):
        series.append(_boundary_line("linear network", p.linear(), leading, "longdash"))

    y = Axis(TEMPERATURE, *((0, top) if span is None else check_span(span)))
    if marked:
        series.append(Series(MARKER, p.load, p.temperature, "contrast", "circle", listed=False, guide=True))
        x = Axis.covering(x.label, p.load) if p.load > x.high else x
        y = Axis.covering(y.label, p.temperature) if p.temperature > y.high else y
    title = "Linear network" if is_linear(network) else "Dendritic network"
    chart = Chart(title, x, y, series, grid, {"load": None, "temperature": None})
    if size is None:
        return chart
    stream = simulate_plane(p, size, seed, variant, highest=highest_temperature, axis_top=y.high)
    return chart.adding(*simulated.finished(stream, progress))


def _boundary_lines(p: Parameters, theories: Sequence[Theory]) -> list[Series]:
    """The phase boundary by the first theory, and faintly by the others."""
    leading, *others = theories
    name = "boundary" if leading == "refined" else f"boundary, {NAMES[leading]}"
    line = _boundary_line(name, p, leading, "longdash" if is_linear(p) else "solid")
    line = replace(line, listed=leading != "refined" or bool(others))
    return [
        line,
        *(_boundary_line(NAMES[other], p, other, FAINT_LINES[other], faint=True) for other in others),
    ]


def map_top(p: Parameters) -> float:
    """A round temperature above the boundary. Only a thin spike at α = 0 may rise further."""
    at_zero, at_small_load = highest_critical_temperature(p.replace(load=0)), _critical_at_small_load(p)
    highest = max(at_small_load, at_zero if at_zero <= 3 * at_small_load else 0)
    return _round_top(highest)


def _critical_at_small_load(p: Parameters) -> float:
    return highest_critical_temperature(p.replace(load=_SMALL_LOAD * (_load_axis(p).high / LOAD.high)))


def _load_axis(p: Parameters) -> Axis:
    return load_axis([p, p.linear()], LOAD)


def _round_top(temperature: float) -> float:
    return Axis.covering(TEMPERATURE, 1, temperature).high if temperature < np.inf else _WITHOUT_TRANSITION


def centres(axis: Axis, cells: int) -> NDArray[Any]:
    """The centres of equal cells that fill an axis from 0."""
    return np.round((np.arange(cells) + 0.5) * axis.high / cells, 12)


def simulate_plane(
    p: Parameters, size: int, seed: int, variant: str, *, highest: float | None = None, axis_top: float = 0
) -> Iterator[Marks]:
    """Simulate a grid of networks up to the temperature ``highest``, and mark which of them recall.

    The grid has fewer rows where it fills only a small part of an axis that ends at ``axis_top``.
    """
    if highest is None:  # the boundary stays below this, except at the very lowest loads
        highest = _round_top(0.85 * _critical_at_small_load(p))
    rows = int(np.clip(round(3 * _SIMULATED_CELLS * highest / (axis_top or highest)), 2, _SIMULATED_CELLS))
    loads, temperatures = (
        centres(_load_axis(p), _SIMULATED_CELLS),
        centres(Axis(TEMPERATURE, 0, highest), rows),
    )
    expected = overlap_map(p, loads, temperatures, "refined")
    # Beyond the boundary, the measure is the smallest overlap that retrieval has at a lower load.
    at_lower_load = np.minimum.accumulate(np.where(expected > 0, expected, 1), axis=1)
    needed = RECALL_SHARE * np.where(expected > 0, expected, at_lower_load).ravel()
    x, y = (side.ravel() for side in np.meshgrid(loads, temperatures))
    points = [p.replace(load=load, temperature=at) for load, at in zip(x, y, strict=True)]
    for sweep in simulated.snapshots(
        points, variant, size=size, seed=seed, repeats=SIMULATED_REPEATS, sweeps=SIMULATED_SWEEPS
    ):
        recalls, fails = sweep.overlap >= needed, sweep.overlap < needed
        label = simulated.described("recalls", size, "drawn" if is_linear(p) else variant)
        marks: list[Series | Heatmap] = [
            Series(label, x[recalls], y[recalls], "ink", "circle"),
            Series("fails", x[fails], y[fails], "guide", "cross"),
        ]
        yield Marks(sweep.progress, marks)


def _without_load_and_temperature(p: Parameters) -> Parameters:
    """``p`` less what has no bearing on its map, so that the map is kept while these sliders move."""
    return p.replace(load=0, temperature=0, spike_strength=0 if is_linear(p) else p.spike_strength)


def _boundary_line(label: str, p: Parameters, theory: Theory, style: Line, *, faint: bool = False) -> Series:
    loads, temperatures = _boundary(_without_load_and_temperature(p), theory)
    finite = np.isfinite(temperatures)
    return Series(
        label,
        np.where(finite, loads, np.nan),
        np.where(finite, temperatures, np.nan),
        "ink",
        style,
        faint=faint,
    )


_boundary = lru_cache(maxsize=8)(phase_boundary)


@lru_cache(maxsize=8)
def _heatmap(p: Parameters, theory: Theory, top: float, columns: int, rows: int) -> Heatmap:
    loads, temperatures = centres(_load_axis(p), columns), centres(Axis(TEMPERATURE, 0, top), rows)
    values = overlap_map(p, loads, temperatures, theory)
    outline = _retrieval_region(_boundary(p, theory), top)
    return Heatmap("overlap m", loads, temperatures, values, 0, 1, _palette(p), outline)


@lru_cache(maxsize=8)
def _rough_heatmap(p: Parameters, theory: Theory, top: float) -> Heatmap:
    """Few cells, with an outline through the top of the highest retrieving cell of each column."""
    loads, temperatures = (
        centres(_load_axis(p), _ROUGH_COLUMNS),
        centres(Axis(TEMPERATURE, 0, top), _ROUGH_ROWS),
    )
    values = coarse_overlap_map(p, loads, temperatures, theory)
    heights = np.where(values > 0, temperatures[:, None] + temperatures[0], 0).max(axis=0)
    without_load = critical_temperature(*single_pattern(p)).value
    outline = _retrieval_region(PhaseBoundary(np.r_[0, loads], np.r_[without_load, heights]), top)
    return Heatmap("overlap m", loads, temperatures, values, 0, 1, _palette(p), outline)


def _palette(p: Parameters) -> Literal["linear", "dendritic"]:
    return "linear" if is_linear(p) else "dendritic"


def _retrieval_region(boundary: PhaseBoundary, top: float) -> NDArray[np.float64]:
    """The corners of a polygon that follows each piece of the boundary, and closes it along T = 0."""
    points = np.column_stack([boundary.loads, np.minimum(boundary.temperatures, 10 * top)])
    corners = [np.zeros(2)]
    for piece in np.split(points, np.flatnonzero(np.isnan(points).any(axis=1))):
        piece = piece[~np.isnan(piece).any(axis=1)]
        if len(piece):
            corners += [piece[0] * [1, 0], *piece, piece[-1] * [1, 0]]
    return np.array(corners)
