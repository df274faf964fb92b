"""The projection rule: the weights project a state onto the span of the patterns. It is not the paper's."""

import math

import numpy as np

from explorer.model.parameters import Parameters
from explorer.simulation.couplings.base import Channels, blocks, finest_scale
from explorer.simulation.couplings.dense import DenseCouplings
from explorer.simulation.couplings.wiring import Wiring
from explorer.simulation.rules.rule import Demand, Learnt, Rule, draw_clusters, pattern_mean
from explorer.simulation.steps import Steps


class Projection(Rule):
    name = "projection"

    def learn(self, patterns: np.ndarray, p: Parameters, seed: int) -> Steps[Learnt]:
        mean, clusters = pattern_mean(p), draw_clusters(patterns, p, seed)
        if clusters is None:
            return Learnt((yield from _projector(patterns, mean)))
        return Learnt((yield from _clustered(patterns, mean, clusters, p.branches)), clusters=clusters)

    def demand(self, size: int, count: int, wiring: Wiring, centred: bool) -> Demand:
        if wiring.placement == "clustered":
            kept = 4 * size * size * (wiring.branches + 1) + 2 * count * size
            return Demand(kept, 8 * count * (5 * count + 6 * size), placed=True)
        return Demand(4 * size * size, 8 * count * (count + size) + count * size)


def _projector(patterns: np.ndarray, mean: float) -> Steps[DenseCouplings]:
    """Return the projector without its diagonal. It is symmetric to the last bit."""
    size = patterns.shape[1]
    # A projector's rows have length at most 1, so their absolute sums are at most √N.
    steps, basis = finest_scale(math.sqrt(size), mean), _orthonormal_basis(patterns, mean)
    counts = np.empty((size, size), np.int32)
    for block in blocks(size, size // 2):
        upper = np.rint(basis[:, block].T @ basis[:, block.start :] * steps)
        corner = upper[:, : len(upper)]
        corner[:] = np.triu(corner) + np.triu(corner, 1).T
        counts[block, block.start :] = upper
        counts[block.start :, block] = upper.T
        yield block.stop / size
    np.fill_diagonal(counts, 0)
    return DenseCouplings(counts[:, None, :], steps, mean)


def _orthonormal_basis(patterns: np.ndarray, mean: float) -> np.ndarray:
    """Rows that span the centred patterns. Cholesky with pivoting leaves out those that depend on others."""
    from scipy.linalg import blas, lapack

    def columns(rows: np.ndarray) -> np.ndarray:
        return np.subtract(rows.T, mean, dtype=float, order="F")

    count, size = patterns.shape
    gram = blas.dsyrk(1.0, columns(patterns), trans=1, lower=1)
    factor, pivots, rank, _ = lapack.dpstrf(gram, tol=1e-10 * size, lower=1, overwrite_a=1)
    # Solving with an identity in the unused corner spares a copy of the factor.
    factor[rank:] = 0
    factor[range(rank, count), range(rank, count)] = 1
    ordered = columns(patterns[pivots - 1])
    return blas.dtrsm(1.0, factor, ordered, side=1, lower=1, trans_a=1, overwrite_b=1).T[:rank]


def _clustered(
    patterns: np.ndarray, mean: float, clusters: np.ndarray, branches: int
) -> Steps[DenseCouplings]:
    """The projector is Σ_μ ξ^μ η^μ, with the dual vectors η. Each term goes to its pattern's branch."""
    centred, size = patterns - mean, patterns.shape[1]
    duals = np.linalg.pinv(centred, rtol=1e-10)
    values = np.empty((size, branches, size), np.float32)
    for branch in range(branches):
        own = centred * (branch == clusters.T)
        for block in blocks(size, size):
            values[block, branch] = duals[block] @ own
        np.fill_diagonal(values[:, branch], 0)
        yield (branch + 1) / branches
    return DenseCouplings.rounded(values, 1.0, mean, Channels(branches))
