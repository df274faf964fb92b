"""The equations of the refined theory. docs/refined-theory.md derives them, with the same symbols."""

import numpy as np

from explorer.numerics.arrays import Array
from explorer.theory.refined.fields import XI, FieldGrid

_LEAST_RATE = 1e-8  # added to both rates, so that μ is never a ratio of rounding errors


def order_parameters(
    m: Array, q: Array, gain: Array, alpha: Array, p: Array, grid: FieldGrid
) -> tuple[Array, Array, Array]:
    """The m, q and χ that follow from m, q and the gain 1/(1 − χ). A solution reproduces itself.

    A neuron in state v sees the field u = h + Γv + √V·y, with h = ξm + s·z. The standard normal z is
    quenched, and y is thermal. ``p`` holds p(u), the probability of an update to +1, on the ``grid``.
    """
    s2 = alpha * q * gain**2  # variance of the quenched crosstalk, s² = αq/(1 − χ)²
    V = alpha * (1 - q) * gain  # thermal variance of the crosstalk, V = α(1 − q)/(1 − χ)
    Gamma = alpha * (gain - 1)  # Onsager reaction, Γ = αχ/(1 − χ)
    noise = grid.noise(m, s2, V)

    p_if_off, p_if_on = noise.thermal_means(p, Gamma)  # E_y p(h ∓ Γ + √V·y)
    up = p_if_off  # rate of turning on
    down = 1 - p_if_on  # rate of turning off
    up, down = np.maximum(up, 0) + _LEAST_RATE, np.maximum(down, 0) + _LEAST_RATE
    mu = (up - down) / (up + down)  # a neuron's mean state, μ(h)

    overlap = noise.quenched_mean(XI * mu)  # m = ⟨ξμ⟩
    edwards_anderson = noise.quenched_mean(mu**2)  # q = ⟨μ²⟩
    susceptibility = noise.quenched_mean_slope(mu)  # χ = ⟨dμ/dh⟩
    return overlap, edwards_anderson, susceptibility
