"""Retrieval with few patterns (Eq. 30, App. A8): α sets the width of F̄, but patterns do not interfere."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from explorer.checks import check_number, check_whole
from explorer.model.branch_function import beside
from explorer.model.parameters import Parameters, require_spike
from explorer.numerics.arrays import NEGLIGIBLE, Array, Numbers, check_array, check_axis, plain, read_only
from explorer.numerics.polyline import joined, runs
from explorer.numerics.roots import narrow
from explorer.theory.effective_input.soma import Soma
from explorer.theory.low_load.contour import NEAR_ZERO, contour, critical_point, critical_points, drives
from explorer.theory.results import FixedPoint, RetrievalCurve, Transition

_BATCH = 2000  # temperatures or branch numbers at a time, to bound the memory
_HALVINGS = 20


def delta_m(m: Numbers, p: Parameters) -> Numbers:
    """The change Δm of the overlap in one update of every neuron (Eq. 30).

    Δm = ½g(m) − ½g(−m) − m, with g(u) = tanh((F̄(u) − Θ)/T). At T=0, tanh becomes the sign.

    Parameters
    ----------
    m : float or array_like
        The overlap.
    p : Parameters
        The network, with its temperature T. Its load α only blurs the onset of spikes.

    Returns
    -------
    float or numpy.ndarray
        Δm.

    See Also
    --------
    fixed_points : Its zeros.
    recall_curve : The overlap over time.

    Examples
    --------
    >>> import explorer as ex
    >>> round(ex.delta_m(0.5, ex.Parameters(temperature=1)), 3)
    0.048
    """
    soma, overlap = Soma.for_equation("Eq. 30", p), check_array("m", m)
    return plain(np.sign(overlap) * _delta(soma, np.abs(overlap), np.array(p.temperature)) + 0.0)


def fixed_points(p: Parameters) -> tuple[FixedPoint, ...]:
    """The fixed points of Eq. 30: every overlap from 0 to 1 at which Δm is 0 or jumps across 0.

    Parameters
    ----------
    p : Parameters
        The network, with its temperature T. Its load α only blurs the onset of spikes.

    Returns
    -------
    tuple of FixedPoint
        The fixed points, ascending.

    See Also
    --------
    retrieval_curve : The fixed points at every temperature.

    Examples
    --------
    >>> import explorer as ex
    >>> [round(point.overlap, 2) for point in ex.fixed_points(ex.Parameters(temperature=1.5))]
    [0.0, 0.2, 0.37]
    """
    return _fixed_points(Soma.for_equation("Eq. 30", p), p.temperature)


@overload
def low_load_overlap(p: Parameters, temperature: float | None = None) -> float: ...
@overload
def low_load_overlap(p: Parameters, temperature: ArrayLike) -> Array: ...
def low_load_overlap(p: Parameters, temperature: ArrayLike | None = None) -> float | Array:
    """The overlap at which a network settles from a perfect start, if other patterns do not interfere.

    It is the stable fixed point of Eq. 30 that m=1 relaxes to.

    Parameters
    ----------
    p : Parameters
        The network, with its temperature T. Its load α only blurs the onset of spikes.
    temperature : float or array_like, optional
        The temperature, or several. The default is that of p.

    Returns
    -------
    float or numpy.ndarray
        The overlap m, and 0 without retrieval.

    See Also
    --------
    overlap : The overlap with crosstalk from other patterns.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.low_load_overlap(ex.Parameters(), [1, 2, 3]).round(2)
    array([0.56, 0.26, 0.  ])
    """
    soma = Soma.for_equation("Eq. 30", p)
    if temperature is None:
        return max((point.overlap for point in fixed_points(p) if point.stable), default=0.0)
    temperature = check_array("temperature", temperature, 0)
    return plain(highest_states(soma, temperature.ravel()).reshape(temperature.shape))


def low_load_transition(p: Parameters) -> Transition:
    """T_c, the highest temperature at which Eq. 30 has a stable m > 0, and the overlap m_c there."""
    soma = Soma.for_equation("Eq. 30", p)
    m, _, hottest = contour(soma)
    top = hottest.argmax()
    value, overlap = (each.item() for each in critical_point(soma, hottest[top], m[top], hottest[0]))
    if value in (0, math.inf):
        return Transition(value, 0.0, "none")
    return Transition(value, overlap, "first" if overlap else "second")


def critical_temperatures(p: Parameters, branches: ArrayLike) -> tuple[Array, Array]:
    """The critical temperature T_c and overlap m_c by Eq. 30, for many numbers of branches (Fig. 7).

    Parameters
    ----------
    p : Parameters
        The network. Its B and T are not used, and its load α only blurs the onset of spikes.
    branches : array_like
        The values of B.

    Returns
    -------
    critical : numpy.ndarray
        T_c for each B. The array is read-only.
    overlaps : numpy.ndarray
        The overlap m_c for each B. The array is read-only.

    See Also
    --------
    critical_temperature : One network, by any theory.

    Examples
    --------
    >>> import explorer as ex
    >>> critical, overlaps = ex.critical_temperatures(ex.Parameters(), [1, 2, 3])
    >>> critical.round(2)
    array([2.25, 2.34, 2.33])
    """
    Soma.for_equation("Eq. 30", p)
    counts = [check_whole("branches", count, 1) for count in check_axis("branches", branches, 1).tolist()]
    return _critical_temperatures(p.replace(branches=1, temperature=0), tuple(counts))


def retrieval_curve(p: Parameters, highest_temperature: float) -> RetrievalCurve:
    """The stable and unstable fixed points of Eq. 30 against the temperature, ready to plot.

    The line m=0 is included where it is stable.

    Parameters
    ----------
    p : Parameters
        The network. Its temperature is not used, and its load α only blurs the onset of spikes.
    highest_temperature : float
        The temperature at which the curves end.

    Returns
    -------
    RetrievalCurve
        The stable and the unstable curve.

    See Also
    --------
    fixed_points : The fixed points at one temperature.

    Examples
    --------
    >>> import explorer as ex
    >>> curve = ex.retrieval_curve(ex.Parameters(), highest_temperature=3)
    >>> float(curve.stable_temperature[-1])
    3.0
    """
    return _retrieval_curve(
        Soma.for_equation("Eq. 30", p), check_number("highest_temperature", highest_temperature, 0)
    )


def zero_threshold_asymptote(temperature: Numbers, p: Parameters) -> Numbers:
    """The overlap at θ=0 and high T, ½·tanh((BD − Θ)/T) + ½·tanh(Θ/T) (App. A8).

    Parameters
    ----------
    temperature : float or array_like
        The temperature T.
    p : Parameters
        The network. Only B, D and Θ are used.

    Returns
    -------
    float or numpy.ndarray
        The overlap m.

    Examples
    --------
    >>> import explorer as ex
    >>> round(ex.zero_threshold_asymptote(10, ex.Parameters()), 3)
    0.04
    """
    require_spike(p, "App. A8")
    threshold, plateau = Soma.for_equation("App. A8", p).threshold, p.branches * p.spike_strength
    beta = 1 / np.maximum(check_array("temperature", temperature, 0), 1e-100)
    return plain((np.tanh(beta * (plateau - threshold)) + np.tanh(beta * threshold)) / 2)


def highest_states(soma: Soma, temperatures: Array, halvings: int = _HALVINGS) -> Array:
    """The largest stable fixed point at each temperature, after this many halvings of its bracket."""
    m, overlaps = nodes_of_drift(soma), np.zeros(temperatures.size)
    for start in range(0, temperatures.size, _BATCH):
        batch = temperatures[start : start + _BATCH]
        is_rising = _delta(soma, m[:-1], batch[:, None]) > 0
        held = np.flatnonzero(is_rising.any(axis=1))
        last = m.size - 2 - is_rising[held, ::-1].argmax(axis=1)
        overlaps[start + held] = _sign_changes(soma, m[last], m[last + 1], batch[held], halvings)
    return overlaps


def _delta(soma: Soma, m: Array, temperature: Array) -> Array:
    """Δm for m ≥ 0. The two tanh are summed in a form that neither overflows nor cancels at small m."""
    frozen = temperature < NEGLIGIBLE
    odd, weaker = drives(soma, m)
    beta = 1 / np.maximum(temperature, NEGLIGIBLE)
    size = np.abs(odd)  # where F̄ falls, its odd part can be negative
    weaker = weaker + (size - odd)
    rise = -np.expm1(-4 * beta * size)
    weak, strong = (np.exp(np.minimum(-2 * beta * pull, 600)) for pull in (weaker, 2 * size - weaker))
    updated = np.copysign(rise, odd) / (2 - rise + weak + strong)
    if frozen.any():
        updated = np.where(frozen, 1.0 * soma.is_on(m) - soma.is_on(-m), updated)
    return updated - m


def _jumps(soma: Soma) -> list[float]:
    """The overlaps at which Δm can be discontinuous."""
    fields = (*(soma.branches * jump for jump in soma.branch.jumps), *soma.windows())
    return [abs(u) for u in fields if 0 < abs(u) <= 1]


def nodes_of_drift(soma: Soma) -> Array:
    """Overlaps up to 1 with at most one fixed point between neighbours, at any temperature."""
    sides = np.clip(beside(np.array(_jumps(soma))), NEAR_ZERO, 1)
    return np.unique(np.concatenate([contour(soma).overlap, sides, [1.0]]))


def _sign_changes(
    soma: Soma, left: Array, right: Array, temperature: Array, halvings: int = _HALVINGS
) -> Array:
    """Where Δm changes sign in each bracket: shrink it, then interpolate."""
    grows_at_left = _delta(soma, left, temperature)[:, None] > 0
    left, right = narrow(
        lambda m: (_delta(soma, m, temperature[:, None]) > 0) == grows_at_left,
        left,
        right,
        halvings,
        at_once=5 if left.size < 16 else 2,
    )
    before, after = np.abs(_delta(soma, np.array([left, right]), temperature))
    return right - (right - left) * after / (before + after + 1e-300)


@lru_cache(maxsize=32)
def _fixed_points(soma: Soma, temperature: float) -> tuple[FixedPoint, ...]:
    m = nodes_of_drift(soma)
    delta = _delta(soma, m, np.array(temperature))
    is_rising = delta > 0
    index = np.flatnonzero(is_rising[:-1] != is_rising[1:])
    roots = _sign_changes(soma, m[index], m[index + 1], np.full(index.size, temperature))
    points = [FixedPoint(0.0, not is_rising[0])]
    for i, root in zip(index.tolist(), roots.tolist(), strict=True):
        adjacent = m[i + 1] == math.nextafter(m[i], 2)
        jump = bool(adjacent and min(abs(delta[i]), abs(delta[i + 1])) > 1e-9 * root)
        if jump:
            root = min(_jumps(soma), key=lambda u: abs(u - root), default=root)
        points.append(FixedPoint(root, bool(is_rising[i]), jump))
    if delta[-1] == 0 and not is_rising[-2]:
        points.append(FixedPoint(1.0, False))  # ϑ=1: the pattern stands until one neuron errs
    return tuple(points)


@lru_cache(maxsize=4)
def _critical_temperatures(p: Parameters, counts: tuple[int, ...]) -> tuple[Array, Array]:
    somas = [Soma.build(p, count, p.load) for count in counts]
    found = [critical_points(somas[start : start + _BATCH]) for start in range(0, len(somas), _BATCH)]
    values, overlaps = read_only(np.hstack([np.empty((2, 0)), *found]))
    return values, overlaps


@lru_cache(maxsize=32)
def _retrieval_curve(soma: Soma, highest: float) -> RetrievalCurve:
    m, coldest, hottest = contour(soma)
    m = np.concatenate([[0.0], m[1:-1], [1.0]])
    stable, unstable = [], []
    for start, stop in runs(hottest > 0):
        if hottest[start] <= 0:
            continue
        # Going round the region clockwise, its edge is stable wherever T falls.
        closing = slice(start, start + 1 if start else 0)
        x = np.concatenate([hottest[start:stop], coldest[start:stop][::-1], hottest[closing]])
        y = np.concatenate([m[start:stop], m[start:stop][::-1], m[closing]])
        change = np.diff(x)
        direction = np.sign(change)
        flat = (np.abs(change) <= 1e-11 * x[1:]) & (x[1:] > 0)
        top = 0 if x[0] >= x.max() * (1 - 1e-8) else int(x.argmax())
        direction[top], flat[top] = -1, False  # however flat the maximum, the stable piece ends on it
        direction = direction[np.maximum.accumulate(np.where(flat, 0, np.arange(flat.size)))]
        for first, last in runs(direction):
            piece = np.array([x[first : last + 1], y[first : last + 1]])
            if direction[first] < 0:
                stable.append(piece[:, ::-1])
            elif direction[first] > 0:
                unstable.append(piece)
    stable.reverse()
    at_rest = [(0.0, coldest[0]), (hottest[0], highest)] if hottest[0] > 0 else [(0.0, highest)]
    stable += [np.array([span, (0.0, 0.0)]) for span in at_rest if span[0] < span[1]]
    return RetrievalCurve(*read_only(joined(stable, highest)), *read_only(joined(unstable, highest)))
