"""An overlap curve, m(T) or m(α), as the series of a chart."""

from collections.abc import Iterable, Sequence

import numpy as np

from explorer.charts.common.styles import StyledNetwork
from explorer.charts.common.theories import FAINT_LINES
from explorer.checks import check_number
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.plotting.axis import Axis
from explorer.plotting.marks import Series
from explorer.theory.results import OverlapCurve
from explorer.theory.retrieval import Theory, capacity

OVERLAP = Axis("overlap m", -0.1, 1)  # without retrieval, a simulated overlap scatters around 0
LOAD = Axis("load α", 0, 0.2)
TEMPERATURE = "temperature T"
_WITHOUT_TRANSITION = 10  # the end of the axis where retrieval never ends


def temperature_axis(critical: Iterable[float], highest: float | None = None) -> Axis:
    """An axis that ends at ``highest``, or else a little above each of the critical temperatures."""
    if highest is not None:
        return Axis(TEMPERATURE, 0, check_number("highest_temperature", highest, 1e-9))
    ends = [1.1 * end if end < np.inf else _WITHOUT_TRANSITION for end in critical]
    return Axis.covering(TEMPERATURE, 1, ends)


def load_axis(networks: Sequence[Parameters], usual: Axis = LOAD) -> Axis:
    """The ``usual`` axis for the paper's circuit. The capacities of other circuits lie on other scales."""
    if all(one.has_paper_circuit for one in networks):
        return usual
    highest = max(capacity(one, "refined").value for one in networks)
    return Axis.covering(usual.label, 1.2 * highest) if highest else usual


def curve_line(network: StyledNetwork, curve: OverlapCurve, x: Axis) -> Series:
    """The curve up to the end of the axis."""
    inside = curve.along < x.high
    along = np.append(curve.along[inside], x.high)
    overlap = np.append(curve.overlap[inside], curve.at(x.high))
    return Series(network.label, along, overlap, network.style.colour, network.style.line)


def curve_marks(network: StyledNetwork, curve: OverlapCurve, x: Axis, symbol: str) -> list[Series]:
    """The line, and a diamond at the transition, which ``symbol`` names as T_c or α_c.

    For a transition beyond the axis, an arrow at the end of the line has its value in the legend.
    """
    line, end = curve_line(network, curve, x), curve.transition
    if not 0 < end.value < np.inf:
        return [line]
    label = f"{line.label}, {symbol}"
    if end.value > x.high:
        beyond = f"{label} = {number(end.value)}, beyond the axis"
        return [line, Series(beyond, x.high, line.y[-1], line.colour, "right", guide=True)]
    return [line, Series(label, end.value, end.overlap, line.colour, "diamond", listed=False)]


def faint_line(network: StyledNetwork, curve: OverlapCurve, x: Axis, theory: Theory, name: str) -> Series:
    """The curve of a theory that is shown for comparison. One legend entry stands for all networks."""
    line = curve_line(network, curve, x)
    label = f"{network.label}, {name}"
    return Series(label, line.x, line.y, line.colour, FAINT_LINES[theory], listed=False, faint=True)
