"""Recall from a cue, with few patterns: dm/dt = Δm(m) (Eq. 30). This goes beyond the paper."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from explorer.checks import check_number
from explorer.model.parameters import Parameters
from explorer.numerics.arrays import Array, check_array
from explorer.theory.effective_input.soma import Soma
from explorer.theory.low_load.fixed_points import delta_m, fixed_points, nodes_of_drift

_WAY = np.linspace(0, 1, 513)[1:-1]
_NEAR_AN_END = np.geomspace(1e-9, 0.05, 96)


def least_cue(p: Parameters) -> float:
    """The critical initial overlap by Eq. 30, which is the border of the basin of attraction.

    It is the unstable zero of Δm below the retrieval state. This goes beyond the paper.

    Parameters
    ----------
    p : Parameters
        The network, with its temperature T. Its load α only blurs the onset of spikes.

    Returns
    -------
    float
        The overlap above which a cue is recalled. It is 0 if any positive overlap suffices, and inf without
        a retrieval state.

    See Also
    --------
    recall_curve : The overlap over time.

    Examples
    --------
    >>> import explorer as ex
    >>> round(ex.least_cue(ex.Parameters(temperature=1)), 2)
    0.19
    """
    points = fixed_points(p)
    retrieval = max((point.overlap for point in points if point.stable), default=0.0)
    return max((point.overlap for point in points if point.overlap < retrieval), default=math.inf)


def recall_curve(p: Parameters, start: float, times: ArrayLike) -> Array:
    """The overlap m(t) during recall from a cue, by dm/dt = Δm(m) (Eq. 30).

    Eq. 30 has no crosstalk, so the result overestimates recall at a finite load. This goes beyond the paper.

    Parameters
    ----------
    p : Parameters
        The network, with its temperature T. Its load α only blurs the onset of spikes.
    start : float
        The overlap of the cue, from −1 to 1.
    times : array_like
        The times, in sweeps.

    Returns
    -------
    numpy.ndarray
        The overlap m at each time.

    See Also
    --------
    least_cue : The lowest start that is recalled.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.recall_curve(ex.Parameters(), 0.6, [0, 1, 5]).round(2)
    array([0.6 , 0.85, 1.  ])
    """
    start, times = check_number("start", start, -1, 1), check_array("times", times, 0)
    if start < 0:
        return -recall_curve(p, -start, times) + 0.0
    drift = delta_m(start, p)
    rests = [point.overlap for point in fixed_points(p)]
    ahead = [
        rest
        for rest in rests
        if (rest - start) * drift > 0 or (rest == start and drift < 0 and _holds(p, rest))
    ]
    end = min(ahead, key=lambda rest: abs(rest - start), default=start)
    if end == start:
        return np.full(times.shape, start)

    # Between nodes Δm is taken as a straight line, along which the motion is an exponential.
    shares = np.concatenate([_WAY, _NEAR_AN_END, 1 - _NEAR_AN_END])
    m = np.union1d(start + (end - start) * shares, nodes_of_drift(Soma.of(p)))
    m = m[((m - start) * drift > 0) & ((end - m) * drift > 0)]
    m = np.concatenate([[start], m if drift > 0 else m[::-1]])
    speed = np.sign(drift) * np.maximum(np.sign(drift) * delta_m(m, p), 1e-300)
    growth = np.diff(np.log(np.abs(speed)))
    spans = np.diff(m) / speed[:-1] / _relative_rise(growth)
    arrivals = np.concatenate([[0.0], np.cumsum(spans)])
    leg = np.minimum(np.searchsorted(arrivals, times, "right") - 1, spans.size - 1)
    if not spans.size:
        return np.where(times > 0, end, start)
    elapsed = np.minimum(times - arrivals[leg], spans[leg])
    moved = speed[leg] * elapsed * _relative_rise(growth[leg] * elapsed / spans[leg])
    return np.where(times < arrivals[-1], m[leg] + moved, end)


def _holds(p: Parameters, overlap: float) -> bool:
    """Whether a start exactly on a jump of Δm is pushed back to it."""
    return any(point.stable for point in fixed_points(p) if point.overlap == overlap)


def _relative_rise(x: Array) -> Array:
    """(eˣ − 1)/x."""
    return np.expm1(x + 1e-300) / (x + 1e-300)
