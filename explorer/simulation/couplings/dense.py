"""Storing patterns in weights, and dividing the weights among branches."""

import math
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from explorer.model.parameters import Parameters
from explorer.patterns.signs import pack
from explorer.seeds import generator, normal_draws

RULES = ("hebb", "projection", "trained")
_BLOCK = 2**17  # weights handled at a time, few enough to stay in the cache
_FIELD_LIMIT = 2**30  # half of what int32 holds, which leaves room for rounding
_NORMAL_LIMIT = 9  # normal draws stay within ±4.4, and within twice that once centred


@dataclass(frozen=True)
class Wiring:
    """How weights reach the soma. Networks with equal wiring, patterns and seed have the same couplings."""

    sampled_branches: int = 0
    variance: float = 0.0
    normalise: bool = False
    split_inhibition: bool = False

    @classmethod
    def of(
        cls, p: Parameters, normalise: bool = False, split_inhibition: bool = False, averaged: bool = False
    ) -> "Wiring":
        """Without weight noise all branches are alike, so one channel stands for them, as when averaged."""
        if averaged or p.weight_variance == 0:
            return cls(split_inhibition=split_inhibition)
        return cls(p.branches, p.weight_variance, normalise, split_inhibition)


@dataclass(frozen=True, eq=False)
class Couplings:
    """Weights as whole multiples of 1/``steps``, indexed [sending neuron, channel, receiving neuron].

    The channels are the sampled branches, or one for all branches together, and last the soma if inhibition
    is split off.
    """

    counts: np.ndarray
    steps: float
    wiring: Wiring = Wiring()

    @property
    def rows(self) -> np.ndarray:
        return self.counts.reshape(len(self.counts), -1)

    @property
    def dendrites(self) -> int:
        return max(1, self.wiring.sampled_branches)


@dataclass(frozen=True, eq=False)
class HebbianCouplings:
    """Eq. 16 without its matrix: the patterns themselves, as [neuron, pattern]. All branches are alike."""

    signs: np.ndarray
    wiring: Wiring = Wiring()
    dendrites: int = 1

    @property
    def steps(self) -> float:
        return float(len(self.signs))

    def fields(self, states: np.ndarray, neurons: slice = slice(None)) -> np.ndarray:
        """N·u of some neurons, as [state, neuron]. Floats hold these whole numbers exactly."""
        sums, signs, own = self.sums(states).astype(float), self.signs[neurons], states[:, neurons]
        fields = np.empty(own.shape, np.int32)
        for block in _blocks(len(signs), signs.shape[1]):
            fields[:, block] = sums @ signs[block].T - signs.shape[1] * own[:, block].astype(float)
        return fields

    def sums(self, states: np.ndarray) -> np.ndarray:
        """M_μ = ξ^μ·v, as [state, pattern]."""
        parts = (
            states[:, block].astype(np.float32) @ self.signs[block] for block in _blocks(*self.signs.shape)
        )
        return sum(
            (part.astype(np.int32) for part in parts), np.zeros((len(states), self.signs.shape[1]), np.int32)
        )


def needs_no_matrix(size: int, count: int, rule: str, wiring: Wiring) -> bool:
    """Whether the fields are cheaper to compute from the patterns, in O(P), than from a weight matrix."""
    return rule == "hebb" and wiring == Wiring() and 4 * count <= size and count * size < 2 * _FIELD_LIMIT


def from_learnt(weights: np.ndarray) -> Couplings:
    """Trained weights w[n, b, m] as whole numbers."""
    steps = _power_of_two_below(_FIELD_LIMIT / max(float(np.abs(weights).sum(axis=(1, 2)).max()), 1e-9))
    counts = np.rint(weights.transpose(2, 1, 0) * np.float32(steps)).astype(np.int32, order="C")
    return Couplings(counts, steps, Wiring(weights.shape[1]))


def sign_products(
    left: np.ndarray, right: np.ndarray, length: int, out: np.ndarray | None = None
) -> np.ndarray:
    """Dot products of ±1 vectors of ``length``, packed as the rows of ``left`` and columns of ``right``."""
    from explorer.simulation.dynamics import kernels

    products = np.empty((len(left), right.shape[1]), np.int32) if out is None else out
    products.fill(length)
    kernels.subtract_mismatches(left, right, products)
    return products


def store(patterns: np.ndarray, rule: str = "hebb") -> Generator[float, None, Couplings]:
    """The symmetric weights, without self-coupling: Eq. 16, or the projector onto the patterns' span."""
    count, size = patterns.shape
    counts = np.empty((size, size), np.int32)
    if rule == "hebb":
        steps = float(size)
        bits = pack(patterns.T)
        columns = np.ascontiguousarray(bits.T)
        for block in _blocks(size, size):
            sign_products(bits[block], columns, count, out=counts[block])
            yield block.stop / size
    else:
        # A projector's rows have length at most 1, so their absolute sums are at most √N.
        steps = _power_of_two_below(_FIELD_LIMIT / math.sqrt(size))
        basis = _orthonormal_basis(patterns)
        for block in _blocks(size, size // 2):
            upper = np.rint(basis[:, block].T @ basis[:, block.start :] * steps)
            corner = upper[:, : len(upper)]
            corner[:] = np.triu(corner) + np.triu(corner, 1).T
            counts[block, block.start :] = upper
            counts[block.start :, block] = upper.T
            yield block.stop / size
    np.fill_diagonal(counts, 0)
    return Couplings(counts[:, None, :], steps)


def _orthonormal_basis(patterns: np.ndarray) -> np.ndarray:
    """Rows that span the patterns. Cholesky with pivoting leaves out those that depend on the others."""
    from scipy.linalg import blas, lapack

    count, size = patterns.shape
    gram = blas.dsyrk(1.0, patterns.T.astype(float, order="F"), trans=1, lower=1)
    factor, pivots, rank, _ = lapack.dpstrf(gram, tol=1e-10 * size, lower=1, overwrite_a=1)
    # Solving with an identity in the unused corner spares a copy of the factor.
    factor[rank:] = 0
    factor[range(rank, count), range(rank, count)] = 1
    ordered = patterns[pivots - 1].T.astype(float, order="F")
    return blas.dtrsm(1.0, factor, ordered, side=1, lower=1, trans_a=1, overwrite_b=1).T[:rank]


def wire(stored: Couplings, wiring: Wiring, seed: int) -> Generator[float, None, Couplings]:
    """Divide the stored weights w among the channels.

    A sampled branch gets a Gaussian weight with mean w/B and variance Var[w]·w²/B². Normalising subtracts the
    mean deviation of a synapse's B weights, which is that Gaussian conditioned on their sum being w.
    """
    if wiring == stored.wiring:
        return stored
    weights = stored.rows
    size, branches = len(weights), max(1, wiring.sampled_branches)
    spread = math.sqrt(wiring.variance)
    scale = 1.0
    if wiring.sampled_branches:
        reach = max(int(np.abs(weights[block]).sum(axis=1).max()) for block in _blocks(size, size))
        room = (1 + _NORMAL_LIMIT * spread) * (branches if wiring.split_inhibition else 1)
        scale = _power_of_two_below(_FIELD_LIMIT / (max(reach, 1) * room))
    random = generator(seed, "weights")
    counts = np.empty((size, branches + wiring.split_inhibition, size), np.int32)
    for block in _blocks(size, branches * size):
        means = weights[block, None, :]
        shares = counts[block, :branches]
        if wiring.sampled_branches:
            draws = normal_draws(random, shares.shape)
            if wiring.normalise:
                draws -= draws.mean(axis=1, keepdims=True)
            draws *= scale * spread
            draws += scale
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
    return Couplings(counts, stored.steps * scale * branches, wiring)


def _blocks(rows: int, row_length: int) -> list[slice]:
    step = max(1, _BLOCK // max(1, row_length))
    return [slice(start, min(start + step, rows)) for start in range(0, rows, step)]


def _power_of_two_below(value: float) -> float:
    return 2.0 ** math.floor(math.log2(value))
