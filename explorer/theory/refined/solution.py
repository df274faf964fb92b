"""The refined theory: App. A7 with the thermal part of the crosstalk kept. It is ours, not the paper's.

A neuron in state v sees u = h + Γv + √V·y. Of h = ξm + s·z the crosstalk z is frozen, and y is fast:

    up = E_y p(h − Γ + √V·y)     down = E_y [1 − p(h + Γ + √V·y)]     μ(h) = (up − down)/(up + down)
    m = ⟨ξμ⟩     q = ⟨μ²⟩     χ = ⟨dμ/dh⟩     s² = αq/(1 − χ)²     V = α(1 − q)/(1 − χ)     Γ = αχ/(1 − χ)

They are relaxed from m = q = 1 in the gain 1/(1 − χ) ← 1 + χ·gain, a form without a pole at χ = 1.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from explorer.parameters import Parameters
from explorer.theory.effective_input.branch_function import BranchFunction, Transfer
from explorer.theory.effective_input.soma import FAR, NEGLIGIBLE, Array, Soma
from explorer.theory.finite_load.mean_field import overlaps
from explorer.theory.refined.response import Response

LEAST_LOAD = 1e-9  # below it the crosstalk is under 1e-4, and Eq. 30 is the answer
_SLIDING = 0.12
_COLDEST = 1e-4
_AT_ONCE = 256  # networks, so that their grids stay in the processor's cache
_SIDES = np.array([1.0, -1.0])[:, None]  # ξ
_GAUSS_POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


class Effort(NamedTuple):
    cells: int  # of the grid of inputs around ±m
    steps: int
    tolerance: float


FINE, ROUGH = Effort(192, 400, 1e-7), Effort(40, 24, 1e-3)
SKETCH = Effort(64, 120, 1e-4)  # for maps and curves at rest


@dataclass(frozen=True)
class Refined:
    """The refined theory of ``p``'s neurons, or with ``averaged`` of neurons that take F̄ for their input."""

    p: Parameters
    effort: Effort = FINE
    transfer: Transfer | None = None
    averaged: bool = False

    def overlaps(self, loads: Array, temperatures: Array) -> Array:
        """m at each pair of load and temperature."""
        loads, temperatures = np.broadcast_arrays(loads, temperatures)
        result, solved = np.zeros(loads.shape), np.ones(loads.shape, bool)
        if self.transfer is None:
            # App. A7 drops nothing without load, nor without branch noise at T=0 or for linear neurons.
            classical = (temperatures < NEGLIGIBLE) | (Soma.of(self.p).knee == FAR)
            solved = (loads >= LEAST_LOAD) & ~(classical & (self.averaged or self.p.weight_variance == 0))
            for load in np.unique(loads[~solved]).tolist():
                cells = ~solved & (loads == load)
                soma, crosstalk = (
                    Soma.build(self.p, self.p.branches, load),
                    load if load >= LEAST_LOAD else 0.0,
                )
                result[cells] = overlaps([soma], np.array([crosstalk]), temperatures[cells][None])[0]
        loads, temperatures = (
            np.maximum(loads[solved], LEAST_LOAD),
            np.clip(temperatures[solved], _COLDEST, 1e50),
        )
        branch = BranchFunction.of(self.p, self.transfer)
        parts = (slice(start, start + _AT_ONCE) for start in range(0, loads.size, _AT_ONCE))
        result[solved] = np.concatenate(
            [[], *(self._relax(branch, loads[at], temperatures[at]) for at in parts)]
        )
        return result

    def _relax(self, branch: BranchFunction, loads: Array, temperatures: Array) -> Array:
        nodes = 33 if self.transfer is None else 1025
        response = Response.of(self.p, branch, loads, temperatures, nodes, self.averaged)
        knee = min(self.p.branches * branch.onset, 16.0)
        result, index = np.zeros(loads.size), np.arange(loads.size)
        m, q, gain, pace, last = np.ones((5, loads.size))
        last, lately, earlier = 0 * last, self.effort.steps // 4, np.ones((3, loads.size))
        for left in reversed(range(self.effort.steps * (3 if branch.falls else 1))):
            load = loads[index]
            frozen, fast = np.sqrt(load * q) * gain, load * np.maximum(1 - q, 0) * gain
            new_m, new_q, slope = _averages(
                response, index, knee, m, frozen, fast, load * (gain - 1), self.effort.cells
            )
            drift = new_m - m
            # On a falling flank m can overshoot a state, so it takes short steps, and shorter after a turn.
            if branch.falls:
                pace = np.minimum(np.where(drift * last < 0, 0.6, 1.15) * pace, 1)
                reach = 0.5 * np.maximum(np.abs(m - knee), np.sqrt(frozen**2 + fast))
                last = np.clip(drift / np.maximum(1 - slope, 1), -np.minimum(reach, 0.1), reach)
            else:
                last = drift
            gain_drift = (1 + slope * gain - gain) / np.maximum(1 - slope, 1)
            moved = np.abs(drift) / m + np.abs(new_q - q) + np.abs(gain_drift) / gain
            m, q, gain = m + pace * last, q + pace * (new_q - q), gain + pace * gain_drift
            lost = m < np.maximum(0.5 * frozen, 1e-6)  # a stable state stands well clear of the crosstalk
            if left == lately:
                earlier[:, index] = m, q, gain
            if not left:  # what still moves is sliding away, unless it only circles on the grid's steps
                travelled = np.abs(np.array([m, q, gain]) / earlier[:, index] - 1).sum(axis=0)
                lost |= (moved > _SLIDING / self.effort.steps) & (travelled > moved * pace * lately / 4)
            result[index] = np.where(lost, 0.0, np.minimum(m, 1))
            moving = ~lost & (moved > self.effort.tolerance)
            if not moving.all():
                index, m, q, gain, pace, last = (each[moving] for each in (index, m, q, gain, pace, last))
            if not index.size:
                break
        return result


def _averages(
    response: Response,
    index: Array,
    knee: float,
    m: Array,
    frozen: Array,
    fast: Array,
    reaction: Array,
    cells: int,
) -> tuple[Array, Array, Array]:
    """⟨ξμ⟩, ⟨μ²⟩ and χ for s = ``frozen``, V = ``fast`` and Γ = ``reaction``.

    The grids are [network, ξ, cell], and the knee is always a cell's edge, so that a jump there is exact.
    """
    m, frozen, fast, reaction = (each[:, None, None] for each in (m, frozen, fast, reaction))
    width = 2 * (5.2 * frozen + 4 * np.sqrt(fast) + np.abs(reaction) + 1e-7) / cells
    edges = knee + width * (np.round((_SIDES * m - knee) / width) + np.arange(cells) - cells // 2)
    output = _mean_tanh(*_cell_ends(*(response(index, edges + width * share) for share in _GAUSS_POINTS)))

    # A random walk of mean ±Γ and variance V, less a cell's own, keeps the chances positive.
    shift = reaction / width
    variance = np.maximum(fast / width**2 - 1 / 12, np.abs(shift))
    wave = np.arange(cells // 2 + 1) * 2 * np.pi / cells
    walk, spectrum = np.exp(variance * (np.cos(wave) - 1) + 1j * shift * np.sin(wave)), np.fft.rfft(output)
    up = np.maximum(1 + np.fft.irfft(spectrum * walk.conj()), 1e-13)
    down = np.maximum(1 - np.fft.irfft(spectrum * walk), 1e-13)
    mean = (up - down) / (up + down)

    spread = np.maximum(frozen, 0.7 * width)  # narrower than a cell, the sum would depend on the grid's place
    z = (edges + width / 2 - _SIDES * m) / spread
    weights = np.exp(-0.5 * z * z)
    weights /= 2 * weights.sum(axis=2, keepdims=True)
    weighted = weights * mean
    sides = weighted.sum(axis=2, keepdims=True)
    slope = ((weighted - 2 * weights * sides) * z / spread).sum(axis=(1, 2))
    return (_SIDES * sides).sum(axis=(1, 2)), (weighted * mean).sum(axis=(1, 2)), slope


def _cell_ends(early: Array, late: Array) -> tuple[Array, Array]:
    """The line through a cell's Gauss points, at its edges.

    It stops at the neighbour's value: near T=0 the drive has sharp bends, past which it would change sign.
    """
    beyond = (late - early) * (np.sqrt(3) - 1) / 2
    start, end = early - beyond, late + beyond
    low, high = np.minimum(late[..., :-1], early[..., 1:]), np.maximum(late[..., :-1], early[..., 1:])
    for side in (start[..., 1:], end[..., :-1]):
        np.minimum(np.maximum(side, low), high, out=side)
    return start, end


def _mean_tanh(start: Array, end: Array) -> Array:
    """The mean of tanh from start to end."""
    centre, half = (start + end) / 2, np.abs(end - start) / 2 + 1e-5
    high, low = np.abs(centre + half), np.abs(centre - half)
    return (high - low + np.log((1 + np.exp(-2 * high)) / (1 + np.exp(-2 * low)))) / (2 * half)
