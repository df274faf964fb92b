"""Retrieval by any of the three theories. This is the only place that chooses a theory by its name.

"low_load" is Eq. 30, which has no crosstalk between patterns. "paper" is App. A7, which is Eq. 31 at T=0.
"refined" also keeps the thermal fluctuations of the crosstalk and the branch noise.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from explorer.checks import check_choice
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters, with_transfer
from explorer.numerics.arrays import Array, check_axis, read_only
from explorer.theory.effective_input.soma import NEGLIGIBLE, Soma, essentials
from explorer.theory.finite_load.boundary import highest_temperatures
from explorer.theory.finite_load.capacity import capacity_curve, zero_temperature_transition
from explorer.theory.finite_load.mean_field import LEAST_LOAD, PaperTheory
from explorer.theory.low_load import curves as low_load
from explorer.theory.low_load.fixed_points import low_load_overlap, low_load_transition
from explorer.theory.plane import RetrievalPhase
from explorer.theory.refined.solution import LEAST_LOAD as LEAST_REFINED_LOAD
from explorer.theory.refined.solution import RefinedTheory, Resolution
from explorer.theory.results import OverlapCurve, PhaseBoundary, Transition
from explorer.theory.sweeps import LOAD, TEMPERATURE, Equations, overlaps_of, sweep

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
        A branch function of an array, in place of Eq. 1. It needs the refined theory.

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
    _check(p, theory, transfer)
    if transfer is None:
        return _overlap(essentials(p).replace(load=p.load, temperature=p.temperature), theory)
    return _overlaps(p, theory, np.array([p.load]), np.array([p.temperature]), transfer).item()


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
        A branch function of an array, in place of Eq. 1. It needs the refined theory.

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
    _check(p, theory, transfer)
    if theory == "low_load":
        return low_load_transition(p)
    return _temperature_sweep(p, theory, transfer, averaged=False).transition


def capacity(p: Parameters, theory: Theory = "paper", *, transfer: Transfer | None = None) -> Transition:
    """The capacity α_c, the highest load with retrieval at T=0, and the overlap there.

    Parameters
    ----------
    p : Parameters
        The network. Its load and temperature are not used.
    theory : {"paper", "refined", "low_load"}
        "paper" is Eq. 31. "refined" also keeps the branch noise, which lowers α_c. "low_load" is Eq. 30,
        which has no crosstalk between patterns: a higher load only blurs the onset of spikes.
    transfer : callable, optional
        A branch function of an array, in place of Eq. 1. It needs the refined theory.

    Returns
    -------
    Transition
        Its ``value`` is α_c: 0 without retrieval, and inf where retrieval lasts up to α=1. Its ``overlap``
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
    [0.13, 0.123]
    """
    _check(p, theory, transfer)
    if theory == "paper":
        return zero_temperature_transition(p)
    return _load_sweep(p, theory, transfer).transition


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
        A branch function of an array, in place of Eq. 1. It needs the refined theory.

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
    _check(p, theory, transfer)
    loads, temperatures = check_axis("loads", loads), check_axis("temperatures", temperatures)
    if loads.size * temperatures.size > MOST_CELLS:
        raise ValueError(
            f"loads × temperatures must be at most {MOST_CELLS} cells; got {loads.size} × {temperatures.size}"
        )
    return _overlaps(p, theory, loads, temperatures, transfer)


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
        A branch function of an array, in place of Eq. 1. It needs the refined theory.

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
    _check(p, theory, transfer)
    loads = check_axis("loads", loads)
    if loads.size > MOST_BOUNDARY_LOADS:
        raise ValueError(f"loads must be at most {MOST_BOUNDARY_LOADS} values; got {loads.size}")
    result, is_eq_30 = np.zeros(loads.size), _is_eq_30(theory, loads, transfer)
    result[is_eq_30] = [low_load_transition(p.replace(load=load)).value for load in loads[is_eq_30].tolist()]
    if not is_eq_30.all():
        equations, loads = _equations(p, theory, Resolution.CURVE, transfer), loads[~is_eq_30]
        result[~is_eq_30] = (
            highest_temperatures(p, loads)
            if isinstance(equations, PaperTheory)
            else [curve.transition.value for curve in sweep(equations, TEMPERATURE, loads)]
        )
    return result


def temperature_sweep(
    p: Parameters, theory: Theory, *, transfer: Transfer | None = None, averaged: bool = False
) -> OverlapCurve:
    """m(T) at p's load. With ``averaged``, the refined theory is for neurons that take F̄ as their input."""
    _check(p, theory, transfer)
    return _temperature_sweep(p, theory, transfer, averaged)


def load_sweep(p: Parameters, theory: Theory, *, transfer: Transfer | None = None) -> OverlapCurve:
    """m(α) at T=0."""
    _check(p, theory, transfer)
    return _load_sweep(p, theory, transfer)


def phase_boundary(p: Parameters, theory: Theory) -> PhaseBoundary:
    """The border of the retrieval phase in the α–T plane, as one line to plot."""
    _check(p, theory, None)
    if theory == "low_load":
        loads = min(capacity(p, theory).value or 1, 1) * np.linspace(0, 1, 41) ** 2
        return PhaseBoundary(*read_only(np.array([loads, retrieval_boundary(p, loads, theory)])))
    return _retrieval_phase(essentials(p), theory).boundary()


def overlap_map(p: Parameters, loads: Array, temperatures: Array, theory: Theory) -> Array:
    """``phase_diagram`` for a heat map. The refined theory's is interpolated between curves m(T)."""
    _check(p, theory, None)
    if theory == "refined":
        return _retrieval_phase(essentials(p), theory).overlaps(loads, temperatures)
    return phase_diagram(p, loads, temperatures, theory)


def coarse_overlap_map(p: Parameters, loads: Array, temperatures: Array, theory: Theory) -> Array:
    """``phase_diagram`` on the coarse grid of fields. For a few cells it is quicker than ``overlap_map``."""
    _check(p, theory, None)
    return _overlaps(p, theory, loads, temperatures, None, Resolution.ROUGH_MAP)


def _check(p: Parameters, theory: str, transfer: Transfer | None) -> None:
    Soma.of(p)
    check_choice("theory", theory, THEORIES)
    if transfer is not None:
        if theory != "refined":
            raise ValueError(f"transfer needs theory='refined', as the others are for Eq. 1; got {theory!r}")
        with_transfer(p, transfer).branch.warn_if_untrusted()


def _is_eq_30(theory: Theory, loads: Array, transfer: Transfer | None) -> Array:
    """At which loads the theory is Eq. 30, because it has no crosstalk or the crosstalk is negligible."""
    least = {"low_load": math.inf, "paper": LEAST_LOAD, "refined": LEAST_REFINED_LOAD}[theory]
    return (loads < least) & (transfer is None)


def _equations(
    p: Parameters,
    theory: Theory,
    resolution: Resolution,
    transfer: Transfer | None = None,
    *,
    averaged: bool = False,
    cold: bool = False,
) -> Equations:
    """The equations at a finite load, for T=0 if ``cold``. App. A7 serves wherever the two theories agree."""
    is_classical = math.isinf(p.dendritic_threshold) or cold
    has_branch_noise = p.weight_variance > 0 and not averaged
    if theory == "paper" or (transfer is None and is_classical and not has_branch_noise):
        return PaperTheory(p)
    return RefinedTheory(p, resolution, transfer, averaged)


@lru_cache(maxsize=64)
def _overlap(p: Parameters, theory: Theory) -> float:
    if theory == "low_load":
        return low_load_overlap(p)
    return _overlaps(p, theory, np.array([p.load]), np.array([p.temperature]), None).item()


def _overlaps(
    p: Parameters,
    theory: Theory,
    loads: Array,
    temperatures: Array,
    transfer: Transfer | None,
    resolution: Resolution = Resolution.POINT,
) -> Array:
    result, is_eq_30 = np.zeros((temperatures.size, loads.size)), _is_eq_30(theory, loads, transfer)
    for column in np.flatnonzero(is_eq_30).tolist():
        # Without crosstalk a branch still spikes at times, so the refined theory wins a tie that F̄ loses.
        load = 0 if theory == "refined" and Soma.of(p).is_tied else loads[column]
        result[:, column] = low_load_overlap(p.replace(load=load), temperatures)
    for cold in (True, False):
        rows, columns = np.nonzero(((temperatures < NEGLIGIBLE) == cold)[:, None] & ~is_eq_30)
        equations = _equations(p, theory, resolution, transfer, cold=cold)
        result[rows, columns] = overlaps_of(equations.relax(loads[columns], temperatures[rows]))
    return result


def _temperature_sweep(
    p: Parameters, theory: Theory, transfer: Transfer | None, averaged: bool
) -> OverlapCurve:
    if transfer is not None:  # never cached: a function can change what it returns
        return _solve_temperature_sweep.__wrapped__(p, theory, transfer, averaged)
    return _solve_temperature_sweep(essentials(p).replace(load=p.load), theory, None, averaged)


@lru_cache(maxsize=80)
def _solve_temperature_sweep(
    p: Parameters, theory: Theory, transfer: Transfer | None, averaged: bool
) -> OverlapCurve:
    load = np.array([p.load])
    if _is_eq_30(theory, load, transfer).item():
        return low_load.temperature_sweep(p)
    (curve,) = sweep(_equations(p, theory, Resolution.CURVE, transfer, averaged=averaged), TEMPERATURE, load)
    if transfer is not None or Soma.of(p).is_tied:
        # An input equal to Θ turns a neuron on at T=0, but only half of the time at any T > 0.
        equations = _equations(p, theory, Resolution.CURVE, transfer, averaged=averaged, cold=True)
        return curve.starting_at(overlaps_of(equations.relax(load, np.zeros(1))).item())
    return curve


def _load_sweep(p: Parameters, theory: Theory, transfer: Transfer | None) -> OverlapCurve:
    if transfer is not None:
        return _solve_load_sweep.__wrapped__(p, theory, transfer)
    return _solve_load_sweep(essentials(p), theory, None)


@lru_cache(maxsize=80)
def _solve_load_sweep(p: Parameters, theory: Theory, transfer: Transfer | None) -> OverlapCurve:
    if theory == "low_load":
        return low_load.load_sweep(p)
    equations = _equations(p, theory, Resolution.CURVE, transfer, cold=True)
    if isinstance(equations, PaperTheory):
        return OverlapCurve(*capacity_curve(p, 1), zero_temperature_transition(p))
    return sweep(equations, LOAD, np.zeros(1))[0]


@lru_cache(maxsize=8)
def _retrieval_phase(p: Parameters, theory: Theory) -> RetrievalPhase:
    return RetrievalPhase.of(_equations(p, theory, Resolution.MAP), low_load.temperature_sweep(p))
