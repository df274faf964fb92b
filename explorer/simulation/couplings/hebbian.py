"""Hebb's weights without a matrix. The fields come from the state's overlaps with the patterns, in O(P)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from explorer.patterns.signs import pack
from explorer.simulation.couplings.base import (
    FIELD_LIMIT,
    Channels,
    Couplings,
    SynapseBlock,
    Update,
    blocks,
    finest_scale,
    random_pairs,
)
from explorer.simulation.couplings.dense import DenseCouplings
from explorer.simulation.steps import Steps


def hebbian_couplings(
    patterns: np.ndarray, mean: float, branches: int = 0, clusters: np.ndarray | None = None
) -> HebbianCouplings:
    """``clusters[n, μ]``, if it is given, is the branch on which neuron n stores pattern μ."""
    if clusters is not None:
        return HebbianCouplings(patterns, mean, Channels(branches), clusters)
    return (HebbianCouplings if mean else BalancedCouplings)(patterns, mean, Channels(), None)


def needs_no_matrix(size: int, count: int) -> bool:
    """Whether the patterns give the fields faster than a matrix does, if all branches are alike."""
    return 4 * count <= size and count * size < 2 * FIELD_LIMIT


def sign_products(
    left: np.ndarray, right: np.ndarray, length: int, out: np.ndarray | None = None
) -> np.ndarray:
    """Dot products of ±1 vectors of ``length``, packed as the rows of ``left`` and columns of ``right``."""
    from explorer.simulation.kernels.bits import subtract_mismatches

    products = np.empty((len(left), right.shape[1]), np.int32) if out is None else out
    products.fill(length)
    subtract_mismatches(left, right, products)
    return products


class HebbianCouplings(Couplings):
    """w[n, m] = Σ_μ (ξ_n^μ − ξ̄)(ξ_m^μ − ξ̄)/(Nσ²), with w[n, n] = 0. The sums (ξ^μ − ξ̄)·(v − ξ̄) are kept."""

    def __init__(
        self, patterns: np.ndarray, mean: float, channels: Channels, clusters: np.ndarray | None
    ) -> None:
        self._patterns, self._clusters = patterns, clusters
        self.size, self.mean, self.channels = patterns.shape[1], mean, channels
        self._scale = self._chosen_scale()
        self.steps = self.size * (1 - mean**2) * self._scale
        self._matrix: DenseCouplings | None = None

    def _chosen_scale(self) -> float:
        return finest_scale(self._patterns.size * (1 + abs(self.mean)) ** 2, self.mean)

    @cached_property
    def _signs(self) -> np.ndarray:
        """The patterns as [neuron, pattern]."""
        return np.ascontiguousarray(self._patterns.T)

    @cached_property
    def _memories(self) -> tuple[Any, ...]:
        clusters = np.zeros(self._signs.shape, np.uint16) if self._clusters is None else self._clusters
        return self._signs, clusters, self.mean, self._scale

    def _products(self, states: np.ndarray) -> np.ndarray:
        """ξ^μ·v as [state, pattern]. Floats hold these whole numbers exactly."""
        products = np.zeros((len(states), len(self._patterns)), np.int32)
        for block in blocks(*self._signs.shape):
            products += (states[:, block].astype(np.float32) @ self._signs[block]).astype(np.int32)
        return products

    def keep(self, states: np.ndarray) -> np.ndarray:
        known = np.abs(states)
        sent = states.sum(axis=1, keepdims=True) - self.mean * known.sum(axis=1, keepdims=True)
        return self._products(states) - self.mean * (self._products(known) + sent)

    def update(self, run: Update) -> None:
        from explorer.simulation.kernels.updates import update_hebbian

        update_hebbian(*run, self._memories, np.empty(self.channels.total))

    def move(self, kept: np.ndarray, old: np.ndarray, new: np.ndarray) -> None:
        kept[:] = self.keep(new)

    def fields_from(self, kept: np.ndarray, states: np.ndarray, neurons: slice = slice(None)) -> np.ndarray:
        from explorer.simulation.kernels.updates import sum_hebbian

        first, stop, _ = neurons.indices(self.size)
        fields = np.empty((len(states), stop - first, self.channels.total), np.int32)
        sum_hebbian(self._memories, states, kept, first, np.empty(self.channels.total), fields)
        return fields.transpose(0, 2, 1)

    def fields(self, states: np.ndarray, neurons: slice) -> np.ndarray:
        return self.fields_from(self.keep(states), states, neurons)

    @property
    def neurons_at_once(self) -> int:
        return max(128, self.size // 8)

    def fixed(self, run: Update) -> np.ndarray:
        """No fields are kept, so copies of the states try every neuron."""
        flips = np.empty((self.size, len(run.states)), np.int8)
        trial = run.states.copy(), run.kept.copy(), np.arange(self.size), np.zeros(self.size), flips
        self.update(Update(run.rules, run.tables, *trial, run.current))
        return np.asarray(~flips.any(axis=0))

    def quadratic(self, states: np.ndarray, sums: np.ndarray) -> np.ndarray:
        squares = np.einsum("fp,fp->f", sums, sums, dtype=float)
        return (squares - self._self_coupling(states)) / (self.size * (1 - self.mean**2))

    def _self_coupling(self, states: np.ndarray) -> np.ndarray | int:
        """Σ_n (v_n − ξ̄)² Σ_μ (ξ_n^μ − ξ̄)², which the diagonal of the weights would add."""
        count, mean = len(self._patterns), self.mean
        diagonal = count * (1 + mean**2) - 2 * mean * self._neuron_sums
        return np.array([np.sum(diagonal * (state - mean) ** 2, where=state != 0) for state in states])

    @cached_property
    def _neuron_sums(self) -> np.ndarray:
        return self._patterns.sum(axis=0, dtype=np.int64)

    def incoming(self, neuron: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        senders, channels = np.indices((self.size, self.channels.total)).reshape(2, -1)
        counts = self._counts(np.arange(self.size), np.full(self.size, neuron))
        return senders, channels, counts.ravel()

    def summed(self) -> HebbianCouplings:
        return self if self._clusters is None else hebbian_couplings(self._patterns, self.mean)

    def dense(self) -> Steps[DenseCouplings]:
        """The matrix is kept, since each new draw of branch weights starts from it."""
        if self._matrix is None:
            self._matrix = yield from self._new_matrix()
        return self._matrix

    def _new_matrix(self) -> Steps[DenseCouplings]:
        size, total = self.size, self.channels.total
        values = np.empty((size, total, size), np.float32)
        for block in blocks(size, total * size):
            senders, receivers = np.mgrid[block, :size].reshape(2, -1)
            values[block] = self._counts(senders, receivers).reshape(-1, size, total).transpose(0, 2, 1)
            yield block.stop / size
        return DenseCouplings.rounded(values, self.steps, self.mean, self.channels)

    def fastest(self) -> Steps[Couplings]:
        if self._clusters is not None or needs_no_matrix(self.size, len(self._patterns)):
            return self
        return (yield from self.dense())

    def diluted(self, connectivity: float, random: np.random.Generator) -> Iterator[SynapseBlock]:
        for senders, receivers in random_pairs(self.size, connectivity, random):
            yield SynapseBlock(senders, receivers, self._counts(senders, receivers))

    def _counts(self, senders: np.ndarray, receivers: np.ndarray) -> np.ndarray:
        from explorer.simulation.kernels.bits import sum_hebbian_terms

        counts = np.empty((len(senders), self.channels.total), np.float32)
        sum_hebbian_terms(*self._bits, self.mean, senders, receivers, counts)
        counts *= self._scale
        return counts

    @cached_property
    def _bits(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The tables that ``sum_hebbian_terms`` describes."""
        signs = self._patterns.T
        sending = pack(signs)
        receiving = np.empty((self.size, self.channels.total, 2, sending.shape[1]), np.uint64)
        for branch in range(self.channels.total):
            own = signs if self._clusters is None else signs * (self._clusters == branch)
            receiving[:, branch, 0], receiving[:, branch, 1] = pack(own), pack(-own)
        on, off = np.moveaxis(np.bitwise_count(receiving).sum(axis=3, dtype=np.int64), 2, 0)
        return sending, receiving, (1 - self.mean) * on - (1 + self.mean) * off


class BalancedCouplings(HebbianCouplings):
    """Eq. 16 itself, with ξ̄=0 and all branches alike. Everything is then a whole number, which is faster."""

    def _chosen_scale(self) -> float:
        return 1.0

    def keep(self, states: np.ndarray) -> np.ndarray:
        return self._products(states)

    def update(self, run: Update) -> None:
        from explorer.simulation.kernels.updates import update_balanced

        update_balanced(*run, self._signs)

    def fields_from(self, kept: np.ndarray, states: np.ndarray, neurons: slice = slice(None)) -> np.ndarray:
        sums, signs, own = kept.astype(float), self._signs[neurons], states[:, neurons]
        fields = np.empty(own.shape, np.int32)
        for block in blocks(*signs.shape):
            fields[:, block] = sums @ signs[block].T - signs.shape[1] * own[:, block].astype(float)
        return fields[:, None]

    @property
    def neurons_at_once(self) -> int:
        return self.size

    def _self_coupling(self, states: np.ndarray) -> np.ndarray | int:
        all_known = np.count_nonzero(states) == states.size
        return len(self._patterns) * (self.size if all_known else np.count_nonzero(states, axis=1))

    def _new_matrix(self) -> Steps[DenseCouplings]:
        counts, bits = np.empty((self.size, self.size), np.int32), pack(self._patterns.T)
        columns = np.ascontiguousarray(bits.T)
        for block in blocks(self.size, self.size):
            sign_products(bits[block], columns, len(self._patterns), out=counts[block])
            yield block.stop / self.size
        np.fill_diagonal(counts, 0)
        return DenseCouplings(counts[:, None, :], self.steps, self.mean)
