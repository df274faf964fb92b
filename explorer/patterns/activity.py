"""Patterns in which a share a of the neurons is on: their overlap, and what a blank state scores."""

import math

import numpy as np
from numpy.typing import ArrayLike

from explorer.checks import warn
from explorer.model.quantities import CIRCUIT_QUANTITIES

BALANCED = 0.5
_MISLEADING_OVERLAP = 0.5
_CHANCE_DEVIATIONS = 4  # a few random signs can be unbalanced by chance


def check_activity(activity: object) -> float:
    return CIRCUIT_QUANTITIES["activity"].check(activity)


def active_count(activity: float, size: int) -> int:
    """Return round(aN), or raise a ValueError if every neuron of a pattern would be alike."""
    count = round(activity * size)
    if not 0 < count < size:
        raise ValueError(
            f"activity must leave at least one neuron on and one off; got {activity:g}, which turns on "
            f"{count} of {size}. Use more neurons."
        )
    return count


def centred(
    product: ArrayLike, pattern_mean: ArrayLike, state_mean: ArrayLike, activity: float
) -> np.ndarray:
    """Return the overlap m = Σ(ξ − ξ̄)(v − ξ̄)/(Nσ²) from the means of ξv, ξ and v over the neurons.

    Here ξ̄ = 2a − 1 and σ² = 1 − ξ̄². At a=0.5 it is the ``product`` itself.
    """
    bias = 2 * activity - 1
    return (np.asarray(product) - bias * np.add(pattern_mean, state_mean) + bias**2) / (1 - bias**2)


def warn_if_blank_scores(patterns: np.ndarray, activity: float) -> None:
    """Warn if a state with every neuron off, or every neuron on, has a high overlap with these patterns."""
    mean = float(patterns.mean())
    score, sign = max((float(centred(sign * mean, mean, sign, activity)), sign) for sign in (-1, 1))
    by_chance = abs(mean - (2 * activity - 1)) * math.sqrt(patterns.size) < _CHANCE_DEVIATIONS
    if score >= _MISLEADING_OVERLAP and not by_chance:
        share, blank = (1 + mean) / 2, "on" if sign > 0 else "off"
        warn(
            f"A blank state, with every neuron {blank}, has the overlap m = {score:.2f} "
            f"with these patterns, because {share:.0%} of their neurons are on. Use "
            f"Parameters(activity={share:.2g}), so that a blank state has m = 0."
        )
