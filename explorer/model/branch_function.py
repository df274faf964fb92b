"""Branch functions: what one branch passes to the soma. The theory and the simulation both use these."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.numerics.arrays import FAR, Array
from explorer.numerics.roots import narrow

Transfer = Callable[[NDArray[np.float64]], ArrayLike]
Count = int | Array  # B, for one neuron or for many
Level = float | Array

REACH = 8.0  # summed inputs beyond ±REACH are too rare to matter
_TAIL = 7.5  # standard deviations that are integrated over
SCORES = np.arange(-72, 73) / 8  # widths from the onset at which F̄ is tabulated
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


class Part(NamedTuple):
    """The chance of an input on one side of f's onset, and the moments there of f and of the input.

    The input is given as its score z, the distance from its mean in standard deviations.
    """

    chance: Array
    mean: Array
    variance: Array
    score: Array  # the mean of z
    score_variance: Array
    covariance: Array  # of f and z


def pooled(below: Part, above: Part) -> tuple[Array, Array]:
    """The mean and the variance of f. The variance is a sum of positive terms, so that nothing cancels."""
    within = below.chance * below.variance + above.chance * above.variance
    between = below.chance * above.chance * (above.mean - below.mean) ** 2
    return below.chance * below.mean + above.chance * above.mean, within + between


class KernelForm(NamedTuple):
    """F̄ as the simulation's compiled loops take it.

    It is the ``table``, if there is one. Otherwise it is a spike of this ``strength`` from the ``threshold``
    on, which is smoothed over the ``width``.
    """

    threshold: float
    strength: float
    width: float
    table: Array | None = None


class BranchFunction(ABC):
    """A function f, its shape, and what B branches make of a Gaussian input.

    The methods serve any f by quadrature. A kind of f may replace them with closed forms. In all of them, a
    branch's input has the mean u/B and the standard deviation width/B.
    """

    finest = 1e-6  # over a shorter stretch of inputs, a change of f may be lost in rounding

    @property
    def is_linear(self) -> bool:
        """Whether f(u) is known to be u everywhere, so that F̄(u) = u at any width."""
        return False

    @abstractmethod
    def __call__(self, u: Array) -> Array:
        """f(u)."""

    @property
    @abstractmethod
    def onset(self) -> float:
        """Where f is steepest. Averages are split there, so that a jump costs no digits."""

    @property
    @abstractmethod
    def falls(self) -> bool:
        """Whether f decreases anywhere."""

    @property
    @abstractmethod
    def jumps(self) -> tuple[float, ...]:
        """The inputs at which f jumps."""

    @property
    def corners(self) -> tuple[float, ...]:
        """Ascending inputs at which f jumps or has a kink. Averages are split there too."""
        return self.jumps

    @property
    @abstractmethod
    def bends(self) -> Array:
        """Ascending inputs, between which f is nearly straight."""

    @property
    @abstractmethod
    def plateaus(self) -> tuple[float, ...]:
        """The values that f keeps over a stretch of inputs."""

    def parts(self, mean: Array, std: Array | float) -> tuple[Part, Part]:
        """Below and above the onset, for a Gaussian input with each of these means."""
        sides = []
        for z, weights, values in self._quadrature(mean, std):
            chance = weights.sum(axis=-1)
            shares = weights / chance[..., None]
            average, score = np.vecdot(shares, values), np.vecdot(shares, z)
            values, z = values - average[..., None], z - score[..., None]
            variance, *of_score = (np.vecdot(shares, each) for each in (values * values, z * z, values * z))
            sides.append(Part(chance, average, variance, score, *of_score))
        below, above = sides
        total = below.chance + above.chance
        return below._replace(chance=below.chance / total), above._replace(chance=above.chance / total)

    def effective_input(self, u: Array, branches: Count, width: Array | float, less: Level = 0.0) -> Array:
        """F̄(u) = B·E[f] (Eq. 23), less a level. The difference keeps its digits where it is small."""
        if not np.any(width):
            return branches * self(u / branches) - less
        (_, below, f_below), (_, above, f_above) = self._quadrature(u / branches, width / branches)
        share = np.expand_dims(less / branches, -1)
        total = np.vecdot(below, f_below - share) + np.vecdot(above, f_above - share)
        return branches * total / (below.sum(axis=-1) + above.sum(axis=-1))

    def for_kernels(self, branches: int, width: float, step: float, reach: float) -> KernelForm:
        """F̄ for the simulation, tabulated in these steps for fields within ±``reach``."""
        half = math.ceil(reach / step)
        pieces = np.array_split(np.arange(-half, half + 1) / (1 / step), 1 + half // 2048)
        table = np.concatenate([self.effective_input(piece, branches, width) for piece in pieces])
        return KernelForm(branches * self.onset, 0.0, width, table)

    def effective_slope(self, u: Array, branches: int, width: float) -> Array:
        """F̄′(u), without the delta function of a jump. It is the gentler of the slopes on either side."""
        step = np.full(u.shape, min(1e-8 * branches, 1e-6 * width or np.inf)) + 1e-12 * np.abs(u)
        before, at, after = self.effective_input(np.array([u - step, u, u + step]), branches, width)
        return np.where(np.abs(at - before) < np.abs(after - at), at - before, after - at) / step

    def landmarks(self, branches: int, width: float) -> Array:
        """Ascending fields, between which F̄ is monotonic and nearly straight."""
        onset = branches * self.onset + width * SCORES[::4]
        jumps = beside(branches * np.array(self.jumps))
        spread = np.r_[-REACH * branches, np.linspace(-2, 2, 33), REACH * branches]
        return np.unique(np.concatenate([branches * self.bends, onset, jumps, spread]))

    def windows(self, branches: int, width: float, level: float) -> tuple[float, ...]:
        """The start and the end of each stretch of fields with F̄ ≥ level. A missing end is ±FAR."""

        def is_on(u: Array) -> Array:
            return self.effective_input(u, branches, width, level) >= 0

        u = self.landmarks(branches, width)
        on = is_on(u)
        cells = np.flatnonzero(on[:-1] != on[1:])
        _, crossings = narrow(lambda u: is_on(u) == on[cells, None], u[cells], u[cells + 1], 60, at_once=5)
        ends = [-FAR] * int(on[0]) + crossings.tolist() + [FAR] * int(on[-1])
        return tuple(ends) or (FAR, FAR)

    def steepest(self, branches: int, width: float) -> float:
        """An upper bound of |F̄(u) − F̄(0)|/|u|, unless F̄ jumps at 0."""
        near_zero = np.geomspace(self.finest, 1, 25)
        u = np.concatenate([self.landmarks(branches, width), near_zero, -near_zero])
        u = np.append(u[np.abs(u) >= self.finest], 0)
        values = self.effective_input(u, branches, width)
        return 1.1 * float(np.abs((values[:-1] - values[-1]) / u[:-1]).max())

    def bends_within(self, u: Array, distance: Array) -> Array:
        """Whether f may bend or jump within this distance of each input."""
        return np.ones(np.broadcast_shapes(u.shape, distance.shape), dtype=bool)

    def warn_if_untrusted(self) -> None:  # noqa: B027 (most kinds have nothing to warn of)
        """Warn if the theory has not been checked for an f of this shape."""

    def _quadrature(self, mean: Array, std: Array | float) -> Iterator[tuple[Array, Array, Array]]:
        """Below and then above the onset: the nodes z along a new last axis, their weights, and f there."""
        mean, std, corners = mean[..., None], np.maximum(std, 1e-100)[..., None], self.corners
        below = [-FAR, *(corner for corner in corners if corner < self.onset - self.finest), self.onset]
        above = [self.onset, *(corner for corner in corners if corner > self.onset + self.finest), FAR]
        for inputs in (below, above):
            edges = np.clip((np.array(inputs) - mean) / std, -_TAIL, _TAIL)[..., None]
            lengths = np.diff(edges, axis=-2)
            shape = *lengths.shape[:-2], lengths.shape[-2] * _NODES.size
            z = (edges[..., :-1, :] + lengths * _NODES).reshape(shape)
            weights = ((lengths + 1e-100) * _WEIGHTS).reshape(shape) * np.exp(-0.5 * z * z)
            yield z, weights, self(mean + std * z)


def beside(jumps: Array) -> Array:
    """Each jump with its nearest floats on both sides, since rounding decides where exactly it lies."""
    return (jumps[:, None] + np.spacing(jumps)[:, None] * np.arange(-2, 3)).ravel()
