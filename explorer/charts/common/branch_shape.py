"""What a chart needs to know of a branch function's shape: where to put its axes and its points."""

import numpy as np
from numpy.typing import NDArray

from explorer.model.parameters import Parameters

_USUAL_INPUTS = 1.0  # in a stored pattern, no branch receives more


def has_spike(p: Parameters) -> bool:
    """Whether θ and D are among the parameters, so that a marker or a sentence may name them."""
    return "spike_strength" in p.in_use()


def onset(p: Parameters) -> float:
    """The input from which a branch amplifies: θ, or where f is steepest. It is 0 if f has no such place."""
    if has_spike(p):
        return p.dendritic_threshold
    return p.branch.onset if 0 < p.branch.onset <= _USUAL_INPUTS else 0.0


def summed_inputs(
    p: Parameters, low: float, high: float, points: int = 61, *, both_signs: bool = False
) -> NDArray[np.float64]:
    """Inputs u from ``low`` to ``high``, denser where F̄(u) bends or jumps, or F̄(−u) with ``both_signs``."""
    branch, width = p.branch, max((p.load * p.weight_variance) ** 0.5, 1e-9)
    steep = p.branches * np.array([branch.onset, *branch.jumps])[:, None] + width * np.linspace(-4, 4, 33)
    dense = np.append(steep, p.branches * branch.bends)
    dense = np.abs(dense) if both_signs else dense
    return np.union1d(np.linspace(low, high, points), dense[(dense > low) & (dense < high)])
