"""App. A7, the overlap at any load and temperature, in the form that relaxation and continuation solve.

With g(u) = tanh((F̄(u) − Θ)/T), the crosstalk ρ = √(αr) and K = ρβC, the equations are the fixed points of

    dm/dt = M(m, ρ) − m,        dρ/dt = K(m, ρ) + √(α·s(m, ρ)) − ρ.

This form has no pole at βC = 1, and all its fixed points have βC < 1. A state is (ln m, ln ρ), and it relaxes
from m=1, r=1. Where F̄ decreases (D < θ), the outcome would depend on how fast r relaxes, which App. A7 does
not say. There m first descends without crosstalk, and r then grows from near 0.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from explorer.model.parameters import Parameters
from explorer.numerics.arrays import FAR, NEGLIGIBLE, Array, padded
from explorer.numerics.relaxation import Linearisation, relax
from explorer.theory.effective_input.soma import Soma
from explorer.theory.finite_load.averages import (
    Averages,
    panel_breaks,
    thermal_averages,
    zero_temperature_averages,
)
from explorer.theory.results import not_converged
from explorer.theory.sweeps import overlaps_of

LEAST_LOAD = 1e-12  # below it the crosstalk is under 10⁻⁶, and Eq. 30 is the answer
_NETWORKS_AT_ONCE = 10_000  # to bound the memory


@dataclass(frozen=True)
class PaperTheory:
    """App. A7 for p's neurons at any load and temperature. At T=0 it is Eq. 31."""

    p: Parameters
    load_unit = 1.0

    @property
    def falls(self) -> bool:
        return self.p.branch.falls

    def hottest(self, load: float) -> float:
        return Soma.build(self.p, self.p.branches, load).hottest()

    def overlaps(self, loads: Array, temperatures: Array) -> Array:
        """m at each pair of load and temperature, and 0 without retrieval."""
        loads, temperatures = np.broadcast_arrays(loads, temperatures)
        result = np.zeros(loads.shape)
        for cells in (temperatures < NEGLIGIBLE, temperatures >= NEGLIGIBLE):
            result[cells] = overlaps_of(self.relax(loads[cells], temperatures[cells]))
        return result

    def relax(self, loads: Array, temperatures: Array) -> Array:
        """The state that m=1 relaxes to, or NaN where retrieval is lost. All T are 0, or none is."""
        if not loads.size:
            return np.zeros((0, 2))
        if loads.size > _NETWORKS_AT_ONCE:
            parts = np.array_split(np.arange(loads.size), loads.size // _NETWORKS_AT_ONCE + 1)
            return np.concatenate([self.relax(loads[part], temperatures[part]) for part in parts])
        networks = self._networks(loads, temperatures)

        def finished(index: Array, states: Array, _steps: int) -> Array:
            # On a downward jump of g the overlap is pinned: βC → −∞ and r → 0.
            is_pinned = np.exp(states[:, 1]) < 1e-5 * np.sqrt(loads[index]) * np.exp(states[:, 0])
            return is_pinned | networks.select(index).is_lost(states)

        states, converged = relax(
            lambda index, states: networks.select(index).linearise(states), networks.start(), finished
        )
        if not converged.all():
            raise not_converged(loads[~converged][0], temperatures[~converged][0])
        return np.where(networks.is_lost(states)[:, None], np.nan, states)

    def linearise(self, states: Array, loads: Array, temperatures: Array) -> Linearisation:
        """The flow at each state, with its derivatives, and its change towards a second column of α and T."""
        networks = self._networks(loads.ravel(), temperatures.ravel())
        flow, jacobian, reach = networks.linearise(states.repeat(loads.size // len(states), axis=0))
        if loads.size == len(states):
            return Linearisation(flow, jacobian, reach)
        return Linearisation(flow[::2], np.dstack([jacobian[::2], flow[1::2] - flow[::2]]), reach[::2])

    def _networks(self, loads: Array, temperatures: Array) -> "_Networks":
        soma_at = {load: Soma.build(self.p, self.p.branches, load) for load in set(loads.tolist())}
        somas = [soma_at[load] for load in loads.tolist()]
        rows_of: dict[Soma, list[int]] = {}
        for row, soma in enumerate(somas):
            rows_of.setdefault(soma, []).append(row)
        order = np.argsort(np.concatenate(list(rows_of.values())))
        temperatures, breaks = np.minimum(temperatures, 1e50), np.empty((loads.size, 0))
        windows = padded([np.array([soma.windows()] * len(rows)) for soma, rows in rows_of.items()])[order]
        if temperatures[0] >= NEGLIGIBLE:
            breaks = padded([panel_breaks(soma, temperatures[rows]) for soma, rows in rows_of.items()])[order]
        return _Networks(Soma.stacked(somas), loads, temperatures, windows, breaks)


class _Networks(NamedTuple):
    """Networks that are solved together, with a row for each."""

    soma: Soma
    loads: Array
    temperatures: Array
    windows: Array  # of fields with F̄ ≥ Θ
    breaks: Array  # of the quadrature; no columns at T=0

    def select(self, index: Array) -> "_Networks":
        return _Networks(self.soma.select(index), *(field[index] for field in self[1:]))

    def start(self) -> Array:
        """m=1 descends at once to the end of the last window below it."""
        rises, falls = self.windows[:, ::2], self.windows[:, 1::2]
        m = np.where(rises[:, 0] <= 1, np.where(rises <= 1, falls, -FAR).max(axis=1), 1)
        is_falling = falls[:, 0] < FAR
        if self.breaks.size:
            on, off = np.tanh(self.soma.excess(np.array([[1.0], [-1.0]])) / self.temperatures)
            m, is_falling = np.maximum(m, (on - off) / 2), np.full(m.shape, self.soma.branch.falls)
        return np.log([np.clip(m, 1e-100, 1), np.where(is_falling, 0.01, 1) * np.sqrt(self.loads)]).T

    def is_lost(self, states: Array) -> Array:
        """A stable state stands well clear of the crosstalk: m is 1.7ρ or more in the classical network."""
        m, rho = np.exp(states).T
        # Where spikes keep a memory alive at high T, its overlap is only about BD/2T.
        faintest = 1e-6 / np.maximum(1, self.temperatures)
        return m < np.maximum(0.5 * rho, faintest)

    def linearise(self, states: Array) -> Linearisation:
        m, rho = np.exp(states).T
        at = self._averages(m, rho)
        source = np.sqrt(self.loads * np.maximum(at.activity, 1e-200))  # √(αs)
        source_by_activity = self.loads / (2 * source)
        new_m, new_rho = at.overlap / m, (at.feedback + source) / rho
        rho_by_m = at.overlap_by_crosstalk + source_by_activity * at.activity_by_overlap
        rho_by_rho = at.feedback_by_crosstalk + source_by_activity * at.activity_by_crosstalk
        jacobian = [
            [at.feedback / rho - new_m, at.overlap_by_crosstalk * rho / m],
            [rho_by_m * m / rho, rho_by_rho - new_rho],
        ]
        # Each variable may go half way to the nearest sharp feature of g, so that no solution is skipped.
        reach = np.minimum(0.5 * np.hypot(self._distance_to_features(m), rho) / np.array([m, rho]), 0.7)
        return Linearisation(
            np.array([new_m - 1, new_rho - 1]).T, np.array(jacobian).transpose(2, 0, 1), reach.T
        )

    def _averages(self, m: Array, rho: Array) -> Averages:
        if self.breaks.size:
            return thermal_averages(self.soma, self.temperatures, self.breaks, m, rho)
        return zero_temperature_averages(self.windows.T, m, rho)

    def _distance_to_features(self, m: Array) -> Array:
        distance = np.abs(np.abs(self.windows.T) - m).min(axis=0)
        if not self.breaks.size:
            return distance
        soma = self.soma
        return np.minimum(
            distance + np.minimum(self.temperatures, soma.width), np.hypot(np.abs(soma.knee) - m, soma.width)
        )
