"""The refined equations in the form that relaxation and continuation solve.

A state is (ln m, ln √q, ln gain), so that steps and errors are relative. Where a ≠ 0.5 it also has
artanh M − artanh ξ̄. It relaxes from the stored pattern, where all of these are 0, by

    dm/dt = new m − m,      and likewise for q and M,      d gain/dt = 1 + χ·gain − gain.

This form has no pole at χ = 1, and all its fixed points have χ < 1.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.model.branch_function import BranchFunction
from explorer.model.parameters import Parameters
from explorer.numerics.arrays import Array
from explorer.numerics.relaxation import Linearisation, relax
from explorer.theory.refined.circuit import Circuit
from explorer.theory.refined.equations import LocalField, OrderParameters, averages, local_field
from explorer.theory.refined.fields import FieldGrid, to_first_order
from explorer.theory.refined.layout import REACH, Layout
from explorer.theory.refined.response import noiseless_probability, update_probability
from explorer.theory.results import not_converged

LEAST_LOAD = 1e-9  # in load units; below it the crosstalk is under 10⁻⁴, and counts as none
_CELLS_AT_ONCE = 8192  # so that the arrays stay in the processor's cache
_DIFFERENCE = 1e-5  # the step of the finite differences, as a share of the reach
_PATIENCE = 60  # steps in which a pinned state may still converge


@dataclass(frozen=True)
class RefinedTheory:
    """The refined theory of p's neurons and circuit at any load and temperature, on a grid of ``cells``.

    With ``averaged``, the soma receives F̄(u) without noise.
    """

    p: Parameters
    cells: int
    averaged: bool = False

    @cached_property
    def branch(self) -> BranchFunction:
        return self.p.branch

    @cached_property
    def circuit(self) -> Circuit:
        return Circuit.of(self.p, self.averaged)

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.p, self.branch, self.circuit, self.cells, self.averaged)

    @property
    def load_unit(self) -> float:
        return self.circuit.load_unit

    @property
    def falls(self) -> bool:
        return self.layout.falls

    def hottest(self, load: float) -> float:
        """The crosstalk smooths F̄ as the branch noise does. Its variance is least in a blank state."""
        width = math.sqrt(load) * (1 - abs(self.circuit.bias))
        return self.layout.soma._replace(width=width).hottest()

    def relax(self, loads: Array, temperatures: Array) -> Array:
        """The state that m=1 relaxes to at each load and temperature, or NaN where retrieval is lost."""
        loads = np.maximum(loads, LEAST_LOAD * self.load_unit)

        def linearise(index: Array, states: Array) -> Linearisation:
            result = self.linearise(states, loads[index], temperatures[index])
            if self.circuit.bias:
                # Near q=1 and T=0, little restores q. A full step of it would carry M out of its basin.
                result.reach[:, 1] = np.minimum(0.01 + 4 * np.abs(states[:, 1]) + temperatures[index], REACH)
            return result

        def finished(index: Array, states: Array, steps: int) -> Array:
            lost = self._is_lost(states, loads[index])
            return lost | self._is_pinned(states, loads[index]) if steps > _PATIENCE else lost

        states, converged = relax(linearise, np.zeros((loads.size, 4 if self.circuit.bias else 3)), finished)
        if not converged.all():
            raise not_converged(loads[~converged][0], temperatures[~converged][0])
        return np.where(self._is_lost(states, loads)[:, None], np.nan, states)

    def linearise(self, states: Array, loads: Array, temperatures: Array) -> Linearisation:
        """The flow at each state, with its derivatives by finite differences.

        A second column of loads and temperatures adds the change of the flow towards them to the Jacobian.
        """
        at_once = max(_CELLS_AT_ONCE // self.layout.cells, 1)
        if len(states) > at_once:
            parts = (slice(start, start + at_once) for start in range(0, len(states), at_once))
            results = [self.linearise(states[part], loads[part], temperatures[part]) for part in parts]
            return Linearisation(*map(np.concatenate, zip(*results, strict=True)))

        loads = np.maximum(loads, LEAST_LOAD * self.load_unit).reshape(len(states), -1)
        features = np.array([self.layout.sharp_features(load) for load in loads[:, 0].tolist()])
        field = self._field(states[:, None], loads[:, :1])
        grid, reach = self.layout.grid(field, features), self.layout.reach(states, field, features)

        # The variants of a state: itself, a step in each variable, and itself at the second α and T.
        count = states.shape[1]
        column = [0] * count + list(range(loads.shape[1]))
        differences = -_DIFFERENCE * reach  # downwards, since q cannot pass 1
        variants = states[:, None] + np.eye(len(column), count, -1) * differences[:, None]
        flows = self._flows(variants, loads[:, column], temperatures.reshape(loads.shape)[:, column], grid)
        jacobian = flows[..., 1:] - flows[..., :1]
        jacobian[..., :count] /= differences[:, None]
        return Linearisation(flows[..., 0], jacobian, reach)

    def _flows(self, variants: Array, loads: Array, temperatures: Array, grid: FieldGrid) -> Array:
        """The rate of change of each variable, as [network, variable, variant]."""
        field = self._field(variants, loads)
        response = self._response(grid, field, loads[..., None, None], temperatures[..., None, None])
        new_m, new_q, chi, new_mean = averages(field, response, grid, self.circuit)
        m, q, gain, mean = self._order_parameters(variants)
        # A large −χ speeds up m and the gain. q must keep pace, or the gain collapses before V can grow.
        pace = np.maximum(-chi[:, :1], 1)
        rates = [new_m / m - 1, pace * (new_q / q - 1) / 2, 1 / gain + chi - 1]
        if self.circuit.bias:
            rates.append((new_mean - mean) / (1 - mean**2))
        return np.stack(rates, axis=1)

    def _order_parameters(self, states: Array) -> OrderParameters:
        bias = self.circuit.bias
        mean = np.tanh(states[..., 3] + math.atanh(bias)) if bias else 0.0
        return OrderParameters(
            np.exp(states[..., 0]), np.exp(2 * states[..., 1]), np.exp(states[..., 2]), mean
        )

    def _field(self, variants: Array, loads: Array) -> LocalField:
        """The local field in states that are given as [network, variant, variable]."""
        return local_field(
            self._order_parameters(variants[:, :, None, None]), loads[..., None, None], self.circuit
        )

    def _response(self, grid: FieldGrid, field: LocalField, loads: Array, temperatures: Array) -> Array:
        """p(u) in each variant of a state."""

        def of_averaged(width: Array, temperature: Array) -> Array:
            def probability(u: Array) -> Array:
                soma = self.branch.effective_input(u, self.p.branches, width)
                return noiseless_probability(soma, self.p.neuron_threshold, temperature)

            return grid.sample(probability)

        def of_noisy(tau: Array, temperature: Array, lone_signal: Array | None = None) -> Array:
            return grid.sample(
                lambda u: update_probability(self.p, self.branch, u, lone_signal, tau, temperature)
            )

        if self.averaged:
            return to_first_order(of_averaged, np.sqrt(self.layout.variance_of_onset(loads)), temperatures)
        lone_signal = [] if field.lone_signal is None else [field.lone_signal]
        return to_first_order(of_noisy, np.sqrt(field.branch_variance), temperatures, *lone_signal)

    def _is_lost(self, states: Array, loads: Array) -> Array:
        """Whether m has sunk among the overlaps with the other patterns, which no retrieval state does."""
        m, q, gain, mean = self._order_parameters(states)
        loads = loads / self.circuit.clusters
        quenched = np.sqrt(loads * q * (1 - mean**2)) * gain
        return m < np.maximum(0.5 * quenched, 0.02 * np.sqrt(loads * gain * (1 - self.circuit.bias**2)))

    def _is_pinned(self, states: Array, loads: Array) -> Array:
        """Whether m is held on a downward jump of p(u). There χ → −∞, and the crosstalk vanishes beside Γ."""
        field = self._field(states[:, None], loads[:, None])
        return (3 * field.crosstalk < -field.Gamma).ravel()
