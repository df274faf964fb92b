"""Fill numba's cache, so that no visitor waits for the compiler: ``python -m explorer.server.warm``."""

from explorer.model.parameters import Parameters
from explorer.patterns.signs import random_patterns
from explorer.simulation.experiments.recall import compare_recall, forget_networks
from explorer.simulation.network import Network


def warm_cache() -> None:
    """Load or compile each numba kernel, by running a tiny network.

    The recall comes first, because the first page waits for it. No network is kept and no thread is started.
    """
    patterns, dendritic = random_patterns(2, 16, seed=0), Parameters(temperature=1.0)
    compare_recall(patterns, patterns[0], dendritic, sweeps=2, seed=0)
    forget_networks()
    circuits = dendritic.replace(connectivity=0.5), dendritic.replace(placement="clustered")
    for parameters in (dendritic, dendritic.linear(), *circuits):
        network = Network(patterns, parameters, seed=0)
        network.run(patterns[0], sweeps=2, seed=0)
        network.stable_patterns()
        network.neuron_input(0, patterns)


if __name__ == "__main__":
    warm_cache()
