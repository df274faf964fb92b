"""The model's numbers: what each means, what it may be, and how a slider steps through it."""

from __future__ import annotations

import math
from dataclasses import dataclass

from explorer.checks import check_number, check_whole


@dataclass(frozen=True)
class Quantity:
    """One adjustable number.

    ``scale`` is the slider's first stop followed by (until, step) stretches, so that small values get
    fine steps and every stop is a round number. ``least`` and ``most`` are the library's limits: the library
    takes values beyond the slider's ends.
    """

    name: str
    symbol: str
    label: str
    meaning: str
    scale: tuple[float, *tuple[tuple[float, float], ...]]
    least: float = 0.0
    whole: bool = False
    infinite: bool = False
    most: float = math.inf

    def check(self, value: object) -> float:
        """Validate a value for the library."""
        if self.whole:
            return check_whole(self.name, value, self.least, self.most)
        return check_number(self.name, value, self.least, self.most, infinite=self.infinite)

    def stops(self) -> list[float]:
        """The finite slider positions, ascending."""
        first, *stretches = self.scale
        stops = [first]
        for until, step in stretches:
            start = stops[-1]
            stops += [round(start + step * i, 10) for i in range(1, round((until - start) / step) + 1)]
        return stops


# The paper's parameters.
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

# The numbers of a circuit, which go beyond the paper.
CIRCUIT_QUANTITIES = {
    quantity.name: quantity
    for quantity in (
        Quantity(
            "connectivity",
            "c",
            "Connectivity",
            "The probability that a synapse from one neuron to another exists.",
            (0.02, (0.2, 0.01), (1, 0.05)),
            least=1e-9,
            most=1,
        ),
        Quantity(
            "activity",
            "a",
            "Activity",
            "The share of the neurons that are on in a stored pattern.",
            (0.05, (0.5, 0.01)),
            least=1e-6,
            most=1 - 1e-6,
        ),
    )
}
PLACEMENTS = ("shared", "random", "clustered")
ALL_QUANTITIES = QUANTITIES | CIRCUIT_QUANTITIES


def symbol_of(name: str) -> str:
    """A parameter's symbol, or its name if it has none."""
    return ALL_QUANTITIES[name].symbol if name in ALL_QUANTITIES else name
