"""The overlap in time, from a damaged cue."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from explorer.charts.common import simulated
from explorer.charts.common.arguments import Networks, as_list, records_arguments
from explorer.charts.common.simulated import Marks
from explorer.charts.common.styles import compared
from explorer.checks import check_flag, check_number, check_whole
from explorer.model.parameters import Parameters, require_paper_circuit
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.guides import legend_entry
from explorer.plotting.marks import Heatmap, Series
from explorer.simulation.experiments.films import cat_scene, filmed
from explorer.simulation.experiments.recall import Comparison
from explorer.simulation.experiments.trial_runs import repeated_recall
from explorer.theory.low_load.recall import recall_curve

_LOW_LOAD = 0.003  # above it, Eq. 30 can miss the mean of simulated networks by more than 0.1
_LARGEST_REPEATED_GRID = 32
_EVERY = 3  # of the film's frames, so many make one dot


@records_arguments
def recall(
    p: Networks,
    *,
    damage: float = 0.2,
    sweeps: int = 15,
    grid: int | None = None,
    seed: int = 0,
    predicted: bool = True,
    repeats: int = 0,
) -> Chart:
    """Plot the overlap m(t) while the linear and the dendritic network recall a damaged cue.

    The predicted lines solve dm/dt = Δm(m) (Eq. 30). That theory leaves out the other stored patterns, so
    its lines are drawn faintly above a load of α = 0.003. There, ``repeats`` shows what networks really do.

    Parameters
    ----------
    p : Parameters or list of Parameters
        The dendritic network or networks. Each is compared with its linear network.
    damage : float, default 0.2
        The share of the cue's pixels that is flipped, so that m(0) = 1 − 2·damage.
    sweeps : int, default 15
        The length of the run. A sweep is N updates of single neurons.
    grid : int, optional
        If given, dots show one simulated recall of the Overview's cat, with N = grid² neurons.
    seed : int, default 0
        The seed of the simulations.
    predicted : bool, default True
        Whether to draw the lines of Eq. 30.
    repeats : int, default 0
        If above 0, lines show the mean of so many simulated networks. This needs ``grid``. The networks
        have at most 32×32 neurons.

    Returns
    -------
    Chart
        The overlap against time.

    See Also
    --------
    explorer.recall_curve : The predicted overlaps as numbers.
    drift : The drift Δm that the prediction follows.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.recall(ex.Parameters(temperature=1), damage=0.3)
    <Chart 'Overlap during recall': overlap m against time in sweeps>
    """
    for one in as_list(p):
        require_paper_circuit(one, "The chart recall")
    start = 1 - 2 * check_number("damage", damage, 0, 1)
    time = Axis("time in sweeps", 0, check_whole("sweeps", sweeps, 1))
    if check_whole("repeats", repeats) and grid is None:
        raise ValueError(f"repeats must be 0 unless a grid is given; got {repeats}")
    marks: list[Series | Heatmap] = []
    if check_flag("predicted", predicted):
        marks += _predicted(p, start, time)
    if grid is not None:
        one, *others = as_list(p)
        if others:
            raise ValueError(f"p must be one Parameters when a grid is given; got {len(others) + 1}")
        marks += run_dots(filmed(*cat_scene(one.load, grid, damage, seed), one, sweeps=sweeps, seed=seed))
        if repeats:
            marks += simulated.finished(mean_lines(one, grid, damage, sweeps, seed, repeats), False)
            marks.append(mean_legend(grid, repeats))
    marks += [legend_entry(label, style.colour, style.line) for label, _, style in compared(p)]
    if predicted:
        faint = all(load_matters(one) for one in as_list(p))
        marks.append(legend_entry("lines: single-pattern theory", "ink", "solid", faint=faint))
    overlap = Axis("overlap m", -0.2 if start >= -0.2 else -1, 1)
    return Chart("Overlap during recall", time, overlap).adding(*marks)


def load_matters(p: Parameters) -> bool:
    """Whether the other stored patterns change m(t) visibly, so that Eq. 30 does not describe it."""
    return p.load > _LOW_LOAD


def run_dots(runs: Comparison) -> list[Series]:
    dots = [
        Series(f"{name}, simulated", run.time[::_EVERY], run.overlaps[::_EVERY, 0], name, "dot", listed=False)
        for name, run in (("linear", runs.linear), ("dendritic", runs.dendritic))
    ]
    return [*dots, legend_entry("dots: one run", "ink", "dot")]


def mean_legend(grid: int, repeats: int) -> Series:
    smaller = f" with N = {_LARGEST_REPEATED_GRID**2}" if grid > _LARGEST_REPEATED_GRID else ""
    return legend_entry(f"lines: mean of {repeats} networks{smaller}", "ink", "solid")


def mean_lines(
    p: Parameters, grid: int, damage: float, sweeps: int, seed: int, repeats: int
) -> Iterator[Marks]:
    """The mean overlap of ``repeats`` networks of each kind. Only the last snapshot has the lines."""
    side, networks = min(grid, _LARGEST_REPEATED_GRID), compared(p)
    lines: list[Series | Heatmap] = []
    for label, one, style in networks:
        total = np.zeros(sweeps + 1)
        for done, overlaps in enumerate(repeated_recall(one, side, damage, sweeps, seed, repeats)):
            total += overlaps
            yield Marks((len(lines) + done / repeats) / len(networks), [])
        times = np.arange(sweeps + 1)
        lines.append(Series(f"{label}, mean", times, total / repeats, style.colour, style.line, listed=False))
    yield Marks(1.0, lines)


def _predicted(p: Networks, start: float, time: Axis) -> list[Series]:
    times = time.high * np.linspace(0, 1, 41) ** 1.5  # closer together early, when m changes fastest
    return [
        Series(
            f"{label}, predicted",
            times,
            recall_curve(one, start, times),
            style.colour,
            style.line,
            listed=False,
            faint=load_matters(one),
        )
        for label, one, style in compared(p)
    ]
