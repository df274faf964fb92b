"""The overlap over the α–T plane (App. A10), by the paper's App. A7 or by the refined theory."""

import math
from collections.abc import Iterable, Iterator
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from explorer.parameters import Parameters, check_choice
from explorer.theory.effective_input.branch_function import BranchFunction, Transfer
from explorer.theory.effective_input.soma import ROOT_2PI, Array, Soma, check_axis
from explorer.theory.finite_load.capacity import capacity_curve, zero_temperature_transition
from explorer.theory.finite_load.mean_field import one_overlap, overlaps
from explorer.theory.finite_load.relaxation import LEAST_LOAD
from explorer.theory.low_load.fixed_points import low_load_overlap, low_load_transition
from explorer.theory.numerics.drafts import fine_if_known
from explorer.theory.refined import curves
from explorer.theory.refined.curves import HOTTEST_DRAWN, boundary, crowded
from explorer.theory.refined.solution import LEAST_LOAD as LEAST_REFINED_LOAD
from explorer.theory.refined.solution import SKETCH, Refined
from explorer.theory.results import OverlapCurve, PhaseBoundary, Transition

Theory = Literal["low_load", "paper", "refined"]
THEORIES = ("low_load", "paper", "refined")
MOST_CELLS = 1_000_000
MOST_BOUNDARY_LOADS = 10_000
_CELLS_AT_ONCE = 10_000
_COLDEST = 0.004  # the lowest rung of the search above T=0
_RUNGS, _RUNGS_AT_ONCE = 48, 8
_HALVINGS = 12


def overlap(p: Parameters, theory: Theory = "paper", *, transfer: Transfer | None = None) -> float:
    """The overlap m that is reached from m=1, and 0 without retrieval. It becomes Eq. 30 as α → 0.

    "paper" is App. A7, which is too hopeful for dendrites under load and noise. "refined" is ours: it keeps
    the thermal crosstalk and the branch noise, and takes a branch function ``transfer``. A single pattern
    has no crosstalk: for that, use ``low_load_overlap``.

    >>> import explorer as ex
    >>> p = ex.Parameters(spike_strength=0.8, load=0.01, temperature=2.4)
    >>> round(ex.overlap(p), 2), ex.overlap(p, theory="refined")
    (0.39, 0.0)
    """
    if refined := refined_or_none(p, theory, transfer):
        return refined.overlaps(np.array([p.load]), np.array([p.temperature])).item()
    if theory == "low_load":
        return low_load_overlap(p)
    return one_overlap(Soma.of(p), p.load, p.temperature)


def phase_diagram(
    p: Parameters,
    loads: ArrayLike,
    temperatures: ArrayLike,
    theory: Theory = "paper",
    *,
    transfer: Transfer | None = None,
) -> Array:
    """``overlap`` as an array [temperature, load]. The load and temperature of p are not used.

    >>> import explorer as ex
    >>> ex.phase_diagram(ex.Parameters(), [0.01, 0.1], [0.2, 1]).round(2).tolist()
    [[0.98, 0.97], [0.56, 0.0]]
    """
    refined = refined_or_none(p, theory, transfer)
    loads, temperatures = check_axis("loads", loads), check_axis("temperatures", temperatures)
    if loads.size * temperatures.size > MOST_CELLS:
        raise ValueError(
            f"loads × temperatures must be at most {MOST_CELLS} cells; got {loads.size} × {temperatures.size}"
        )
    if refined:
        return refined.overlaps(loads[:, None], temperatures).T
    result = np.zeros((temperatures.size, loads.size))
    if theory == "low_load":
        for column, load in enumerate(loads.tolist()):
            result[:, column] = low_load_overlap(p.replace(load=load), temperatures)
    elif result.size:
        columns = max(_CELLS_AT_ONCE // temperatures.size, 1)
        for start in range(0, loads.size, columns):
            part = loads[start : start + columns]
            grid = np.broadcast_to(temperatures, (part.size, temperatures.size))
            result[:, start : start + columns] = overlaps(_somas(p, part), part, grid).T
    return result


def retrieval_boundary(
    p: Parameters, loads: ArrayLike, theory: Theory = "paper", *, transfer: Transfer | None = None
) -> Array:
    """The highest T with retrieval at each load: 0 with none, inf where no noise ends it.

    Retrieval need not reach down to T=0, so the search descends from a bound until it finds some, and
    then bisects.

    >>> import explorer as ex
    >>> ex.retrieval_boundary(ex.Parameters(), [0.01], theory="refined").round(1)
    array([1.2])
    """
    refined = refined_or_none(p, theory, transfer)
    loads = check_axis("loads", loads)
    if loads.size > MOST_BOUNDARY_LOADS:
        raise ValueError(f"loads must be at most {MOST_BOUNDARY_LOADS} values; got {loads.size}")
    if theory == "low_load":
        return np.array([low_load_transition(p.replace(load=load)).value for load in loads.tolist()])
    if refined and (transfer or p != p.linear()):
        result, loaded = np.zeros(loads.size), (loads >= LEAST_REFINED_LOAD) | bool(transfer)
        result[loaded], result[~loaded] = boundary(refined, loads[loaded]), _paper_boundary(p, loads[~loaded])
        return result
    return _paper_boundary(p, loads)


def refined_or_none(p: Parameters, theory: str, transfer: Transfer | None) -> Refined | None:
    Soma.of(p)
    if check_choice("theory", theory, THEORIES) != "refined":
        if transfer is not None:
            raise ValueError(
                f"transfer needs theory='refined', as the paper's is for its own f; got {theory!r}"
            )
        return None
    if transfer is not None:
        BranchFunction.of(p, transfer).warn_if_untrusted()
    return Refined(p, transfer=transfer)


def _paper_boundary(p: Parameters, loads: Array) -> Array:
    if not loads.size:
        return np.zeros(0)
    somas, result = _somas(p, loads), np.zeros(loads.size)
    for row in np.flatnonzero(loads < LEAST_LOAD):
        result[row] = low_load_transition(p.replace(load=loads[row])).value

    def retrieves(rows: Array, temperatures: Array) -> Array:
        return overlaps([somas[row] for row in rows], loads[rows], temperatures) > 0

    ladder = np.zeros((loads.size, _RUNGS))
    ladder[:, :-1] = np.geomspace([_too_hot(soma) for soma in somas], _COLDEST, _RUNGS - 1, axis=1)
    rung, searching = np.full(loads.size, -1), np.flatnonzero(loads >= LEAST_LOAD)
    for start in range(0, _RUNGS, _RUNGS_AT_ONCE):
        if searching.size:
            held = retrieves(searching, ladder[searching, start : start + _RUNGS_AT_ONCE])
            found = held.any(axis=1)
            rung[searching[found]] = start + held[found].argmax(axis=1)
            searching = searching[~found]
    result[rung == 0] = math.inf

    rows = np.flatnonzero(rung > 0)
    if rows.size:
        low, high = ladder[rows, rung[rows]], ladder[rows, rung[rows] - 1]
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            held = retrieves(rows, middle[:, None])[:, 0]
            low, high = np.where(held, middle, low), np.where(held, high, middle)
        result[rows] = low
    return result


def _somas(p: Parameters, loads: Array) -> list[Soma]:
    return [Soma.build(p, p.branches, load) for load in loads.tolist()]


def _too_hot(soma: Soma) -> float:
    """A temperature at which retrieval is lost, or else never is.

    Retrieval needs T below the steepest mean slope of F̄ between −m and m. A jump at u=0 has no such
    limit, but once T ≫ BD + |Θ| the equations no longer depend on T except for the scale of m.
    """
    spread = max(soma.knee, ROOT_2PI * soma.width)
    if spread == 0 and soma.plateau > 0:
        return 1e4 * (1 + soma.plateau + abs(soma.threshold))
    return 1.01 + (max(soma.plateau - soma.knee, 0) / spread if spread else 0)


def low_load_sweep(p: Parameters) -> OverlapCurve:
    """m(T) by Eq. 30, which has no crosstalk."""
    end = low_load_transition(p)
    along = crowded(end.value, 100)
    return _closed(along, low_load_overlap(p, along), end)


def temperature_sweep(
    p: Parameters,
    theory: Theory,
    *,
    rough: bool = False,
    transfer: Transfer | None = None,
    averaged: bool = False,
) -> OverlapCurve:
    """m(T) at p's load. The paper's theory is App. A7."""
    refined = refined_or_none(p, theory, transfer)
    if theory == "low_load" or (p.load < LEAST_REFINED_LOAD and transfer is None):
        return low_load_sweep(p)
    if refined and (transfer or p != p.linear()):
        return curves.under_noise(p, rough=rough, transfer=transfer, averaged=averaged)
    return _appendix(
        p.replace(temperature=0, **({"spike_strength": 0} if p == p.linear() else {})), rough=rough
    )


def load_sweep(
    p: Parameters, theory: Theory, *, rough: bool = False, transfer: Transfer | None = None
) -> OverlapCurve:
    """m(α) at T=0. The paper's theory is Eq. 31, and without branch noise so is the refined one."""
    if refined_or_none(p, theory, transfer) and (transfer or p.weight_variance > 0):
        return curves.under_load(p, rough=rough, transfer=transfer)
    if theory == "low_load":
        loads = np.linspace(0, 1, 101) ** 2
        overlaps = phase_diagram(p, loads, [0], theory)[0]
        if overlaps[-1] or not overlaps.any():
            return OverlapCurve(loads, overlaps, Transition(math.inf if overlaps[-1] else 0.0, 0.0, "none"))
        count = np.flatnonzero(overlaps)[-1] + 1
        end = Transition(float(loads[count - 1]), float(overlaps[count - 1]), "first")
        return _closed(loads[:count], overlaps[:count], end)
    return OverlapCurve(*capacity_curve(p, 1), zero_temperature_transition(p))


@fine_if_known
def _appendix(p: Parameters, *, rough: bool) -> OverlapCurve:
    if rough:
        along = np.linspace(0, min(max(low_load_transition(p).value, 0.2) * 1.05, HOTTEST_DRAWN), 24)
        overlap = phase_diagram(p, [p.load], along)[:, 0]
        count = np.flatnonzero(overlap)[-1] + 1 if overlap.any() else 1
        along, overlap = along[:count], overlap[:count]
        end = float(along[-1])
    else:
        end = retrieval_boundary(p, [p.load]).item()
        along = crowded(end, 60)
        overlap = phase_diagram(p, [p.load], along)[:, 0]
    endless = end in (0, math.inf)
    return _closed(
        along,
        overlap,
        Transition(end, 0.0 if endless else float(overlap[-1]), "none" if endless else "first"),
    )


def _closed(along: Array, overlap: Array, end: Transition) -> OverlapCurve:
    if not 0 < end.value <= HOTTEST_DRAWN:
        return OverlapCurve(along, overlap, end)
    return OverlapCurve(np.r_[along, end.value], np.r_[overlap[:-1], end.overlap, 0], end)


def critical_temperature(p: Parameters, theory: Theory = "low_load") -> Transition:
    """The critical temperature T_c, and the overlap m_c there. The default is Eq. 30, for a single pattern.

    >>> import explorer as ex
    >>> round(ex.critical_temperature(ex.Parameters()).value, 3)
    2.335
    """
    return low_load_transition(p) if theory == "low_load" else temperature_sweep(p, theory).transition


def capacity(p: Parameters, theory: Theory = "paper") -> Transition:
    """The capacity α_c, the highest load with retrieval at T=0, and the overlap there.

    >>> import explorer as ex
    >>> round(ex.capacity(ex.Parameters(neuron_threshold=0).linear()).value, 3)
    0.138
    """
    return zero_temperature_transition(p) if theory == "paper" else load_sweep(p, theory).transition


def transitions_by_branches(p: Parameters, branches: Iterable[int], theory: Theory) -> Iterator[Transition]:
    """T_c and m_c at p's load for each number of branches, one by one."""
    return (critical_temperature(p.replace(branches=count), theory) for count in branches)


def phase_boundary(p: Parameters, theory: Theory) -> PhaseBoundary:
    """The border of the retrieval phase in the α–T plane, as one line to plot."""
    last = min(capacity(p, theory).value, 1) or 0.16
    loads = last * np.sin(np.linspace(0, 0.98 * np.pi / 2, 23)) ** 2
    return PhaseBoundary(np.append(loads, last), np.append(retrieval_boundary(p, loads, theory), 0))


def overlap_map(p: Parameters, loads: Array, temperatures: Array, theory: Theory) -> Array:
    """``phase_diagram`` to the accuracy of a heat map, as [temperature, load]."""
    if theory == "refined":
        return Refined(p, SKETCH).overlaps(loads[:, None], temperatures).T
    return phase_diagram(p, loads, temperatures, theory)
