"""The capacity of a realistic circuit, with and without dendrites. This goes beyond the paper."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from explorer.charts.common import simulated
from explorer.charts.common.arguments import records_arguments
from explorer.charts.common.overlap_curves import LOAD, OVERLAP, curve_marks
from explorer.charts.common.simulated import Marks
from explorer.charts.common.styles import DENDRITIC, LINEAR, StyledNetwork
from explorer.checks import check_number
from explorer.display import number
from explorer.model.parameters import Parameters, require_spike
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.guides import legend_entry
from explorer.plotting.marks import Series
from explorer.theory.refined.optimum import best_dendrites, best_linear
from explorer.theory.retrieval import load_sweep

_WITHOUT_NOISE = {"temperature": 0, "load": None}
_SIMULATED_LOADS = np.linspace(0.15, 1.2, 8)  # in units of a network's capacity
_BRANCHES = (1, 2, 4, 8, 16, 32)
_CLUSTERED_GAIN = 10  # roughly, over the linear network at B=32


@records_arguments
def circuit_overlap(
    p: Parameters,
    *,
    size: int | None = None,
    seed: int = 0,
    highest_load: float | None = None,
    progress: bool = False,
) -> Chart:
    """Plot the overlap m against the load α at T = 0, beside that of the linear network at its best Θ.

    Both networks have the connectivity and the activity of ``p``. The lines are the refined theory.

    Parameters
    ----------
    p : Parameters
        The dendritic network. Its load and temperature are not used.
    size : int, optional
        Adds points from simulated networks of this many neurons.
    seed : int, default 0
        The seed of the simulation.
    highest_load : float, optional
        The end of the α axis. By default it lies a little above both capacities.
    progress : bool, default False
        Whether to show a progress bar during the simulation.

    Returns
    -------
    Chart
        A line for each network with a diamond at its capacity α_c, and simulated points if ``size`` is given.

    See Also
    --------
    overlap_by_load : The same beside the linear network with the Θ of ``p``.
    capacity_by_branches : The capacity against the number of branches.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.circuit_overlap(ex.Parameters(connectivity=0.2)).series[0].label
    'linear, best Θ = 0'
    """
    networks = _networks(p)
    if highest_load is None:
        x = Axis.covering(LOAD.label, [_SIMULATED_LOADS[-1] * capacity_of(one.p) for one in networks])
    else:
        x = Axis(LOAD.label, 0, check_number("highest_load", highest_load, 1e-9))
    series = [mark for one in networks for mark in curve_marks(one, load_sweep(one.p, "refined"), x, "α_c")]
    series.append(legend_entry("α_c", "ink", "diamond"))
    chart = Chart("Overlap against load, at T = 0", x, OVERLAP, series, about=_WITHOUT_NOISE)
    return chart if size is None else chart.adding(*simulated.finished(simulate(p, size, seed), progress))


@records_arguments
def capacity_by_branches(
    p: Parameters, *, per_weight: bool = False, solve: bool = True, progress: bool = False
) -> Chart:
    """Plot the capacity α_c of a circuit against the number of branches B, at T = 0.

    At each B the line has the best θ, D and Θ that a search finds, so ``p`` must have the paper's spike.
    With ``placement="clustered"`` the capacity grows with B. But such a neuron has B times as many weights,
    and its capacity for each weight is below the linear network's.

    Parameters
    ----------
    p : Parameters
        The network, which is drawn as a diamond. Its load and temperature are not used.
    per_weight : bool, default False
        Whether to divide the number of patterns by a neuron's weights instead of by N. A neuron has cN
        weights if it is linear or has the placement "random", and otherwise cNB.
    solve : bool, default True
        Whether to draw the line, which takes a few seconds.
    progress : bool, default False
        Whether to show a progress bar while the line is solved.

    Returns
    -------
    Chart
        The line, the diamond, and the capacity of the linear network at its best Θ.

    See Also
    --------
    circuit_overlap : The overlap at each load.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.capacity_by_branches(ex.Parameters(), solve=False).series[0].y.round(3)
    array([0.138, 0.138])
    """
    require_spike(p, "The search for θ, D and Θ")
    linear, _ = _networks(p)
    x = Axis("branches B", 0, max(*_BRANCHES, p.branches) + 1)
    series = [
        Series(linear.label, [0, x.high], _height(linear.p, per_weight), LINEAR.colour, LINEAR.line),
        Series("dendritic, your settings", p.branches, _height(p, per_weight), DENDRITIC.colour, "diamond"),
    ]
    label = "patterns for each weight" if per_weight else "capacity α_c"
    chart = Chart("Capacity against branches", x, label, series, about=_WITHOUT_NOISE)
    if solve:
        chart = chart.adding(*simulated.finished(scan_branches(p, per_weight), progress))
    highest = 1.05 * max(one.y.max() for one in chart.series)
    return replace(chart, y=Axis.covering(label, highest, _room_for_the_line(p, per_weight)))


def capacity_of(p: Parameters) -> float:
    return load_sweep(p, "refined").transition.value


def capacity_per_weight(p: Parameters) -> float:
    return capacity_of(p) / (p.connectivity * (1 if p.placement == "random" else p.branches))


def scan_branches(p: Parameters, per_weight: bool) -> Iterator[Marks]:
    """The line of ``capacity_by_branches``, after each number of branches."""
    numbers, heights = sorted({*_BRANCHES, p.branches}), []
    for done, branches in enumerate(numbers, 1):
        heights.append(_height(best_dendrites(p.replace(branches=branches)).p, per_weight))
        line = Series("dendritic, best θ, D and Θ", numbers[:done], heights, DENDRITIC.colour)
        yield Marks(done / len(numbers), [line])


def simulate(p: Parameters, size: int, seed: int) -> Iterator[Marks]:
    """Simulate each network at loads around its own capacity, as the two may lie far apart."""
    linear, dendritic = networks = _networks(p)
    scales = [capacity_of(linear.p), max(capacity_of(dendritic.p), capacity_of(linear.p) / 4)]
    return simulated.along_load(networks, np.outer(scales, _SIMULATED_LOADS), size, seed)


def _networks(p: Parameters) -> list[StyledNetwork]:
    linear = best_linear(p).p
    label = f"linear, best Θ = {number(linear.neuron_threshold)}"
    return [StyledNetwork(label, linear, LINEAR), StyledNetwork("dendritic", p, DENDRITIC)]


def _room_for_the_line(p: Parameters, per_weight: bool) -> float:
    """About where the line will end, so that the axis need not move while it is solved."""
    grows = p.placement == "clustered" and not per_weight
    return _height(best_linear(p).p, per_weight) * (_CLUSTERED_GAIN if grows else 1)


def _height(p: Parameters, per_weight: bool) -> float:
    return capacity_per_weight(p) if per_weight else capacity_of(p)
