"""Relaxation: following dx/dt = flow(x) to a stable fixed point, for many systems at once.

It is used where it matters which of several solutions is reached, and to find the first point of a curve.
The steps are implicit. They become Newton's method near a stable fixed point, and they pass quickly through
the slow region where two fixed points have just merged.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import solve

_MOST_STEPS = 400
_TOLERANCE = 2e-4  # of the last Newton step, as a share of the reach; the error left is about its square


class Linearisation(NamedTuple):
    """Equations near a point of each system. The first axis of every array counts the systems."""

    flow: Array  # dx/dt, which is 0 at a solution
    jacobian: Array  # [system, equation, variable]
    reach: Array  # how far each variable may move in one step without passing a sharp feature


def relax(
    linearise: Callable[[Array, Array], Linearisation],
    start: Array,
    finished: Callable[[Array, Array, int], Array],
) -> tuple[Array, Array]:
    """The point that each row of ``start`` relaxes to, and whether it converged.

    Both functions take the indices of the systems that still move, and their points. A system stops early
    once ``finished`` is true for it, which also takes the number of steps so far.
    """
    points, moving = start.copy(), np.arange(len(start))
    caution, ceiling = np.ones((2, len(start)))  # shares of the reach
    last_step, converged = np.zeros(start.shape), np.ones(len(start), dtype=bool)
    for count in range(_MOST_STEPS):
        if not moving.size:
            break
        flow, jacobian, reach = linearise(moving, points[moving])
        allowed = caution[moving, None] * reach
        step, newton = _implicit_step(flow, jacobian, allowed)
        has_failed = np.isnan(step).any(axis=1)
        converged[moving[has_failed]], step[has_failed] = False, 0
        points[moving] += step

        # Newton's method can leap to and fro across a steep slope, so each reversal shortens the steps.
        reverses = (step * last_step[moving] / reach**2).sum(axis=1) < 0
        ceiling[moving[reverses]] *= 0.85  # for good, which also ends cycles of several steps
        caution[moving] = np.minimum(np.where(reverses, 0.6, 1.2) * caution[moving], ceiling[moving]).clip(
            1e-3
        )
        last_step[moving] = step
        distance = length(newton / reach)
        # Steps that keep reversing straddle a fold, or a small jump that the equations' own grid causes.
        is_trapped = (caution[moving] < 0.02) & ((length(flow) < 2e-4) | (distance < 0.03))
        is_trapped |= reverses & (ceiling[moving] < 1e-3)  # on such a jump beside a fold
        at_rest = (distance < _TOLERANCE) | is_trapped
        moving = moving[~(at_rest | has_failed | finished(moving, points[moving], count))]
    converged[moving] = False
    return points, converged


def length(vectors: Array) -> Array:
    """The Euclidean length of each row."""
    return np.sqrt((vectors * vectors).sum(axis=-1))


def _implicit_step(flow: Array, jacobian: Array, reach: Array) -> tuple[Array, Array]:
    """An implicit Euler step within ``reach``, and Newton's step, which is inf towards an unstable point.

    The inverse time step exceeds every real growth rate, so the step never heads for an unstable point.
    Equations that are not finite give a step of NaN.
    """
    if not (is_finite := np.isfinite(jacobian)).all():
        flow, jacobian = np.where(is_finite.all(axis=2), flow, np.nan), np.where(is_finite, jacobian, 0)
    rates = np.linalg.eigvals(jacobian)
    growth = np.where(rates.imag == 0, rates.real, -np.abs(rates)).max(axis=1)
    damping = np.maximum(growth + length(flow / reach) + 1e-12 * (1 + np.abs(growth)), 0)
    dampings = np.array([np.where(growth < -1e-12, 0, damping), damping])
    matrices = dampings[..., None, None] * np.eye(flow.shape[1]) - jacobian
    newton, damped = solve(matrices, flow[..., None])[..., 0]
    is_newton = (growth < -1e-12) & (length(newton / reach) < np.where(damping > 0, 0.3, np.inf))
    step = np.where(is_newton[:, None], newton, damped)
    return step / np.maximum(length(step / reach), 1)[:, None], np.where(
        growth[:, None] < -1e-12, newton, np.inf
    )
