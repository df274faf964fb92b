"""What the network theory returns."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

import numpy as np

from explorer.numerics.arrays import Array, read_only
from explorer.numerics.continuation import Path


@dataclass(frozen=True)
class FixedPoint:
    """An overlap at which Δm (Eq. 30) is 0 or changes sign.

    Parameters
    ----------
    overlap : float
        The overlap m.
    stable : bool
        Whether nearby overlaps move towards it.
    jump : bool
        Whether Δm jumps across 0 there, without being 0.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.fixed_points(ex.Parameters())[-1]
    FixedPoint(overlap=1.0, stable=True, jump=False)
    """

    overlap: float
    stable: bool
    jump: bool = False


@dataclass(frozen=True)
class Transition:
    """The critical temperature or the capacity, and the overlap just before retrieval ends.

    Parameters
    ----------
    value : float
        T_c or α_c. It is 0 without retrieval, and inf where retrieval never ends.
    overlap : float
        The overlap just below ``value``.
    order : {"first", "second", "none"}
        "first" where the overlap jumps to 0, "second" where it falls to 0 continuously, and "none" where
        ``value`` is 0 or inf.
    theory : {"low_load", "paper", "refined"}, optional
        The ``theory`` of `critical_temperature` or `capacity` that made it. The theories can differ much.
    equations : str, optional
        What that theory solved: "Eq. 30", "App. A7", "Eq. 31" or "refined equations". Two transitions with
        the same numbers are equal, whatever made them.

    Examples
    --------
    >>> import explorer as ex
    >>> transition = ex.critical_temperature(ex.Parameters())
    >>> transition.order, transition.theory, transition.equations
    ('first', 'low_load', 'Eq. 30')
    """

    value: float
    overlap: float
    order: Literal["first", "second", "none"]
    theory: str | None = field(default=None, compare=False, kw_only=True)
    equations: str | None = field(default=None, compare=False, kw_only=True)


@dataclass(frozen=True, eq=False)
class RetrievalCurve:
    """The fixed points of Eq. 30 against T, as polylines with NaN between separate pieces.

    Parameters
    ----------
    stable_temperature : numpy.ndarray
        T along the stable fixed points.
    stable_overlap : numpy.ndarray
        The overlap m along the stable fixed points.
    unstable_temperature : numpy.ndarray
        T along the unstable fixed points.
    unstable_overlap : numpy.ndarray
        The overlap m along the unstable fixed points.

    Examples
    --------
    >>> import explorer as ex
    >>> float(ex.retrieval_curve(ex.Parameters(), 3).stable_overlap[0])
    1.0
    """

    stable_temperature: Array
    stable_overlap: Array
    unstable_temperature: Array
    unstable_overlap: Array


class OverlapCurve(NamedTuple):
    """m along T or α, from 0 to the transition, where it drops to 0.

    If continuation found it, ``path`` has its states. They are the warm start of a similar curve.
    """

    along: Array
    overlap: Array
    transition: Transition
    path: Path | None = None

    @classmethod
    def through(cls, along: Array, overlap: Array, accuracy: float, *, endless: bool = False) -> Self:
        """The curve from 0 through these points. Unless it is ``endless``, m reaches 0 at the last one.

        The ``accuracy`` is the relative error of that end.
        """
        if not overlap.any() or along[-1] == 0:
            return cls(read_only(np.zeros(1)), read_only(np.zeros(1)), Transition(0.0, 0.0, "none"))
        points = np.array([along, overlap])
        points[0, 0] = 0
        end = Transition(math.inf, 0.0, "none")
        if not endless:
            is_continuous = _vanishes(along, overlap, accuracy)
            last = 0.0 if is_continuous else float(overlap[-1])
            end = Transition(float(along[-1]), last, "second" if is_continuous else "first")
            points = np.c_[points, [end.value, 0]]
        along, overlap = read_only(points)
        return cls(along, overlap, end)

    def starting_at(self, overlap: float) -> OverlapCurve:
        """The curve with this overlap at exactly 0, from which it jumps to its first point."""
        along, overlaps = read_only(np.c_[[0, overlap], [np.maximum(self.along, 1e-300), self.overlap]])
        return self._replace(along=along, overlap=overlaps)

    def at(self, value: float) -> float:
        """m at one T or α, read off the curve."""
        return float(np.interp(value, self.along, self.overlap, right=self.overlap[-1]))


def _vanishes(along: Array, overlap: Array, accuracy: float) -> bool:
    """Whether m ends too low to be told from 0.

    At a continuous transition m² falls linearly. So its fall over the last tenth of the curve is extended,
    to see whether it reaches 0 within the accuracy of the end. The refined theory's grid limits that too.
    """
    earlier = np.interp(0.9 * along[-1], along, overlap)
    return bool(overlap[-1] ** 2 < earlier**2 * max(accuracy, 3e-4) / 0.1)


class PhaseBoundary(NamedTuple):
    """The border of the retrieval phase as a polyline, with NaN between separate pieces."""

    loads: Array
    temperatures: Array


class ConvergenceError(RuntimeError):
    """The error raised where a theory's equations do not converge, so that the overlap is unknown.

    It never stands for lost retrieval, which is an overlap of 0.

    Parameters
    ----------
    message : str
        A sentence that names the load and the temperature.

    Examples
    --------
    >>> import explorer as ex
    >>> try:
    ...     m = ex.overlap(ex.Parameters(), "refined")
    ... except ex.ConvergenceError:
    ...     m = float("nan")
    """

    def __init__(self, message: str) -> None:
        super().__init__(message)


def not_converged(load: float, temperature: float) -> ConvergenceError:
    return ConvergenceError(
        f"The theory's equations did not converge at α = {load:.4g} and T = {temperature:.4g}."
    )
