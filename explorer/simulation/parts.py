"""What a network consists of, and how it is built. `Network` is its public face."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from explorer.model.parameters import PAPER_CIRCUIT, Parameters
from explorer.simulation.couplings.base import Couplings
from explorer.simulation.couplings.wiring import Wiring, wire
from explorer.simulation.design import Design
from explorer.simulation.dynamics.neurons import Neurons, field_variance
from explorer.simulation.footprint import Footprint
from explorer.simulation.overlaps import StoredPatterns
from explorer.simulation.rules.rule import Learnt, Rule
from explorer.simulation.steps import Steps, finish, rescaled


@dataclass(frozen=True, eq=False)
class Plan:
    """All that decides a network. Its parameters have the load P/N and the design's branch function."""

    patterns: StoredPatterns
    parameters: Parameters
    seed: int
    design: Design
    budget: float

    def __post_init__(self) -> None:
        count, size = self.patterns.signs.shape
        object.__setattr__(self, "parameters", self.design.at(self.parameters).replace(load=count / size))

    def footprint(self, rule: Rule) -> Footprint:
        count, size = self.patterns.signs.shape
        design = self.design if rule is self.design.rule else replace(self.design, rule=rule)
        return design.footprint(size, count, self.parameters)

    def build(self, similar: Parts | None = None) -> Steps[Parts]:
        """Build the network, and take from a ``similar`` one the weights that are the same in both."""
        p, rule = self.parameters, self.design.rule
        self.footprint(rule).check(self.budget)
        if similar is None or rule.key(p) != rule.key(similar.plan.parameters):
            learning = 0.95 if rule.builds_circuit else 0.25
            learnt = yield from rescaled(rule.learn(self.patterns.signs, p, self.seed), 0, learning)
            return (yield from rescaled(self.wired(learnt), learning, 1))
        if self.design.wiring(p) != similar.plan.design.wiring(similar.plan.parameters):
            return (yield from self.wired(similar.learnt))
        self.check(similar.learnt)
        return replace(similar, plan=self)

    def wired(self, learnt: Learnt) -> Steps[Parts]:
        rule = self.check(learnt)
        couplings = yield from wire(learnt.weights, self.design.wiring(self.parameters), self.seed)
        return Parts(self, rule, learnt, couplings)

    def check(self, learnt: Learnt) -> Rule:
        """Refuse weights that do not suit the options, or the budget. Return the rule that knows them."""
        p, rule = self.parameters, self.design.rule.knowing(learnt)
        if not learnt.weights.channels.branches and p.placement == "clustered":
            raise ValueError(
                "placement='clustered' puts each pattern's term of the weights on one branch, and a matrix "
                "of shape (N, N) does not tell these terms apart. Give weights of shape (N, B, N), or use "
                "placement='shared' or 'random'."
            )
        if learnt.weights.channels.branches and self.design.averaged:
            raise ValueError("averaged must be False with weights of shape (N, B, N), which are not sampled")
        if rule is not self.design.rule:
            self.footprint(rule).check(self.budget)
        return rule


@dataclass(frozen=True, eq=False)
class Parts:
    """A built network. It runs with the ``couplings``, and ``rule`` knows its weights."""

    plan: Plan
    rule: Rule
    learnt: Learnt
    couplings: Couplings
    # Holds `stored` once a diluted network has needed it. Networks with the same couplings share the list.
    unsampled: list[Couplings] = field(default_factory=list)

    @cached_property
    def stored(self) -> Couplings:
        """The couplings whose channels sum to the weights w: those before any branch weight is sampled."""
        wiring = self.plan.design.wiring(self.plan.parameters)
        if wiring.connectivity == 1:
            return self.learnt.weights
        if not wiring.variance or self.learnt.weights.channels.branches:
            return self.couplings
        if not self.unsampled:
            diluted = wire(self.learnt.weights, Wiring(connectivity=wiring.connectivity), self.plan.seed)
            self.unsampled.append(finish(diluted))
        return self.unsampled[0]

    @cached_property
    def neurons(self) -> Neurons:
        averaged = self.plan.design.averaged
        return Neurons(self.rule.square_sum(self.plan.parameters) if averaged else 0.0, self.rule.reach)

    def measure(self, states: np.ndarray, kept: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Return each state's overlaps with all patterns, and its energy (Eq. 27).

        For a single state, ``kept`` may give what the `stored` couplings keep for it.
        """
        patterns, activity, stored = self.plan.patterns, self.plan.parameters.activity, self.stored
        sums = patterns.sums(states, activity)
        quadratic = stored.quadratic(states, sums) if kept is None else stored.quadratic_from(kept, states)
        return sums / patterns.norm(activity), -0.5 * quadratic + self._energy_threshold * states.sum(axis=1)

    @cached_property
    def _energy_threshold(self) -> float:
        """ϑ where Eq. 27 holds, and else Θ. The argument transfer= was released with Θ, and keeps it."""
        from explorer.theory.effective_input.threshold import effective_threshold

        p, design = self.plan.parameters, self.plan.design
        covered = p.placement == "shared" and not design.split_inhibition and design.transfer is None
        if not covered or p.branch.is_linear:
            return p.neuron_threshold
        threshold = effective_threshold(p.replace(load=field_variance(p.load, p), **PAPER_CIRCUIT))
        return threshold if math.isfinite(threshold) else p.neuron_threshold
