"""States that evolve on one set of couplings. This module translates parameters for the kernels."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from explorer.model.branch_function import REACH, Transfer
from explorer.model.parameters import Parameters, with_transfer
from explorer.simulation.couplings.dense import Couplings, HebbianCouplings
from explorer.simulation.runs import NeuronInput

# Much larger than the rounding error of a product such as B·D, and much smaller than a step of a field.
_TIE = 1e-13
TABLE_STEPS = 2**15  # on each side of 0
# The kernels read these by name. ``unit`` is the size of one step of a field. ``width`` is the standard
# deviation of the summed branch input, over which F̄ rises.
RULE = np.dtype(
    [
        (name, float)
        for name in (
            "unit",
            "threshold",
            "strength",
            "width",
            "neuron_threshold",
            "temperature",
            "table_step",
        )
    ]
)

AnyCouplings = Couplings | HebbianCouplings


@dataclass(frozen=True)
class Neurons:
    """How a neuron turns its channels' fields into input, beside the parameters."""

    averaged: bool = False
    transfer: Transfer | None = None


def _tolerance(value: float) -> float:
    return _TIE * max(1.0, abs(value)) if math.isfinite(value) else 0.0


def update_rules(
    couplings: AnyCouplings, points: Sequence[Parameters], neurons: Neurons
) -> tuple[np.ndarray, np.ndarray]:
    """Return the kernels' ``rules`` and ``tables`` for each point. Without a transfer the tables are empty.

    Both thresholds are lowered by a relative 10⁻¹³. So an input that equals a threshold reaches it, however
    the decimals were rounded, which gives sign(0) = +1.
    """
    rules = np.zeros(len(points), RULE)
    tables: dict[tuple[int, float], np.ndarray] = {}
    rows = []
    for rule, p in zip(rules, points, strict=True):
        together = 1 if couplings.wiring.sampled_branches else p.branches
        threshold, strength = together * p.dendritic_threshold, together * p.spike_strength
        noisy = neurons.averaged and (math.isfinite(threshold) or neurons.transfer is not None)
        variance = p.load * p.weight_variance if noisy else 0.0
        if couplings.wiring.split_inhibition:
            variance /= 2  # only the excitatory half of the weights reaches the branches
        rule["unit"], rule["width"], rule["temperature"] = (
            1 / couplings.steps,
            math.sqrt(variance),
            p.temperature,
        )
        rule["threshold"], rule["strength"] = (
            threshold - _tolerance(threshold),
            strength + _tolerance(strength),
        )
        rule["neuron_threshold"] = p.neuron_threshold - _tolerance(p.neuron_threshold)
        if neurons.transfer is not None:
            # Where fields come in coarse steps, the table has a node for each, and is exact.
            rule["table_step"] = step = max(REACH / TABLE_STEPS, 1 / couplings.steps)
            if (together, variance) not in tables:
                half = math.ceil(REACH / step)
                u = np.arange(-half, half + 1) / (1 / step)
                branch = with_transfer(p, neurons.transfer).branch
                pieces = np.array_split(u, 1 + u.size // 4096)
                tables[together, variance] = np.concatenate(
                    [branch.effective_input(piece, together, rule["width"]) for piece in pieces]
                )
            rows.append(tables[together, variance])
    return rules, np.array(rows) if rows else np.empty((len(points), 0))


def sum_fields(rows: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """``factors @ rows`` in whole numbers, for int8 factors such as states."""
    from explorer.simulation.dynamics import kernels

    fields = np.zeros((len(factors), rows.shape[1]), np.int32)
    kernels.add_rows(rows, factors, fields)
    return fields


def fields_of(couplings: AnyCouplings, states: np.ndarray, neurons: slice = slice(None)) -> np.ndarray:
    """The whole-number fields of some neurons in each state, channel after channel."""
    if isinstance(couplings, HebbianCouplings):
        return couplings.fields(states, neurons)
    counts = couplings.counts[:, :, neurons]
    return sum_fields(np.ascontiguousarray(counts).reshape(len(counts), -1), states)


class Replicas:
    """Copies of a network that share couplings, start and update order, each with its own θ, D, Θ and T."""

    def __init__(
        self, couplings: AnyCouplings, points: Sequence[Parameters], neurons: Neurons, start: np.ndarray
    ) -> None:
        from explorer.simulation.dynamics import kernels

        self._kernels, self._couplings = kernels, couplings
        self._rules = update_rules(couplings, points, neurons)
        self.states = np.repeat(start[None], len(points), axis=0)
        # What the kernels keep up to date: the fields, or without a matrix the patterns' sums.
        if isinstance(couplings, HebbianCouplings):
            kept, widths = couplings.sums(start[None]), [1]
        else:
            kept, widths = fields_of(couplings, start[None]), [couplings.counts.shape[1], 4, 4]
        self.fields = np.repeat(kept, len(points), axis=0)
        self._scratch = [np.zeros((len(points), width), np.int32) for width in widths]

    def update(self, order: np.ndarray, noise: np.ndarray) -> np.ndarray:
        """Run the updates, and return each one's change of its neuron as [update, replica]."""
        couplings, flips = self._couplings, np.empty((len(order), len(self.states)), np.int8)
        run = (*self._rules, self.states, self.fields, order, noise, flips, *self._scratch)
        if isinstance(couplings, HebbianCouplings):
            self._kernels.update_without_matrix(couplings.signs, *run)
        else:
            self._kernels.update(couplings.rows, couplings.dendrites, *run)
        return flips

    def update_synchronously(self, noise: np.ndarray) -> np.ndarray:
        """Update all neurons at once, each with its own noise. Return the changes as [neuron, replica]."""
        couplings, (rules, tables) = self._couplings, self._rules
        fields = couplings.fields(self.states) if isinstance(couplings, HebbianCouplings) else self.fields
        drives = np.empty(self.states.shape)
        for r, own_drives in enumerate(drives):
            by_neuron = np.ascontiguousarray(fields[r].reshape(-1, noise.size).T)
            self._kernels.measure_drives(couplings.dendrites, rules[r:], tables[r:], by_neuron, own_drives)
        on = drives >= rules["temperature"][:, None] * noise
        changes = np.where(on, np.int8(1), np.int8(-1)) - self.states
        self.states += changes
        if isinstance(couplings, HebbianCouplings):
            self.fields = couplings.sums(self.states)
        else:
            self._kernels.add_rows(couplings.rows, changes, self.fields)
        return changes.T

    def copy(self) -> Self:
        """Return replicas in the same states, which can be updated without changing these."""
        other = copy.copy(self)
        other.states, other.fields = self.states.copy(), self.fields.copy()
        return other

    def fixed(self) -> np.ndarray:
        """For each replica, whether the noise-free rule would change none of its N neurons."""
        couplings, fixed = self._couplings, np.empty(len(self.states), bool)
        if isinstance(couplings, HebbianCouplings):  # no fields are kept, so a copy tries every neuron
            trial, size = self.copy(), self.states.shape[1]
            return np.logical_not(trial.update(np.arange(size), np.zeros(size)).any(axis=0), out=fixed)
        self._kernels.mark_fixed(couplings.dendrites, *self._rules, self.states, self.fields, fixed)
        return fixed


def fixed_states(couplings: AnyCouplings, p: Parameters, neurons: Neurons, states: np.ndarray) -> np.ndarray:
    """Which of many states are fixed points.

    Neurons are tested a few at a time, and a state is dropped at its first unstable neuron. Above the
    capacity this saves nearly all of the work.
    """
    from explorer.simulation.dynamics import kernels

    size, (rule, table) = states.shape[1], update_rules(couplings, [p], neurons)
    width = (
        size
        if isinstance(couplings, HebbianCouplings)
        else max(1, min(128, 2**19 // couplings.rows.shape[1]))
    )
    at_once = max(1, min(128, 2**19 // max(width, table.size)))
    fixed = np.ones(len(states), bool)
    for first in range(0, size, width):
        alive, some = np.flatnonzero(fixed), slice(first, first + width)
        for batch in (alive[start : start + at_once] for start in range(0, alive.size, at_once)):
            tested, verdicts = states[batch], np.empty(len(batch), bool)
            rules, own = (
                (np.repeat(each, len(batch), axis=0) for each in (rule, table)),
                np.ascontiguousarray(tested[:, some]),
            )
            kernels.mark_fixed(couplings.dendrites, *rules, own, fields_of(couplings, tested, some), verdicts)
            fixed[batch] = verdicts
    return fixed


def neuron_input(couplings: AnyCouplings, p: Parameters, neurons: Neurons, fields: np.ndarray) -> NeuronInput:
    """One neuron's channels in several states, as [state, channel], put through the kernels' own rule."""
    from explorer.simulation.dynamics import kernels

    rules, tables = update_rules(couplings, [p], neurons)
    rule, drives = rules[0], np.empty(len(fields))
    kernels.measure_drives(couplings.dendrites, rules, tables, np.ascontiguousarray(fields), drives)
    channels, together = fields[:, : couplings.dendrites] * rule["unit"], p.branches // couplings.dendrites
    spiking = (channels >= rule["threshold"]).astype(float)
    if rule["width"] > 0:
        spiking = 0.5 * np.vectorize(math.erfc)(
            (rule["threshold"] - channels) / (rule["width"] * math.sqrt(2))
        )
    chance = (
        (1 + np.tanh(drives / max(p.temperature, 1e-100))) / 2
        if p.temperature
        else (drives >= 0).astype(float)
    )
    inputs, spiking = (np.repeat(each, together, axis=1) for each in (channels / together, spiking))
    return NeuronInput(inputs, spiking, drives + p.neuron_threshold, chance)
