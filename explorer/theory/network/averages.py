"""The Gaussian averages of App. A7: in closed form at T=0, by quadrature above it.

Each derivative is moved from g to the Gaussian by parts, such as βC = E[g′] = E[z·g]/ρ. Only g itself is
integrated then, so a jump of F̄ contributes its delta function to C without being a special case.
"""

from functools import lru_cache

import numpy as np
from scipy.special import ndtr

from explorer.theory.network.flow import Averages
from explorer.theory.network.soma import FAR, TAIL, Array, Soma, gaussian
from explorer.theory.network.threshold import on_window, peak_score

_SIDES = np.array([[1.0], [-1.0]])  # neurons that should be on, and off
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(7)
_NODES, _WEIGHTS = (_NODES[:, None] + 1) / 2, _WEIGHTS / 2
# Panels end at these values of z, of (F̄ − Θ)/T, and of (u − Bθ)/width.
_GAUSSIAN_BREAKS = np.array([-6.6, -3.0, 0.0, 3.0, 6.6])
_TANH_BREAKS = np.array([-8.0, -2.5, 0.0, 2.5, 8.0])
_KNEE_BREAKS = np.array([-7.5, -4.75, -2.25, 0.0, 2.25, 4.75, 7.5])
_CHUNK = 128  # networks at a time, so that the nodes stay in the processor's cache


def frozen_averages(windows: Array, m: Array, rho: Array) -> Averages:
    """T=0 (App. A9), where g is +1 between the two rows of ``windows`` and −1 outside."""
    t = np.minimum(np.maximum((windows[:, None] - _SIDES * m) / rho, -TAIL), TAIL)
    density = gaussian(t)
    terms = np.array([ndtr(-t), density, t * density / rho, t * t * density / rho])
    on, off = (terms[:, 0] - terms[:, 1]).swapaxes(0, 1)
    return Averages(on[0] - off[0], on[1] + off[1], on[2] - off[2], on[3] + off[3])


def thermal_averages(soma: Soma, temperature: Array, breaks: Array, m: Array, rho: Array) -> Averages:
    """T > 0, for a Soma of arrays, by Gauss–Legendre panels that end at each network's ``breaks``."""
    parts = (slice(start, start + _CHUNK) for start in range(0, m.size, _CHUNK))
    sums = [_moments(Soma(*(f[i] for f in soma)), temperature[i], breaks[i], m[i], rho[i]) for i in parts]
    on, off = np.concatenate(sums, axis=2).swapaxes(0, 1)
    odd, even = (on - off) / 2, (on + off) / 2
    return Averages(odd[0], even[1], odd[2] / rho, even[3] / rho, even[4], odd[5] / rho, even[6] / rho)


def _moments(soma: Soma, temperature: Array, breaks: Array, m: Array, rho: Array) -> Array:
    """E[g·(1, z, z² − 1, z³ − 2z)] and E[g²·(1, z, z² − 1)] at u = ±m + ρz, as [moment, side, network]."""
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
    g = np.tanh(Soma(*(field[network] for field in soma)).excess(u) / temperature[network])

    # Integrating g less its value near z=0 keeps the error small next to ρ, however small ρ is.
    first = np.searchsorted(row, np.arange(2 * m.size))
    base = g[0, start == 0]
    terms = np.empty((7, *z.shape))
    terms[0] = (g - base[row]) * gaussian(z)
    terms[4] = terms[0] * (g + base[row])
    for power in (1, 2, 3, 5, 6):
        np.multiply(terms[power - 1], z, out=terms[power])
    sums = np.add.reduceat(_WEIGHTS @ terms * length, first, axis=1)
    sums[[2, 3, 6]] -= sums[[0, 1, 4]] * np.array([[1], [2], [1]])
    sums[0] += base
    sums[4] += base * base
    return sums.reshape(7, 2, m.size)


def panel_breaks(soma: Soma, temperatures: Array) -> Array:
    """For one network, a row of fields u for each temperature, between which g is smooth and gentle."""
    levels = temperatures[:, None] * _TANH_BREAKS
    breaks = np.full((temperatures.size, 2 * _TANH_BREAKS.size + _KNEE_BREAKS.size), FAR)
    rising, falling, knee = breaks[:, :5], breaks[:, 5:10], breaks[:, 10:]
    if soma.width == 0:
        rising[:], knee[:, 0] = np.minimum(soma.threshold + levels, soma.knee), soma.knee
        return breaks
    u, excess, top, at_knee = _table(soma)
    tabulated = np.interp(levels, excess[: top + 1], u[: top + 1], right=FAR)
    rising[:] = np.where(levels < excess[0], soma.threshold + levels, tabulated)
    if top < u.size - 1:
        falling[:] = np.interp(levels, excess[top:][::-1], u[top:][::-1], left=FAR, right=u[top])
    unsaturated = np.abs(at_knee) < levels[:, -1:]
    knee[:] = np.where(unsaturated, soma.knee + soma.width * _KNEE_BREAKS, FAR)
    return breaks


@lru_cache(maxsize=256)
def _table(soma: Soma) -> tuple[Array, Array, int, Array]:
    """u and F̄ − Θ around the knee for inverting, the index of the peak, and F̄ − Θ at the knee's breaks.

    The crossings are entries of the table, so the breaks close in on them as T → 0.
    """
    peak = [peak_score(soma)] if soma.plateau < soma.knee else []
    crossings = [u for u in on_window(soma) if u < FAR]
    u = np.sort(np.append(soma.knee + soma.width * np.append(np.arange(-72, 73) / 8, peak), crossings))
    values = soma.excess(np.append(u, soma.knee + soma.width * _KNEE_BREAKS))
    excess = values[: u.size]
    return u, excess, int(excess.argmax()) if peak else u.size - 1, values[u.size :]
