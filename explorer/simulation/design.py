"""A network's options beside its parameters."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Self

from explorer.checks import check_flag, warn
from explorer.model.branch_function import Transfer
from explorer.model.own_branch import own_branch
from explorer.model.parameters import Parameters, with_transfer
from explorer.simulation.couplings.wiring import Wiring
from explorer.simulation.footprint import Footprint
from explorer.simulation.rules.catalogue import check_rule
from explorer.simulation.rules.hebb import HEBB
from explorer.simulation.rules.rule import Rule

FLAGS = ("normalise", "split_inhibition", "averaged")


@dataclass(frozen=True)
class Design:
    """``transfer`` is the argument of that name, which gives every point the same branch function."""

    rule: Rule = HEBB
    normalise: bool = False
    split_inhibition: bool = False
    averaged: bool = False
    transfer: Transfer | None = None

    @classmethod
    def of(
        cls,
        rule: object = "hebb",
        normalise: bool = False,
        split_inhibition: bool = False,
        averaged: bool = False,
        transfer: Transfer | None = None,
    ) -> Self:
        """Return the design for a user's arguments, or raise a ValueError."""
        return cls(check_rule(rule), normalise, split_inhibition, averaged, transfer)

    def __post_init__(self) -> None:
        for name in FLAGS:
            if check_flag(name, getattr(self, name)) and self.rule.builds_circuit:
                raise ValueError(
                    f"{name} must be False with rule={self.rule.name!r}, which learns each branch's weights"
                )
        if self.transfer is not None:
            own_branch(self.transfer)

    def at(self, p: Parameters) -> Parameters:
        """Return the parameters that are simulated for ``p``, or raise a ValueError."""
        p = with_transfer(p, self.transfer)
        if self.averaged and p.placement != "shared":
            raise ValueError(
                f"averaged must be False with placement={p.placement!r}, because F̄ (Eq. 23) is the average "
                "over the weights of placement='shared'"
            )
        return p

    def warn_if_linear_gets_transfer(self, points: Iterable[Parameters]) -> None:
        if self.transfer is not None and any(p.branch.is_linear for p in points):
            warn(
                "The argument transfer= also gives its branch function to the linear network (θ=∞), which is "
                "then not linear. Use Parameters(transfer=…) instead, since p.linear() drops that."
            )

    def wiring(self, p: Parameters) -> Wiring:
        if self.rule.builds_circuit:
            return Wiring().after_placing(p.branches)
        return Wiring.of(p, self.normalise, self.split_inhibition, self.averaged)

    def key(self, p: Parameters) -> Hashable:
        """Return a value that is equal for parameters that lead to the same couplings."""
        return self.rule.key(p), self.wiring(p)

    def footprint(self, size: int, count: int, p: Parameters) -> Footprint:
        """A network that the rule cannot learn, such as one that would take too long, is refused here."""
        self.rule.check_work(size, count, p)
        return Footprint(size, count, self.wiring(p), self.rule, centred=p.activity != 0.5)
