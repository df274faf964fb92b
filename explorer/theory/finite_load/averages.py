"""The Gaussian averages of App. A7: in closed form at T=0, by quadrature above it.

Each derivative is moved from g to the Gaussian by parts, such as βC = E[g′] = E[z·g]/ρ. Only g itself is
integrated then, so a jump of F̄ contributes its delta function to C without being a special case.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from explorer.numerics.arrays import FAR, Array
from explorer.numerics.normal import TAIL, gaussian
from explorer.numerics.polyline import runs
from explorer.theory.effective_input.soma import Soma

_SIDES = np.array([[1.0], [-1.0]])  # neurons that should be on, and off
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(7)
_NODES, _WEIGHTS = (_NODES[:, None] + 1) / 2, _WEIGHTS / 2
# Panels end at these values of z, of (F̄ − Θ)/T, and of (u − Bθ)/width.
_GAUSSIAN_BREAKS = np.array([-6.6, -3.0, 0.0, 3.0, 6.6])
_TANH_BREAKS = np.array([-8.0, -2.5, 0.0, 2.5, 8.0])
_KNEE_BREAKS = np.array([-7.5, -4.75, -2.25, 0.0, 2.25, 4.75, 7.5])
_CHUNK = 128  # networks at a time, so that the nodes stay in the processor's cache


class Averages(NamedTuple):
    """The Gaussian averages of App. A7 and their derivatives; ∂M/∂m = K/ρ and ∂K/∂m = ∂M/∂ρ."""

    overlap: Array  # M
    feedback: Array  # K
    overlap_by_crosstalk: Array
    feedback_by_crosstalk: Array
    activity: Array | float = 1.0  # s
    activity_by_overlap: Array | float = 0.0
    activity_by_crosstalk: Array | float = 0.0


class _Moments(NamedTuple):
    """E[g], E[g·z], E[g·z²] and E[g·z³], and the first three of these for g²."""

    g: Array
    g_z: Array
    g_z2: Array
    g_z3: Array
    g2: Array
    g2_z: Array
    g2_z2: Array


def zero_temperature_averages(windows: Array, m: Array, rho: Array) -> Averages:
    """T=0 (App. A9), where g is +1 from each even row of ``windows`` to the next row, and else −1."""
    t = np.minimum(np.maximum((windows[:, None] - _SIDES * m) / rho, -TAIL), TAIL)
    density = gaussian(t)

    def over_sides(values: Array, sign: int) -> Array:
        on, off = (values[::2] - values[1::2]).sum(axis=0)
        return on + sign * off

    return Averages(
        overlap=over_sides(ndtr(-t), -1),
        feedback=over_sides(density, 1),
        overlap_by_crosstalk=over_sides(t * density / rho, -1),
        feedback_by_crosstalk=over_sides(t * t * density / rho, 1),
    )


def thermal_averages(soma: Soma, temperature: Array, breaks: Array, m: Array, rho: Array) -> Averages:
    """T > 0, for a Soma of arrays, by Gauss–Legendre panels that end at each network's ``breaks``."""
    parts = (slice(start, start + _CHUNK) for start in range(0, m.size, _CHUNK))
    sums = [_moments(soma.select(i), temperature[i], breaks[i], m[i], rho[i]) for i in parts]
    on, off = np.concatenate(sums, axis=2).swapaxes(0, 1)
    odd, even = _Moments(*(on - off) / 2), _Moments(*(on + off) / 2)
    return Averages(
        overlap=odd.g,
        feedback=even.g_z,
        overlap_by_crosstalk=(odd.g_z2 - odd.g) / rho,
        feedback_by_crosstalk=(even.g_z3 - 2 * even.g_z) / rho,
        activity=even.g2,
        activity_by_overlap=odd.g2_z / rho,
        activity_by_crosstalk=(even.g2_z2 - even.g2) / rho,
    )


def _moments(soma: Soma, temperature: Array, breaks: Array, m: Array, rho: Array) -> Array:
    """The ``_Moments`` at u = ±m + ρz, as [moment, side, network]."""
    centre = _SIDES * m
    edges = np.empty((2, m.size, breaks.shape[1] + _GAUSSIAN_BREAKS.size))
    edges[..., : _GAUSSIAN_BREAKS.size] = _GAUSSIAN_BREAKS
    edges[..., _GAUSSIAN_BREAKS.size :] = (breaks - centre[..., None]) / rho[:, None]
    edges = np.sort(np.minimum(np.maximum(edges, _GAUSSIAN_BREAKS[0]), _GAUSSIAN_BREAKS[-1]))
    edges = edges.reshape(2 * m.size, -1)
    row, panel = np.nonzero(edges[:, 1:] > edges[:, :-1])
    network, start = row % m.size, edges[row, panel]
    length = edges[row, panel + 1] - start
    z = start + length * _NODES
    u = centre.ravel()[row] + rho[network] * z
    g = np.tanh(soma.select(network).excess(u) / temperature[network])

    # Integrating g less its value near z=0 keeps the error small next to ρ, however small ρ is.
    first = np.searchsorted(row, np.arange(2 * m.size))
    base = g[0, start == 0]
    g_part = (g - base[row]) * gaussian(z)
    g2_part, z2 = g_part * (g + base[row]), z * z
    terms = _Moments(g_part, g_part * z, g_part * z2, g_part * z2 * z, g2_part, g2_part * z, g2_part * z2)
    sums = np.add.reduceat(np.array([_WEIGHTS @ term for term in terms]) * length, first, axis=1)
    none = np.zeros_like(base)
    sums += _Moments(g=base, g_z=none, g_z2=base, g_z3=none, g2=base * base, g2_z=none, g2_z2=base * base)
    return sums.reshape(7, 2, m.size)


def panel_breaks(soma: Soma, temperatures: Array) -> Array:
    """For one network, a row of fields u for each temperature, between which g is smooth and gentle."""
    levels = temperatures[:, None] * _TANH_BREAKS
    stretches, bends, at_bends = _table(soma)
    at_levels = [np.interp(levels, excess, u, left=FAR, right=FAR) for excess, u in stretches]
    is_unsaturated = np.abs(at_bends) < levels[:, -1:]
    return np.hstack([*at_levels, np.where(is_unsaturated, bends, FAR)])


@lru_cache(maxsize=256)
def _table(soma: Soma) -> tuple[list[Array], Array, Array]:
    """F̄ − Θ and u along each monotonic stretch, for inverting; the fields where F̄ bends, and F̄ − Θ there.

    The crossings are entries of the table, so the breaks close in on them as T → 0.
    """
    crossings = [u for u in soma.windows() if abs(u) < FAR]
    u = np.union1d(soma.branch.landmarks(soma.branches, soma.width), crossings)
    bends = np.union1d(soma.knee + soma.width * _KNEE_BREAKS, soma.branches * soma.branch.bends)
    excess, at_bends = np.split(soma.excess(np.append(u, bends)), [u.size])
    table = np.array([excess, u])
    if not soma.branch.falls:
        return [table], bends, at_bends
    is_falling = np.diff(excess) < -1e-12
    stretches = [
        table[:, start : stop + 1][:, :: -1 if is_falling[start] else 1] for start, stop in runs(is_falling)
    ]
    return stretches, bends, at_bends
