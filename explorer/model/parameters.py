"""The parameters of a network."""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass
from typing import Any, Self

from explorer.checks import check_choice, shown
from explorer.display import html_table
from explorer.model.quantities import QUANTITIES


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
    raise ValueError(f"{name} must be a Parameters object, such as ex.Parameters(); got {shown(value)}")
