"""The model's parameters: what each means, what it may be, and how a slider steps through it."""

from __future__ import annotations

import dataclasses
import math
import numbers
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from explorer.display import html_table


def check_number(
    name: str,
    value: object,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    infinite: bool = False,
    whole: bool = False,
) -> float:
    """Return ``value`` as a float, or raise a ValueError that says what ``name`` allows."""
    number = math.nan
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            number = float(value) + 0.0  # adding zero turns -0.0 into 0.0
        except OverflowError:
            value = "a number too large for a float"
    if infinite and number == math.inf:
        return number
    if math.isfinite(number) and low <= number <= high and (not whole or number.is_integer()):
        return number
    allowed = "a whole number" if whole else "a finite number"
    if math.isfinite(low) and math.isfinite(high):
        allowed += f" from {low:.10g} to {high:.10g}"
    elif math.isfinite(low) or math.isfinite(high):
        allowed += f" ≥ {low:.10g}" if math.isfinite(low) else f" ≤ {high:.10g}"
    raise ValueError(f"{name} must be {allowed}{', or inf' if infinite else ''}; got {_shown(value)}")


def check_whole(name: str, value: object, low: float = 0, high: float = math.inf) -> int:
    """Return ``value`` as an int, or raise a ValueError that says what ``name`` allows."""
    number = check_number(name, value, low, high, whole=True)
    return int(value) if isinstance(value, numbers.Integral) else int(number)


def check_choice(name: str, value: object, choices: tuple[str, ...]) -> str:
    """Return ``value`` if it is one of ``choices``, or raise a ValueError that lists them."""
    if isinstance(value, str) and value in choices:
        return value
    raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {_shown(value)}")


def check_on_or_off(name: str, value: object) -> bool:
    """As ``check_flag``, but allow 0, 1 and None too, for arguments that have always taken them."""
    if value is None or (isinstance(value, numbers.Real) and value in (0, 1)):
        return bool(value)
    return check_flag(name, value)


def check_pair(name: str, value: object, meaning: str) -> tuple[Any, Any]:
    """Return the two entries of ``value``, or raise a ValueError that says what they mean."""
    if isinstance(value, Iterable) and not isinstance(value, str) and len(pair := tuple(value)) == 2:
        return pair[0], pair[1]
    raise ValueError(f"{name} must be a pair ({meaning}); got {_shown(value)}")


def check_text(name: str, value: object) -> str:
    if isinstance(value, str):
        return value
    raise ValueError(f"{name} must be a string; got {_shown(value)}")


def check_flag(name: str, value: object) -> bool:
    if type(value).__name__ in ("bool", "bool_"):  # NumPy's too, without loading it for --help
        return bool(value)
    raise ValueError(f"{name} must be True or False; got {_shown(value)}")


def check_path(name: str, value: object) -> Path:
    """Return ``value`` as a Path with ``~`` expanded, or raise a ValueError."""
    if isinstance(value, str | os.PathLike) and os.fspath(value):
        return Path(value).expanduser()
    raise ValueError(f"{name} must be the name of a file; got {_shown(value)}")


def _shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "…"


@dataclass(frozen=True)
class Quantity:
    """One adjustable number.

    ``scale`` is the slider's first stop followed by (until, step) stretches, so that small values get
    fine steps and every stop is a round number. ``least`` is the library's lower limit: the library takes
    values beyond the slider's ends.
    """

    name: str
    symbol: str
    label: str
    meaning: str
    scale: tuple[float, *tuple[tuple[float, float], ...]]
    least: float = 0.0
    whole: bool = False
    infinite: bool = False

    def check(self, value: object) -> float:
        """Validate a value for the library."""
        if self.whole:
            return check_whole(self.name, value, self.least)
        return check_number(self.name, value, self.least, infinite=self.infinite)

    def stops(self) -> list[float]:
        """The finite slider positions, ascending."""
        first, *stretches = self.scale
        stops = [first]
        for until, step in stretches:
            start = stops[-1]
            stops += [round(start + step * i, 10) for i in range(1, round((until - start) / step) + 1)]
        return stops


QUANTITIES = {
    quantity.name: quantity
    for quantity in (
        Quantity(
            "dendritic_threshold",
            "θ",
            "Dendritic threshold",
            "The input at which a branch fires a dendritic spike. At ∞ it never does.",
            (0, (0.01, 0.001), (0.1, 0.005), (0.6, 0.01), (2, 0.05), (6, 0.2), (10, 1)),
            infinite=True,
        ),
        Quantity(
            "spike_strength",
            "D",
            "Spike strength",
            "What a spiking branch passes to the soma, whatever its input.",
            (0, (1, 0.02), (3, 0.05), (6, 0.1), (10, 0.25)),
        ),
        Quantity(
            "branches",
            "B",
            "Branches",
            "The number of dendritic branches that share a neuron's input.",
            (1, (40, 1), (100, 2), (250, 5)),
            least=1,
            whole=True,
        ),
        Quantity(
            "neuron_threshold",
            "Θ",
            "Neuron threshold",
            "The input at the soma from which the neuron turns on.",
            (-1, (0, 0.05), (1, 0.01), (3, 0.1), (10, 0.25)),
            least=-math.inf,
        ),
        Quantity(
            "load",
            "α",
            "Load",
            "Stored patterns per neuron, P/N.",
            (0, (0.002, 0.00025), (0.02, 0.001), (0.16, 0.002), (0.3, 0.01), (1, 0.05)),
        ),
        Quantity(
            "temperature",
            "T",
            "Temperature (noise)",
            "How unreliable a neuron is. At 0 it always follows its input.",
            (0, (1, 0.02), (4, 0.05), (10, 0.25), (30, 1), (100, 2.5)),
        ),
        Quantity(
            "weight_variance",
            "Var[w]",
            "Weight noise",
            "The relative variance of a branch's weights around their Hebbian share.",
            (0, (0.5, 0.01), (2, 0.05)),
        ),
    )
}


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The parameters θ, D, B, Θ, α, T and Var[w] of a network with nonlinear dendrites.

    The defaults are those of the paper's Fig. 5. An instance cannot be changed, so use `replace`.

    Parameters
    ----------
    dendritic_threshold : float, default 0.1
        The dendritic threshold θ (small theta). A branch whose input reaches θ fires a dendritic spike. It
        is at least 0. With ``inf`` no branch spikes.
    spike_strength : float, default 0.4
        The spike strength D, which a spiking branch passes to the soma. It is at least 0.
    branches : int, default 2
        The number of dendritic branches B of each neuron. It is at least 1.
    neuron_threshold : float, default 0.4
        The neuron threshold Θ (capital theta). Without noise, a neuron turns on if the input to its soma
        reaches Θ. It may be any finite number.
    load : float, default 1/4000
        The load α = P/N, which is the number of stored patterns for each neuron. It is at least 0.
    temperature : float, default 0
        The temperature T, which is the strength of the noise in a neuron's update (Eq. 28). It is at least 0.
    weight_variance : float, default 0.1
        The relative variance Var[w] of the branch weights. For a stored weight w, each branch's weight has
        the mean w/B and the variance Var[w]·w²/B². It is at least 0.

    Notes
    -----
    A branch with the input u passes f(u) = u to the soma if u < θ, and f(u) = D otherwise.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.Parameters(temperature=1).linear().dendritic_threshold
    inf
    """

    dendritic_threshold: float = 0.1
    spike_strength: float = 0.4
    branches: int = 2
    neuron_threshold: float = 0.4
    load: float = 1 / 4000
    temperature: float = 0.0
    weight_variance: float = 0.1

    def __post_init__(self) -> None:
        for name, quantity in QUANTITIES.items():
            object.__setattr__(self, name, quantity.check(getattr(self, name)))

    def _repr_html_(self) -> str:
        return html_table(
            "Parameters", {quantity.symbol: [getattr(self, name)] for name, quantity in QUANTITIES.items()}
        )

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some parameters changed.

        Parameters
        ----------
        **changes : float
            The new values by name, such as ``temperature=1.0``.

        Returns
        -------
        Parameters
            The copy, with its values checked.
        """
        for name in changes:
            check_choice("a parameter's name", name, tuple(QUANTITIES))
        return dataclasses.replace(self, **changes)

    def linear(self) -> Self:
        """Return the parameters of the classical Hopfield network with the same Θ, α and T.

        Returns
        -------
        Parameters
            A copy with θ=∞, B=1 and Var[w]=0, so that a neuron sums its inputs linearly.
        """
        return self.replace(dendritic_threshold=math.inf, branches=1, weight_variance=0.0)


def check_parameters(name: str, value: object) -> Parameters:
    if isinstance(value, Parameters):
        return value
    raise ValueError(f"{name} must be a Parameters object, such as ex.Parameters(); got {_shown(value)}")
