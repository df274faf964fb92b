"""The parameters of a network."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Self

from explorer.checks import check_choice, shown
from explorer.display import html_table
from explorer.model.branch_function import BranchFunction, Transfer
from explorer.model.own_branch import own_branch
from explorer.model.quantities import ALL_QUANTITIES, PLACEMENTS, symbol_of
from explorer.model.spike import Spike

PAPER_CIRCUIT = {"connectivity": 1.0, "activity": 0.5, "placement": "shared"}


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The parameters θ, D, B, Θ, α, T and Var[w] of a network, with its branch function and circuit.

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
    transfer : callable, optional
        A branch function of your own, which takes an array of inputs and returns an array of outputs. θ and
        D are then not used.
    connectivity : float, default 1
        The probability c that the synapse from one neuron to another exists. It is above 0 and at most 1.
    activity : float, default 0.5
        The share a of the neurons that are on in a stored pattern. It lies between 0 and 1.
    placement : {"shared", "random", "clustered"}, default "shared"
        How a neuron's weights are divided among its branches. With "shared", as in the paper, each synapse
        reaches every branch. With "random", each synapse lies on one random branch. With "clustered", each
        pattern is stored on one random branch. Only "shared" uses Var[w].

    Notes
    -----
    In the paper, a branch with the input u passes f(u) = u to the soma if u < θ, and f(u) = D otherwise.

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
    transfer: Transfer | None = None
    connectivity: float = 1.0
    activity: float = 0.5
    placement: str = "shared"

    def __post_init__(self) -> None:
        vars(self).update({name: _checked(name, value) for name, value in vars(self).items()})

    def __hash__(self) -> int:
        # A user's function may be unhashable, and may change. Its branch function tells its values apart.
        return hash((self.branch, *(value for name, value in vars(self).items() if name != "transfer")))

    def __repr__(self) -> str:
        return f"Parameters({', '.join(f'{name}={value!r}' for name, value in self.in_use().items())})"

    def _repr_html_(self) -> str:
        columns = {symbol_of(name): [named(value)] for name, value in self.in_use().items()}
        return html_table("Parameters", columns)

    @property
    def branch(self) -> BranchFunction:
        """The branch function f: the paper's spike with θ and D, or else ``transfer``."""
        if self.transfer is None:
            return Spike(self.dendritic_threshold, self.spike_strength)
        return own_branch(self.transfer)

    @property
    def has_paper_circuit(self) -> bool:
        """Whether the connectivity, the activity and the placement are the paper's."""
        return all(getattr(self, name) == value for name, value in PAPER_CIRCUIT.items())

    def in_use(self) -> dict[str, Any]:
        """Return the parameters that describe this network, as a caption or a table gives them.

        Returns
        -------
        dict
            The values by name. It leaves out θ and D beside a ``transfer``, Var[w] beside a placement that
            does not use it, and every part of the circuit that is the paper's.
        """
        unused = {name for name, value in PAPER_CIRCUIT.items() if getattr(self, name) == value}
        unused |= {"transfer"} if self.transfer is None else {"dendritic_threshold", "spike_strength"}
        if self.placement != "shared":
            unused.add("weight_variance")
        return {name: value for name, value in vars(self).items() if name not in unused}

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some parameters changed.

        Parameters
        ----------
        **changes
            The new values by name, such as ``temperature=1.0``.

        Returns
        -------
        Parameters
            The copy, with its values checked.
        """
        changed = object.__new__(type(self))  # the other values have been checked already
        vars(changed).update(vars(self))
        for name, value in changes.items():
            check_choice("a parameter's name", name, tuple(vars(self)))
            vars(changed)[name] = _checked(name, value)
        return changed

    def linear(self) -> Self:
        """Return the parameters of the classical Hopfield network with the same Θ, α, T, c and a.

        Returns
        -------
        Parameters
            A copy with θ=∞, B=1, Var[w]=0 and no ``transfer``, so that a neuron sums its inputs linearly.
        """
        return self.replace(
            dendritic_threshold=math.inf, branches=1, weight_variance=0.0, transfer=None, placement="shared"
        )


def _checked(name: str, value: Any) -> Any:
    """The value as `Parameters` keeps it, or a ValueError that says what ``name`` allows."""
    if name in ALL_QUANTITIES:
        return ALL_QUANTITIES[name].check(value)
    if name == "placement":
        check_choice(name, value, PLACEMENTS)
    elif name == "transfer" and value is not None:
        own_branch(value)
    return value


def check_parameters(name: str, value: object) -> Parameters:
    if isinstance(value, Parameters):
        return value
    raise ValueError(f"{name} must be a Parameters object, such as ex.Parameters(); got {shown(value)}")


def named(value: Any) -> Any:
    """A function's name, for a caption or a table. Any other value stays as it is."""
    return getattr(value, "__name__", type(value).__name__) if callable(value) else value


def with_transfer(p: Parameters, transfer: Transfer | None) -> Parameters:
    """Return ``p`` with the branch function of a ``transfer=`` argument, if there is one."""
    p = check_parameters("p", p)
    if transfer is None or transfer == p.transfer:
        return p
    if p.transfer is not None:
        raise ValueError(
            f"transfer is given twice, as {named(transfer)} and as {named(p.transfer)} in the parameters. "
            "Give it in Parameters(transfer=…) alone."
        )
    return p.replace(transfer=transfer)


def require_spike(p: Parameters, what: str) -> None:
    """Refuse a branch function of the user's own, for an equation that has θ and D in it."""
    if check_parameters("p", p).transfer is not None:
        raise ValueError(
            f"{what} needs the paper's spike with its θ and D, so transfer must be None; "
            f"got {named(p.transfer)}"
        )


def require_paper_circuit(p: Parameters, what: str) -> None:
    """Refuse a circuit other than the paper's, for an equation that does not cover it."""
    check_parameters("p", p)
    for name, value in PAPER_CIRCUIT.items():
        if getattr(p, name) != value:
            raise ValueError(
                f"{what} covers only the paper's circuit, so {name} must be {value!r}; got "
                f"{getattr(p, name)!r}. The refined theory and the simulation cover every circuit."
            )
