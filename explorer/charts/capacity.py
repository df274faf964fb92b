"""The overlap against load at T=0, and the capacity (Figs. 5B, A6.2B)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numpy as np

from explorer.charts.common import simulated
from explorer.charts.common.arguments import Networks, records_arguments
from explorer.charts.common.overlap_curves import LOAD, OVERLAP, curve_marks, faint_line, load_axis
from explorer.charts.common.simulated import Marks, Variant
from explorer.charts.common.styles import StyledNetwork, compared, is_linear
from explorer.charts.common.theories import NAMES_WITHOUT_NOISE, Theories, chosen_theories, theory_legend
from explorer.checks import check_number
from explorer.display import number
from explorer.model.parameters import Parameters, require_paper_circuit
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.guides import legend_entry, vertical_line
from explorer.plotting.marks import Series
from explorer.theory.effective_input.threshold import effective_threshold
from explorer.theory.finite_load.capacity import zero_temperature_transition
from explorer.theory.retrieval import Theory, load_sweep

WITHOUT_NOISE = {"temperature": 0, "load": None}  # what the exports of a load sweep say about T and α
_SIMULATED_LOADS = 14
_LEAST_LOAD = 1e-12  # at BD = Θ, there is a ϑ at α = 0 and at no other load
_VISIBLE_GAP = 5e-4  # in α_c; a smaller one is hidden by the marker


@records_arguments
def overlap_by_load(
    p: Networks,
    *,
    theory: Theories = "paper",
    size: int | None = None,
    seed: int = 0,
    variant: Variant = "drawn",
    highest_load: float | None = None,
    marked: bool = False,
    rough: bool = False,
    progress: bool = False,
) -> Chart:
    """Plot the overlap m against the load α at T = 0, with a diamond at each capacity α_c.

    Parameters
    ----------
    p : Parameters or list of Parameters
        The network or networks, to which the linear network is added. Their temperature is not used, and
        their load matters only for ``marked``.
    theory : {"paper", "low_load", "refined", "both"} or list, default "paper"
        "paper" is Eq. 31. "refined" includes the noise of the branch weights, and is the only theory for a
        circuit other than the paper's. "low_load" is Eq. 30, which has no crosstalk. The first theory of a
        list is bold, and the others are faint. "both" is ``["refined", "paper"]``.
    size : int, optional
        Adds points from simulated networks of this many neurons.
    seed : int, default 0
        The seed of the simulation.
    variant : {"drawn", "normalised", "split", "averaged"}, default "drawn"
        How the simulated branch weights are made. See ``Network``.
    highest_load : float, optional
        The end of the α axis, which is 0.2 by default. For a circuit other than the paper's, it fits the
        capacities.
    marked : bool, default False
        Whether to draw a vertical line at the load of ``p``.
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
    capacity_by_threshold : How the capacity depends on the threshold.
    explorer.capacity : The capacity as a number.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.overlap_by_load(ex.Parameters())
    <Chart 'Overlap against load, at T = 0': overlap m against load α>
    """
    theories, networks = chosen_theories(theory), compared(p)
    leading, *others = theories
    if highest_load is None:
        x = load_axis([one.p for one in networks])
    else:
        x = Axis(LOAD.label, 0, check_number("highest_load", highest_load, 1e-9))
    series = []
    if marked:
        load = networks[-1].p.load
        x = Axis.covering(x.label, load) if load > x.high else x
        series.append(vertical_line(f"α = {number(load)}", load, OVERLAP))
    for one in networks:
        series += curve_marks(one, load_sweep(one.p, leading), x, "α_c")
        series += [
            faint_line(one, load_sweep(one.p, other), x, other, NAMES_WITHOUT_NOISE[other])
            for other in others
            # For a linear network, Eq. 31 and the refined theory are the same line.
            if not (is_linear(one.p) and one.p.has_paper_circuit) or "low_load" in (leading, other)
        ]
    if not marked:  # on the page, the sentence names the capacity
        series.append(legend_entry("α_c", "ink", "diamond"))
    series += theory_legend(theories, NAMES_WITHOUT_NOISE)
    chart = Chart("Overlap against load, at T = 0", x, OVERLAP, series, about=WITHOUT_NOISE)
    if size is None:
        return chart
    return chart.adding(*simulated.finished(simulate_loads(p, size, seed, variant), progress))


@records_arguments
def capacity_by_threshold(p: Networks, *, theory: Theory = "paper", rough: bool = False) -> Chart:
    """Plot each network's capacity α_c against its effective threshold ϑ.

    The curve is the capacity of a linear network with that threshold. By Eq. 31 a dendritic network lies
    on it. The noise of the branch weights, which Eq. 31 leaves out, moves the network off the curve. With
    the refined theory, a faint diamond at the value of Eq. 31 shows this effect.

    Parameters
    ----------
    p : Parameters or list of Parameters
        The network or networks, to which the linear network is added. Their load and temperature are not
        used. They must have the paper's circuit, for which ϑ is defined.
    theory : {"paper", "low_load", "refined"}, default "paper"
        "paper" is Eq. 31. "refined" includes the noise of the branch weights. "low_load" is Eq. 30, which
        has no crosstalk and so usually no limit: a capacity above 1 is given as 1.
    rough : bool, default False
        Has no effect: the capacities always have full accuracy.

    Returns
    -------
    Chart
        The curve, and a diamond for each network. ϑ is taken at the load α_c.

    See Also
    --------
    overlap_by_load : The overlap at each load.
    explorer.effective_threshold : The effective threshold as a number.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.capacity_by_threshold(ex.Parameters()).series[-1].y.round(3)
    array([0.117])
    """
    networks = compared(p)
    for one in networks:
        require_paper_circuit(one.p, "The effective threshold ϑ")
    diamonds = [_diamond(one, theory) for one in networks]
    if theory == "refined":
        explanation = [mark for one in networks for mark in _weight_noise_effect(one)]
        if explanation:
            colour = explanation[0].colour
            explanation.append(legend_entry("if weight noise is left out", colour, "diamond", faint=True))
    else:
        explanation = theory_legend([theory], NAMES_WITHOUT_NOISE)
    x = Axis.covering("effective threshold ϑ", [-1, 1], *(one.x for one in diamonds))
    y = Axis.covering("capacity α_c", 0.15, *(one.y for one in diamonds))
    series = [_linear_capacities(), *explanation, *diamonds]
    return Chart("Capacity against threshold", x, y, series, about=WITHOUT_NOISE)


def _diamond(network: StyledNetwork, theory: Theory) -> Series:
    threshold, critical = threshold_and_capacity(network.p, theory)
    label = network.label if np.isfinite(threshold) else f"{network.label}: not drawn, as it has no ϑ"
    return Series(label, threshold, critical, network.style.colour, "diamond")


def threshold_and_capacity(p: Parameters, theory: Theory) -> tuple[float, float]:
    """ϑ at the load α_c, and α_c itself, up to 1."""
    critical = min(load_sweep(p, theory).transition.value, 1)
    return effective_threshold(p.replace(load=max(critical, _LEAST_LOAD))), critical


def simulate_loads(p: Networks, size: int, seed: int, variant: str) -> Iterator[Marks]:
    """Simulate each network at T=0 and at loads across the axis."""
    networks = compared(p)
    wanted = np.linspace(0, load_axis([one.p for one in networks]).high, _SIMULATED_LOADS + 1)[1:]
    return simulated.along_load(networks, np.tile(wanted, (len(networks), 1)), size, seed, variant)


def _weight_noise_effect(network: StyledNetwork) -> list[Series]:
    """A line from the network's place by Eq. 31 to its place by the refined theory, if they differ."""
    if network.p.weight_variance == 0:
        return []
    places = np.array([threshold_and_capacity(network.p, theory) for theory in ("paper", "refined")])
    thresholds, capacities = places.T
    if abs(capacities[0] - capacities[1]) < _VISIBLE_GAP or not np.isfinite(thresholds).all():
        return []
    label, colour = network.label, network.style.colour
    return [
        Series(f"{label}, weight noise", thresholds, capacities, colour, "dotted", listed=False, guide=True),
        Series(f"{label}, Eq. 31", thresholds[0], capacities[0], colour, "diamond", listed=False, faint=True),
    ]


@cache
def _linear_capacities() -> Series:
    """α_c of a linear network against its threshold, of which it is an even function."""
    thresholds = np.linspace(0, 1, 21)
    networks = [Parameters(neuron_threshold=threshold).linear() for threshold in thresholds]
    half = [zero_temperature_transition(network).value for network in networks]
    return Series(
        "any linear network", np.r_[-thresholds[:0:-1], thresholds], half[:0:-1] + half, "guide", "thin"
    )
