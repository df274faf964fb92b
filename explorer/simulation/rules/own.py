"""A user's own learning rule, and a user's own weights."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any

import numpy as np

from explorer.model.branch_function import REACH
from explorer.model.parameters import Parameters, named
from explorer.patterns.signs import CompactSigns
from explorer.seeds import generator
from explorer.simulation.couplings.given import Given, check_weights, from_weights, with_mean
from explorer.simulation.couplings.wiring import Wiring
from explorer.simulation.rules.rule import Demand, Learnt, Rule, pattern_mean
from explorer.simulation.steps import Steps

RuleFunction = Callable[[np.ndarray, Parameters, np.random.Generator], Any]


class OwnRule(Rule):
    """A function ``rule(patterns, p, rng)`` that returns weights."""

    built_in, share_of_time = False, 0.5

    def __init__(self, function: RuleFunction) -> None:
        self._function, self.name = function, str(named(function))
        try:
            inspect.signature(function).bind("patterns", "p", "rng")
        except TypeError as error:
            raise ValueError(
                f"rule must take the arguments (patterns, p, rng), but {self.name} does not: {error}"
            ) from None
        except ValueError:  # a compiled function may have no signature
            pass

    @property
    def identity(self) -> object:
        return self._function

    def key(self, p: Parameters) -> Hashable:
        """The function may read any parameter."""
        return p

    def learn(self, patterns: np.ndarray, p: Parameters, seed: int) -> Steps[Learnt]:
        yield 0.0
        weights = self._function(CompactSigns(patterns).wide, p, generator(seed, "learning"))
        what = f"the weights that rule={self.name} returns"
        given = from_weights(check_weights(what, weights, patterns.shape[1], p.branches))
        return Learnt(with_mean(given, pattern_mean(p)))

    def demand(self, size: int, count: int, wiring: Wiring, centred: bool) -> Demand:
        """The weights may be sparse, so their size is checked when the function has returned them."""
        return Demand(0, synapses=0)

    def knowing(self, learnt: Learnt) -> Rule:
        assert isinstance(learnt.weights, Given)
        return GivenWeights(learnt.weights, self.name)


class GivenWeights(Rule):
    """Weights that do not depend on the patterns or the parameters: a user's, or those of a saved rule."""

    built_in = False

    def __init__(self, weights: Given, name: str = "") -> None:
        self._weights, self.name = weights, name

    @classmethod
    def of(cls, weights: object, size: int, p: Parameters) -> GivenWeights:
        return cls(
            with_mean(from_weights(check_weights("weights", weights, size, p.branches)), pattern_mean(p))
        )

    def key(self, p: Parameters) -> Hashable:
        return p.activity

    def check_work(self, size: int, count: int, p: Parameters) -> None:
        if (branches := self._weights.channels.branches) not in (0, p.branches):
            raise ValueError(
                f"branches must be {branches}, because the weights have the shape {size, branches, size}; "
                f"got {p.branches}"
            )
        # A rule has seen the placement, and so has placed its weights as it should.
        if branches and p.placement != "shared" and not self.name:
            raise ValueError(
                "placement must be left at 'shared' with weights of shape (N, B, N), which lie on the "
                f"branches already; got {p.placement!r}"
            )

    def learn(self, patterns: np.ndarray, p: Parameters, seed: int) -> Steps[Learnt]:
        yield 1.0
        return Learnt(with_mean(self._weights, pattern_mean(p)))

    def demand(self, size: int, count: int, wiring: Wiring, centred: bool) -> Demand:
        branches = self._weights.channels.branches
        if not self._weights.is_sparse:
            return Demand(4 * size * size * (branches + 1), placed=branches > 0)
        synapses = self._weights.synapse_count * size // self._weights.size
        return Demand(8 * (synapses + size), synapses=synapses)

    @cached_property
    def reach(self) -> float:  # type: ignore[override]
        """The weights may have any size, so this is the largest field that they can give."""
        weights = self._weights
        return max(REACH, float(weights.channel_sums(1).max()) * (1 + abs(weights.mean)) / weights.steps)

    def square_sum(self, p: Parameters) -> float:
        return self._square_sum

    @cached_property
    def _square_sum(self) -> float:
        return float(self._weights.channel_sums(2).mean()) / self._weights.steps**2
