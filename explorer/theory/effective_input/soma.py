"""F̄ − Θ in the four numbers that it depends on."""

import math
from typing import Any, NamedTuple, Self

import numpy as np
from scipy.special import ndtr

from explorer.checks import check_number
from explorer.model.parameters import Parameters
from explorer.numerics.arrays import Array
from explorer.numerics.normal import ROOT_2PI, TAIL, gaussian

NEGLIGIBLE = 1e-30  # smaller parameters count as 0, so that no ratio of two of them overflows
LARGEST = 1e12  # for B·D, |Θ| and α·Var[w]
FAR = 1e150  # stands in for θ=∞ without making ∞·0


class Soma(NamedTuple):
    """F̄ follows u up to the ``knee`` Bθ, and turns to the ``plateau`` BD over the ``width`` √(α·Var[w]).

    The fields are floats, or arrays that describe many networks at once. With floats it is the key of
    the caches: parameters that give the same F̄ − Θ give the same Soma.
    """

    knee: Any
    plateau: Any
    width: Any
    threshold: Any

    @classmethod
    def of(cls, p: Parameters) -> Self:
        if not isinstance(p, Parameters):
            raise ValueError(f"p must be a Parameters; got {p!r:.60}")
        return cls.build(p, p.branches, p.load)

    @classmethod
    def build(cls, p: Parameters, branches: float, load: float) -> Self:
        """The Soma of ``p`` at another B and α."""
        knee, plateau = branches * p.dendritic_threshold, branches * p.spike_strength
        variance, threshold = load * p.weight_variance, flushed(p.neuron_threshold)
        if max(plateau, variance, abs(threshold)) > LARGEST:
            check_number("branches × spike_strength", plateau, 0, LARGEST)
            check_number("load × weight_variance", variance, 0, LARGEST)
            check_number("neuron_threshold", threshold, -LARGEST, LARGEST)
        if knee > 1 / NEGLIGIBLE:
            return cls(FAR, FAR, 0.0, threshold)
        # Ties such as 3 × 0.1 = 0.3 decide whether a neuron can turn on at all: rounding must not.
        knee = threshold if math.isclose(knee, threshold, rel_tol=1e-15) else flushed(knee)
        plateau = threshold if math.isclose(plateau, threshold, rel_tol=1e-15) else flushed(plateau)
        return cls(knee, plateau, flushed(math.sqrt(variance)), threshold)

    @property
    def is_tied(self) -> bool:
        """Whether the input of a neuron whose branches all spike is exactly Θ."""
        return bool(self.plateau == self.threshold)

    def hottest(self) -> float:
        """A temperature at which retrieval is lost, or else never is.

        Retrieval needs T below the steepest mean slope of F̄ between −m and m. A jump at u=0 has no such
        limit, but once T ≫ BD + |Θ| the equations no longer depend on T except for the scale of m.
        """
        spread = max(self.knee, ROOT_2PI * self.width)
        if spread == 0 and self.plateau > 0:
            return 1e4 * (1 + self.plateau + abs(self.threshold))
        return 1.01 + (max(self.plateau - self.knee, 0) / spread if spread else 0)

    def score(self, u: Array) -> Array:
        """(u − Bθ)/width, within ±TAIL. The two tiny terms make it +TAIL from the knee on at width 0."""
        return np.minimum(np.maximum((u - self.knee + 1e-98) / (self.width + 1e-100), -TAIL), TAIL)

    def input(self, u: Array, less: Any = 0.0) -> Array:
        """F̄(u) − less (Eq. 23), as the nearer asymptote plus a correction: both tails keep their digits."""
        x = self.score(u)
        correction = np.copysign(ndtr(-np.abs(x)), x) * (u - self.plateau) - self.width * gaussian(x)
        return (np.where(x >= 0, self.plateau, u) - less) + correction

    def excess(self, u: Array) -> Array:
        """F̄(u) − Θ."""
        return self.input(u, self.threshold)

    def slope(self, u: Array) -> Array:
        """F̄′(u), without the delta function of a jump."""
        x = self.score(u)
        return ndtr(-x) + (self.plateau - self.knee) * gaussian(x) / (self.width + 1e-100)


def flushed(value: float) -> float:
    """The value, or 0 if it is negligible."""
    return value if abs(value) >= NEGLIGIBLE else 0.0


def essentials(p: Parameters) -> Parameters:
    """p without its load and temperature, and without D where no branch spikes, as a key for caches."""
    return p.replace(load=0, temperature=0, spike_strength=0 if Soma.of(p).knee == FAR else p.spike_strength)
