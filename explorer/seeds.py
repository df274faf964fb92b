"""What a seed decides. Each use has its own stream, so one seed can serve them all."""

import math
from collections.abc import Iterator
from functools import cache, cached_property
from statistics import NormalDist

import numpy as np

from explorer.checks import check_whole

# A stream's place in this list is part of its seed, so add new ones at the end.
_STREAMS = (
    "patterns",
    "flips",
    "weights",
    "order",
    "noise",
    "start",
    "realisations",
    "learning",
    "synapses",
    "clusters",
)


def check_seed(seed: object) -> int:
    return check_whole("seed", seed, 0)


def generator(seed: int, stream: str) -> np.random.Generator:
    sequence = np.random.SeedSequence(seed, spawn_key=(_STREAMS.index(stream),))
    return np.random.Generator(np.random.PCG64(sequence))


def realisation_seed(seed: int, realisation: int) -> int:
    """The seed of the patterns, weights and updates of one realisation in a repeated experiment."""
    sequence = np.random.SeedSequence(seed, spawn_key=(_STREAMS.index("realisations"), realisation))
    return int(sequence.generate_state(1, np.uint64)[0])


def normal_draws(random: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """Standard normal float32 draws, each one of 2¹⁶ equally likely quantiles.

    That is several times faster than NumPy's sampler, and the distribution function is off by about 10⁻⁵.
    """
    count = math.prod(shape)
    picks = random.bit_generator.random_raw(-(-count // 4)).astype("<u8", copy=False).view("<u2")
    return _normal_quantiles().take(picks[:count].reshape(shape), mode="wrap")


@cache
def _normal_quantiles() -> np.ndarray:
    quantile = NormalDist().inv_cdf
    lower = np.fromiter((quantile((i + 0.5) / 2**16) for i in range(2**15)), float)
    return (np.concatenate([lower, -lower[::-1]]) / np.sqrt(np.mean(lower**2))).astype(np.float32)


class Schedule:
    """The random numbers of a run. It moves on as they are drawn, so a copy of it continues the run."""

    def __init__(self, seed: int) -> None:
        self.seed, self.sweeps_done = seed, 0
        self._order = generator(seed, "order")

    @cached_property
    def _noise(self) -> np.random.Generator:
        return generator(self.seed, "noise")

    def sweeps(self, size: int, noisy: bool) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """For one sweep after another, the N neurons to update (drawn with replacement) and their noise.

        A neuron turns on when G − Θ ≥ T·noise. The noise is logistic with scale ½, which makes this Eq. 28.
        Leaving it out, for T=0, does not change the order.
        """
        silence = np.zeros(size)
        while True:
            self.sweeps_done += 1
            order = self._order.integers(size, size=size)
            yield order, self._noise.logistic(0.0, 0.5, size) if noisy else silence


def schedule(size: int, seed: int, noisy: bool = True) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The sweeps of a new `Schedule`."""
    return Schedule(seed).sweeps(size, noisy)
