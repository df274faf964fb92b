"""Finding a change of sign inside a bracket. Importing scipy.optimize for it would delay the first plot."""

from collections.abc import Callable

import numpy as np

from explorer.numerics.arrays import Array


def narrow(
    holds: Callable[[Array], Array], inside: Array, outside: Array, halvings: int, at_once: int = 4
) -> tuple[Array, Array]:
    """Shrink brackets by 2^halvings, keeping ``holds`` true at ``inside`` and false at ``outside``.

    ``holds`` takes a row of values for each bracket. It needs no derivative, and may jump. A call often
    costs more than its values, so each call does up to ``at_once`` halvings, by cutting into many parts.
    """
    rows = np.arange(inside.size)
    while halvings > 0 and inside.size:
        bits = min(at_once, halvings)
        cuts = np.linspace(inside, outside, 2**bits + 1, axis=1)
        held = np.column_stack([np.ones(inside.size, dtype=bool), holds(cuts[:, 1:-1])])
        last = held.shape[1] - 1 - held[:, ::-1].argmax(axis=1)
        inside, outside, halvings = cuts[rows, last], cuts[rows, last + 1], halvings - bits
    return inside, outside


def newton_between(
    function: Callable[[float], tuple[float, float]],
    below: float,
    above: float,
    guess: float,
    tolerance: float,
) -> float:
    """Where ``function``, which returns value and slope, changes sign: Newton's method with bisection.

    The value is negative at ``below`` and not negative at ``above``; either may be the larger.
    """
    x = guess if min(below, above) < guess < max(below, above) else (below + above) / 2
    last = before_last = abs(above - below)
    for _ in range(200):
        value, slope = function(x)
        if value < 0:
            below = x
        else:
            above = x
        following = (below + above) / 2
        if abs(value) < abs(slope) * before_last / 2:
            newton = x - value / slope
            if min(below, above) <= newton <= max(below, above):
                following = newton
        before_last, last, x = last, abs(following - x), following
        if last <= tolerance:
            break
    return x
