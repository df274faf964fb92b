"""p(u) of the refined theory: the probability of an update to +1 (Eq. 28), averaged over the branch noise.

The branches share the field u. Their Gaussian deviations sum to zero, so they are not independent. The input
to the soma is written as a mixture of Gaussians, over each of which Eq. 28 has a closed mean.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, gammaln

from explorer.model.branch_function import BranchFunction, Part
from explorer.model.parameters import Parameters
from explorer.numerics.arrays import NEGLIGIBLE, Array
from explorer.numerics.normal import gaussian, mean_logistic, normal_cdf

_MOST_COUNTS = 100  # numbers of spiking branches that are summed over; of more, evenly spaced ones
_ROUNDING = 1e-14
_CUTS = np.array([0, 0.55, 1.15, 1.85, 2.8, 6.5])  # of a standard normal, into pieces of a mixture


class Mixture(NamedTuple):
    """Gaussians for the input to the soma. Each belongs to the ``field`` with that index."""

    field: Array
    weight: Array
    mean: Array
    variance: Array


def noiseless_probability(soma: Array, threshold: float, temperature: Array) -> Array:
    """Eq. 28 for a soma that receives exactly this input."""
    return expit(2 * _excess(soma, threshold, temperature) / np.maximum(temperature, _ROUNDING))


def update_probability(
    p: Parameters, branch: BranchFunction, u: Array, lone_signal: Array | None, tau: Array, temperature: Array
) -> Array:
    """p(u), where one branch gets ``lone_signal``, and all share the rest of u up to a deviation of τ."""
    branches, threshold = p.branches, p.neuron_threshold
    if branches == 1 or branch.is_linear or not tau.any():
        return noiseless_probability(branches * branch(u / branches), threshold, temperature)
    if lone_signal is not None:
        share = (u - lone_signal) / branches
        arrays = np.broadcast_arrays(share, tau, temperature, share + lone_signal)
        return _noisy_probability(branch, branches, threshold, *map(np.ravel, arrays)).reshape(
            arrays[0].shape
        )

    # Where f is straight, the deviations cancel.
    share, tau, temperature = np.broadcast_arrays(u / branches, tau, temperature)
    result = noiseless_probability(branches * branch(share), threshold, temperature)
    if (bent := branch.bends_within(share, _CUTS[-1] * tau)).any():
        result[bent] = _noisy_probability(
            branch, branches, threshold, share[bent], tau[bent], temperature[bent]
        )
    return result


def _noisy_probability(
    branch: BranchFunction,
    branches: int,
    threshold: float,
    share: Array,
    tau: Array,
    temperature: Array,
    lone: Array | None = None,
) -> Array:
    """Eq. 28 averaged over the deviations. The branches' mean inputs are ``share``, or for one ``lone``."""
    if branches == 2:
        field, weight, mean, variance = _two_branches(branch, share, lone, tau)
    else:
        field, weight, mean, variance = _many_branches(branch, branches, share, lone, tau)
    if temperature.any():
        temperature = temperature[field]
        excess = _excess(mean, threshold, temperature)
        turns_on = mean_logistic(excess, variance, np.maximum(temperature, _ROUNDING))
    else:
        turns_on = normal_cdf(_excess(mean, threshold, temperature[:1]) / np.sqrt(variance + _ROUNDING**2))
    return np.bincount(field, weight * turns_on) / np.bincount(field, weight)


def _excess(soma: Array, threshold: float, temperature: Array) -> Array:
    """The input less Θ. At T=0 an input equal to Θ turns the neuron on, whatever the rounding."""
    return soma - (threshold - 100 * _ROUNDING * (temperature < NEGLIGIBLE))


def _two_branches(branch: BranchFunction, share: Array, lone: Array | None, tau: Array) -> Mixture:
    """Two branches deviate by ±τz/√2. The line of z is cut into short pieces, and at the onsets of f."""
    step = tau / np.sqrt(2)
    if lone is None:  # the two halves of the line are then alike
        lone, cuts, onsets = share, _CUTS, [np.abs(branch.onset - share)]
    else:
        cuts, onsets = np.r_[-_CUTS[:0:-1], _CUTS], [branch.onset - lone, share - branch.onset]
    onset_cuts = np.clip(np.array(onsets) / step, cuts[0], cuts[-1])
    edges = np.sort(np.vstack([np.broadcast_to(cuts[:, None], (cuts.size, share.size)), onset_cuts]), axis=0)
    weight, density = np.diff(normal_cdf(edges), axis=0) + 1e-300, gaussian(edges)

    # Two values of z stand for a piece. They have its mean and its variance.
    mean = -np.diff(density, axis=0) / weight
    mean = np.clip(mean, edges[:-1], edges[1:])  # against rounding, in a piece of almost no weight
    spread = np.sqrt(np.clip(1 - np.diff(edges * density, axis=0) / weight - mean * mean, 0, 1))
    z = np.array([mean - spread, mean + spread])
    first, second = branch(lone + step * z) + branch(share - step * z)
    field = np.broadcast_to(np.arange(share.size), weight.shape)
    return Mixture(*map(np.ravel, (field, weight, (first + second) / 2, (first - second) ** 2 / 4)))


def _many_branches(
    branch: BranchFunction, branches: int, share: Array, lone: Array | None, tau: Array
) -> Mixture:
    """One Gaussian for each number k of spikes, and for each state of the branch with the lone signal.

    Independent branches would give k a binomial probability. For each k, the sum of their outputs and the
    sum of their deviations are taken as jointly Gaussian. That is then conditioned on a zero deviation.
    """
    alike = branches if lone is None else branches - 1
    silent, spiking = branch.parts(share, tau)
    field, k, log_weight = _spike_counts(alike, silent, spiking)
    if_silent, if_spiking = np.array(silent[1:]), np.array(spiking[1:])
    sums = (alike * if_silent).take(field, axis=1) + k * (if_spiking - if_silent).take(field, axis=1)
    if lone is not None:
        sides: Array = np.array(branch.parts(lone, tau))  # [side, chance or moment, field]
        sides[:, 0] = np.log(sides[:, 0] + 1e-300)
        sides = sides.take(field, axis=2)
        field, log_weight = np.tile(field, 2), (log_weight + sides[:, 0]).ravel()
        sums = np.hstack(sums + sides[:, 1:])

    mean, variance, score, score_variance, covariance = sums
    score_variance = np.maximum(score_variance, 1e-12)
    weight = np.exp(log_weight - score * score / (2 * score_variance)) / np.sqrt(score_variance)
    slope = covariance / score_variance
    return Mixture(field, weight, mean - slope * score, np.maximum(variance - slope * covariance, 0))


def _spike_counts(branches: int, silent: Part, spiking: Part) -> tuple[Array, Array, Array]:
    """Every likely number k of spikes at every field: the field's index, k, and ln of its binomial chance."""
    mean = branches * spiking.chance
    variance = mean * np.maximum(silent.chance - spiking.chance * spiking.score**2, 0)  # given the zero sum
    margin = np.where(variance > 1e-9, 5 * np.sqrt(variance) + 2.5, 0.4)
    lowest, highest = np.maximum(np.ceil(mean - margin), 0), np.minimum(np.floor(mean + margin), branches)
    stride = np.ceil((highest - lowest + 1) / _MOST_COUNTS)
    counts = ((highest - lowest) / stride).astype(int) + 1
    field = np.repeat(np.arange(mean.size), counts)
    k = lowest[field] + stride[field] * (np.arange(field.size) - (np.cumsum(counts) - counts)[field])
    log_spiking, log_silent = np.log(spiking.chance + 1e-300), np.log(silent.chance + 1e-300)
    log_ways = gammaln(branches + 1) - gammaln(k + 1) - gammaln(branches - k + 1)
    return field, k, log_ways + k * log_spiking[field] + (branches - k) * log_silent[field]
