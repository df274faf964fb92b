"""States that evolve on one set of couplings."""

import copy
from collections.abc import Sequence
from typing import Self

import numpy as np

from explorer.model.parameters import Parameters
from explorer.simulation.couplings.base import Couplings, Update
from explorer.simulation.dynamics.neurons import Neurons, drives_of, update_rules

_MOST_FIELDS = 2**19
_NO_ORDER, _NO_NOISE = np.empty(0, np.int64), np.empty(0)


class Replicas:
    """Copies of a network that share couplings, start and update order, each with its own f, Θ and T."""

    def __init__(
        self, couplings: Couplings, points: Sequence[Parameters], neurons: Neurons, start: np.ndarray
    ) -> None:
        self._couplings = couplings
        self._rules, self._tables = update_rules(couplings, points, neurons)
        self.states = start[None].repeat(len(points), axis=0)
        self.kept = couplings.keep(start[None]).repeat(len(points), axis=0)
        self._current = np.empty((len(points), couplings.channels.total), np.int32)

    def _arguments(self, order: np.ndarray, noise: np.ndarray) -> Update:
        flips = np.empty((len(order), len(self.states)), np.int8)
        return Update(self._rules, self._tables, self.states, self.kept, order, noise, flips, self._current)

    def update(self, order: np.ndarray, noise: np.ndarray) -> np.ndarray:
        """Run the updates, and return each one's change of its neuron as [update, replica]."""
        self._couplings.update(run := self._arguments(order, noise))
        return run.flips

    def update_synchronously(self, noise: np.ndarray) -> np.ndarray:
        """Update all neurons at once, each with its own noise. Return the changes as [neuron, replica]."""
        fields, old = self._couplings.fields_from(self.kept, self.states), self.states.copy()
        for r, own_fields in enumerate(fields):
            drives = drives_of(self._rules[r:], self._tables, own_fields.T)
            self.states[r] = np.where(
                drives >= self._rules["temperature"][r] * noise, np.int8(1), np.int8(-1)
            )
        self._couplings.move(self.kept, old, self.states)
        return (self.states - old).T

    def copy(self) -> Self:
        """Return replicas in the same states, which can be updated without changing these."""
        other = copy.copy(self)
        other.states, other.kept = self.states.copy(), self.kept.copy()
        return other

    def fixed(self) -> np.ndarray:
        """For each replica, whether the noise-free rule would change none of its N neurons."""
        return self._couplings.fixed(self._arguments(_NO_ORDER, _NO_NOISE))


def fixed_states(couplings: Couplings, p: Parameters, neurons: Neurons, states: np.ndarray) -> np.ndarray:
    """Return which of many states are fixed points.

    Neurons are tested a few at a time, and a state is dropped at its first unstable neuron. Above the
    capacity this saves nearly all of the work.
    """
    from explorer.simulation.kernels.updates import mark_fixed

    width, channels = couplings.neurons_at_once, couplings.channels.total
    at_once = max(1, min(128, _MOST_FIELDS // (width * channels)))
    rule, tables = update_rules(couplings, [p], neurons)
    rules, current = np.repeat(rule, at_once), np.empty((at_once, channels), np.int32)
    fixed = np.ones(len(states), bool)
    for first in range(0, couplings.size, width):
        alive, some = np.flatnonzero(fixed), slice(first, first + width)
        for batch in (alive[start : start + at_once] for start in range(0, alive.size, at_once)):
            tested, verdicts = states[batch], np.empty(len(batch), bool)
            own, fields = (
                np.ascontiguousarray(each) for each in (tested[:, some], couplings.fields(tested, some))
            )
            mark_fixed(rules, tables, own, fields, current, verdicts)
            fixed[batch] = verdicts
    return fixed
