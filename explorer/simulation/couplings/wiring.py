"""From a rule's weights to a circuit: remove synapses, and divide the others among a neuron's channels."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from explorer.model.parameters import Parameters
from explorer.seeds import generator, normal_draws
from explorer.simulation.couplings.base import (
    Channels,
    Couplings,
    blocks,
    finest_scale,
    round_in_place,
)
from explorer.simulation.couplings.dense import DenseCouplings, reach_of
from explorer.simulation.couplings.sparse import SparseCouplings
from explorer.simulation.steps import Steps, rescaled

_NORMAL_LIMIT = 9  # normal draws stay within ±4.4, and within twice that once centred
_MATRIX_SHARE = 0.25  # of the progress reported


@dataclass(frozen=True)
class Wiring:
    """How weights reach the soma. Equal wiring, weights and seed give the same couplings.

    ``branches`` is 0 if all branches are alike.
    """

    branches: int = 0
    variance: float = 0.0
    normalise: bool = False
    split_inhibition: bool = False
    connectivity: float = 1.0
    placement: str = "shared"

    @classmethod
    def of(cls, p: Parameters, normalise: bool, split_inhibition: bool, averaged: bool) -> Self:
        circuit = split_inhibition, p.connectivity, p.placement
        if p.placement != "shared":
            return cls(p.branches, 0.0, False, *circuit)
        if averaged or p.weight_variance == 0:
            return cls(0, 0.0, False, *circuit)
        return cls(p.branches, p.weight_variance, normalise, *circuit)

    def after_placing(self, branches: int) -> Self:
        """Return what remains to be done with weights that a rule has put on the branches itself."""
        return replace(self, branches=branches, variance=0.0, normalise=False, placement="clustered")

    @property
    def channels(self) -> Channels:
        return Channels(self.branches, self.split_inhibition)

    @property
    def keeps_weights(self) -> bool:
        """Whether the rule's weights are used as they are."""
        changed = self.variance or self.split_inhibition or self.connectivity < 1
        return not changed and self.placement != "random"

    @property
    def lists_synapses(self) -> bool:
        """Whether new couplings are sparse, even if the rule's weights are dense."""
        return self.connectivity < 1 or self.placement != "shared"

    @property
    def width(self) -> int:
        """The number of weights that a listed synapse has."""
        return 1 if self.placement == "random" else self.channels.total

    def most_synapses(self, possible: int) -> int:
        """Return a number of synapses that a draw exceeds with a probability below 10⁻²⁰."""
        share, whole = self.connectivity.as_integer_ratio()  # whole numbers, since N may be absurdly large
        expected = possible * share // whole
        return min(possible, expected + 10 * math.isqrt(expected) + 100)


def wire(learnt: Couplings, wiring: Wiring, seed: int) -> Steps[Couplings]:
    """Return the couplings with which a network runs."""
    if learnt.channels.branches:
        wiring = wiring.after_placing(learnt.channels.branches)
    if wiring.keeps_weights:
        return (yield from learnt.fastest())
    if wiring.lists_synapses or learnt.is_sparse:
        return (yield from _wire_sparse(learnt, wiring, seed))
    matrix = yield from rescaled(learnt.dense(), 0, _MATRIX_SHARE)
    return (yield from rescaled(_wire_dense(matrix, wiring, seed), _MATRIX_SHARE, 1))


def _wire_dense(stored: DenseCouplings, wiring: Wiring, seed: int) -> Steps[DenseCouplings]:
    size, branches, scale = stored.size, wiring.channels.dendrites, 1.0
    if wiring.variance:
        room = (1 + _NORMAL_LIMIT * math.sqrt(wiring.variance)) * (branches if wiring.split_inhibition else 1)
        scale = finest_scale(max(reach_of(stored.counts), 1) * room, stored.mean)
    random = generator(seed, "weights")
    counts = np.empty((size, wiring.channels.total, size), np.int32)
    for block in blocks(size, branches * size):
        means, shares = stored.counts[block], counts[block, :branches]
        if wiring.variance:
            draws = _sampled_factors(random, shares.shape, wiring, scale)
            draws *= means.astype(np.float32)
            shares[:] = np.rint(draws, out=draws)
            if wiring.normalise:  # the last branch takes up the rounding, so that the sum is exact
                shares[:, -1] = np.rint(means[:, 0] * (scale * branches)) - shares[:, :-1].sum(axis=1)
        else:
            shares[:] = means
        if wiring.split_inhibition:
            counts[block, -1] = shares.sum(axis=1) * (means[:, 0] < 0)
            shares *= means >= 0
        yield block.stop / size
    return DenseCouplings(counts, stored.steps * scale * branches, stored.mean, wiring.channels)


def _sampled_factors(
    random: np.random.Generator, shape: tuple[int, ...], wiring: Wiring, mean: float
) -> np.ndarray:
    """Return Gaussian factors with the relative variance Var[w]. Axis 1 runs over a synapse's branches.

    Normalising subtracts their mean deviation, which is that Gaussian conditioned on the sum.
    """
    draws = normal_draws(random, shape)
    if wiring.normalise:
        draws -= draws.mean(axis=1, keepdims=True)
    draws *= mean * math.sqrt(wiring.variance)
    draws += mean
    return draws


def _wire_sparse(learnt: Couplings, wiring: Wiring, seed: int) -> Steps[SparseCouplings]:
    """The synapses are drawn block by block into their final arrays, so that no second copy is needed."""
    size, most = learnt.size, wiring.most_synapses(learnt.synapse_count)
    targets, values = np.empty(most, np.uint32), np.empty((most, wiring.width), np.float32)
    sent, reach, end = np.zeros(size + 1, np.int64), np.zeros(size, np.float32), 0
    random = generator(seed, "weights")
    for senders, receivers, counts in learnt.diluted(wiring.connectivity, generator(seed, "synapses")):
        block = slice(end, end := end + len(senders))
        first_channel, values[block] = _placed(counts, wiring, random)
        targets[block] = receivers * wiring.channels.total + first_channel
        np.add.at(sent, senders + 1, 1)
        np.add.at(reach, receivers, np.einsum("sb->s", np.abs(values[block])))
        yield end / max(1, most)
    scale = finest_scale(max(float(reach.max()), 1), learnt.mean)
    steps = learnt.steps * scale * wiring.connectivity * (wiring.branches if wiring.variance else 1)
    starts, counts = np.cumsum(sent, dtype=np.uint64), round_in_place(values[:end], scale)
    return SparseCouplings(starts, targets[:end], counts, steps, learnt.mean, wiring.channels)


def _placed(
    counts: np.ndarray, wiring: Wiring, random: np.random.Generator
) -> tuple[np.ndarray | int, np.ndarray]:
    """Return each synapse's first channel, and its weights from that channel on."""
    inhibitory = counts.sum(axis=1, keepdims=True, dtype=float) < 0 if wiring.split_inhibition else None
    if wiring.placement == "random":
        branch = random.integers(wiring.branches, size=len(counts))
        return branch if inhibitory is None else np.where(inhibitory[:, 0], wiring.branches, branch), counts
    if wiring.variance:
        counts = counts * _sampled_factors(random, (len(counts), wiring.branches), wiring, 1.0)
    if inhibitory is not None:
        counts = np.hstack([counts * ~inhibitory, counts.sum(axis=1, keepdims=True) * inhibitory])
    return 0, counts
