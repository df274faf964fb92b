"""Where p(u) is sharp, and what follows from that: the grid of fields, and the solver's longest steps."""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from explorer.model.branch_function import BranchFunction
from explorer.model.parameters import Parameters
from explorer.numerics.arrays import Array, Numbers
from explorer.theory.effective_input.soma import Soma
from explorer.theory.refined.circuit import Circuit
from explorer.theory.refined.equations import LocalField
from explorer.theory.refined.fields import FieldGrid

_DEVIATIONS = 5.6  # of the crosstalk, that the grid spans on either side
REACH = 0.7  # the longest step of a variable
_HIGHEST_FALL = 1.5  # as a multiple of the highest signal
_SHARP = 0.02  # the Var[w]/(cB) below which p(u) can rise within a cell
_NEVER = 16.0  # a field that no neuron sees in a retrieval state


class Resolution(IntEnum):
    """The number of cells in the grid of fields."""

    POINT = 384
    CURVE = 128
    MAP = 64
    ROUGH_MAP = 32


@dataclass(frozen=True)
class Layout:
    """The grids and steps for p's neurons in this circuit, with at most ``resolution`` cells."""

    p: Parameters
    branch: BranchFunction
    circuit: Circuit
    resolution: int
    averaged: bool

    @property
    def falls(self) -> bool:
        """Whether F̄ decreases at fields that a neuron can see."""
        return self.branch.falls and (self._is_intricate or self._onset < _NEVER)

    def grid(self, field: LocalField, features: Array) -> FieldGrid:
        # The grids have a cell border on the jump that their neurons meet: for ξ=+1, a fall of F̄ near m.
        meets_fall = self.falls & (features[:, 1:] < _HIGHEST_FALL * self.circuit.pattern[0])
        jumps = np.stack([np.where(meets_fall, features[:, ::-1], features), features], axis=1)[:, None]
        span = _DEVIATIONS * field.crosstalk + np.abs(field.Gamma)
        if self.falls or len(self.branch.jumps) > 1:
            # p(u) can have jumps inside cells. Spans from a fixed set keep them in place as the state moves.
            span = 2 ** (np.ceil(3 * np.log2(span)) / 3)
        return FieldGrid.around(field.centre, span, jumps, self.cells)

    @cached_property
    def cells(self) -> int:
        """Clustered branches are so noisy that p(u) is smooth, and a quarter of the cells is as accurate.

        That is not so if the signal can turn a neuron on without a spike, for there p(u) still jumps.
        """
        is_smooth = self.circuit.clusters > 1 and min(self.sharp_features(0)) > self.circuit.pattern.max()
        return max(self.resolution // 4, Resolution.ROUGH_MAP) if is_smooth else self.resolution

    @cached_property
    def soma(self) -> Soma:
        return Soma.of(self.p)

    @cached_property
    def _onset(self) -> float:
        """The signal at which spikes set in."""
        return min(self.p.branches / self.circuit.clusters * self.branch.onset, _NEVER)

    @property
    def _is_intricate(self) -> bool:
        """Whether f bends in more places than the grid and the steps can look out for."""
        return self.branch.bends.size > 1

    def variance_of_onset(self, loads: Numbers) -> Numbers:
        """B²τ² in a state with the patterns' activity. In the paper's circuit it is α·Var[w]."""
        return loads * (1 - self.circuit.bias**2) * self.circuit.branch_noise * self.p.branches**2

    def sharp_features(self, load: float) -> tuple[float, float]:
        """The two fields at which p(u) is most likely to jump: where F̄ crosses Θ, and the onset of spikes.

        Branch noise blurs the onset. It leaves a jump where f is straight, because its deviations cancel.
        """
        branches = self.p.branches
        is_faint = branches * self.circuit.branch_noise < _SHARP and self.circuit.clusters == 1
        is_sharp, variance = branches == 1 or is_faint, self.variance_of_onset(load)
        if not self.averaged:
            variance *= 1 - 1 / branches if is_sharp and self.branch.jumps else 0
        features = [u for u in self.soma._replace(width=math.sqrt(variance)).windows() if abs(u) < _NEVER]
        first, second, *_ = *features, self._onset if is_sharp or not features else _NEVER, _NEVER
        return first, second

    def reach(self, states: Array, field: LocalField, features: Array) -> Array:
        """m may go half way to the nearest sharp feature, so that it cannot skip a solution there."""
        signal = self.circuit.pattern * np.exp(states[:, :1, None, None])
        blur = self.p.branches / self.circuit.clusters * np.sqrt(field.branch_variance)
        to_jump = np.abs(features[:, None, None] - field.centre).min(axis=-1, keepdims=True)
        distance = np.minimum(to_jump, np.hypot(self._onset - signal, blur))
        crosstalk = field.crosstalk / math.sqrt(self.circuit.clusters)
        reach = np.full(states.shape, REACH)
        longest = 0.1 if self._is_intricate and self.falls else REACH
        reach[:, 0] = np.minimum(
            0.6 * (np.hypot(distance, crosstalk) / np.abs(signal)).min(axis=(1, 2, 3)), longest
        )
        return reach
