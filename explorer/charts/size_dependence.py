"""Simulated networks of several sizes, against the theory of an infinite one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from explorer.budget import memory_budget
from explorer.charts.common import simulated
from explorer.charts.common.arguments import records_arguments
from explorer.charts.common.overlap_curves import OVERLAP, curve_marks, faint_line, temperature_axis
from explorer.charts.common.simulated import Marks
from explorer.charts.common.styles import DENDRITIC, FAMILY, StyledNetwork
from explorer.charts.common.theories import (
    NAMES,
    Theories,
    chosen_theories,
    highest_critical_temperature,
    theory_legend,
)
from explorer.charts.retrieval import SWEEPS
from explorer.checks import check_whole
from explorer.model.parameters import Parameters, check_parameters
from explorer.patterns.signs import pattern_count
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Marker, Series
from explorer.simulation.design import Design
from explorer.theory.retrieval import temperature_sweep

SIZES = (1000, 4000, 16_000, 64_000)
# The simulated temperatures, as multiples of T_c. The size matters most near the transition.
_NEAR_TRANSITION = np.array([0.7, 0.8, 0.86, 0.91, 0.95, 0.98, 1.03, 1.08, 1.2])
_WITHOUT_TRANSITION = 8.0  # stands in for an infinite T_c, and keeps the points on the axis


@records_arguments
def finite_size(
    p: Parameters,
    *,
    theory: Theories = "refined",
    sizes: Sequence[int] = SIZES,
    seed: int | None = 0,
    highest_temperature: float | None = None,
    rough: bool = False,
    progress: bool = False,
) -> Chart:
    """Plot m(T) of simulated networks of several sizes, beside the theory of an infinite network.

    The networks are averaged ones: each neuron receives the mean input F̄, which lets large networks fit
    in memory. Only the placement "shared" has an F̄, so the others are simulated with their real weights.

    Parameters
    ----------
    p : Parameters
        The network. Its own temperature is not used.
    theory : {"refined", "low_load", "paper", "both"} or list, default "refined"
        "low_load" is Eq. 30, for a single pattern, and "paper" is App. A7. The first theory of a list
        is bold, and the others are faint. "both" is ``["refined", "low_load"]``.
    sizes : list of int, default (1000, 4000, 16000, 64000)
        The numbers of neurons. A size that exceeds the memory budget is left out.
    seed : int or None, default 0
        The seed of the simulation. With None, nothing is simulated.
    highest_temperature : float, optional
        The end of the T axis. By default the axis contains the transition.
    rough : bool, default False
        Has no effect: the lines always have full accuracy.
    progress : bool, default False
        Whether to show a progress bar during the simulation.

    Returns
    -------
    Chart
        The theory's line, and a series of points for each size.

    See Also
    --------
    overlap_by_temperature : The same plot for one size and several networks.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.finite_size(ex.Parameters(load=0.01), sizes=[200, 800]).series[-1].label
    'N = 800'
    """
    leading, *others = chosen_theories(theory, both=("refined", "low_load"))
    x = temperature_axis([highest_critical_temperature(check_parameters("p", p))], highest_temperature)
    network = StyledNetwork("N = ∞", p, DENDRITIC._replace(colour="ink"))
    curve = temperature_sweep(p, leading, averaged=_is_averaged(p))
    series = curve_marks(network._replace(label=f"{NAMES[leading]}, N = ∞"), curve, x, "T_c")
    series += [faint_line(network, temperature_sweep(p, other), x, other, NAMES[other]) for other in others]
    series += theory_legend(["refined", *others])
    chart = Chart("Larger networks approach the theory", x, OVERLAP, series, about={"temperature": None})
    if seed is None:
        return chart
    return chart.adding(*simulated.finished(simulate_sizes(p, sizes, seed), progress))


def fitting_sizes(p: Parameters, sizes: Sequence[int] = SIZES) -> list[int]:
    """The sizes at which the simulated network fits in the memory budget."""
    if not isinstance(sizes, Iterable):
        raise ValueError(f"sizes must be a list of whole numbers; got {sizes!r:.60}")
    checked = [check_whole("sizes", size, 1) for size in sizes]
    design, budget = Design(averaged=_is_averaged(p)), memory_budget()
    return [
        size for size in checked if design.footprint(size, pattern_count(p.load, size), p).bytes() <= budget
    ]


def _is_averaged(p: Parameters) -> bool:
    return p.placement == "shared"


def simulate_sizes(p: Parameters, sizes: Sequence[int], seed: int) -> Iterator[Marks]:
    """Simulate networks of each size, at temperatures around the refined theory's T_c."""
    critical = temperature_sweep(p, "refined", averaged=_is_averaged(p)).transition.value
    temperatures = ((critical or 1.0) if critical < np.inf else _WITHOUT_TRANSITION) * _NEAR_TRANSITION
    points = [p.replace(temperature=at) for at in temperatures]
    sizes = fitting_sizes(p, sizes)
    variant = "averaged" if _is_averaged(p) else "drawn"
    complete: list[Series] = []
    for index, size in enumerate(sizes):
        colour = FAMILY[(index + (index > 0)) % len(FAMILY)].colour
        marker: Marker = "square" if index % 2 else "circle"
        repeats = 8 if size < 5000 else 2
        for sweep in simulated.snapshots(
            points, variant, size=size, sweeps=SWEEPS, seed=seed, repeats=repeats
        ):
            latest = Series(f"N = {size:,}", temperatures, sweep.overlap, colour, marker, sweep.error)
            yield Marks((sum(sizes[:index]) + size * sweep.progress) / sum(sizes), [*complete, latest])
        complete.append(latest)
    if not sizes:
        yield Marks(1.0, [])
