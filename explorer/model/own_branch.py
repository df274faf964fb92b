"""A branch function of the user's own, whose shape is read from a table of its values."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from explorer.checks import warn
from explorer.model.branch_function import REACH, BranchFunction, Transfer
from explorer.numerics.arrays import Array

_INPUTS = np.linspace(-1, 1, 4097) ** 3 * REACH  # denser where inputs are common
_BEND = 0.15  # between two bends; a chord between them misses f by about _BEND²/16 of its size
_MOST_CORNERS = 4  # each makes every average slower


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
        slopes = np.abs(self._slopes)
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
    def corners(self) -> tuple[float, ...]:
        """A kink is a cell across which the slope turns far more than beside it. Those nearest 0 are kept."""
        far_left, left, inside, right, far_right = sliding_window_view(self._slopes, 5).T
        turn, nearby = right - left, np.abs(left - far_left) + np.abs(far_right - right)
        cells = np.flatnonzero(np.abs(turn) > 10 * nearby + 1e-3 * self._size[2:-3])
        shares = np.clip((right - inside)[cells] / turn[cells], 0, 1)  # where the lines from both sides meet
        kinks = np.interp(2 + cells + shares, np.arange(_INPUTS.size), _INPUTS)
        corners: list[float] = []
        for corner in sorted(self.jumps, key=abs) + sorted(kinks.tolist(), key=abs):
            if len(corners) < _MOST_CORNERS and all(abs(corner - other) > 1e-3 for other in corners):
                corners.append(corner)
        return tuple(sorted(corners))

    @cached_property
    def bends(self) -> Array:
        """They are spaced so that each chord misses f by about the same amount."""
        misses = np.abs(np.diff(self._slopes)) * (_INPUTS[2:] - _INPUTS[:-2]) / self._size[1:-1]
        is_bend = np.diff(np.floor(np.cumsum(np.sqrt(misses)) / _BEND), prepend=0) > 0
        return np.union1d(_INPUTS[1:-1][is_bend], self.jumps + self.corners)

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
    def _slopes(self) -> Array:
        return np.diff(self._values) / np.diff(_INPUTS)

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
