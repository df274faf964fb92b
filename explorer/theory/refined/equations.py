"""The equations of the refined theory. docs/refined-theory.md derives them, with the same symbols."""

from typing import NamedTuple

import numpy as np

from explorer.numerics.arrays import Array
from explorer.theory.refined.circuit import Circuit
from explorer.theory.refined.fields import FieldGrid

_LEAST_RATE = 1e-8  # added to both rates, so that μ is never a ratio of rounding errors


class OrderParameters(NamedTuple):
    """The averages that describe a network."""

    m: Array  # the overlap
    q: Array  # the quenched share of the variance of the states; ⟨μ²⟩ at a=0.5
    gain: Array  # 1/(1 − χ)
    M: Array | float  # the mean state ⟨μ⟩; at a=0.5 it has no effect, and is taken as 0


class LocalField(NamedTuple):
    """A neuron in state v sees u = h + Γv + √V·y, with h = centre + s·z. z is quenched, and y is thermal."""

    centre: Array
    s2: Array
    V: Array
    Gamma: Array
    lone_signal: Array | None  # the part of u that arrives on one branch alone
    branch_variance: Array  # τ², of each branch's deviation from its share of u

    @property
    def crosstalk(self) -> Array:
        """The standard deviation of u, quenched and thermal together."""
        return np.sqrt(self.s2 + self.V)


def local_field(order: OrderParameters, alpha: Array, circuit: Circuit) -> LocalField:
    """The field that a neuron sees in a network with these order parameters."""
    m, q, gain, M = order
    quenched, thermal = q * (1 - M**2), (1 - q) * (1 - M**2)  # the two parts of the variance of v
    surplus = M - circuit.bias  # ρ, by which the network is more active than a pattern

    signal = circuit.pattern * m
    s2 = alpha * (quenched * gain**2 + (quenched + surplus**2) * circuit.weight_noise)
    V = alpha * thermal * (gain + circuit.weight_noise)
    Gamma = alpha * (gain - 1)  # the Onsager reaction
    V = np.maximum(V, _least_thermal_variance(Gamma, circuit.weight_noise / gain))
    centre = signal - Gamma * M - alpha * surplus
    if circuit.clusters > 1:
        return LocalField(centre, s2, V, Gamma, signal, (s2 + V) / circuit.clusters)
    return LocalField(centre, s2, V, Gamma, None, alpha * (1 - M**2 + surplus**2) * circuit.branch_noise)


def _least_thermal_variance(Gamma: Array, ratio: Array) -> Array:
    """A lower bound on V in a stable solution, which a linear neuron at T=0 nearly reaches.

    Weight noise makes the frozen state q=1 unstable. The instability begins in a layer of flickering neurons
    that is thinner than any grid's cell. Without this bound the solver would stay at q=1.
    """
    return np.maximum(Gamma, 0) ** 2 * ratio * (1 + ratio)


def averages(field: LocalField, p: Array, grid: FieldGrid, circuit: Circuit) -> tuple[Array, ...]:
    """The m, q, χ and M of neurons that see this field. A solution reproduces itself.

    ``p`` holds p(u), the probability of an update to +1, on the ``grid``.
    """
    noise = grid.noise(field.centre, field.s2, field.V, circuit.shares)

    p_if_off, p_if_on = noise.thermal_means(p, field.Gamma)  # E_y p(h ∓ Γ + √V·y)
    up = p_if_off  # rate of turning on
    down = 1 - p_if_on  # rate of turning off
    up, down = np.maximum(up, 0) + _LEAST_RATE, np.maximum(down, 0) + _LEAST_RATE
    mu = (up - down) / (up + down)  # a neuron's mean state, μ(h)

    m = noise.quenched_mean(circuit.pattern * mu) / (1 - circuit.bias**2)  # ⟨(ξ − ξ̄)μ⟩/σ²
    M = noise.quenched_mean(mu) if circuit.bias else np.zeros(m.shape)
    q = noise.quenched_mean((mu - M[..., None, None]) ** 2) / (1 - M**2)
    chi = noise.quenched_mean_slope(mu)  # ⟨dμ/dh⟩
    return m, q, chi, M
