"""Mean and variance of the somatic input F and of the number k of spiking branches, by three methods.

Each method takes many neurons at once and returns means and variances as [F or k, neuron].
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.theory.neuron.gaussian import Array, net_variance, pair_matrix, reaches, respond
from explorer.theory.neuron.synapses import Synapses, Tally, blocks


class Neurons(NamedTuple):
    """Neurons whose identical branches are grouped. ``inputs`` is [neuron]; the rest are [group, neuron]."""

    inputs: NDArray[np.int64]
    branches: NDArray[np.int64]
    probability: Array
    threshold: Array
    strength: Array

    def part(self, index: slice) -> "Neurons":
        return Neurons._make(field[..., index] for field in self)


def gaussian(neurons: Neurons, synapses: Synapses) -> tuple[Array, Array]:
    """Eqs. 7 and 10 (App. A1): the branches' inputs are taken as jointly normal."""
    inputs, branches, probability, threshold, strength = neurons
    response = respond(*synapses.moments(inputs, probability), threshold, strength)
    mean = (branches * np.array([response.mean, response.spiking])).sum(1)
    variance = (branches * np.array([response.variance, response.spiking * response.silent])).sum(1)
    if synapses.compete:
        pairs = branches[:, None] * (branches - np.eye(len(branches))[..., None])
        covariance = pair_matrix(response, synapses.covariance(inputs, probability[:, None], probability))
        variance = net_variance(variance, (pairs * covariance).sum((1, 2)))
    return mean, variance


def exact(neurons: Neurons, synapses: Synapses) -> tuple[Array, Array]:
    """App. A2, summed from x = 0: given its x synapses, a branch's input is normal."""
    width = 2 * int(_reach(neurons.inputs.max()))
    parts = [_exact(neurons.part(block), synapses) for block in blocks(len(neurons.inputs), width)]
    mean, variance = np.concatenate(parts, axis=-1)
    return mean, variance


def _reach(expected: Array) -> Array:
    """How far a binomial or Poisson count can stray from its mean: what lies beyond is less than 1e-20."""
    return np.ceil(9.5 * np.sqrt(expected) + 20)


def _distribution(ratios: Array) -> Array:
    """Probabilities along the last axis from the ratio of each to the one before it."""
    with np.errstate(divide="ignore"):
        logs = np.log(ratios)
    logs[:, 0] = 0
    logs = logs.cumsum(1)
    weights = np.exp(logs - logs.max(1, keepdims=True))
    return weights / weights.sum(1, keepdims=True)


def _exact(neurons: Neurons, synapses: Synapses) -> tuple[Array, Array]:
    inputs = neurons.inputs[:, None]
    mean, variance = np.zeros((2, 2, len(inputs)))
    pairs = _PairSum(neurons) if synapses.compete else None
    for group in zip(*neurons[1:], strict=True):
        branches, probability, threshold, strength = (field[:, None] for field in group)
        expected = inputs * probability
        lowest = np.maximum(np.floor(expected) - _reach(expected), 0)
        x = lowest + np.arange((expected + _reach(expected) - lowest).max())
        odds = probability / np.where(probability < 1, 1 - probability, 1.0)
        binomial = _distribution(np.maximum(inputs - x + 1, 0) * odds / np.maximum(x, 1))
        binomial = np.where(probability < 1, binomial, x == inputs)

        given = respond(x * synapses.weight_mean, x * synapses.weight_variance, threshold, strength)
        # Averaging about the likeliest value keeps a constant output exactly constant.
        deviation = np.array([given.mean, given.spiking])
        likeliest = deviation[:, np.arange(len(x)), binomial.argmax(1)]
        deviation -= likeliest[..., None]
        shift = (binomial * deviation).sum(-1)
        deviation -= shift[..., None]
        spread = deviation**2 + np.array([given.variance, given.spiking * given.silent])
        mean += branches[:, 0] * (likeliest + shift)
        variance += branches[:, 0] * (binomial * spread).sum(-1)
        if pairs:
            pairs.add(branches, expected, x, deviation)
    return mean, net_variance(variance, pairs.total()) if pairs else variance


class _PairSum:
    """The sum over b ≠ c of E[g_b(x_b)·g_c(x_c)] for multinomial counts, without the double sum of App. A2.

    Multinomial counts are independent Poisson counts, given that they total S. Totals of independent counts
    multiply in Fourier space, so three transforms are carried along the branches: of the total's
    distribution weighted with no g, with one and with two. Reading off the total S gives the sum.
    """

    def __init__(self, neurons: Neurons) -> None:
        self._inputs = neurons.inputs[:, None]
        # Totals a whole period from S are mistaken for S, so the period must put them out of reach.
        self._period = 32 * (int(_reach(neurons.inputs.max())) // 32 + 1)
        self._frequencies = np.arange(self._period // 2 + 1)
        self._exponent = np.expm1(-2j * np.pi * self._frequencies / self._period)
        missed = np.maximum(1 - (neurons.branches * neurons.probability).sum(0), 0)
        self._none = np.exp(self._inputs * missed[:, None] * self._exponent)
        self._one = self._two = np.zeros((2, *self._none.shape), dtype=complex)

    def add(self, branches: NDArray[np.int64], expected: Array, x: Array, g: Array) -> None:
        """Take in a group of identical branches, each with ``expected`` synapses and g(x) at these x."""
        weighted = g * _distribution(expected / np.maximum(x, 1))
        rows = np.arange(2 * len(x)).reshape(2, -1, 1)
        places = rows * self._period + x.astype(int) % self._period
        folded = np.bincount(places.ravel(), weighted.ravel(), rows.size * self._period)
        marked = np.fft.rfft(folded.reshape(2, -1, self._period))

        plain = np.exp(expected * self._exponent)
        all_but_two = np.exp(np.maximum(branches - 2, 0) * expected * self._exponent)
        all_but_one = np.where(branches > 1, all_but_two * plain, 1)
        none, one = all_but_one * plain, branches * all_but_one * marked
        two = branches * (branches - 1) / 2 * all_but_two * marked**2
        self._two = self._two * none + self._one * one + self._none * two
        self._one = self._one * none + self._none * one
        self._none = self._none * none

    def total(self) -> Array:
        at_total = np.arange(len(self._inputs)), self._inputs[:, 0] % self._period
        return 2 * np.fft.irfft(self._two)[:, *at_total] / np.fft.irfft(self._none)[at_total]


def each_branch(neurons: Neurons, index: int) -> tuple[Array, Array, Array]:
    """p_b, θ_b and D_b of every branch of one neuron."""
    probability, threshold, strength = (
        np.repeat(f[:, index], neurons.branches[:, index]) for f in neurons[2:]
    )
    return probability, threshold, strength


def sampled(
    neurons: Neurons, synapses: Synapses, direct_variance: float, samples: int, seed: int
) -> tuple[Array, Array]:
    """Eq. 6 on drawn inputs. A neuron's draws do not depend on which others are asked for."""
    moments = []
    for index, inputs in enumerate(neurons.inputs.tolist()):
        probability, threshold, strength = each_branch(neurons, index)
        rng, tally = np.random.default_rng([seed, inputs, len(probability)]), Tally()
        for block in blocks(samples, len(probability)):
            _, u = synapses.draw(rng, inputs, probability, block.stop - block.start)
            spiking = reaches(u, threshold)
            direct = np.sqrt(direct_variance) * rng.standard_normal(len(u))
            tally.add(np.array([np.where(spiking, strength, u).sum(1) + direct, spiking.sum(1)]))
        moments.append(tally.moments())
    mean, variance = np.stack(moments, axis=-1)
    return mean, variance
