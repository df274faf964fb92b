"""What a branch passes on when its input is Gaussian, for any function f. This goes beyond the paper."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.model.parameters import Parameters
from explorer.numerics.arrays import Array
from explorer.numerics.normal import TAIL, gaussian, normal_cdf
from explorer.numerics.roots import narrow

Transfer = Callable[[NDArray[np.float64]], ArrayLike]

REACH = 8.0  # summed inputs beyond ±REACH are too rare to matter
_TAIL = 7.5  # standard deviations that are integrated over
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


class Part(NamedTuple):
    """The chance of an input on one side of f's onset, and the mean and variance of f there."""

    chance: Array
    mean: Array
    variance: Array


@dataclass(frozen=True)
class BranchFunction:
    """f, and its ``onset``: where it is steepest. Averages are split there, so a jump costs no digits."""

    f: Transfer
    onset: float
    falls: bool
    spike: tuple[float, float] | None = None  # θ and D, if f is Eq. 1, whose averages have a closed form

    @classmethod
    def of(cls, p: Parameters, transfer: Transfer | None = None) -> Self:
        if transfer is None:
            threshold, strength = p.dendritic_threshold, p.spike_strength
            return cls(
                lambda u: np.where(u < threshold, u, strength),
                min(threshold, 2 * REACH),
                strength < threshold < np.inf,
                (threshold, strength),
            )
        u = np.linspace(-1, 1, 4097) ** 3 * REACH  # denser where inputs are common
        values = apply(transfer, u)
        falls = bool((np.diff(values) < -1e-9).any())
        for _ in range(6):
            steepest = np.argmax(
                np.abs(np.diff(values) / np.maximum(np.diff(u), 1e-300) - _typical_slope(u, values))
            )
            u = np.linspace(u[steepest], u[steepest + 1], 257)
            values = apply(transfer, u)
        return cls(transfer, float(u[-1]), falls)

    def __call__(self, u: Array) -> Array:
        return apply(self.f, u)

    def parts(self, mean: Array, std: Array | float) -> tuple[Part, Part]:
        """Below and above the onset, for a Gaussian input with each of these means."""
        std = np.asarray(np.maximum(std, 1e-100))
        if self.spike is not None:
            return _parts_of_equation_1(mean, std, *self.spike)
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
        u = np.linspace(-1, 1, 4097) ** 3 * REACH
        first = int((self(u) >= level).argmax())
        if not first:
            return np.inf
        return narrow(lambda u: self(u) >= level, u[[first]], u[[first - 1]], 32, at_once=8)[0].item()

    def warn_if_untrusted(self) -> None:
        if self.falls:
            warnings.warn(
                "transfer decreases somewhere. The network may then oscillate or rest on that slope, and "
                "the theory is not to be trusted: check it with sweep(…, transfer=).",
                stacklevel=4,
            )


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


def _parts_of_equation_1(mean: Array, std: Array, threshold: float, spike: float) -> tuple[Part, Part]:
    """A truncated normal distribution below θ, and the constant D from θ on."""
    x = np.minimum(np.maximum((mean - threshold) / std, -TAIL), 20)
    tail = normal_cdf(-np.abs(x))
    silent, spiking = np.where(x > 0, tail, 1 - tail), np.where(x > 0, 1 - tail, tail)
    hazard = gaussian(x) / silent
    variance = std * std * (1 - hazard * (hazard - x))
    below = Part(silent, np.minimum(mean - std * hazard, threshold), variance)
    return below, Part(spiking, np.full(x.shape, spike), np.zeros(x.shape))


def _typical_slope(u: Array, values: Array) -> float:
    return float(np.median(np.diff(values) / np.maximum(np.diff(u), 1e-300)))
