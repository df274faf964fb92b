"""The overlaps of states with a network's patterns."""

from functools import cached_property

import numpy as np

from explorer.patterns.activity import BALANCED, centred
from explorer.patterns.signs import pack
from explorer.simulation.couplings.hebbian import sign_products


class StoredPatterns:
    """Patterns in int8, with shape (P, N). Networks that differ only in their parameters share them."""

    def __init__(self, signs: np.ndarray) -> None:
        self.signs, self.size = signs, signs.shape[1]

    def norm(self, activity: float) -> float:
        """Return Nσ², by which a sum is divided to give an overlap."""
        return self.size * (1 - (2 * activity - 1) ** 2)

    def sums(self, states: np.ndarray, activity: float) -> np.ndarray:
        """Return (ξ − ξ̄)·(v − ξ̄) as [state, pattern]. An unknown neuron (0) adds nothing."""
        products = sign_products(pack(states), self._bits, self.size)
        unknown: int | np.ndarray = 0
        if np.count_nonzero(states) < states.size:
            # An unknown neuron counts as +1 with the weight a and else as −1, so that its mean is ξ̄.
            as_on = sign_products(pack(states, unknown_as=1), self._bits, self.size)
            products = products + activity * (as_on - products)
            unknown = self.size - np.count_nonzero(states, axis=1)
        if activity == BALANCED:
            return products
        state_means = (states.sum(axis=1) + (2 * activity - 1) * unknown)[:, None] / self.size
        return centred(products / self.size, self._means, state_means, activity) * self.norm(activity)

    @cached_property
    def _bits(self) -> np.ndarray:
        return np.ascontiguousarray(pack(self.signs).T)

    @cached_property
    def _means(self) -> np.ndarray:
        return self.signs.mean(axis=1)
