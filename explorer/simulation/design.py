"""A network's options beside its parameters, and the couplings that they lead to."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Self

import numpy as np

from explorer.checks import check_choice, check_flag
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters, with_transfer
from explorer.simulation.couplings.dense import (
    RULES,
    Couplings,
    HebbianCouplings,
    Wiring,
    from_learnt,
    needs_no_matrix,
    store,
    wire,
)
from explorer.simulation.dynamics.states import AnyCouplings, Neurons
from explorer.simulation.footprint import Footprint
from explorer.simulation.rules.trained import check_trainable, train
from explorer.simulation.steps import rescaled


class Storage:
    """Patterns, and their symmetric weights once some network has needed these. Networks share it."""

    def __init__(self, patterns: np.ndarray, rule: str, matrix: Couplings | None = None) -> None:
        self.patterns, self._rule, self._matrix = patterns, rule, matrix

    def matrix(self) -> Generator[float, None, Couplings]:
        if self._matrix is None:
            self._matrix = yield from store(self.patterns, self._rule)
        return self._matrix


@dataclass(frozen=True)
class Design:
    rule: str = "hebb"
    normalise: bool = False
    split_inhibition: bool = False
    averaged: bool = False
    transfer: Transfer | None = None

    def checked(self) -> Self:
        check_choice("rule", self.rule, RULES)
        for name in ("normalise", "split_inhibition", "averaged"):
            if check_flag(name, getattr(self, name)) and self.rule == "trained":
                raise ValueError(
                    f"{name} must be False with rule='trained', which learns each branch's weights"
                )
        if self.transfer is not None:
            with_transfer(Parameters(), self.transfer)
        return self

    @property
    def neurons(self) -> Neurons:
        return Neurons(self.averaged, self.transfer)

    def wiring(self, p: Parameters) -> Wiring:
        if self.rule == "trained":
            return Wiring(p.branches)
        return Wiring.of(p, self.normalise, self.split_inhibition, self.averaged)

    def key(self, p: Parameters) -> tuple[object, ...]:
        """Equal for parameters that lead to the same couplings."""
        learnt_for = (
            (p.dendritic_threshold, p.spike_strength, p.neuron_threshold) if self.rule == "trained" else ()
        )
        return self.wiring(p), *learnt_for

    def footprint(self, size: int, count: int, p: Parameters) -> Footprint:
        """Training that would take too long is refused here."""
        if self.rule == "trained":
            check_trainable(size, count, p.branches)
        sampled = self.wiring(p).sampled_branches
        return Footprint(
            size,
            count,
            sampled,
            self.split_inhibition,
            self.rule == "projection",
            trained=self.rule == "trained",
        )

    def couple(
        self, storage: Storage, p: Parameters, seed: int, errors: list[float] | None = None
    ) -> Generator[float, None, AnyCouplings]:
        """Yield the fraction done, and return the couplings. Training appends its errors to ``errors``."""
        (count, size), wiring = storage.patterns.shape, self.wiring(p)
        if self.rule == "trained":
            return from_learnt(
                (yield from train(storage.patterns, p, with_transfer(p, self.transfer).branch, seed, errors))
            )
        if needs_no_matrix(size, count, self.rule, wiring):
            return HebbianCouplings(np.ascontiguousarray(storage.patterns.T))
        stored = yield from rescaled(storage.matrix(), 0, 0.25)
        return (yield from rescaled(wire(stored, wiring, seed), 0.25, 1))
