"""States that evolve on one set of couplings: the bridge from parameters to the kernels."""

import math
from collections.abc import Sequence

import numpy as np

from explorer.parameters import Parameters
from explorer.simulation.couplings import Couplings

# Far above the rounding of a product such as B·D, and far below the step between two fields.
_TIE = 1e-13


def _slack(value: float) -> float:
    return _TIE * max(1.0, abs(value)) if math.isfinite(value) else 0.0


def update_rule(couplings: Couplings, p: Parameters, averaged: bool) -> list[float]:
    """One row of the kernels' ``rules``: a field's unit, θ, D, the width of F̄, Θ and T.

    Both thresholds give way by a hair, so that an input that meets one exactly reaches it (sign(0)=+1)
    however the decimals were rounded.
    """
    together = 1 if couplings.wiring.drawn_branches else p.branches
    threshold, strength = together * p.dendritic_threshold, together * p.spike_strength
    variance = p.load * p.weight_variance if averaged and math.isfinite(threshold) else 0.0
    if couplings.wiring.split_inhibition:
        variance /= 2  # only the excitatory half of the weights reaches the branches
    return [
        1 / couplings.steps,
        threshold - _slack(threshold),
        strength + _slack(strength),
        math.sqrt(variance),
        p.neuron_threshold - _slack(p.neuron_threshold),
        p.temperature,
    ]


def sum_fields(rows: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """``factors @ rows`` in whole numbers, for int8 factors such as states."""
    from explorer.simulation import kernels

    fields = np.zeros((len(factors), rows.shape[1]), np.int32)
    kernels.add_rows(rows, factors, fields)
    return fields


class Replicas:
    """Copies of a network that share couplings, start and update order, each with its own θ, D, Θ and T."""

    def __init__(
        self, couplings: Couplings, points: Sequence[Parameters], averaged: bool, start: np.ndarray
    ) -> None:
        from explorer.simulation import kernels

        self._kernels = kernels
        self._rows, self._dendrites = couplings.rows, couplings.dendrites
        self._rules = np.array([update_rule(couplings, p, averaged) for p in points])
        self.states = np.repeat(start[None], len(points), axis=0)
        self.fields = np.repeat(sum_fields(self._rows, self.states[:1]), len(points), axis=0)
        widths = (couplings.counts.shape[1], 4, 4)
        self._scratch = [np.zeros((len(points), width), np.int32) for width in widths]

    def update(self, order: np.ndarray, noise: np.ndarray) -> np.ndarray:
        """Run the updates, and return each one's change of its neuron as [update, replica]."""
        flips = np.empty((len(order), len(self.states)), np.int8)
        network = (self._rows, self._dendrites, self._rules, self.states, self.fields)
        self._kernels.update(*network, order, noise, flips, *self._scratch)
        return flips

    def fixed(self) -> np.ndarray:
        """For each replica, whether the noise-free rule would change none of its N neurons."""
        fixed = np.empty(len(self.states), bool)
        self._kernels.mark_fixed(self._dendrites, self._rules, self.states, self.fields, fixed)
        return fixed


def fixed_states(couplings: Couplings, p: Parameters, averaged: bool, states: np.ndarray) -> np.ndarray:
    """Which of many states are fixed points.

    Neurons are tested a few at a time, and a state is dropped at its first unstable one: past capacity that
    spares nearly all the work.
    """
    from explorer.simulation import kernels

    size, channels, _ = couplings.counts.shape
    rule = update_rule(couplings, p, averaged)
    width = max(1, min(128, 2**19 // (size * channels)))
    fixed = np.ones(len(states), bool)
    for first in range(0, size, width):
        alive = np.flatnonzero(fixed)
        if not alive.size:
            break
        neurons = slice(first, first + width)
        rows = np.ascontiguousarray(couplings.counts[:, :, neurons]).reshape(size, -1)
        for batch in np.array_split(alive, -(-alive.size // 128)):
            tested, verdicts = states[batch], np.empty(len(batch), bool)
            rules, own = np.tile(rule, (len(batch), 1)), np.ascontiguousarray(tested[:, neurons])
            kernels.mark_fixed(couplings.dendrites, rules, own, sum_fields(rows, tested), verdicts)
            fixed[batch] = verdicts
    return fixed
