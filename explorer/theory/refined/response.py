"""p(u) of the refined theory: the probability of an update to +1 (Eq. 28), averaged over the branch noise."""

import numpy as np
from scipy.special import expit, gammaln

from explorer.model.branch_function import BranchFunction
from explorer.model.parameters import Parameters
from explorer.numerics.arrays import Array
from explorer.numerics.normal import mean_logistic
from explorer.theory.effective_input.soma import NEGLIGIBLE

_MOST_COUNTS = 100  # numbers of spiking branches that are summed over; of more, evenly spaced ones
_ROUNDING = 1e-14


def update_probability(
    p: Parameters, branch: BranchFunction, u: Array, load: Array, temperature: Array, averaged: bool
) -> Array:
    """p(u), for u as [network, …] and a load and temperature for each network.

    With ``averaged``, the soma receives F̄(u) without noise.
    Otherwise a binomial number k of branches spike. For each k, the sum of all branches is taken as Gaussian.
    """
    width, branches = np.sqrt(load * p.weight_variance), p.branches
    # At T=0 an input equal to Θ turns the neuron on, whatever the rounding.
    threshold = p.neuron_threshold - np.where(temperature < NEGLIGIBLE, 100 * _ROUNDING, 0)
    temperature = np.maximum(temperature, _ROUNDING)
    if averaged or p.weight_variance == 0:
        return expit(2 * (branch.effective_input(u, branches, width) - threshold) / temperature)

    silent, spiking = branch.parts(u / branches, width / branches)
    field, k, chance = _spike_counts(branches, silent.chance.ravel(), spiking.chance.ravel())

    def summed(if_spiking: Array, if_silent: Array) -> Array:
        return k * if_spiking.ravel()[field] + (branches - k) * if_silent.ravel()[field]

    network = field // u[0].size
    excess = summed(spiking.mean, silent.mean) - threshold.ravel()[network]
    turns_on = mean_logistic(excess, summed(spiking.variance, silent.variance), temperature.ravel()[network])
    return (np.bincount(field, chance * turns_on) / np.bincount(field, chance)).reshape(u.shape)


def _spike_counts(branches: int, silent: Array, spiking: Array) -> tuple[Array, Array, Array]:
    """Every likely number k of spikes at every field: the field's index, k, and its binomial probability."""
    mean, variance = branches * spiking, branches * spiking * silent
    margin = np.where(variance > 1e-9, 5 * np.sqrt(variance) + 2.5, 0.4)
    lowest, highest = np.maximum(np.ceil(mean - margin), 0), np.minimum(np.floor(mean + margin), branches)
    stride = np.ceil((highest - lowest + 1) / _MOST_COUNTS)
    counts = ((highest - lowest) / stride).astype(int) + 1
    field = np.repeat(np.arange(mean.size), counts)
    k = lowest[field] + stride[field] * (np.arange(field.size) - (np.cumsum(counts) - counts)[field])
    log_spiking, log_silent = np.log(spiking + 1e-300), np.log(silent + 1e-300)
    log_ways = gammaln(branches + 1) - gammaln(k + 1) - gammaln(branches - k + 1)
    return field, k, np.exp(log_ways + k * log_spiking[field] + (branches - k) * log_silent[field])
