"""What every learning rule can do, whether it is built in or a user's own."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from explorer.model.branch_function import REACH
from explorer.model.parameters import Parameters
from explorer.seeds import generator
from explorer.simulation.couplings.base import Couplings
from explorer.simulation.couplings.wiring import Wiring
from explorer.simulation.steps import Steps

MOST_CLUSTERS = 2**16


class Learnt(NamedTuple):
    """A rule's weights, before any synapse is removed or any branch weight is sampled.

    ``errors`` is the error rate in each epoch of training. ``clusters[n, μ]`` is the branch on which neuron n
    stores pattern μ, if the placement is "clustered".
    """

    weights: Couplings
    errors: tuple[float, ...] = ()
    clusters: np.ndarray | None = None


class Demand(NamedTuple):
    """The bytes that a rule's weights keep, and those that learning takes for a while.

    ``synapses`` is the number of weights if they are sparse. ``placed`` says that they are on the branches.
    """

    kept: int
    working: int = 0
    synapses: int | None = None
    placed: bool = False


class Rule(ABC):
    """A way to turn patterns into weights."""

    name: str
    built_in = True
    builds_circuit = False  # whether it chooses the synapses and each branch's weights itself
    is_slow = False  # whether learning takes seconds even in a small network
    share_of_time = 0.2  # that building takes in a sweep, for the progress
    reach = REACH  # the fields up to which a branch function is tabulated

    @property
    def identity(self) -> object:
        """What a user passes as ``rule``."""
        return self.name

    @property
    def label(self) -> str:
        """How a network's description names it."""
        return f"rule {self.name!r}" if self.name else "own weights"

    @abstractmethod
    def learn(self, patterns: np.ndarray, p: Parameters, seed: int) -> Steps[Learnt]:
        """Return the weights for int8 patterns."""

    @abstractmethod
    def demand(self, size: int, count: int, wiring: Wiring, centred: bool) -> Demand:
        """Return the memory needed. ``centred`` says that the activity is not ½."""

    def key(self, p: Parameters) -> Hashable:
        """Return a value that is equal for parameters that lead to the same weights."""
        return p.activity, p.placement == "clustered" and p.branches

    def check_work(self, size: int, count: int, p: Parameters) -> None:
        """Raise a ValueError for a network that this rule cannot learn."""
        if p.placement == "clustered" and p.branches > MOST_CLUSTERS:
            raise ValueError(
                f"branches must be at most {MOST_CLUSTERS} with placement='clustered'; got {p.branches}"
            )

    def rebuilt(self, patterns: np.ndarray, p: Parameters, clusters: np.ndarray | None) -> Couplings | None:
        """Return the weights if they follow exactly from the patterns. Otherwise a file must hold them."""
        return None

    def knowing(self, learnt: Learnt) -> Rule:
        """Return the rule whose `demand`, `reach` and `square_sum` describe these weights of it."""
        return self

    def square_sum(self, p: Parameters) -> float:
        """Return a neuron's Σ_m w[n, m]² at a=½ and c=1, which is α in Eq. 21."""
        return p.load


def pattern_mean(p: Parameters) -> float:
    """ξ̄ = 2a − 1."""
    return 2 * p.activity - 1


def draw_clusters(patterns: np.ndarray, p: Parameters, seed: int) -> np.ndarray | None:
    """Return the branch on which each neuron stores each pattern, or None for another placement."""
    if p.placement != "clustered":
        return None
    drawn = generator(seed, "clusters").integers(p.branches, size=patterns.shape, dtype=np.uint16)
    return np.ascontiguousarray(drawn.T)
