"""Weights as a list of synapses, so that memory and the cost of a flip follow their number."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.simulation.couplings.base import (
    SYNAPSES_AT_ONCE,
    Channels,
    Couplings,
    SynapseBlock,
    Update,
    blocks,
)
from explorer.simulation.couplings.dense import DenseCouplings
from explorer.simulation.steps import Steps


@dataclass(frozen=True, eq=False)
class SparseCouplings(Couplings):
    """Neuron m sends the synapses from ``starts[m]`` to ``starts[m + 1]``. The fields are kept.

    Channel b of neuron n has the place n·channels + b among the fields. Synapse k adds ``counts[k]`` from
    the place ``targets[k]`` on. It has one count if it lies on one channel, and else one for each channel.
    ``starts`` is uint64 and ``targets`` is uint32.
    """

    starts: np.ndarray
    targets: np.ndarray
    counts: np.ndarray
    steps: float
    mean: float
    channels: Channels

    is_sparse = True

    @property
    def size(self) -> int:  # type: ignore[override]
        return len(self.starts) - 1

    @property
    def synapse_count(self) -> int:
        return len(self.targets)

    def keep(self, states: np.ndarray) -> np.ndarray:
        kept = np.zeros((len(states), self.size * self.channels.total), np.int32)
        self.move(kept, np.zeros(states.shape, np.int8), states)
        return kept

    def update(self, run: Update) -> None:
        from explorer.simulation.kernels.updates import update_sparse

        update_sparse(*run, self.starts, self.targets, self.counts, self.mean)

    def move(self, kept: np.ndarray, old: np.ndarray, new: np.ndarray) -> None:
        from explorer.simulation.kernels.updates import move_sparse

        move_sparse(self.starts, self.targets, self.counts, self.mean, old, new, kept)

    def fields_from(self, kept: np.ndarray, states: np.ndarray) -> np.ndarray:
        return kept.reshape(len(kept), self.size, -1).transpose(0, 2, 1)

    def fields(self, states: np.ndarray, neurons: slice) -> np.ndarray:
        first, stop, _ = neurons.indices(self.size)
        if stop - first > 1:
            return super().fields(states, neurons)
        senders, channels, counts = self.incoming(first)
        column = np.zeros((self.size, self.channels.total, 1), np.int32)
        column[senders, channels, 0] = counts
        return DenseCouplings(column, self.steps, self.mean, self.channels).fields(states, slice(None))

    def incoming(self, neuron: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        total, width = self.channels.total, self.counts.shape[1]
        found = [
            block.start + np.flatnonzero(self.targets[block] // total == neuron)
            for block in blocks(self.synapse_count, 1)
        ]
        synapses = np.concatenate([np.empty(0, np.int64), *found])
        channels = self.targets[synapses, None] % total + np.arange(width)
        return np.repeat(self._senders(synapses), width), channels.ravel(), self.counts[synapses].ravel()

    def channel_sums(self, power: int) -> np.ndarray:
        """Return the sum of |count|^power over the synapses of each channel, as [channel, neuron]."""
        sums, width = np.zeros(self.size * self.channels.total), self.counts.shape[1]
        for block in blocks(self.synapse_count, width):
            places = self.targets[block, None] + np.arange(width)
            np.add.at(sums, places.ravel(), np.abs(self.counts[block].ravel(), dtype=float) ** power)
        return sums.reshape(self.size, -1).T

    def summed(self) -> SparseCouplings:
        receivers = self.targets // self.channels.total
        counts = self.counts.sum(axis=1, dtype=np.int32, keepdims=True)
        return SparseCouplings(self.starts, receivers, counts, self.steps, self.mean, Channels())

    def dense(self) -> Steps[DenseCouplings]:
        total, width = self.channels.total, self.counts.shape[1]
        counts = np.zeros((self.size, total, self.size), np.int32)
        for block in blocks(self.synapse_count, width):
            senders = self._senders(np.arange(block.start, block.stop))
            receivers, first = np.divmod(self.targets[block, None], total)
            np.add.at(counts, (senders[:, None], first + np.arange(width), receivers), self.counts[block])
            yield block.stop / self.synapse_count
        return DenseCouplings(counts, self.steps, self.mean, self.channels)

    def diluted(self, connectivity: float, random: np.random.Generator) -> Iterator[SynapseBlock]:
        """Only a user's matrix is diluted, and it has one channel."""
        for first in range(0, self.synapse_count, SYNAPSES_AT_ONCE):
            synapses = np.arange(first, min(first + SYNAPSES_AT_ONCE, self.synapse_count))
            kept = synapses[random.random(synapses.size) < connectivity]
            receivers = self.targets[kept].astype(np.int64)
            yield SynapseBlock(self._senders(kept), receivers, self.counts[kept].astype(np.float32))

    def _senders(self, synapses: np.ndarray) -> np.ndarray:
        return np.searchsorted(self.starts, synapses.astype(np.uint64), side="right") - 1
