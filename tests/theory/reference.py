"""The paper's network equations as printed, solved slowly and plainly, and parameters to try them on."""

import math

import numpy as np
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.special import erfc, ndtr

from explorer.model.parameters import Parameters
from explorer.model.quantities import QUANTITIES

FIG_5 = Parameters()
CLASSICAL = FIG_5.linear().replace(neuron_threshold=0)
# D < θ: F̄ crosses Θ at 0.3 on the way up and at 0.8 on the way down.
TWO_CROSSINGS = FIG_5.replace(dendritic_threshold=0.4, spike_strength=0.1, neuron_threshold=0.3)
# Θ > BD: no neuron can turn on without noise.
NEEDS_NOISE = FIG_5.replace(neuron_threshold=1.0)


def _values(quantity):
    stops = quantity.stops()
    values = st.sampled_from(stops) | st.sampled_from(stops[: len(stops) // 2])
    values |= st.sampled_from([stops[0], stops[-1]] + [math.inf] * quantity.infinite)
    if not quantity.whole:
        values |= st.floats(stops[0], stops[-1]) | st.floats(-330, -1).map(lambda power: 10.0**power)
    return values


anywhere = st.builds(Parameters, **{name: _values(quantity) for name, quantity in QUANTITIES.items()})


def from_the_sliders(rng):
    """Random stops of every slider, with the lower ones more likely."""
    stops = {name: quantity.stops() for name, quantity in QUANTITIES.items()}
    return Parameters(**{name: each[int(len(each) * rng.random() ** 2)] for name, each in stops.items()})


def lively(rng):
    """Random parameters near those where the network retrieves, which uniform draws seldom hit."""
    branches = int(rng.choice([1, 2, 3, 5, 30]))
    return Parameters(
        dendritic_threshold=rng.uniform(0, 1.2) / branches,
        spike_strength=10 ** rng.uniform(-1, 1) / branches,
        branches=branches,
        neuron_threshold=rng.uniform(-0.4, 1),
        load=10 ** rng.uniform(-3.6, -0.8),
        temperature=10 ** rng.uniform(-1.7, 0.5),
        weight_variance=rng.choice([0, 0.01, 0.1, 0.5, 2]),
    )


def effective_input(u, p):
    """Eqs. 23–25."""
    knee, variance = p.branches * p.dendritic_threshold, p.load * p.weight_variance
    if variance == 0 or knee == math.inf:
        return np.where(u < knee, u, p.branches * p.spike_strength)
    spiking = erfc((knee - u) / math.sqrt(2 * variance)) / 2
    correction = math.sqrt(variance / (2 * math.pi)) * np.exp(-((knee - u) ** 2) / (2 * variance))
    return p.branches * spiking * p.spike_strength + (1 - spiking) * u - correction


def response(u, p, temperature):
    excess = effective_input(u, p) - p.neuron_threshold
    return np.tanh(excess / temperature) if np.all(temperature) else np.where(excess >= 0, 1.0, -1.0)


def delta_m(m, p, temperature):
    """Eq. 30."""
    return (response(m, p, temperature) - response(-m, p, temperature)) / 2 - m


def _dense_overlaps(p, count):
    knee, width = p.branches * p.dendritic_threshold, math.sqrt(p.load * p.weight_variance)
    near_knee = knee + np.append(width * np.linspace(-8, 8, count // 2), -1e-12)
    m = np.concatenate([np.linspace(0, 1, count), np.geomspace(1e-5, 0.1, count // 4), near_knee])
    return np.unique(m[(m >= 1e-5) & (m <= 1)])


def sign_changes(p):
    """(m, stable) for each sign change of Δm at m > 0."""
    m = _dense_overlaps(p, 20001)
    growing = delta_m(m, p, p.temperature) > 0
    return [
        (brentq(lambda x: delta_m(x, p, p.temperature) - 1e-300, m[i], m[i + 1], xtol=1e-13), growing[i])
        for i in np.flatnonzero(growing[:-1] != growing[1:])
    ]


def critical_temperature(p):
    """The highest T at which Δm is positive anywhere, by a scan and bisection."""
    m, ladder = _dense_overlaps(p, 801), np.geomspace(1e-4, 1e7, 400)
    held = np.flatnonzero((delta_m(m, p, ladder[:, None]) > 0).any(axis=1))
    if not held.size:
        return 0.0
    if held[-1] == ladder.size - 1:
        return math.inf
    m, low, high = _dense_overlaps(p, 8001), ladder[held[-1]], ladder[held[-1]] * 1.2
    for _ in range(24):
        middle = (low + high) / 2
        low, high = (middle, high) if (delta_m(m, p, middle) > 0).any() else (low, middle)
    return low


def overlap(p, steps=3000):
    """App. A7 by small Euler steps from m=1, r=1, or None if that has not come to rest.

    The response is cut into thin steps, and each step's Gaussian average is taken exactly.
    """
    cuts = np.linspace(-9, 9, 181)
    for _ in range(40):
        steep = np.abs(np.diff(response(cuts, p, p.temperature))) > 2e-3
        cuts = np.sort(np.append(cuts, (cuts[1:] + cuts[:-1])[steep] / 2))
    z = np.linspace(-7, 7, 701 if p.temperature else 2)
    m, noise = 1.0, math.sqrt(p.load)
    if p.spike_strength < p.dendritic_threshold < math.inf:  # from the state of Eq. 30, and r near 0
        m, noise = max((root for root, stable in sign_changes(p) if stable), default=1.0), noise / 100
    for _ in range(steps):
        updated = beta_c = s = stiffness = 0.0
        for side in (1, -1):
            u = np.sort(np.append(side * m + noise * z, cuts[np.abs(cuts - side * m) < 7 * noise]))
            g, t = response(u, p, p.temperature), ((u[1:] + u[:-1]) / 2 - side * m) / noise
            slopes = np.diff(g) * np.exp(-t * t / 2) / (noise * math.sqrt(2 * math.pi))
            updated += side * (g[0] + np.diff(g) @ ndtr(-t)) / 2
            s += (g[0] ** 2 + np.diff(g * g) @ ndtr(-t)) / 2
            beta_c += slopes.sum() / 2
            stiffness += np.abs(slopes) @ (1 + t * t) / 2
        drift = updated - m, noise * beta_c + math.sqrt(p.load * s) - noise
        if math.hypot(*drift) < 2e-7 * m:
            return m
        step = min(0.5 / (1 + stiffness), 0.02 / math.hypot(*drift))
        m, noise = m + step * drift[0], noise + step * drift[1]
        if m < 1e-5 or m < 0.05 * noise:
            return 0.0
        if noise < 1e-9:
            return m
    return None
