"""The overlap against temperature, and the transition that ends it (Figs. 5A, A6.2A, A8.1)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from explorer.charts.common import simulated
from explorer.charts.common.arguments import Networks, as_list, records_arguments
from explorer.charts.common.overlap_curves import OVERLAP, curve_marks, faint_line, temperature_axis
from explorer.charts.common.simulated import Marks, Variant
from explorer.charts.common.styles import StyledNetwork, compared
from explorer.charts.common.theories import (
    NAMES,
    Theories,
    chosen_theories,
    equations_drawn,
    highest_critical_temperature,
    single_pattern,
    theory_legend,
)
from explorer.display import number
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters, require_paper_circuit
from explorer.patterns.signs import pattern_count
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.guides import legend_entry, vertical_line
from explorer.plotting.marks import Series
from explorer.theory.low_load.fixed_points import retrieval_curve
from explorer.theory.results import OverlapCurve
from explorer.theory.retrieval import Theory, temperature_sweep

SWEEPS = 100
_SIMULATED_TEMPERATURES = 12


@records_arguments
def overlap_by_temperature(
    p: Networks,
    *,
    theory: Theories = "paper",
    size: int | None = None,
    seed: int = 0,
    variant: Variant = "drawn",
    transfer: Transfer | None = None,
    linear: bool = True,
    all_states: bool = False,
    highest_temperature: float | None = None,
    marked: bool = False,
    keep_load: bool = False,
    rough: bool = False,
    progress: bool = False,
) -> Chart:
    """Plot the overlap m against the temperature T, with a diamond at each critical temperature.

    Parameters
    ----------
    p : Parameters or list of Parameters
        The network or networks. Their own temperature matters only for ``marked``.
    theory : {"paper", "low_load", "refined", "both"} or list, default "paper"
        "low_load" is Eq. 30, for a single pattern. "refined" includes the other stored patterns, and is the
        only theory for a circuit other than the paper's. The first theory of a list is bold, and the others
        are faint. "both" is ``["refined", "low_load"]``. "paper" has two meanings: see the notes.
    size : int, optional
        Adds points from simulated networks of this many neurons. The lines are then for the load P/N of
        these networks, and follow Eq. 30 if they store a single pattern.
    seed : int, default 0
        The seed of the simulation.
    variant : {"drawn", "normalised", "split", "averaged"}, default "drawn"
        How the simulated branch weights are made. See ``Network``.
    transfer : callable, optional
        A branch function of your own. It is the same as ``Parameters(transfer=…)``.
    linear : bool, default True
        Whether to add the linear network.
    all_states : bool, default False
        Whether to add every stable and unstable fixed point of Eq. 30.
    highest_temperature : float, optional
        The end of the T axis. By default the axis contains every transition.
    marked : bool, default False
        Whether to draw a vertical line at the temperature of ``p``.
    keep_load : bool, default False
        Whether the lines stay at the load of ``p`` when ``size`` is given.
    rough : bool, default False
        Has no effect: the lines always have full accuracy.
    progress : bool, default False
        Whether to show a progress bar during the simulation.

    Returns
    -------
    Chart
        A line for each network, and simulated points if ``size`` is given.

    See Also
    --------
    overlap_by_load : The overlap against the load, at T = 0.
    explorer.critical_temperature : The critical temperature as a number.

    Notes
    -----
    The paper has two theories of m(T), and the legend and the caption name the one that is drawn.

    - ``theory="paper"`` draws Eq. 30, as the paper's Fig. 5A does. It draws App. A7 only beside simulated
      networks that store several patterns.
    - ``theory=["paper"]`` draws App. A7, which is what ``explorer.overlap`` calls "paper". Beside simulated
      networks that store a single pattern, every theory is drawn as Eq. 30.
    - ``theory="low_load"`` always draws Eq. 30.

    Examples
    --------
    >>> import explorer as ex
    >>> networks = [ex.Parameters(spike_strength=d) for d in (0.4, 0.8)]
    >>> ex.charts.overlap_by_temperature(networks, size=200).save("overlap.pdf")
    """
    own = compared(p, linear, transfer)
    lines_size = None if keep_load else size
    networks = own if lines_size is None else _at_simulated_loads(own, lines_size)
    counts = [] if lines_size is None else [pattern_count(one.p.load, lines_size) for one in networks]
    theories = chosen_theories(theory, both=("refined", "low_load"), paper="paper" if counts else "low_load")
    if counts and max(counts) == 1 and all(one.p.has_paper_circuit for one in networks):
        theories = ("low_load",)
    leading, *others = theories

    curves = [_curve(one.p, leading, lines_size) for one in networks]
    ends = [highest_critical_temperature(one.p) for one in networks]
    x = temperature_axis([*ends, *(curve.transition.value for curve in curves)], highest_temperature)
    series = []
    if marked:
        temperature = networks[-1].p.temperature
        x = Axis.covering(x.label, x.high, temperature) if temperature > x.high else x
        series.append(vertical_line(f"T = {number(temperature)}", temperature, OVERLAP))
    for one, curve in zip(networks, curves, strict=True):
        series += curve_marks(one, curve, x, "T_c")
        series += [
            faint_line(one, temperature_sweep(one.p, other), x, other, NAMES[other])
            for other in others
            if not (all_states and other == "low_load")
        ]
        if all_states:
            series += _fixed_point_lines(one, x, faint=leading != "low_load")
    if all_states and "low_load" not in theories:
        theories = (*theories, "low_load")
    if not marked:  # on the page, the sentence names the critical temperature
        series.append(legend_entry("T_c", "ink", "diamond"))
    series += theory_legend(theories)
    if all_states:
        series.append(legend_entry("unstable (Eq. 30)", "ink", "dotted", faint=leading != "low_load"))

    drawn = [one.p for one in networks[-len(as_list(p)) :]]
    about = {"p": drawn, "temperature": None, **equations_drawn(theories)}
    chart = Chart("Overlap against temperature", x, OVERLAP, series, about=about)
    if size is None:
        return chart
    stream = simulate_temperatures(own, size, seed, variant, highest=highest_temperature, keep_load=keep_load)
    return chart.adding(*simulated.finished(stream, progress))


def simulate_temperatures(
    given: list[StyledNetwork],
    size: int,
    seed: int,
    variant: str,
    *,
    highest: float | None = None,
    keep_load: bool = False,
) -> Iterator[Marks]:
    """Simulate each network at twelve temperatures, up to a third above its T_c but within the axis."""
    networks = _at_simulated_loads(given, size)
    ends = [_curve(one.p, "refined", size).transition for one in networks]
    lines = given if keep_load else networks
    top = temperature_axis((highest_critical_temperature(one.p) for one in lines), highest).high
    temperatures = [
        np.linspace(0, min(max(1.35 * end.value, 0.6), top), _SIMULATED_TEMPERATURES + 1)[1:] for end in ends
    ]
    points = [
        one.p.replace(temperature=at) for one, own in zip(networks, temperatures, strict=True) for at in own
    ]
    for sweep in simulated.snapshots(points, variant, size=size, sweeps=SWEEPS, seed=seed):
        overlaps, errors = (values.reshape(len(networks), -1) for values in (sweep.overlap, sweep.error))
        series = []
        for at, one in enumerate(networks):
            end = ends[at] if pattern_count(one.p.load, size) > 1 else None
            series += simulated.points(one, temperatures[at], overlaps[at], errors[at], end, variant)
        yield Marks(sweep.progress, simulated.with_legend(series, size, variant))


def _at_simulated_loads(networks: list[StyledNetwork], size: int) -> list[StyledNetwork]:
    """The networks at the load P/N, as a simulation stores a whole number of patterns."""
    return [one._replace(p=one.p.replace(load=pattern_count(one.p.load, size) / size)) for one in networks]


def _curve(p: Parameters, theory: Theory, size: int | None) -> OverlapCurve:
    """m(T). If simulated networks of this ``size`` store a single pattern, it has no crosstalk."""
    if size is not None and pattern_count(p.load, size) == 1:
        if theory != "refined":
            require_paper_circuit(p, f"theory={theory!r}")
        p, theory = single_pattern(p)
    return temperature_sweep(p, theory)


def _fixed_point_lines(network: StyledNetwork, x: Axis, *, faint: bool) -> list[Series]:
    """The bifurcation diagram of Eq. 30."""
    curve, colour = retrieval_curve(network.p, x.high), network.style.colour
    stable = curve.stable_temperature, curve.stable_overlap
    unstable = curve.unstable_temperature, curve.unstable_overlap
    return [
        Series(f"{network.label}, {NAMES['low_load']}", *stable, colour, "thin", listed=False, faint=faint),
        Series(f"{network.label}, unstable", *unstable, colour, "dotted", listed=False, faint=faint),
    ]
