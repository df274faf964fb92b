"""What the network theory returns."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from explorer.theory.effective_input.soma import Array


@dataclass(frozen=True)
class FixedPoint:
    """An overlap where Δm is 0 or changes sign. With ``jump``, Δm leaps over 0 there without touching it.

    >>> import explorer as ex
    >>> ex.fixed_points(ex.Parameters())[-1]
    FixedPoint(overlap=1.0, stable=True, jump=False)
    """

    overlap: float
    stable: bool
    jump: bool = False


@dataclass(frozen=True)
class Transition:
    """Where retrieval ends (T_c or α_c), and the overlap just before.

    The order is "first" where the overlap drops, "second" where it fades, and "none" where there is no
    retrieval at all (``value`` 0) or it never ends (``value`` inf).

    >>> import explorer as ex
    >>> ex.critical_temperature(ex.Parameters()).order
    'first'
    """

    value: float
    overlap: float
    order: Literal["first", "second", "none"]


@dataclass(frozen=True, eq=False)
class RetrievalCurve:
    """The stable and the unstable fixed points over T, as polylines with NaN between separate pieces.

    >>> import explorer as ex
    >>> float(ex.retrieval_curve(ex.Parameters(), 3).stable_overlap[0])
    1.0
    """

    stable_temperature: Array
    stable_overlap: Array
    unstable_temperature: Array
    unstable_overlap: Array


class OverlapCurve(NamedTuple):
    """m along T or α, from 0 to the transition, where it drops to 0."""

    along: Array
    overlap: Array
    transition: Transition

    def at(self, value: float) -> float:
        """m at one T or α, read off the curve."""
        return float(np.interp(value, self.along, self.overlap, right=self.overlap[-1]))


class PhaseBoundary(NamedTuple):
    """The border of the retrieval phase as a polyline, with NaN between separate pieces."""

    loads: Array
    temperatures: Array


class ConvergenceError(RuntimeError):
    """A solver found neither a retrieval state nor that there is none."""
