"""Learning each neuron's branch weights through its dendrites. This rule is ours, not the paper's.

Each branch's weight vector keeps the length ρ. In each epoch the patterns are shown with 5% of their inputs
flipped, and with each branch's input shifted against the target by a margin of 0.3ρ. A neuron that errs moves
each branch towards the pattern, in proportion to the slope of f there. With θ=∞ it is the margin perceptron.
"""

import math
from collections.abc import Hashable

import numpy as np

from explorer.model.branch_function import BranchFunction
from explorer.model.parameters import Parameters
from explorer.numerics.blas import one_blas_thread
from explorer.seeds import generator
from explorer.simulation.couplings.given import from_branch_weights
from explorer.simulation.couplings.wiring import Wiring
from explorer.simulation.rules.rule import Demand, Learnt, Rule, draw_clusters, pattern_mean
from explorer.simulation.steps import Steps

EPOCHS = 300
MOST_WORK = 1_500_000_000  # N²·B·(P + 200): about a minute
_FLIPPED, _MARGIN, _SMOOTHING, _MOMENTUM, _FIRST_STEP = 0.05, 0.3, 0.5, 0.8, 0.3
_LENGTHS = np.geomspace(0.01, 4, 80)


class Trained(Rule):
    name, builds_circuit, is_slow, share_of_time = "trained", True, True, 0.9

    def key(self, p: Parameters) -> Hashable:
        return p.branch, p.branches, p.neuron_threshold, p.connectivity, p.activity, p.placement

    def check_work(self, size: int, count: int, p: Parameters) -> None:
        super().check_work(size, count, p)
        check_trainable(size, count, p.branches)

    def learn(self, patterns: np.ndarray, p: Parameters, seed: int) -> Steps[Learnt]:
        errors: list[float] = []
        weights = yield from train(patterns, p, seed, errors)
        sparse = p.connectivity < 1 or p.placement == "random"
        couplings = from_branch_weights(weights, pattern_mean(p), sparse=sparse)
        return Learnt(couplings, tuple(errors), draw_clusters(patterns, p, seed))

    def demand(self, size: int, count: int, wiring: Wiring, centred: bool) -> Demand:
        """Training holds the weights, momentum and step, and the branches' inputs, outputs and credits."""
        working = size * wiring.branches * (16 * size + 48 * count)
        return Demand(4 * size * size * (wiring.branches + 1), working, placed=True)


def check_trainable(size: int, count: int, branches: int) -> None:
    """Refuse what would take more than about a minute, and say what would not."""
    if size * size * branches * (count + 200) <= MOST_WORK:
        return
    fits = int(np.roots([branches * count / size, 200 * branches, 0, -MOST_WORK]).real.max())
    most = MOST_WORK // (size * size * (count + 200))
    options = [f"N up to {fits} at this load", *([f"B up to {most}"] if most else [])]
    raise ValueError(
        f"rule='trained' would take too long for N={size}, P={count} and B={branches}. "
        f"What would fit: {', or '.join(options)}."
    )


def train(patterns: np.ndarray, p: Parameters, seed: int, errors: list[float]) -> Steps[np.ndarray]:
    """Return w[n, b, m]. Each epoch yields the fraction done, and appends its error rate to ``errors``."""
    (count, size), branches, branch = patterns.shape, p.branches, p.branch
    random, length = generator(seed, "learning"), _length(p, branch)
    targets = patterns.T.astype(np.float32)  # [neuron, pattern]
    others, clusters = _synapses(size, p, seed), draw_clusters(patterns, p, seed)
    weights = _with_length(random.standard_normal((size, branches, size), np.float32) * others, length)
    velocity, (grid, slopes) = np.zeros_like(weights), _smoothed_slope(branch, length)
    for epoch in range(EPOCHS):
        shown = np.where(random.random(targets.shape) < _FLIPPED, -targets, targets) - pattern_mean(p)
        inputs = _product(weights.reshape(-1, size), shown).reshape(size, branches, count)
        inputs -= _MARGIN * length * targets[:, None]
        wrong = (branch(inputs).sum(axis=1) >= p.neuron_threshold) != (targets > 0)
        errors.append(float(wrong.mean()))

        neuron, pattern = np.nonzero(wrong)
        slope, credits = np.interp(inputs[neuron, :, pattern], grid, slopes), np.zeros_like(inputs)
        if clusters is not None:  # only the pattern's own branch learns it
            slope *= clusters[neuron, pattern, None] == np.arange(branches)
        share = slope / np.abs(slope).sum(axis=1, keepdims=True)
        credits[neuron, :, pattern] = share * targets[neuron, pattern, None]
        step = _product(credits.reshape(-1, count), shown.T).reshape(weights.shape)
        step *= others
        step /= np.maximum(np.sqrt(np.einsum("nbm,nbm->n", step, step)), 1e-20)[:, None, None]
        velocity *= _MOMENTUM
        velocity += (1 - _MOMENTUM) * step
        weights += _FIRST_STEP * math.sqrt(branches) * length * (1 - epoch / EPOCHS) * velocity
        weights = _with_length(weights, length)
        yield (epoch + 1) / EPOCHS
    return weights


def _product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Threads would change the order of the sums, and training amplifies any change in the last digit."""
    with one_blas_thread:
        return left @ right


def _synapses(size: int, p: Parameters, seed: int) -> np.ndarray:
    """Return whether neuron m reaches branch b of neuron n. The axis b has length 1 if it reaches all."""
    random, exists = generator(seed, "synapses"), ~np.eye(size, dtype=bool)[:, None, :]
    if p.connectivity < 1:
        exists &= random.random(exists.shape, np.float32) < p.connectivity
    if p.placement == "random":
        exists = exists & (random.integers(p.branches, size=exists.shape) == np.arange(p.branches)[:, None])
    return exists.astype(np.float32)


def _with_length(weights: np.ndarray, length: float) -> np.ndarray:
    weights *= (length / np.maximum(np.sqrt(np.einsum("nbm,nbm->nb", weights, weights)), 1e-20))[..., None]
    return weights


def _length(p: Parameters, branch: BranchFunction) -> float:
    """Return the smallest ρ at which a random state turns a neuron on half of the time.

    If there is none, return the largest ρ that comes nearest.
    """
    draws = np.random.default_rng(0).standard_normal((max(200, 8000 // p.branches), p.branches))
    draws = np.concatenate([draws, -draws])
    on = 1e-9 + np.array(
        [np.mean(branch(length * draws).sum(axis=1) >= p.neuron_threshold) for length in _LENGTHS]
    )
    crossing = np.flatnonzero((on[:-1] - 0.5) * (on[1:] - 0.5) < 0)
    return float(_LENGTHS[crossing[0] if crossing.size else -1 - np.abs(on[::-1] - 0.5).argmin()])


def _smoothed_slope(branch: BranchFunction, length: float) -> tuple[np.ndarray, np.ndarray]:
    """Return a grid and f's smoothed slope on it. The slope is never 0, so every error moves a branch."""
    grid, width = length * np.linspace(-12, 12, 481), _SMOOTHING * length
    slope = np.gradient(branch.effective_input(grid, 1, width), grid)
    return grid, np.where(np.abs(slope) < 1e-9, 1e-9, slope)
