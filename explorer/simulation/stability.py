"""Estimate which patterns a rule would store, without building the network, so that many can be tried."""

import numpy as np
from numpy.typing import NDArray

from explorer.parameters import Parameters
from explorer.theory.effective_input.transfer import effective_input


def would_be_stable(patterns: NDArray[np.int8], p: Parameters, rule: str) -> NDArray[np.bool_]:
    """Whether each pattern is a fixed point by "hebb" or "projection", with F̄ for the sampled branches."""
    signs = patterns.astype(float)
    count, size = signs.shape
    overlaps = signs @ signs.T / size
    # No neuron is coupled to itself, so its own term is taken off.
    if rule == "hebb":
        summed = overlaps @ signs - count / size * signs
    else:
        own = (signs * (np.linalg.pinv(overlaps, hermitian=True) @ signs)).sum(axis=0) / size
        summed = (1 - own) * signs
    at_soma = effective_input(summed.round(12), p.replace(load=min(count / size, 1)))
    return ((at_soma >= p.neuron_threshold) == (patterns > 0)).all(axis=1)
