"""The refined equations for the paper's circuit, solved slowly and plainly, without the package.

p(u) is tabulated on cells that are split until it hardly changes across one. Each cell's step is then
blurred exactly, and the equations are iterated in small steps from m = q = 1.
"""

import math

import numpy as np
from scipy.special import expit, ndtr, ndtri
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
    """p(u): k of the B branches spike, the others are cut off at θ, and their deviations sum to zero."""
    branches, threshold = p.branches, min(p.dendritic_threshold, 100)
    mean, std = u / branches, math.sqrt(p.load * p.weight_variance) / branches
    if std == 0 or branches == 1:
        soma = np.where(mean < threshold, u, branches * p.spike_strength)
        return turns_on(soma - p.neuron_threshold, 0 * u, p.temperature)
    if branches == 2:
        return response_of_two_branches(mean, std, threshold, p)
    cut = np.clip((threshold - mean) / std, -20, 20)
    chances = binom.pmf(np.arange(branches + 1), branches, ndtr(-cut)[:, None].round(15))
    field, k = np.nonzero(chances > 1e-11)
    below, above = (-norm.pdf(cut) / ndtr(cut))[field], (norm.pdf(cut) / ndtr(-cut))[field]
    silent_mean, silent_variance = (branches - k) * below, (branches - k) * (1 + below * (cut[field] - below))
    total, total_variance = silent_mean + k * above, silent_variance + k * (1 + above * (cut[field] - above))
    weights = chances[field, k] * norm.pdf(total, scale=np.sqrt(total_variance))
    silent = (branches - k) * mean[field] + std * (silent_mean - total * silent_variance / total_variance)
    spread = std * np.sqrt(silent_variance * (1 - silent_variance / total_variance))
    on = turns_on(k * p.spike_strength + silent - p.neuron_threshold, spread, p.temperature)
    return np.bincount(field, weights * on) / np.bincount(field, weights)


def response_of_two_branches(mean, std, threshold, p):
    """The branches get mean ± d. They are on the same side of θ if d is small, and else one spikes."""
    std /= math.sqrt(2)
    differ = 2 * ndtr(-np.abs(threshold - mean) / std)
    alike = np.where(mean < threshold, 2 * mean, 2 * p.spike_strength)
    d = -std * ndtri(np.maximum(differ, 1e-300)[:, None] / 2 * (np.arange(400) + 0.5) / 400)
    soma = np.column_stack([alike, p.spike_strength + mean[:, None] - d])
    on = expit(2 * (soma - p.neuron_threshold + 1e-12 * (p.temperature == 0)) / (p.temperature or 1e-20))
    return (1 - differ) * on[:, 0] + differ * on[:, 1:].mean(axis=1)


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
        weight_noise = p.weight_variance / p.branches
        s, reaction = math.sqrt(p.load * q * (gain**2 + weight_noise)), p.load * (gain - 1)
        thermal = math.sqrt(p.load * max(1 - q, 0) * (gain + weight_noise))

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
