"""The refined equations of docs/refined-theory.md, solved slowly and plainly, without the package.

p(u) is tabulated on cells that are split until it hardly changes across one. Each cell's step is then
blurred exactly, and the equations are iterated in small steps from m = q = 1.
"""

import math

import numpy as np
from scipy.special import expit, ndtr
from scipy.stats import binom, norm

_LOGISTIC = np.arange(-30, 30.25, 0.5)
_NORMAL = np.arange(-7, 7.125, 0.25)


def turns_on(excess, std, temperature):
    """The chance of an update to +1 (Eq. 28), where the somatic input less Θ is normal."""
    if temperature == 0:
        return np.where(std > 0, ndtr(excess / np.maximum(std, 1e-100)), excess >= -1e-12)
    # An update adds logistic noise to the input. The sum runs over whichever noise is narrower.
    excess, std = excess[..., None], std[..., None]
    normal, logistic = norm.pdf(_NORMAL), expit(_LOGISTIC) * expit(-_LOGISTIC)
    over_normal = expit(2 * (excess + std * _NORMAL) / temperature) @ normal / normal.sum()
    over_logistic = ndtr((excess + temperature / 2 * _LOGISTIC) / np.maximum(std, 1e-100)) @ logistic
    return np.where(std[..., 0] < temperature / 2, over_normal, over_logistic / logistic.sum())


def response(u, p):
    """p(u): k of the B branches spike, and the others are normal, cut off at θ."""
    branches, threshold = p.branches, min(p.dendritic_threshold, 100)
    mean, std = u / branches, math.sqrt(p.load * p.weight_variance) / branches
    if std == 0:
        soma = np.where(mean < threshold, u, branches * p.spike_strength)
        return turns_on(soma - p.neuron_threshold, 0 * u, p.temperature)
    cut = np.clip((threshold - mean) / std, -30, 30)
    mills = norm.pdf(cut) / ndtr(cut)
    silent_mean, silent_variance = mean - std * mills, std**2 * (1 - cut * mills - mills**2)
    chances = binom.pmf(np.arange(branches + 1), branches, ndtr(-cut)[:, None].round(15))
    field, k = np.nonzero(chances > 1e-11)
    excess = k * p.spike_strength + (branches - k) * silent_mean[field] - p.neuron_threshold
    on = turns_on(excess, np.sqrt((branches - k) * silent_variance[field]), p.temperature)
    return np.bincount(field, chances[field, k] * on) / np.bincount(field, chances[field, k])


def split_until_smooth(function, points, most_change, rounds):
    """The points, with more between any two across which the function changes much, and its values."""
    values = function(points)
    for _ in range(rounds):
        steep = np.flatnonzero(np.abs(np.diff(values)) > most_change) + 1
        if not steep.size:
            break
        added = (points[steep - 1] + points[steep]) / 2
        points, values = np.insert(points, steep, added), np.insert(values, steep, function(added))
    return points, values


def equations(p):
    """The function that gives the new m, q and χ from m, q and the gain 1/(1 − χ)."""
    u, chance = split_until_smooth(lambda u: response(u, p), np.linspace(-4, 4, 401), 5e-3, 30)
    steps, at = np.diff(chance), (u[1:] + u[:-1]) / 2
    at, steps = at[np.abs(steps) > 1e-13], steps[np.abs(steps) > 1e-13]

    def update(m, q, gain):
        s, reaction = math.sqrt(p.load * q) * gain, p.load * (gain - 1)
        thermal = math.sqrt(p.load * max(1 - q, 0) * gain)

        def mu(h):
            if thermal > 0.02:  # wider than the table's cells
                up = chance[0] + ndtr((h[:, None] - reaction - at) / thermal) @ steps
                down = 1 - chance[-1] + ndtr((at - h[:, None] - reaction) / thermal) @ steps
            else:
                y = np.linspace(-6, 6, 241)
                weights = norm.pdf(y) / norm.pdf(y).sum()
                up = np.interp(h[:, None] - reaction + thermal * y, u, chance) @ weights
                down = np.interp(h[:, None] + reaction + thermal * y, u, 1 - chance) @ weights
            up, down = np.maximum(up, 0) + 1e-10, np.maximum(down, 0) + 1e-10
            return (up - down) / (up + down)

        new_m = new_q = chi = 0.0
        for xi in (1, -1):
            h, state = split_until_smooth(mu, xi * m + s * np.linspace(-5, 5, 121), 0.04, 8)
            z = ((h[1:] + h[:-1]) / 2 - xi * m) / s
            new_m += xi * (state[0] + np.diff(state) @ ndtr(-z)) / 2
            new_q += (state[0] ** 2 + np.diff(state**2) @ ndtr(-z)) / 2
            chi += np.diff(state) @ norm.pdf(z) / s / 2
        return new_m, new_q, chi

    return update


def overlap(p, steps=400):
    """The overlap that m = q = 1 relaxes to, or None if that has not come to rest."""
    update, m, q, gain = equations(p), 1.0, 1.0, 1.0
    falls = p.spike_strength < p.dendritic_threshold
    for _ in range(steps):
        new_m, new_q, chi = update(m, q, gain)
        drift = np.array([new_m - m, new_q - q, 1 + chi * gain - gain])
        if np.abs(drift / [m, 1, gain]).max() < 5e-6:
            return new_m
        pace = min(1 / (1 + abs(chi) - chi), 0.02 / abs(drift[0] or 1)) if falls else 1
        m, q, gain = [m, q, gain] + pace * drift
        if m < max(0.1 * math.sqrt(p.load * q) * gain, 0.01):
            return 0.0
    return None
