"""What the refined equations need to know of a circuit. docs/refined-theory.md has the symbols."""

from typing import NamedTuple, Self

import numpy as np

from explorer.model.parameters import Parameters
from explorer.numerics.arrays import Array


class Circuit(NamedTuple):
    """The constants that connectivity, activity and placement bring into the equations.

    Arrays have a row for ξ=+1 and one for ξ=−1. Variances are for α=1 and inputs of unit power.
    """

    bias: float  # ξ̄ = 2a − 1
    shares: Array  # a and 1 − a
    pattern: Array  # ξ − ξ̄
    weight_noise: float  # of the whole field, from missing synapses and Var[w]: (1 − c)/c + κ/α
    branch_noise: float  # of one branch, from the way a weight is divided
    clusters: int  # the number of branches that the patterns are divided among
    load_unit: float  # α_c is of the order of a tenth of it, as that of the paper's circuit is of 1

    @classmethod
    def of(cls, p: Parameters, averaged: bool = False) -> Self:
        """The circuit of ``p``. The neurons of an ``averaged`` network feel no noise of Var[w]."""
        if averaged and p.placement != "shared":
            raise ValueError(
                f"averaged must be False with placement={p.placement!r}, which has no F̄ (Eq. 23)"
            )
        c, a, branches = p.connectivity, p.activity, p.branches
        variance = p.weight_variance if p.placement == "shared" and not averaged else 0
        branch_noise = {"shared": p.weight_variance / branches, "random": 1, "clustered": 0}[p.placement]
        clusters = branches if p.placement == "clustered" else 1
        return cls(
            bias=2 * a - 1,
            shares=np.array([[a], [1 - a]]),
            pattern=np.array([[2 - 2 * a], [-2 * a]]),
            weight_noise=(1 - c) / c + variance / (c * branches),
            branch_noise=branch_noise / (c * branches),
            clusters=clusters,
            load_unit=c * clusters / (4 * a * (1 - a)),
        )
