"""Branch functions: what one branch passes to the soma. The theory and the simulation both use these."""

import hashlib
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.numerics.arrays import Array
from explorer.numerics.roots import narrow

Transfer = Callable[[NDArray[np.float64]], ArrayLike]

REACH = 8.0  # summed inputs beyond ±REACH are too rare to matter
_INPUTS = np.linspace(-1, 1, 4097) ** 3 * REACH  # denser where inputs are common
_TAIL = 7.5  # standard deviations that are integrated over
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


class Part(NamedTuple):
    """The chance of an input on one side of f's onset, and the mean and variance of f there."""

    chance: Array
    mean: Array
    variance: Array


class BranchFunction(ABC):
    """A function f, and its moments for a Gaussian input. A kind of f may give these in closed form."""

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
            average = (shares * values).sum(axis=-1)
            variance = (shares * (values - average[..., None]) ** 2).sum(axis=-1)
            sides.append(Part(((high - low) * density).sum(axis=-1), average, variance))
        below, above = sides
        total = below.chance + above.chance
        return below._replace(chance=below.chance / total), above._replace(chance=above.chance / total)

    def effective_input(self, u: Array, branches: int, width: Array | float) -> Array:
        """F̄(u) = B·E[f], where a branch's input has the mean u/B and the deviation width/B (Eq. 23)."""
        if not np.any(width):
            return branches * self(u / branches)
        below, above = self.parts(u / branches, width / branches)
        return branches * (below.chance * below.mean + above.chance * above.mean)

    def first_input_reaching(self, level: float) -> float:
        """The lowest input within ±REACH at which f reaches ``level``, and inf if there is none."""
        first = int((self(_INPUTS) >= level).argmax())
        if not first:
            return np.inf
        above, below = _INPUTS[[first]], _INPUTS[[first - 1]]
        return narrow(lambda u: self(u) >= level, above, below, 32, at_once=8)[0].item()

    def warn_if_untrusted(self) -> None:
        if self.falls:
            warnings.warn(
                "transfer decreases somewhere. The network may then oscillate or rest on that slope, and "
                "the theory is not to be trusted: check it with ex.sweep.",
                stacklevel=4,
            )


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
        return bool((np.diff(self(_INPUTS)) < -1e-9).any())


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
