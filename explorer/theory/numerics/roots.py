"""A scalar root finder. Importing scipy.optimize for it would add over half a second to the page load."""

from collections.abc import Callable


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
