"""Fill numba's cache, so that no visitor waits for the compiler: ``python -m explorer.server.warm``."""

import os

import numpy as np

from explorer.parameters import Parameters
from explorer.simulation.network import Network


def warm_cache() -> None:
    """Run each compiled kernel once, on a tiny network."""
    patterns = np.random.default_rng(0).choice([-1, 1], size=(2, 16))
    dendritic = Parameters()
    for parameters in (dendritic, dendritic.linear()):
        for temperature in (0.0, 1.0):
            network = Network(patterns, parameters.replace(temperature=temperature), seed=0)
            network.run(patterns[0], sweeps=2, seed=0)
            network.neuron_input(0, patterns)


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)  # the first page is loading meanwhile
    warm_cache()
