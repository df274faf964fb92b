"""Whether recall near the refined theory's capacity ends more sharply in larger networks."""

from collections.abc import Iterator

import numpy as np

import explorer as ex
from benchmarks.report import Row, run

CIRCUITS = {
    "linear, a=0.1, Θ=0.8": (
        ex.Parameters(activity=0.1, neuron_threshold=0.8).linear(),
        (1500, 6000, 24_000),
    ),
    "clustered, B=8": (
        ex.Parameters(
            placement="clustered", branches=8, dendritic_threshold=0.5, spike_strength=4, neuron_threshold=1.5
        ),
        (1500, 6000),
    ),
}
SHARES = (0.9, 1.0, 1.1, 1.25)  # of α_c
PATTERNS, SWEEPS = 12, 30


def recalled(p: ex.Parameters, size: int) -> int:
    """In how many of its first patterns a network stays at T=0."""
    patterns = ex.random_patterns(ex.pattern_count(p.load, size), size, activity=p.activity, budget=4e9)
    # An averaged linear network is the same network, but needs no matrix of weights.
    network = ex.Network(patterns, p, averaged=p.branch.is_linear, budget=4e9)
    states = (network.run(patterns[index], sweeps=SWEEPS, seed=index).state for index in range(PATTERNS))
    return sum(network.overlap(state, index) > 0.75 for index, state in enumerate(states))


def measure() -> Iterator[Row]:
    for name, (p, sizes) in CIRCUITS.items():
        capacity = ex.capacity(p, "refined").value
        for size in sizes:
            counts = np.array([recalled(p.replace(load=share * capacity), size) for share in SHARES])
            what = f"{name}, N={size}: patterns of {PATTERNS} kept at {SHARES} times α_c"
            falls = counts[0] > PATTERNS / 2 > counts[-1]
            yield Row(what, "most at first, few at last", str(counts.tolist()), falls)


if __name__ == "__main__":
    run(measure)
