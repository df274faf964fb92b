"""Δm, the drift of the overlap (Eq. 30, Fig. 6), and the landscape that it is the slope of."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.charts.arguments import Networks, around_spike, check_span, records_arguments
from explorer.charts.axis import Axis
from explorer.charts.chart import Chart
from explorer.charts.guides import horizontal_line, legend_entry, vertical_line
from explorer.charts.marks import Marker, Series
from explorer.charts.styles import StyledNetwork, compared
from explorer.display import number
from explorer.parameters import Parameters, check_flag, check_number
from explorer.theory.low_load.fixed_points import delta_m, fixed_points
from explorer.theory.low_load.recall import recall_curve

_ARROWS = np.linspace(0.07, 0.93, 7)  # shares of the axis


@records_arguments
def drift(
    p: Networks,
    *,
    cue: float | None = None,
    landscape: bool = False,
    linear: bool = True,
    span: tuple[float, float] = (0, 1),
    ball: bool = True,
) -> Chart:
    """Δm against m with its fixed points (Eq. 30), which leaves out the other stored patterns.

    ``cue`` marks a starting overlap. The ``landscape`` is −∫Δm dm, with a ``ball`` where the cue comes to
    rest. ``linear`` adds the linear network, and ``span`` is the range of m.

    >>> import explorer as ex
    >>> [series.label for series in ex.charts.drift(ex.Parameters(), cue=0.6).series][:4]
    ['cue 0.6', 'Δm=0', 'linear', 'dendritic']
    """
    x, networks = Axis("overlap m", *check_span(span)), compared(p, check_flag("linear", linear))
    check_number("span's low end", x.low, 0, 1)
    start = None if cue is None else check_number("cue", cue, -1, 1)
    if check_flag("landscape", landscape):
        curves = [
            Series(label, *_landscape(one, x), style.colour, style.line) for label, one, style in networks
        ]
        depth = max(0.02, *(np.abs(curve.y).max() for curve in curves))
        y = Axis.covering("height", *(1.05 * curve.y for curve in curves), 0.25 * depth)
        rests = [(one, recall_curve(one.p, 1 if start is None else start, 1e3)) for one in networks]
        marks = [rolling(one, rest) for one, rest in rests if ball]
        title = "The network rolls downhill"
    else:
        curves = [drift_curve(one, x) for one in networks]
        highest = max(0.05 * (x.high - x.low), *(1.05 * curve.y.max() for curve in curves))
        y = Axis.covering("drift Δm", highest, -np.clip(2 * highest, 0.2 * (x.high - x.low), 0.4))
        curves = [horizontal_line("Δm=0", 0, x, listed=False), *curves]
        marks = [*(_arrows(networks[-1], x) if len(networks) <= 2 else ()), *_fixed(networks)]
        title = "Does m grow or fade?"
    guides = [] if start is None else [vertical_line(f"cue {number(start, 2)}", start, y)]
    return Chart(title, x, y, [*guides, *curves, *marks])


def drift_curve(network: StyledNetwork, x: Axis) -> Series:
    """With points enough between close fixed points for a zoom to part them."""
    label, p, style = network
    rests = [point.overlap for point in fixed_points(p) if point.overlap and not point.jump]
    close = np.linspace(min(rests), max(rests), 9) if rests else np.zeros(0)
    m = np.union1d(around_spike(p, x.low, x.high), [at for at in close if x.low < at < x.high])
    return Series(label, m, delta_m(m, p), style.colour, style.line)


def rolling(network: StyledNetwork, overlaps: ArrayLike) -> Series:
    """A ball on the network's landscape, at each of these overlaps in turn."""
    m = np.clip(overlaps, 0, 1)
    height = np.interp(m, *_landscape(network.p, Axis("", 0, 1)))
    return Series(f"{network.label}, now", m, height, network.style.colour, "ball", listed=False, guide=True)


def _landscape(p: Parameters, x: Axis) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    m = np.union1d(
        around_spike(p, 0, x.high), [point.overlap for point in fixed_points(p) if point.overlap < x.high]
    )
    return m, -np.concatenate([[0], np.cumsum(delta_m((m[1:] + m[:-1]) / 2, p) * np.diff(m))]) + 0.0


def _fixed(networks: list[StyledNetwork]) -> list[Series]:
    kinds: dict[str, Marker] = {"stable": "circle", "unstable": "open circle"}
    marks = []
    for label, p, style in networks:
        # Where Δm jumps upwards across 0, nothing can rest: that is no unstable fixed point.
        points = [at for at in fixed_points(p) if at.stable or not at.jump]
        for kind, marker in kinds.items():
            overlaps = [at.overlap for at in points if at.stable == (kind == "stable")]
            marks.append(Series(f"{label}, {kind}", overlaps, 0, style.colour, marker, listed=False))
    return [*marks, *(legend_entry(kind, "ink", marker) for kind, marker in kinds.items())]


def _arrows(network: StyledNetwork, x: Axis) -> list[Series]:
    """On the axis, the way that the network moves."""
    m, rests = x.low + (x.high - x.low) * _ARROWS, [point.overlap for point in fixed_points(network.p)]
    m = m[np.abs(m[:, None] - rests).min(axis=1) > 0.04 * (x.high - x.low)]
    growing = delta_m(m, network.p) > 0
    ways: dict[Marker, NDArray[np.float64]] = {"right": m[growing], "left": m[~growing]}
    return [
        Series(f"flow {way}", at, 0, network.style.colour, way, listed=False, guide=True)
        for way, at in ways.items()
    ]
