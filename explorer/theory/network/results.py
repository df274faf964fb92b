"""What the network theory returns."""

from dataclasses import dataclass
from typing import Literal

from explorer.theory.network.soma import Array


@dataclass(frozen=True)
class FixedPoint:
    """An overlap where Δm is 0 or changes sign. With ``jump``, Δm leaps over 0 there without touching it."""

    overlap: float
    stable: bool
    jump: bool = False


@dataclass(frozen=True)
class Transition:
    """Where retrieval ends (T_c or α_c), and the overlap just before.

    The order is "first" where the overlap drops, "second" where it fades, and "none" where there is no
    retrieval at all (``value`` 0) or it never ends (``value`` inf).
    """

    value: float
    overlap: float
    order: Literal["first", "second", "none"]


@dataclass(frozen=True, eq=False)
class RetrievalCurve:
    """The stable and the unstable fixed points over T, as polylines with NaN between separate pieces."""

    stable_temperature: Array
    stable_overlap: Array
    unstable_temperature: Array
    unstable_overlap: Array
