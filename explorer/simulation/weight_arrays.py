"""A network's weights as the float arrays that a user reads. The runs never use these."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from explorer.budget import check_fits
from explorer.simulation.couplings.base import Couplings
from explorer.simulation.parts import Parts
from explorer.simulation.steps import finish


@dataclass(frozen=True, eq=False, repr=False)
class Synapses:
    """The synapses that reach one neuron, as `Network.synapses` returns them.

    A synapse that reaches several branches has an entry for each. Its weight may be 0.

    Parameters
    ----------
    source : numpy.ndarray
        The index of the sending neuron, in ascending order.
    branch : numpy.ndarray
        The index of the branch. It is −1 for a synapse on the soma.
    weight : numpy.ndarray
        The weight.
    memories : numpy.ndarray
        Whether each entry stores each pattern, with shape (entries, P). Only placement="clustered" keeps a
        pattern from a branch.
    """

    source: np.ndarray
    branch: np.ndarray
    weight: np.ndarray
    memories: np.ndarray

    def __repr__(self) -> str:
        return f"<Synapses from {np.unique(self.source).size} neurons, in {self.source.size} entries>"


class WeightArrays:
    def __init__(self, parts: Parts) -> None:
        self._parts, self._size, self._branches = parts, parts.couplings.size, parts.plan.parameters.branches

    @cached_property
    def weights(self) -> np.ndarray:
        advice = "The network runs without it, and sparse_weights may fit."
        check_fits("weights as an array", 8 * self._size**2, self._parts.plan.budget, advice)
        return _read_only(self._parts.stored.summed(), slice(1), 1)[:, 0]

    @cached_property
    def branch_weights(self) -> np.ndarray:
        couplings = self._parts.couplings
        dendrites = couplings.channels.dendrites
        self._check_fits("branch_weights", dendrites * self._size**2)
        floats = _read_only(couplings, slice(dendrites), self._branches // dendrites)
        return np.broadcast_to(floats, (self._size, self._branches, self._size))

    @cached_property
    def somatic_weights(self) -> np.ndarray:
        couplings = self._parts.couplings
        if not couplings.channels.soma:
            return np.broadcast_to(0.0, (self._size, self._size))
        self._check_fits("somatic_weights", couplings.channels.total * self._size**2 // 2 + self._size**2)
        return _read_only(couplings, slice(-1, None), 1)[:, 0]

    def sparse_weights(self) -> Any:
        from scipy.sparse import csc_array, csr_array

        from explorer.simulation.couplings.sparse import SparseCouplings

        if not isinstance(stored := self._parts.stored, SparseCouplings):
            return csr_array(self.weights)
        summed, shape = stored.summed(), (self._size, self._size)
        starts = summed.starts.astype(np.int32 if summed.synapse_count < 2**31 else np.int64)
        by_sender = csc_array(
            (summed.counts[:, 0] / summed.steps, summed.targets.view(np.int32), starts), shape
        )
        weights = by_sender.tocsr()
        weights.sum_duplicates()
        weights.eliminate_zeros()
        return weights

    def synapses(self, neuron: int) -> Synapses:
        couplings, clusters = self._parts.couplings, self._parts.learnt.clusters
        source, channel, counts = couplings.incoming(neuron)
        on_soma = channel == couplings.channels.dendrites
        # With split inhibition a synapse has a place on the branches and one on the soma, and uses one.
        inhibitory = np.isin(source, source[on_soma & (counts != 0)])
        used = (on_soma == inhibitory) & ((source != neuron) | (counts != 0))
        # If all branches are alike, their one channel is shared out.
        copies = np.where(on_soma, 1, self._branches // couplings.channels.dendrites) * used
        entries = np.repeat(np.arange(source.size), copies)
        copy = np.arange(entries.size) - np.searchsorted(entries, entries)
        branch = np.where(on_soma[entries], -1, channel[entries] + copy)
        count = len(self._parts.plan.patterns.signs)
        if clusters is None:
            memories = np.broadcast_to(True, (entries.size, count))
        else:
            memories = (branch[:, None] == clusters[neuron]) | (branch[:, None] < 0)
        return Synapses(
            source[entries], branch, counts[entries] / (couplings.steps * copies[entries]), memories
        )

    def _check_fits(self, name: str, entries: int) -> None:
        check_fits(
            f"{name} as an array", 8 * entries, self._parts.plan.budget, "The network runs without it."
        )


def _read_only(couplings: Couplings, channels: slice, shared_by: int) -> np.ndarray:
    """Return some channels' weights as [receiving neuron, channel, sending neuron]."""
    dense = finish(couplings.dense())
    floats = np.divide(dense.counts[:, channels].transpose(2, 1, 0), dense.steps * shared_by, order="C")
    floats.flags.writeable = False
    return floats
