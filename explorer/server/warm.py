"""Fill numba's cache, so that no visitor waits for the compiler: ``python -m explorer.server.warm``."""

from explorer.parameters import Parameters
from explorer.patterns.signs import random_patterns
from explorer.simulation.network import Network
from explorer.simulation.recall import compare_recall


def warm_cache() -> None:
    """Run each compiled kernel once, on a tiny network. The first page waits for a recall, so that leads."""
    patterns, dendritic = random_patterns(2, 16, seed=0), Parameters(temperature=1.0)
    compare_recall(patterns, patterns[0], dendritic, sweeps=2, seed=0)
    for parameters in (dendritic, dendritic.linear()):
        network = Network(patterns, parameters.replace(temperature=0.0), seed=0)
        network.run(patterns[0], sweeps=2, seed=0)
        network.neuron_input(0, patterns)


if __name__ == "__main__":
    warm_cache()
