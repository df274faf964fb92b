"""F̄ − Θ, which is all that the paper's theories know of a neuron."""

import math
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np

from explorer.checks import check_number
from explorer.model.branch_function import BranchFunction
from explorer.model.parameters import Parameters, check_parameters, require_paper_circuit
from explorer.numerics.arrays import Array, flushed

LARGEST = 1e12  # for B·D, |Θ| and α·Var[w]


class Soma(NamedTuple):
    """A branch function, the number B of branches, the ``width`` √(α·Var[w]) and the threshold Θ.

    The last three are numbers, or arrays that describe many networks at once. With numbers it is the key of
    the caches.
    """

    branch: BranchFunction
    branches: Any
    width: Any
    threshold: Any

    @classmethod
    def of(cls, p: Parameters) -> Self:
        return cls.build(check_parameters("p", p), p.branches, p.load)

    @classmethod
    def for_equation(cls, name: str, p: Parameters) -> Self:
        """The Soma of ``p`` for one of the paper's equations, which covers no other circuit."""
        require_paper_circuit(p, name)
        return cls.of(p)

    @classmethod
    def build(cls, p: Parameters, branches: int, load: float) -> Self:
        """The Soma of ``p`` at another B and α."""
        branch, variance, threshold = p.branch, load * p.weight_variance, flushed(p.neuron_threshold)
        if max(branches * p.spike_strength, variance, abs(threshold)) > LARGEST:
            check_number("branches × spike_strength", branches * p.spike_strength, 0, LARGEST)
            check_number("load × weight_variance", variance, 0, LARGEST)
            check_number("neuron_threshold", threshold, -LARGEST, LARGEST)
        if branch.is_linear:
            return cls(branch, 1, 0.0, threshold)
        # Ties such as 3 × 0.1 = 0.3 decide whether a neuron can turn on at all: rounding must not.
        for level in (branch.onset, *branch.plateaus):
            if math.isclose(branches * level, threshold, rel_tol=1e-15):
                threshold = branches * level
        return cls(branch, branches, flushed(math.sqrt(variance)), threshold)

    @classmethod
    def stacked(cls, somas: list[Self]) -> Self:
        """Somas with the same branch function as one Soma of arrays."""
        return cls(somas[0].branch, *np.array([soma[1:] for soma in somas], dtype=float).T)

    def select(self, index: Any) -> "Soma":
        """Some networks of a Soma of arrays."""
        return Soma(self.branch, self.branches[index], self.width[index], self.threshold[index])

    @property
    def knee(self) -> Any:
        """The field at which F̄ is steepest, which is Bθ for the paper's spike."""
        return self.branches * self.branch.onset

    @property
    def is_tied(self) -> bool:
        """Whether the input of a neuron whose branches are all on a plateau is exactly Θ, as with BD = Θ."""
        return any(self.branches * level == self.threshold for level in self.branch.plateaus)

    @property
    def jumps_at_zero(self) -> Any:
        return (self.width == 0) & (0 in self.branch.jumps)

    def hottest(self) -> float:
        """A temperature at which retrieval is lost, or else never is.

        Retrieval needs T below the steepest mean slope of F̄ between −m and m. A jump at u=0 has no such
        limit, but once T is far above F̄ and |Θ|, the equations depend on T only through the scale of m.
        """
        if self.jumps_at_zero:
            return 1e4 * (1 + self.height() + abs(self.threshold))
        return 0.01 + self.branch.steepest(self.branches, self.width)

    def height(self) -> Any:
        """The size of the somatic input in a perfectly retrieved pattern, without branch noise."""
        return np.abs(self.branch.effective_input(np.ones(np.shape(self.branches)), self.branches, 0.0))

    def input(self, u: Array) -> Array:
        """F̄(u) (Eq. 23)."""
        return self.branch.effective_input(u, self.branches, self.width)

    def excess(self, u: Array) -> Array:
        """F̄(u) − Θ."""
        return self.branch.effective_input(u, self.branches, self.width, self.threshold)

    def windows(self) -> tuple[float, ...]:
        """The start and the end of each stretch of fields with F̄ ≥ Θ. A missing end is ±FAR."""
        return _windows(self)

    def is_on(self, u: Array) -> Array:
        """Whether F̄(u) ≥ Θ."""
        return np.searchsorted(self.windows(), u, "right") % 2 == 1


@lru_cache(maxsize=1024)
def _windows(soma: Soma) -> tuple[float, ...]:
    return soma.branch.windows(soma.branches, soma.width, soma.threshold)


def essentials(p: Parameters) -> Parameters:
    """p without its load and temperature, and without D where no branch spikes, as a key for caches."""
    return p.replace(load=0, temperature=0, spike_strength=0 if p.branch.is_linear else p.spike_strength)
