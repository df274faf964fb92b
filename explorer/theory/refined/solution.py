"""The refined equations in the form that relaxation and continuation solve.

A state is (ln m, ln √q, ln gain), so that steps and errors are relative. It relaxes from m = q = gain = 1 by

    dm/dt = ⟨ξμ⟩ − m,      dq/dt = ⟨μ²⟩ − q,      d gain/dt = 1 + χ·gain − gain.

This form has no pole at χ = 1, and all its fixed points have χ < 1.
"""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from explorer.model.branch_function import BranchFunction, Transfer
from explorer.model.parameters import Parameters, with_transfer
from explorer.numerics.arrays import Array
from explorer.numerics.relaxation import Linearisation, relax
from explorer.theory.effective_input.soma import Soma
from explorer.theory.effective_input.threshold import on_window
from explorer.theory.refined.equations import order_parameters
from explorer.theory.refined.fields import FieldGrid
from explorer.theory.refined.response import update_probability
from explorer.theory.results import not_converged

LEAST_LOAD = 1e-9  # below it the crosstalk is under 10⁻⁴, and Eq. 30 is the answer
_CELLS_AT_ONCE = 8192  # so that the arrays stay in the processor's cache
_DEVIATIONS = 5.6  # of the crosstalk, that the grid spans on either side
_POWERS = np.array([1, 2, 1])  # m, q and the gain are exp(state·_POWERS)
_DIFFERENCE = 1e-5  # the step of the finite differences, as a share of the reach
_PATIENCE = 60  # steps in which a pinned state may still converge
_HIGHEST_FALL = 1.5
_NEVER = 16.0  # a field that no neuron sees in a retrieval state


class Resolution(IntEnum):
    """The number of cells in the grid of fields."""

    POINT = 384
    CURVE = 128
    MAP = 64
    ROUGH_MAP = 32


@dataclass(frozen=True)
class RefinedTheory:
    """The refined theory of p's neurons at any load and temperature, on a grid of ``cells``."""

    p: Parameters
    cells: int
    transfer: Transfer | None = None
    averaged: bool = False

    @cached_property
    def branch(self) -> BranchFunction:
        return with_transfer(self.p, self.transfer).branch

    @property
    def falls(self) -> bool:
        return self.branch.falls and (
            self.transfer is not None or self.p.branches * self.branch.onset < _NEVER
        )

    def hottest(self, load: float) -> float:
        """The crosstalk, whose variance is α or more, smooths F̄ as the branch noise does."""
        soma = Soma.build(self.p, self.p.branches, load)
        return math.inf if self.transfer else soma._replace(width=math.sqrt(soma.width**2 + load)).hottest()

    def relax(self, loads: Array, temperatures: Array) -> Array:
        """The state that m=1 relaxes to at each load and temperature, or NaN where retrieval is lost."""
        loads = np.maximum(loads, LEAST_LOAD)

        def linearise(index: Array, states: Array) -> Linearisation:
            return self.linearise(states, loads[index], temperatures[index])

        def finished(index: Array, states: Array, steps: int) -> Array:
            lost = _is_lost(states, loads[index])
            return lost | _is_pinned(states, loads[index]) if steps > _PATIENCE else lost

        states, converged = relax(linearise, np.zeros((loads.size, 3)), finished)
        if not converged.all():
            raise not_converged(loads[~converged][0], temperatures[~converged][0])
        return np.where(_is_lost(states, loads)[:, None], np.nan, states)

    def linearise(self, states: Array, loads: Array, temperatures: Array) -> Linearisation:
        """The flow at each state, with its derivatives by finite differences."""
        at_once = max(_CELLS_AT_ONCE // self.cells, 1)
        if loads.size > at_once:
            parts = (slice(start, start + at_once) for start in range(0, loads.size, at_once))
            results = [self.linearise(states[part], loads[part], temperatures[part]) for part in parts]
            return Linearisation(*map(np.concatenate, zip(*results, strict=True)))

        loads = np.maximum(loads, LEAST_LOAD)
        features_at = {load: self._sharp_features(load) for load in set(loads.tolist())}
        features = np.array([features_at[load] for load in loads.tolist()])
        m, quenched, thermal, reaction = _scales(states, loads)
        deviation = np.hypot(quenched, thermal)
        # The grids have a cell border on the jump that their neurons meet: for ξ=+1, a fall of F̄ near m.
        meets_fall = self.falls & (features[:, 1:] < _HIGHEST_FALL)
        jumps = np.stack([np.where(meets_fall, features[:, ::-1], features), features], axis=1)[:, None]
        span = _DEVIATIONS * deviation + np.abs(reaction)
        if self.falls or self.transfer is not None:
            # p(u) can have jumps inside cells. Spans from a fixed set keep them in place as the state moves.
            span = 2 ** (np.ceil(3 * np.log2(span)) / 3)
        grid = FieldGrid.around(_column(m), _column(span), jumps[..., :1], self.cells)
        response = grid.sample(
            lambda u: update_probability(
                self.p, self.branch, u, _column(loads), _column(temperatures), self.averaged
            ),
            jumps[..., 1:],
        )

        reach = self._reach(m, deviation, features, loads)
        differences = -_DIFFERENCE * reach  # downwards, since q cannot pass 1
        variants = states[:, None] + np.eye(4, 3, -1) * differences[:, None]
        m, q, gain = np.exp(variants * _POWERS).transpose(2, 0, 1)
        new_m, new_q, chi = order_parameters(
            m[..., None, None], q[..., None, None], gain[..., None, None], _column(loads), response, grid
        )
        # A large −χ speeds up m and the gain. q must keep pace, or the gain collapses before V can grow.
        pace = np.maximum(-chi[:, :1], 1)
        flows = np.stack([new_m / m - 1, pace * (new_q / q - 1) / 2, 1 / gain + chi - 1], axis=1)
        return Linearisation(flows[..., 0], (flows[..., 1:] - flows[..., :1]) / differences[:, None], reach)

    def _sharp_features(self, load: float) -> tuple[float, float]:
        """The two fields at which p(u) can jump: where F̄ crosses Θ, and the onset of spikes."""
        onset = min(self.p.branches * self.branch.onset, _NEVER)
        if self.transfer is not None:
            return onset, self._crossing_of_own_branch
        rise, fall = on_window(Soma.build(self.p, self.p.branches, load))
        if abs(rise) > _NEVER:
            return onset, _NEVER
        return rise, fall if fall < _NEVER else onset if self.p.weight_variance < 0.01 else _NEVER

    @cached_property
    def _crossing_of_own_branch(self) -> float:
        crossing = self.branch.first_input_reaching(self.p.neuron_threshold / self.p.branches)
        return min(self.p.branches * crossing, _NEVER)

    def _reach(self, m: Array, deviation: Array, features: Array, loads: Array) -> Array:
        """m may go half way to the nearest sharp feature, so that it cannot skip a solution there."""
        distance = np.abs(np.abs(features) - m[:, None]).min(axis=1)
        onset = np.hypot(self.p.branches * self.branch.onset - m, np.sqrt(loads * self.p.weight_variance))
        reach = np.full((m.size, 3), 0.7)
        longest = 0.1 if self.transfer is not None and self.falls else 0.7
        reach[:, 0] = np.minimum(0.6 * np.hypot(np.minimum(distance, onset), deviation) / m, longest)
        return reach


def _scales(states: Array, loads: Array) -> tuple[Array, Array, Array, Array]:
    """m, s, √V and Γ, for laying out the grid and for the cut-off."""
    m, q, gain = np.exp(states * _POWERS).T
    return m, np.sqrt(loads * q) * gain, np.sqrt(loads * np.maximum(1 - q, 0) * gain), loads * (gain - 1)


def _is_lost(states: Array, loads: Array) -> Array:
    """Whether m has sunk into the crosstalk, which no stable retrieval state does."""
    m, quenched, thermal, _ = _scales(states, loads)
    return m < np.maximum(0.5 * quenched, 0.02 * thermal)


def _is_pinned(states: Array, loads: Array) -> Array:
    """Whether m is held on a downward jump of p(u). There χ → −∞, and the crosstalk vanishes beside Γ."""
    _, quenched, thermal, reaction = _scales(states, loads)
    return 3 * np.hypot(quenched, thermal) < -reaction


def _column(values: Array) -> Array:
    return values[:, None, None, None]
