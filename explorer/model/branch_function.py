"""Branch functions: what one branch passes to the soma. The theory and the simulation both use these."""

import hashlib
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.checks import warn
from explorer.numerics.arrays import FAR, Array
from explorer.numerics.roots import narrow

Transfer = Callable[[NDArray[np.float64]], ArrayLike]
Count = int | Array  # B, for one neuron or for many
Level = float | Array

REACH = 8.0  # summed inputs beyond ±REACH are too rare to matter
_INPUTS = np.linspace(-1, 1, 4097) ** 3 * REACH  # denser where inputs are common
_BEND = 0.15  # between two bends; a chord between them misses f by about _BEND²/16 of its size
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
    @abstractmethod
    def bends(self) -> Array:
        """Ascending inputs, between which f is nearly straight."""

    @property
    @abstractmethod
    def plateaus(self) -> tuple[float, ...]:
        """The values that f keeps over a stretch of inputs."""

    def parts(self, mean: Array, std: Array | float) -> tuple[Part, Part]:
        """Below and above the onset, for a Gaussian input with each of these means."""
        std = np.asarray(np.maximum(std, 1e-100))
        split = np.clip((self.onset - mean) / std, -_TAIL, _TAIL)[..., None]
        sides = []
        for low, high in ((-_TAIL, split), (split, _TAIL)):
            z = low + (high - low) * _NODES
            density = _WEIGHTS * np.exp(-0.5 * z * z)
            values, shares = (
                self(mean[..., None] + np.expand_dims(std, -1) * z),
                density / density.sum(axis=-1, keepdims=True),
            )
            average, score = np.vecdot(shares, values), np.vecdot(shares, z)
            values, z = values - average[..., None], z - score[..., None]
            variance, *of_score = (np.vecdot(shares, each) for each in (values * values, z * z, values * z))
            sides.append(Part(((high - low) * density).sum(axis=-1), average, variance, score, *of_score))
        below, above = sides
        total = below.chance + above.chance
        return below._replace(chance=below.chance / total), above._replace(chance=above.chance / total)

    def effective_input(self, u: Array, branches: Count, width: Array | float, less: Level = 0.0) -> Array:
        """F̄(u) = B·E[f] (Eq. 23), less a level. A closed form keeps the digits of that difference."""
        if not np.any(width):
            return branches * self(u / branches) - less
        below, above = self.parts(u / branches, width / branches)
        return branches * (below.chance * below.mean + above.chance * above.mean) - less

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


def beside(jumps: Array) -> Array:
    """Each jump with its nearest floats on both sides, since rounding decides where exactly it lies."""
    return (jumps[:, None] + np.spacing(jumps)[:, None] * np.arange(-2, 3)).ravel()


@dataclass(frozen=True)
class OwnBranch(BranchFunction):
    """A user's function of an array. This goes beyond the paper.

    The ``fingerprint`` is a digest of its values. A function that reads a notebook's variable changes with
    that variable, and must not then be taken for the function that a cache has seen.
    """

    transfer: Transfer = field(hash=False)
    fingerprint: str

    def __call__(self, u: Array) -> Array:
        return apply(self.transfer, u)

    @cached_property
    def onset(self) -> float:
        u = _INPUTS
        for _ in range(6):
            slopes = np.diff(self(u)) / np.maximum(np.diff(u), 1e-300)
            steepest = np.argmax(np.abs(slopes - np.median(slopes)))
            u = np.linspace(u[steepest], u[steepest + 1], 257)
        return float(u[-1])

    @cached_property
    def falls(self) -> bool:
        return bool((np.diff(self._values) < -1e-9).any())

    @cached_property
    def jumps(self) -> tuple[float, ...]:
        """A cell of the table that is much steeper than a neighbour is halved, to see if its step stays."""
        slopes = np.abs(np.diff(self._values) / np.diff(_INPUTS))
        gentler = np.minimum(np.r_[slopes[1], slopes[:-1]], np.r_[slopes[1:], slopes[-2]])
        cells = np.flatnonzero(slopes > 1.5 * gentler)
        left, right = _INPUTS[cells], _INPUTS[cells + 1]
        for _ in range(64 if cells.size else 0):
            middle = (left + right) / 2
            at_left, at_middle, at_right = self(np.array([left, middle, right]))
            is_before = np.abs(at_middle - at_left) > np.abs(at_right - at_middle)
            left, right = np.where(is_before, left, middle), np.where(is_before, middle, right)
        stays = np.abs(self(right) - self(left)) > 1e-8 * self._size[cells]
        return tuple(np.unique(np.where(np.abs(right) < 1e-20, 0, right)[stays]).tolist())

    @cached_property
    def bends(self) -> Array:
        """They are spaced so that each chord misses f by about the same amount."""
        slopes = np.diff(self._values) / np.diff(_INPUTS)
        total = np.cumsum(np.sqrt(np.abs(np.diff(slopes)) * (_INPUTS[2:] - _INPUTS[:-2]) / self._size[1:-1]))
        return np.union1d(_INPUTS[1:-1][np.diff(np.floor(total / _BEND), prepend=0) > 0], self.jumps)

    @cached_property
    def plateaus(self) -> tuple[float, ...]:
        is_flat = (np.diff(self._values) == 0) & (np.diff(_INPUTS) > self.finest)
        return tuple(np.unique(self._values[1:][is_flat]).tolist())

    def warn_if_untrusted(self) -> None:
        if self.falls:
            warn(
                "transfer decreases somewhere. The network may then oscillate or rest on that slope, and "
                "the theory is not to be trusted: check it with ex.sweep."
            )

    @cached_property
    def _values(self) -> Array:
        return self(_INPUTS)

    @cached_property
    def _size(self) -> Array:
        """The scale of f at each input: its range over the usual inputs, and more where f is larger."""
        usual = self._values[np.abs(_INPUTS) <= 1]
        return np.maximum(np.ptp(usual), np.abs(self._values - usual.mean())) + 1e-9


def own_branch(transfer: Transfer) -> OwnBranch:
    """Return ``transfer`` as a branch function, or raise a ValueError that says what is wrong with it."""
    fingerprint = hashlib.sha256(apply(transfer, _INPUTS).tobytes()).hexdigest()
    return _first_seen(OwnBranch(transfer, fingerprint))


@lru_cache(maxsize=32)
def _first_seen(branch: OwnBranch) -> OwnBranch:
    """An equal branch function from before, whose onset has been found already."""
    return branch


def apply(transfer: Transfer, u: Array) -> Array:
    """``transfer(u)`` as finite floats, or a ValueError that says what went wrong."""
    if not callable(transfer):
        raise ValueError(f"transfer must be a function of an array, or None; got {transfer!r:.60}")
    flat = np.array(u, float).ravel()
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(transfer(flat.copy()))
    except Exception as error:
        raise ValueError(
            f"transfer must take a NumPy array of inputs; it raised {type(error).__name__}: {error}"
        ) from error
    if values.shape != flat.shape or values.dtype.kind not in "biuf":
        raise ValueError(
            f"transfer must return one real number for each input; for {flat.size} it gave {values!r:.60}"
        )
    if not (sound := np.abs(values) < 1e100).all():
        at = np.flatnonzero(~sound)[np.abs(flat[~sound]).argmin()]
        raise ValueError(f"transfer must return finite numbers; at u = {flat[at]:.4g} it gave {values[at]}")
    return values.astype(float).reshape(np.shape(u))
