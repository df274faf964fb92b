"""The somatic input of a neuron with several levels of branches (App. A3)."""

from __future__ import annotations

import math
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.checks import check_choice, check_whole
from explorer.theory.neuron.gaussian import (
    Array,
    net_variance,
    pair_covariance,
    pair_matrix,
    reaches,
    respond,
)
from explorer.theory.neuron.somatic_input import first_largest
from explorer.theory.neuron.synapses import (
    MOST_BRANCHES,
    MOST_INPUTS,
    Synapses,
    Tally,
    blocks,
    check_samples,
    check_size,
    check_threshold,
    check_wholes,
)
from explorer.theory.neuron.tree_shape import Branch, share_of, uniform_tree

__all__ = ["Branch", "TreeInput", "TreeMap", "tree_input", "two_level_map", "uniform_tree"]

METHODS = ("gaussian", "sampled")
MOST_KINDS = 1000  # different subtrees in the Gaussian recursion, which pairs each with each
MOST_CELLS = 100_000


class TreeInput(NamedTuple):
    """The statistics of the somatic input F of a dendritic tree.

    Parameters
    ----------
    mean : float
        E[F].
    std : float
        Std[F].
    """

    mean: float
    std: float


class TreeMap(NamedTuple):
    """The somatic input F of trees with two levels, for many numbers of branches.

    Parameters
    ----------
    mean : numpy.ndarray
        E[F], as [B₂, B₁].
    std : numpy.ndarray
        Std[F], as [B₂, B₁].
    best : tuple of int
        The (B₁, B₂) with the largest mean.
    """

    mean: Array
    std: Array
    best: tuple[int, int]


def tree_input(
    tree: Branch,
    inputs: int = 1000,
    weight_mean: float = 1,
    weight_variance: float = 2,
    synapses: str = "multinomial",
    method: str = "gaussian",
    samples: int = 400,
    seed: int = 0,
) -> TreeInput:
    """The mean and standard deviation of the somatic input of a dendritic tree (App. A3).

    The method "gaussian" takes the inputs of each level as jointly normal. It can be far off where the input
    of a level is close to its threshold.

    Parameters
    ----------
    tree : Branch
        The root of the tree, which is the soma.
    inputs : int
        The number S of active synapses.
    weight_mean : float
        The mean E[w] of the normally distributed weights.
    weight_variance : float
        Their variance Var[w].
    synapses : {"binomial", "multinomial"}
        With "binomial", each branch draws its synapses independently. With "multinomial", the branches share
        the S synapses.
    method : {"gaussian", "sampled"}
        The recursion of App. A3, or the statistics of random samples.
    samples : int
        The number of random inputs, for the method "sampled".
    seed : int
        The seed of the random numbers.

    Returns
    -------
    TreeInput
        The ``mean`` and ``std`` of the root's output.

    See Also
    --------
    uniform_tree, Branch : Build a tree.

    Examples
    --------
    >>> import explorer as ex
    >>> round(ex.tree_input(ex.uniform_tree([5, 10], [100, 5], [200, 10])).mean)
    641
    """
    if not isinstance(tree, Branch):
        raise ValueError(f"tree must be a Branch; got {tree!r:.60}")
    inputs, seed = check_whole("inputs", inputs, 0, MOST_INPUTS), check_whole("seed", seed)
    law = Synapses(weight_mean, weight_variance, synapses)
    drawn = check_choice("method", method, METHODS) == "sampled"
    samples = check_samples(samples, tree.size if drawn else 0)
    with np.errstate(over="ignore", invalid="ignore"):
        mean, variance = _sampled(tree, inputs, law, samples, seed) if drawn else _gaussian(tree, inputs, law)
    if not (math.isfinite(mean) and math.isfinite(variance)):
        raise ValueError("the tree's coupling factors multiply to more than a float can hold")
    return TreeInput(mean, math.sqrt(variance))


def two_level_map(
    inner: ArrayLike,
    outer: ArrayLike,
    *,
    inputs: int = 1000,
    inner_threshold: float = 100,
    inner_strength: float = 200,
    outer_threshold: float = 5,
    outer_strength: float = 10,
    weight_mean: float = 1,
    weight_variance: float = 2,
    synapses: str = "multinomial",
    method: str = "gaussian",
    samples: int = 400,
    seed: int = 0,
) -> TreeMap:
    """The somatic input of trees with B₁ inner branches and B₂ outer branches on each (Fig. A3.2).

    Each cell equals `tree_input` for its `uniform_tree`, whichever other cells are asked for.

    Parameters
    ----------
    inner : array_like
        The values of B₁.
    outer : array_like
        The values of B₂.
    inputs : int
        The number S of active synapses.
    inner_threshold : float
        The threshold θ₁ of the inner branches.
    inner_strength : float
        Their spike strength D₁.
    outer_threshold : float
        The threshold θ₂ of the outer branches.
    outer_strength : float
        Their spike strength D₂.
    weight_mean : float
        The mean E[w] of the normally distributed weights.
    weight_variance : float
        Their variance Var[w].
    synapses : {"binomial", "multinomial"}
        With "binomial", each branch draws its synapses independently. With "multinomial", the branches share
        the S synapses.
    method : {"gaussian", "sampled"}
        The recursion of App. A3, or the statistics of random samples.
    samples : int
        The number of random inputs, for the method "sampled".
    seed : int
        The seed of the random numbers.

    Returns
    -------
    TreeMap
        ``mean`` and ``std`` as [B₂, B₁], and the ``best`` pair (B₁, B₂).

    Examples
    --------
    >>> import explorer as ex
    >>> ex.two_level_map(range(1, 21), range(1, 31)).best
    (11, 27)
    """
    first, second = _axis("inner", inner), _axis("outer", outer)
    if first.size * second.size > MOST_CELLS:
        raise ValueError(
            f"inner and outer must span at most {MOST_CELLS:,} cells; got {first.size}×{second.size}"
        )
    inputs, seed = check_whole("inputs", inputs, 0, MOST_INPUTS), check_whole("seed", seed)
    law = Synapses(weight_mean, weight_variance, synapses)
    thresholds = [
        check_threshold("inner_threshold", inner_threshold),
        check_threshold("outer_threshold", outer_threshold),
    ]
    strengths = [check_size("inner_strength", inner_strength), check_size("outer_strength", outer_strength)]
    drawn = check_choice("method", method, METHODS) == "sampled"
    samples = check_samples(samples, int(first.sum() * (second + 1).sum()) if drawn else 0)
    b1, b2 = np.meshgrid(first, second)
    if drawn:
        uniform_tree([first.max(), second.max()], thresholds, strengths)  # refuse before the first draw
        trees = (uniform_tree(cell, thresholds, strengths) for cell in zip(b1.flat, b2.flat, strict=True))
        cells = [_sampled(tree, inputs, law, samples, seed) for tree in trees]
        mean, variance = np.transpose(cells).reshape(2, *b1.shape)
    else:
        probability = 1 / (b1 * b2)
        mean, variance = law.moments(inputs, probability)
        covariance = law.covariance(inputs, probability, probability)
        for count, threshold, strength in zip((b2, b1), thresholds[::-1], strengths[::-1], strict=True):
            response = respond(mean, variance, threshold, strength)
            shared, _ = pair_covariance(response, response, covariance)
            mean, covariance = count * response.mean, count**2 * shared
            variance = net_variance(count * response.variance, count * (count - 1) * shared)
    best = first_largest(mean)
    return TreeMap(mean, np.sqrt(variance), (int(b1.flat[best]), int(b2.flat[best])))


def _axis(name: str, values: object) -> NDArray[np.int64]:
    axis = check_wholes(name, values, 1, MOST_BRANCHES)
    if axis.ndim > 1:
        raise ValueError(f"{name} must be a number or a 1-D array; got the shape {axis.shape}")
    return axis.ravel()


def _levels(tree: Branch) -> list[list[Branch]]:
    """Every branch, by its distance from the root, with siblings side by side."""
    levels = [[tree]]
    while outer := [child for branch in levels[-1] for child in branch.children]:
        levels.append(outer)
    return levels


def _total_share(branches: list[Branch]) -> float:
    total = math.fsum(map(share_of, branches))
    if total == 0:
        raise ValueError("tree must have a branch with a share above 0 for the synapses to land on")
    return total


def _kinds(branches: list[Branch]) -> tuple[list[Branch], list[Counter[int]]]:
    """One of each different subtree, lowest first, and how many children of each kind it has."""
    kinds: list[Branch] = []
    children: list[Counter[int]] = []
    by_identity: dict[int, int] = {}
    by_shape: dict[object, int] = {}
    for branch in sorted({id(b): b for b in branches}.values(), key=lambda b: b.height):
        counts = Counter(by_identity[id(child)] for child in branch.children)
        shape = (
            frozenset(counts.items()),
            branch.threshold,
            branch.strength,
            branch.coupling,
            share_of(branch),
        )
        by_identity[id(branch)] = by_shape.setdefault(shape, len(kinds))
        if len(by_shape) > len(kinds):
            kinds.append(branch)
            children.append(counts)
    if len(kinds) > MOST_KINDS:
        raise ValueError(
            f"tree must have at most {MOST_KINDS:,} different subtrees for the 'gaussian' method; "
            f"got {len(kinds):,}. The 'sampled' method takes more"
        )
    return kinds, children


def _gaussian(tree: Branch, inputs: int, law: Synapses) -> tuple[float, float]:
    """Work from the tips to the soma, transforming all branches of one height together.

    Each kind of subtree has two signals: the sum of its own synapses (the first half of the arrays) and its
    output (the second). ``shared`` is the covariance of two signals from different places in the tree.
    """
    branches = [branch for level in _levels(tree) for branch in level]
    kinds, children = _kinds(branches)
    count = len(kinds)
    probability = np.array([share_of(kind) for kind in kinds] + [0.0] * count) / _total_share(branches)
    mean, variance = law.moments(inputs, probability)
    shared = law.covariance(inputs, probability[:, None], probability)
    terms = np.eye(count, 2 * count)  # how often each signal enters each kind's input
    for row, counts in zip(terms, children, strict=True):
        row[count + np.array(list(counts), dtype=int)] = list(counts.values())
    settings = np.array([(kind.threshold, kind.strength, kind.coupling) for kind in kinds])
    heights = np.array([kind.height for kind in kinds])

    for height in range(tree.height + 1):
        now = np.flatnonzero(heights == height)
        used = np.flatnonzero(terms[now].any(0))
        sums, (threshold, strength, coupling) = terms[np.ix_(now, used)], settings[now].T
        with_signals = sums @ shared[used]
        with_each_other = with_signals[:, used] @ sums.T
        # No branch pairs with itself: those entries are left out, as they may be far larger than the rest.
        alike = shared[used, used]
        unlike = shared[np.ix_(used, used)] - np.diag(alike)
        within = ((sums @ unlike) * sums).sum(1) + (sums * (sums - 1)) @ alike
        own = sums @ variance[used]
        if not np.isfinite(own * own).all():
            return math.inf, math.inf
        response = respond(sums @ mean[used], net_variance(own, within), threshold, strength)

        outputs = count + now
        mean[outputs], variance[outputs] = coupling * response.mean, coupling**2 * response.variance
        shared[outputs] = (coupling * response.slope())[:, None] * with_signals
        shared[:, outputs] = shared[outputs].T
        if law.compete:
            pairs = pair_matrix(response, with_each_other)[0]
            shared[np.ix_(outputs, outputs)] = np.outer(coupling, coupling) * pairs
    return float(mean[-1]), float(variance[-1])


def _sampled(tree: Branch, inputs: int, law: Synapses, samples: int, seed: int) -> tuple[float, float]:
    levels = _levels(tree)
    branches = [branch for level in levels for branch in level]
    share, threshold, strength, coupling, children = np.array(
        [(share_of(b), b.threshold, b.strength, b.coupling, len(b.children)) for b in branches]
    ).T
    receiving = np.flatnonzero(share)
    probability = share[receiving] / _total_share(branches)
    ends = np.cumsum([len(level) for level in levels])
    spans = [slice(end - len(level), end) for end, level in zip(ends, levels, strict=True)]

    rng, tally = np.random.default_rng([seed, tree.size, len(receiving)]), Tally()
    for block in blocks(samples, tree.size):
        u = np.zeros((tree.size, block.stop - block.start))
        u[receiving] = law.draw(rng, inputs, probability, u.shape[1])[1].T
        outputs = u[:0]
        for span in reversed(spans):
            level, parents = u[span], np.flatnonzero(children[span])
            first_child = (np.cumsum(children[span]) - children[span]).astype(int)
            level[parents] += np.add.reduceat(outputs, first_child[parents])
            spiking = reaches(level, threshold[span, None]) & (threshold[span, None] < math.inf)
            outputs = coupling[span, None] * np.where(spiking, strength[span, None], level)
        tally.add(outputs[0])
    mean, variance = tally.moments()
    return float(mean), float(variance)
