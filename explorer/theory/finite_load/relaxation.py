"""Finding the solution of App. A7 that a network reaches from m=1, for many networks at once.

With g(u) = tanh((F̄(u) − Θ)/T), the crosstalk ρ = √(αr) and K = ρβC, the equations are the resting points of

    dm/dt = M(m, ρ) − m,        dρ/dt = K(m, ρ) + √(α·s(m, ρ)) − ρ.

This form has no pole at βC = 1, and all its resting points have βC < 1. It is followed from m=1, r=1 by
implicit steps that stay shorter than the distance to any sharp feature of g, and that turn into
Newton's method near a stable solution. So the ghost of a vanished solution costs only a few steps.

Where F̄ falls (D < θ), that way can pass a stable solution by, at loads that depend on how fast r is taken
to relax, which App. A7 does not say. There m first descends without crosstalk, and r then grows from near 0.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from explorer.theory.effective_input.soma import Array

LEAST_LOAD = 1e-12  # below it the crosstalk is under 1e-6 and Eq. 30 is the answer
_LONGEST_STEP = 0.3
_MOST_STEPS = 300


class Averages(NamedTuple):
    """The Gaussian averages of App. A7 and their derivatives; ∂M/∂m = K/ρ and ∂K/∂m = ∂M/∂ρ."""

    overlap: Array  # M
    feedback: Array  # K
    overlap_by_crosstalk: Array
    feedback_by_crosstalk: Array
    activity: Array | float = 1.0  # s
    activity_by_overlap: Array | float = 0.0
    activity_by_crosstalk: Array | float = 0.0


def follow(
    averages: Callable[[Array, Array, Array], Averages],
    loads: Array,
    start: Array,
    falling: Array,
    features: Array,
    widths: Array,
    faintest: Array | float = 1e-6,
) -> tuple[Array, Array]:
    """The resting m and ρ of each network, with m=0 where retrieval is lost.

    ``start`` is 1, or an overlap that m is known to descend to without crosstalk where F̄ is ``falling``.
    ``averages`` takes the indices of the networks still moving, m and ρ. ``features`` and ``widths`` have
    a column for each network: the overlaps at which g changes sharply, and over what distance.
    """
    result = np.zeros((2, loads.size))
    index: Array = np.arange(loads.size)
    root_load, floor = np.sqrt(loads), np.broadcast_to(faintest, loads.shape)
    m, rho = start, np.where(falling, 0.01, 1.0) * root_load
    caution: Array = np.full(loads.size, 0.5)
    last_m = last_rho = np.zeros_like(rho)
    for _ in range(_MOST_STEPS):
        if not index.size:
            break
        at = averages(index, m, rho)
        root_activity = np.sqrt(np.maximum(at.activity, 1e-200))
        source = root_load * root_activity
        clearance = np.sqrt(((m - features) ** 2 + widths * widths).min(axis=0) + rho * rho)
        reach = np.minimum(caution * np.minimum(clearance, 2 * m), _LONGEST_STEP)
        step_m, step_rho, newton = _step(at, m, rho, source, root_load / (2 * root_activity), reach)

        # Newton's method can leap to and fro across a steep flank: each reversal shortens the reach.
        reversal = step_m * last_m + step_rho * last_rho < 0
        caution = np.minimum(np.where(reversal, 0.6, 1.2) * caution, 0.5)
        last_m, last_rho = step_m, step_rho
        resting = newton & (np.hypot(step_m, step_rho) < 2e-4 * reach)
        resting |= rho < 1e-5 * source  # pinned to a downward jump of g, where βC → −∞ and r → 0
        m, rho = np.maximum(m + step_m, m / 8), np.maximum(rho + step_rho, rho / 8)
        # A stable state stands well clear of the crosstalk: 1.7ρ or more in the classical network.
        lost = m < np.maximum(0.5 * rho, floor)
        result[:, index] = np.where(lost, 0.0, np.minimum(m, 1.0)), rho
        moving = np.flatnonzero(~(resting | lost))
        if moving.size < index.size:
            index, m, rho, root_load, floor, caution, last_m, last_rho = (
                values[moving] for values in (index, m, rho, root_load, floor, caution, last_m, last_rho)
            )
            features, widths = features[:, moving], widths[:, moving]
    return result[0], result[1]


def _step(
    at: Averages, m: Array, rho: Array, source: Array, source_by_activity: Array, reach: Array
) -> tuple[Array, Array, Array]:
    """One implicit Euler step no longer than ``reach``, and whether it was a full Newton step."""
    drift_m, drift_rho = at.overlap - m, at.feedback + source - rho
    a, b = at.feedback / rho - 1, at.overlap_by_crosstalk
    c = b + source_by_activity * at.activity_by_overlap
    d = at.feedback_by_crosstalk - 1 + source_by_activity * at.activity_by_crosstalk
    coupling = b * c
    growth = (a + d) / 2 + np.sqrt(np.maximum((a - d) ** 2 / 4 + coupling, 0))
    damping = np.maximum(growth + np.hypot(drift_m, drift_rho) / reach, 0)
    a, d = damping - a, damping - d
    determinant = np.maximum(a * d - coupling, 1e-100)
    step_m, step_rho = d * drift_m + b * drift_rho, c * drift_m + a * drift_rho
    divisor = np.maximum(determinant, np.hypot(step_m, step_rho) / reach)
    return step_m / divisor, step_rho / divisor, damping == 0
