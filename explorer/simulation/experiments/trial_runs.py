"""Runs made beside the film of a recall: to try a change of settings, and to average over networks."""

from collections.abc import Iterator

import numpy as np

from explorer.budget import memory_budget
from explorer.model.parameters import Parameters
from explorer.patterns.signs import check_signs
from explorer.seeds import realisation_seed
from explorer.simulation.design import Design
from explorer.simulation.experiments.films import cat_scene
from explorer.simulation.network import Network, build_network
from explorer.simulation.steps import finish

_MOST_BYTES = 36e6  # for sampled weights, as these networks exist beside those of the film


def trial_network(patterns: np.ndarray, p: Parameters, seed: int, rule: str = "hebb") -> Network:
    """The network with sampled branch weights if these take little memory, and else the averaged one."""
    count, size = patterns.shape
    averaged = Design.of(rule).footprint(size, count, p).bytes() > _MOST_BYTES
    design = Design.of(rule, averaged=averaged)
    return finish(build_network(check_signs("patterns", patterns, 2), p, seed, design, memory_budget()))


def repeated_recall(
    p: Parameters, grid: int, damage: float, sweeps: int, seed: int, repeats: int
) -> Iterator[np.ndarray]:
    """The overlap with the cat in one network after another, in the cue and after each sweep.

    Each network has its own random patterns, branch weights, cue and noise.
    """
    for repeat in range(repeats):
        own_seed = realisation_seed(seed, repeat)
        patterns, cue = cat_scene(p.load, grid, damage, own_seed)
        network = trial_network(patterns, p, own_seed)
        yield np.r_[network.overlap(cue), network.run(cue, sweeps, own_seed).overlap]
