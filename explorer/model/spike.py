"""The paper's branch function, whose Gaussian moments have a closed form."""

from dataclasses import dataclass

import numpy as np

from explorer.model.branch_function import REACH, BranchFunction, Part
from explorer.numerics.arrays import Array
from explorer.numerics.normal import TAIL, gaussian, normal_cdf


@dataclass(frozen=True)
class Spike(BranchFunction):
    """f(u) = u below the ``threshold`` θ, and the ``strength`` D from there on (Eq. 1)."""

    threshold: float
    strength: float

    def __call__(self, u: Array) -> Array:
        return np.where(u < self.threshold, u, self.strength)

    @property
    def onset(self) -> float:
        return min(self.threshold, 2 * REACH)

    @property
    def falls(self) -> bool:
        return self.strength < self.threshold < np.inf

    def parts(self, mean: Array, std: Array | float) -> tuple[Part, Part]:
        """A truncated normal distribution below θ, and the constant D from θ on."""
        std = np.asarray(np.maximum(std, 1e-100))
        x = np.minimum(np.maximum((mean - self.threshold) / std, -TAIL), 20)
        tail = normal_cdf(-np.abs(x))
        silent, spiking = np.where(x > 0, tail, 1 - tail), np.where(x > 0, 1 - tail, tail)
        hazard = gaussian(x) / silent
        variance = std * std * (1 - hazard * (hazard - x))
        below = Part(silent, np.minimum(mean - std * hazard, self.threshold), variance)
        return below, Part(spiking, np.full(x.shape, self.strength), np.zeros(x.shape))
