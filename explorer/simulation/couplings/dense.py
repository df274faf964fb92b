"""Weights in a full array."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from explorer.simulation.couplings.base import (
    Channels,
    Couplings,
    SynapseBlock,
    Update,
    blocks,
    finest_scale,
    random_pairs,
    round_in_place,
)
from explorer.simulation.steps import Steps

_MOST_FIELDS_AT_ONCE = 2**19


@dataclass(frozen=True, eq=False)
class DenseCouplings(Couplings):
    """``counts`` is indexed [sending neuron, channel, receiving neuron]. The fields are kept."""

    counts: np.ndarray
    steps: float
    mean: float
    channels: Channels = field(default_factory=Channels)

    @classmethod
    def rounded(cls, values: np.ndarray, steps: float, mean: float, channels: Channels) -> DenseCouplings:
        """Return the couplings whose counts are the float32 ``values``. They take over that array."""
        scale = finest_scale(reach_of(values), mean)
        return cls(round_in_place(values, scale), steps * scale, mean, channels)

    @property
    def size(self) -> int:  # type: ignore[override]
        return len(self.counts)

    @property
    def rows(self) -> np.ndarray:
        return self.counts.reshape(self.size, -1)

    def keep(self, states: np.ndarray) -> np.ndarray:
        kept = np.zeros((len(states), self.rows.shape[1]), np.int32)
        self.move(kept, np.zeros(states.shape, np.int8), states)
        return kept

    def update(self, run: Update) -> None:
        from explorer.simulation.kernels.updates import update_dense

        scratch = len(run.states), 4
        update_dense(*run, self.rows, self.mean, np.zeros(scratch, np.int32), np.zeros(scratch, np.int32))

    def move(self, kept: np.ndarray, old: np.ndarray, new: np.ndarray) -> None:
        from explorer.simulation.kernels.updates import move_dense

        move_dense(self.rows, self.mean, old, new, kept)

    def fields_from(self, kept: np.ndarray, states: np.ndarray) -> np.ndarray:
        return kept.reshape(len(kept), self.counts.shape[1], -1)

    def fields(self, states: np.ndarray, neurons: slice) -> np.ndarray:
        some = replace(self, counts=np.ascontiguousarray(self.counts[:, :, neurons]))
        return some.fields_from(some.keep(states), states)

    @property
    def neurons_at_once(self) -> int:
        return max(1, min(128, _MOST_FIELDS_AT_ONCE // self.rows.shape[1]))

    def quadratic(self, states: np.ndarray, sums: np.ndarray) -> np.ndarray:
        return Couplings.quadratic(self.summed(), states, sums)

    def incoming(self, neuron: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        senders, channels = np.indices(self.counts.shape[:2]).reshape(2, -1)
        return senders, channels, self.counts[:, :, neuron].ravel()

    def channel_sums(self, power: int) -> np.ndarray:
        """Return the sum of |count|^power over the synapses of each channel, as [channel, neuron]."""
        sums = np.zeros(self.counts.shape[1:])
        for block in blocks(self.size, sums.size):
            sums += (np.abs(self.counts[block], dtype=float) ** power).sum(axis=0)
        return sums

    def summed(self) -> DenseCouplings:
        return self if self.channels == Channels() else self._summed

    @cached_property
    def _summed(self) -> DenseCouplings:
        return DenseCouplings(self.counts.sum(axis=1, dtype=np.int32, keepdims=True), self.steps, self.mean)

    def dense(self) -> Steps[DenseCouplings]:
        yield 1.0
        return self

    def diluted(self, connectivity: float, random: np.random.Generator) -> Iterator[SynapseBlock]:
        for senders, receivers in random_pairs(self.size, connectivity, random):
            yield SynapseBlock(senders, receivers, self.counts[senders, :, receivers].astype(np.float32))


def reach_of(counts: np.ndarray) -> float:
    """Return the largest sum of the absolute counts that reach one neuron."""
    sums = np.zeros(counts.shape[2], np.result_type(counts, np.int64))
    for block in blocks(len(counts), counts[0].size):
        sums += np.abs(counts[block]).sum(axis=(0, 1))
    return float(sums.max())
