"""Retrieval by any of the three theories. This is the only place that chooses a theory by its name.

"low_load" is Eq. 30, which has no crosstalk between patterns. "paper" is App. A7, which is Eq. 31 at T=0.
"refined" also keeps the thermal fluctuations of the crosstalk and the branch noise.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from explorer.checks import check_choice
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters, require_paper_circuit, with_transfer
from explorer.numerics.arrays import NEGLIGIBLE, Array, check_axis, read_only
from explorer.theory.effective_input.soma import Soma, essentials
from explorer.theory.finite_load.boundary import highest_temperatures
from explorer.theory.finite_load.capacity import zero_temperature_transition
from explorer.theory.finite_load.mean_field import LEAST_LOAD, PaperTheory
from explorer.theory.low_load import curves as low_load
from explorer.theory.low_load.fixed_points import low_load_overlap, low_load_transition
from explorer.theory.plane import RetrievalPhase
from explorer.theory.refined.layout import Resolution
from explorer.theory.refined.solution import LEAST_LOAD as LEAST_REFINED_LOAD
from explorer.theory.refined.solution import RefinedTheory
from explorer.theory.results import OverlapCurve, PhaseBoundary, Transition
from explorer.theory.sweeps import (
    LOAD,
    TEMPERATURE,
    Direction,
    Equations,
    load_direction,
    overlaps_of,
    single_curve,
    sweep,
)

Theory = Literal["low_load", "paper", "refined"]
THEORIES = ("low_load", "paper", "refined")
MOST_CELLS = 1_000_000
MOST_BOUNDARY_LOADS = 10_000


def overlap(p: Parameters, theory: Theory = "paper", *, transfer: Transfer | None = None) -> float:
    """The overlap m of the retrieval state at p's load and temperature, and 0 without retrieval.

    It is the stable solution that m=1 relaxes to.

    Parameters
    ----------
    p : Parameters
        The network, with its load α and temperature T.
    theory : {"paper", "refined", "low_load"}
        "paper" is App. A7, which overestimates T_c for dendrites at a finite load. "refined" also keeps the
        thermal fluctuations of the crosstalk and the branch noise. "low_load" is Eq. 30, which has no
        crosstalk and is right for a single pattern.
    transfer : callable, optional
        A branch function of an array. It is the same as ``Parameters(transfer=…)``.

    Returns
    -------
    float
        The overlap m, from 0 to 1.

    Raises
    ------
    ConvergenceError
        If the equations do not converge.

    See Also
    --------
    phase_diagram : The overlap at many loads and temperatures.
    critical_temperature, capacity : Where retrieval ends.

    Examples
    --------
    >>> import explorer as ex
    >>> p = ex.Parameters(spike_strength=0.8, load=0.01, temperature=2.4)
    >>> round(ex.overlap(p), 2), ex.overlap(p, theory="refined")
    (0.39, 0.0)
    """
    p = _checked(p, theory, transfer)
    return _overlap(essentials(p).replace(load=p.load, temperature=p.temperature), theory)


def critical_temperature(
    p: Parameters, theory: Theory = "low_load", *, transfer: Transfer | None = None
) -> Transition:
    """The critical temperature T_c, the highest T with retrieval, and the overlap m_c there.

    The default is Eq. 30, which is for a single pattern: it gives a T_c even at a load that no network can
    store. For a network with many patterns, choose "refined" or "paper".

    Parameters
    ----------
    p : Parameters
        The network, with its load α. Its temperature is not used.
    theory : {"low_load", "paper", "refined"}
        "low_load" is Eq. 30, where α only blurs the onset of spikes. "paper" is App. A7 at p's load.
        "refined" is the refined theory at p's load.
    transfer : callable, optional
        A branch function of an array. It is the same as ``Parameters(transfer=…)``.

    Returns
    -------
    Transition
        Its ``value`` is T_c: 0 without retrieval, and inf where no temperature ends it. Its ``overlap``
        is m_c.

    Raises
    ------
    ConvergenceError
        If the equations do not converge.

    See Also
    --------
    retrieval_boundary : T_c at many loads.
    critical_temperatures : T_c by Eq. 30 for many numbers of branches.

    Examples
    --------
    >>> import explorer as ex
    >>> round(ex.critical_temperature(ex.Parameters()).value, 3)
    2.335
    >>> p = ex.Parameters(spike_strength=0.8, load=0.02)
    >>> [round(ex.critical_temperature(p, theory).value, 2) for theory in ("low_load", "paper", "refined")]
    [3.25, 2.36, 1.76]
    """
    p = _checked(p, theory, transfer)
    if theory == "low_load":
        return _by(theory, TEMPERATURE, low_load_transition(p))
    return _curve(_temperature_sweep, essentials(p).replace(load=p.load), theory, False).transition


def capacity(p: Parameters, theory: Theory = "paper", *, transfer: Transfer | None = None) -> Transition:
    """The capacity α_c, the highest load with retrieval at T=0, and the overlap there.

    Parameters
    ----------
    p : Parameters
        The network. Its load and temperature are not used.
    theory : {"paper", "refined", "low_load"}
        "paper" is Eq. 31. "refined" also keeps the branch noise, which mostly lowers α_c. "low_load" is
        Eq. 30, which has no crosstalk between patterns: a higher load only blurs the onset of spikes.
    transfer : callable, optional
        A branch function of an array. It is the same as ``Parameters(transfer=…)``.

    Returns
    -------
    Transition
        Its ``value`` is α_c: 0 without retrieval, and inf where no load ends it. Its ``overlap``
        is m at α_c.

    Raises
    ------
    ConvergenceError
        If the equations do not converge.

    See Also
    --------
    capacity_curve : The overlap against the load by Eq. 31.

    Examples
    --------
    >>> import explorer as ex
    >>> round(ex.capacity(ex.Parameters(neuron_threshold=0).linear()).value, 3)
    0.138
    >>> p = ex.Parameters(spike_strength=0.8)
    >>> [round(ex.capacity(p, theory).value, 3) for theory in ("paper", "refined")]
    [0.13, 0.122]
    """
    p = _checked(p, theory, transfer)
    if theory != "low_load" and isinstance(_equations(p, theory, Resolution.CURVE, cold=True), PaperTheory):
        return _by(theory, LOAD, zero_temperature_transition(p))
    return _curve(_load_sweep, essentials(p), theory).transition


def phase_diagram(
    p: Parameters,
    loads: ArrayLike,
    temperatures: ArrayLike,
    theory: Theory = "paper",
    *,
    transfer: Transfer | None = None,
) -> Array:
    """The overlap m over a grid of loads and temperatures (App. A10).

    Parameters
    ----------
    p : Parameters
        The network. Its load and temperature are not used.
    loads, temperatures : array_like
        The values of α and T. Together they give at most a million cells.
    theory : {"paper", "refined", "low_load"}
        App. A7, the refined theory, or Eq. 30, as in `overlap`.
    transfer : callable, optional
        A branch function of an array. It is the same as ``Parameters(transfer=…)``.

    Returns
    -------
    numpy.ndarray
        The overlap m as [temperature, load], and 0 without retrieval.

    Raises
    ------
    ConvergenceError
        If the equations do not converge.

    See Also
    --------
    retrieval_boundary : The border of the region with retrieval.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.phase_diagram(ex.Parameters(), [0.01, 0.1], [0.2, 1]).round(2).tolist()
    [[0.98, 0.97], [0.56, 0.0]]
    """
    p = _checked(p, theory, transfer)
    loads, temperatures = check_axis("loads", loads), check_axis("temperatures", temperatures)
    if loads.size * temperatures.size > MOST_CELLS:
        raise ValueError(
            f"loads × temperatures must be at most {MOST_CELLS} cells; got {loads.size} × {temperatures.size}"
        )
    return _overlaps(p, theory, loads, temperatures)


def retrieval_boundary(
    p: Parameters, loads: ArrayLike, theory: Theory = "paper", *, transfer: Transfer | None = None
) -> Array:
    """The phase boundary: the highest temperature with retrieval at each load.

    Parameters
    ----------
    p : Parameters
        The network. Its load and temperature are not used.
    loads : array_like
        At most 10,000 values of α.
    theory : {"paper", "refined", "low_load"}
        App. A7, the refined theory, or Eq. 30, as in `overlap`.
    transfer : callable, optional
        A branch function of an array. It is the same as ``Parameters(transfer=…)``.

    Returns
    -------
    numpy.ndarray
        T_c at each load: 0 without retrieval, and inf where no temperature ends it. Some networks need
        noise, and so also fail at low temperatures.

    Raises
    ------
    ConvergenceError
        If the equations do not converge.

    See Also
    --------
    critical_temperature : T_c at one load, with the overlap there.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.retrieval_boundary(ex.Parameters(), [0.01], theory="refined").round(1)
    array([1.2])
    """
    p = _checked(p, theory, transfer)
    loads = check_axis("loads", loads)
    if loads.size > MOST_BOUNDARY_LOADS:
        raise ValueError(f"loads must be at most {MOST_BOUNDARY_LOADS} values; got {loads.size}")
    result, is_eq_30 = np.zeros(loads.size), _is_eq_30(p, theory, loads)
    result[is_eq_30] = [low_load_transition(p.replace(load=load)).value for load in loads[is_eq_30].tolist()]
    if not is_eq_30.all():
        equations, loads = _equations(p, theory, Resolution.CURVE), loads[~is_eq_30]
        result[~is_eq_30] = (
            highest_temperatures(p, loads)
            if isinstance(equations, PaperTheory)
            else [curve.transition.value for curve in sweep(equations, TEMPERATURE, loads)]
        )
    return result


def temperature_sweep(
    p: Parameters,
    theory: Theory,
    *,
    averaged: bool = False,
    similar: OverlapCurve | None = None,
) -> OverlapCurve:
    """m(T) at p's load. With ``averaged``, the refined theory is for neurons that take F̄ as their input.

    A ``similar`` curve is a warm start. It saves time, and changes the result only within its accuracy.
    """
    network = essentials(_checked(p, theory)).replace(load=p.load)
    return _curve(_temperature_sweep, network, theory, averaged, similar=similar)


def load_sweep(p: Parameters, theory: Theory, *, similar: OverlapCurve | None = None) -> OverlapCurve:
    """m(α) at T=0. A ``similar`` curve is a warm start, as in `temperature_sweep`."""
    return _curve(_load_sweep, essentials(_checked(p, theory)), theory, similar=similar)


def phase_boundary(p: Parameters, theory: Theory) -> PhaseBoundary:
    """The border of the retrieval phase in the α–T plane, as one line to plot."""
    p = _checked(p, theory)
    if theory == "low_load":
        loads = min(capacity(p, theory).value or 1, 1) * np.linspace(0, 1, 41) ** 2
        return PhaseBoundary(*read_only(np.array([loads, retrieval_boundary(p, loads, theory)])))
    return _retrieval_phase(essentials(p), theory).boundary()


def overlap_map(p: Parameters, loads: Array, temperatures: Array, theory: Theory) -> Array:
    """``phase_diagram`` for a heat map. The refined theory's is interpolated between curves m(T)."""
    p = _checked(p, theory)
    if theory == "refined":
        return _retrieval_phase(essentials(p), theory).overlaps(loads, temperatures)
    return phase_diagram(p, loads, temperatures, theory)


def coarse_overlap_map(p: Parameters, loads: Array, temperatures: Array, theory: Theory) -> Array:
    """``phase_diagram`` on the coarse grid of fields. For a few cells it is quicker than ``overlap_map``."""
    p = _checked(p, theory)
    return _overlaps(p, theory, loads, temperatures, Resolution.ROUGH_MAP)


def _checked(p: Parameters, theory: Theory, transfer: Transfer | None = None) -> Parameters:
    """``p`` with the branch function of a ``transfer=`` argument, if the theory covers it."""
    p = with_transfer(p, transfer)
    if check_choice("theory", theory, THEORIES) != "refined":
        require_paper_circuit(p, f"theory={theory!r}")
    Soma.of(p).branch.warn_if_untrusted()
    return p


def _by(theory: Theory, direction: Direction, transition: Transition) -> Transition:
    """The transition with the names of the theory that made it."""
    paper = "Eq. 31" if direction.is_load else "App. A7"
    equations = {"low_load": "Eq. 30", "paper": paper, "refined": "refined equations"}[theory]
    return dataclasses.replace(transition, theory=theory, equations=equations)


def _is_eq_30(p: Parameters, theory: Theory, loads: Array) -> Array:
    """At which loads the theory is Eq. 30, because it has no crosstalk or the crosstalk is negligible."""
    least = {"low_load": math.inf, "paper": LEAST_LOAD, "refined": LEAST_REFINED_LOAD}[theory]
    return (loads < least) & p.has_paper_circuit


def _equations(
    p: Parameters, theory: Theory, resolution: Resolution, *, averaged: bool = False, cold: bool = False
) -> Equations:
    """The equations at a finite load, for T=0 if ``cold``. App. A7 serves wherever the two theories agree."""
    is_classical = p.has_paper_circuit and (p.branch.is_linear or cold)
    has_branch_noise = p.weight_variance > 0 and not averaged
    if theory == "paper" or (is_classical and not has_branch_noise):
        return PaperTheory(p)
    return RefinedTheory(p, resolution, averaged)


@lru_cache(maxsize=64)
def _overlap(p: Parameters, theory: Theory) -> float:
    if theory == "low_load":
        return low_load_overlap(p)
    return _overlaps(p, theory, np.array([p.load]), np.array([p.temperature])).item()


def _overlaps(
    p: Parameters,
    theory: Theory,
    loads: Array,
    temperatures: Array,
    resolution: Resolution = Resolution.POINT,
) -> Array:
    result, is_eq_30 = np.zeros((temperatures.size, loads.size)), _is_eq_30(p, theory, loads)
    for column in np.flatnonzero(is_eq_30).tolist():
        # Without crosstalk a branch still spikes at times, so the refined theory wins a tie that F̄ loses.
        load = 0 if theory == "refined" and Soma.of(p).is_tied else loads[column]
        result[:, column] = low_load_overlap(p.replace(load=load), temperatures)
    for cold in (True, False):
        rows, columns = np.nonzero(((temperatures < NEGLIGIBLE) == cold)[:, None] & ~is_eq_30)
        equations = _equations(p, theory, resolution, cold=cold)
        result[rows, columns] = overlaps_of(equations.relax(loads[columns], temperatures[rows]))
    return result


def _curve(
    solve: Callable[..., OverlapCurve], *arguments: Hashable, similar: OverlapCurve | None = None
) -> OverlapCurve:
    """``solve(*arguments, similar)``, from a cache that is not keyed by the warm start."""
    known = _known_curve(solve, *arguments)
    if not known:
        known.append(solve(*arguments, similar))
    return known[0]


@lru_cache(maxsize=160)
def _known_curve(*_call: Hashable) -> list[OverlapCurve]:
    return []


def _temperature_sweep(
    p: Parameters, theory: Theory, averaged: bool, similar: OverlapCurve | None
) -> OverlapCurve:
    load = np.array([p.load])
    if _is_eq_30(p, theory, load).item():
        curve = low_load.temperature_sweep(p)
    else:
        equations = _equations(p, theory, Resolution.CURVE, averaged=averaged)
        curve = single_curve(equations, TEMPERATURE, p.load, similar)
        if Soma.of(p).is_tied or len(p.branch.plateaus) > 1:
            # An input equal to Θ turns a neuron on at T=0, but only half of the time at any T > 0.
            equations = _equations(p, theory, Resolution.CURVE, averaged=averaged, cold=True)
            curve = curve.starting_at(overlaps_of(equations.relax(load, np.zeros(1))).item())
    return curve._replace(transition=_by(theory, TEMPERATURE, curve.transition))


def _load_sweep(p: Parameters, theory: Theory, similar: OverlapCurve | None) -> OverlapCurve:
    if theory == "low_load":
        curve = low_load.load_sweep(p)
    else:
        equations = _equations(p, theory, Resolution.CURVE, cold=True)
        curve = single_curve(equations, load_direction(equations), 0, similar)
    return curve._replace(transition=_by(theory, LOAD, curve.transition))


@lru_cache(maxsize=8)
def _retrieval_phase(p: Parameters, theory: Theory) -> RetrievalPhase:
    return RetrievalPhase.of(
        _equations(p, theory, Resolution.MAP), _curve(_temperature_sweep, p, theory, False)
    )
