"""Δm, the drift of the overlap (Eq. 30, Fig. 6), and the landscape that it is the slope of."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.charts.common.arguments import Networks, check_span, records_arguments
from explorer.charts.common.branch_shape import summed_inputs
from explorer.charts.common.styles import StyledNetwork, compared
from explorer.checks import check_flag, check_number
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.guides import horizontal_line, legend_entry, vertical_line
from explorer.plotting.marks import Marker, Series
from explorer.theory.low_load.fixed_points import delta_m, fixed_points
from explorer.theory.low_load.recall import recall_curve
from explorer.theory.retrieval import temperature_sweep

_ARROWS = np.linspace(0.07, 0.93, 7)  # as shares of the axis
_DESTROYED = "destroyed by crosstalk"
_FIXED_POINT_MARKERS: dict[str, Marker] = {"stable": "circle", "unstable": "open circle", _DESTROYED: "cross"}


@records_arguments
def drift(
    p: Networks,
    *,
    cue: float | None = None,
    landscape: bool = False,
    linear: bool = True,
    span: tuple[float, float] = (0, 1),
    ball: bool = True,
    mark_destroyed: bool = False,
    faint: bool = False,
) -> Chart:
    """Plot the drift Δm against the overlap m, with its stable and unstable fixed points.

    The drift is the rate at which the overlap changes. With the mean somatic input F̄, it is Eq. 30, the
    theory of a single stored pattern:

        Δm = ½ tanh((F̄(m) − Θ)/T) − ½ tanh((F̄(−m) − Θ)/T) − m

    Where Δm jumps from below 0 to above 0, the jump is marked as unstable: it repels the overlap just as
    an unstable zero does.

    Parameters
    ----------
    p : Parameters or list of Parameters
        The network or networks.
    cue : float, optional
        An initial overlap from −1 to 1, which is marked by a vertical line.
    landscape : bool, default False
        Whether to plot the landscape −∫Δm dm in place of Δm. Its minima are the stable fixed points.
    linear : bool, default True
        Whether to add the linear network.
    span : tuple of float, default (0, 1)
        The range of m.
    ball : bool, default True
        Whether the landscape has a ball where the cue comes to rest.
    mark_destroyed : bool, default False
        Whether to draw a stable fixed point as a cross if the other stored patterns destroy it. The refined
        theory decides this, at the load and temperature of ``p``.
    faint : bool, default False
        Whether to draw the curves and fixed points faintly, for a load at which Eq. 30 does not hold.

    Returns
    -------
    Chart
        A line for each network.

    See Also
    --------
    explorer.delta_m : The drift as a number.
    explorer.fixed_points : The fixed points as numbers.

    Examples
    --------
    >>> import explorer as ex
    >>> [series.label for series in ex.charts.drift(ex.Parameters(), cue=0.6).series][:4]
    ['cue 0.6', 'Δm=0', 'linear', 'dendritic']
    """
    x, networks = Axis("overlap m", *check_span(span)), compared(p, check_flag("linear", linear))
    check_number("span's low end", x.low, 0, 1)
    start = None if cue is None else check_number("cue", cue, -1, 1)
    if check_flag("landscape", landscape):
        curves = [
            Series(one.label, *_landscape(one.p, x.high), one.style.colour, one.style.line)
            for one in networks
        ]
        depth = max(0.02, *(np.abs(curve.y).max() for curve in curves))
        y = Axis.covering("height", *(1.05 * curve.y for curve in curves), 0.25 * depth)
        initial = 1 if start is None else start
        marks = [ball_on_landscape(one, recall_curve(one.p, initial, 1e3)) for one in networks if ball]
        title = "Landscape (single-pattern theory)"
    else:
        curves = [drift_curve(one, x) for one in networks]
        highest = max(0.05 * (x.high - x.low), *(1.05 * curve.y.max() for curve in curves))
        y = Axis.covering("drift Δm", highest, -np.clip(2 * highest, 0.2 * (x.high - x.low), 0.4))
        curves = [horizontal_line("Δm=0", 0, x, listed=False), *curves]
        arrows = _arrows(networks[-1], x) if len(networks) <= 2 else []
        marks = arrows + _fixed_point_marks(networks, check_flag("mark_destroyed", mark_destroyed))
        title = "Drift (single-pattern theory)"
    if check_flag("faint", faint):
        curves, marks = ([replace(one, faint=True) for one in part] for part in (curves, marks))
    guides = [] if start is None else [vertical_line(f"cue {number(start, 2)}", start, y)]
    return Chart(title, x, y, [*guides, *curves, *marks], about={"mark_destroyed": None, "faint": None})


def drift_curve(network: StyledNetwork, x: Axis) -> Series:
    """Δm, with enough points between close fixed points for a zoom to separate them."""
    label, p, style = network
    zeros = [point.overlap for point in fixed_points(p) if point.overlap and not point.jump]
    between = np.linspace(min(zeros), max(zeros), 9) if zeros else np.zeros(0)
    m = np.union1d(
        summed_inputs(p, x.low, x.high, both_signs=True), between[(x.low < between) & (between < x.high)]
    )
    return Series(label, m, delta_m(m, p), style.colour, style.line)


def ball_on_landscape(network: StyledNetwork, overlaps: ArrayLike) -> Series:
    """A ball on the network's landscape, at each of these overlaps in turn."""
    m = np.clip(overlaps, 0, 1)
    height = np.interp(m, *_landscape(network.p, 1))
    return Series(f"{network.label}, now", m, height, network.style.colour, "ball", listed=False, guide=True)


def is_destroyed(p: Parameters) -> bool:
    """Whether Eq. 30 has a retrieval state, and the refined theory at p's load has none."""
    retrieves_alone = any(point.stable and point.overlap > 0 for point in fixed_points(p))
    return retrieves_alone and p.load > 0 and temperature_sweep(p, "refined").at(p.temperature) == 0


def _landscape(p: Parameters, highest: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """m and −∫Δm dm, by the midpoint rule."""
    zeros = [point.overlap for point in fixed_points(p) if point.overlap < highest]
    m = np.union1d(summed_inputs(p, 0, highest, both_signs=True), zeros)
    return m, -np.concatenate([[0], np.cumsum(delta_m((m[1:] + m[:-1]) / 2, p) * np.diff(m))]) + 0.0


def _fixed_point_marks(networks: list[StyledNetwork], mark_destroyed: bool) -> list[Series]:
    """The fixed points of each kind, and a legend entry for each kind that is drawn."""
    marks = []
    for label, p, style in networks:
        overlaps: dict[str, list[float]] = {"stable": [], "unstable": []}
        for point in fixed_points(p):
            kind = "stable" if point.stable else "unstable"
            if mark_destroyed and point.stable and point.overlap > 0 and is_destroyed(p):
                kind = _DESTROYED
            overlaps.setdefault(kind, []).append(point.overlap)
        marks += [
            Series(f"{label}, {kind}", at, 0, style.colour, _FIXED_POINT_MARKERS[kind], listed=False)
            for kind, at in overlaps.items()
        ]
    drawn = {mark.style for mark in marks if mark.x.size}
    legend = [
        legend_entry(kind, "ink", marker) for kind, marker in _FIXED_POINT_MARKERS.items() if marker in drawn
    ]
    return marks + legend


def _arrows(network: StyledNetwork, x: Axis) -> list[Series]:
    """Arrows on the line Δm=0 that point the way in which m moves. They keep clear of the fixed points."""
    width = x.high - x.low
    m, zeros = x.low + width * _ARROWS, [point.overlap for point in fixed_points(network.p)]
    m = m[np.abs(m[:, None] - zeros).min(axis=1) > 0.04 * width]
    rising = delta_m(m, network.p) > 0
    directions: dict[Marker, NDArray[np.float64]] = {"right": m[rising], "left": m[~rising]}
    return [
        Series(f"flow {direction}", at, 0, network.style.colour, direction, listed=False, guide=True)
        for direction, at in directions.items()
    ]
