"""How synapses land on branches and what input they bring (Eqs. 2-5), with the limits on sizes."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from explorer.checks import check_choice, check_number, check_whole
from explorer.theory.neuron.gaussian import Array

SYNAPSES = ("binomial", "multinomial")
MOST_INPUTS = 1_000_000
MOST_BRANCHES = 1000
MOST_POINTS = 1000
MOST_DRAWS = 100_000_000  # samples times branches in one call
LARGEST = 1e12  # weights, thresholds and strengths: their fourth powers stay far from overflow
BLOCK = 200_000  # numbers worked on at a time, which bounds the memory


def check_size(name: str, value: object, low: float = -LARGEST) -> float:
    return check_number(name, value, low, LARGEST)


def check_threshold(name: str, value: object) -> float:
    return check_number(name, value, -LARGEST, LARGEST, infinite=True)


def listed(name: str, values: object, most: int) -> tuple[list[object], tuple[int, ...]]:
    """The entries of a number or an array, yet to be checked one by one, and its shape."""
    if isinstance(values, range | list | tuple) and len(values) > most:
        size = len(values)
    else:
        array = values if isinstance(values, np.ndarray) else np.asarray(values, dtype=object)
        size = array.size
    if not 1 <= size <= most:
        raise ValueError(f"{name} must hold from 1 to {most:,} values; got {size:,}")
    return array.ravel().tolist(), array.shape


def check_wholes(name: str, values: object, low: int, high: int) -> NDArray[np.int64]:
    entries, shape = listed(name, values, MOST_POINTS)
    return np.array([check_whole(name, entry, low, high) for entry in entries]).reshape(shape)


def check_samples(samples: object, branches: int) -> int:
    count = check_whole("samples", samples, 2)
    if count * branches > MOST_DRAWS:
        raise ValueError(
            f"samples times the number of branches drawn must be at most {MOST_DRAWS:,}; "
            f"got {count:,} samples of {branches:,} branches"
        )
    return count


def blocks(count: int, width: int) -> Iterator[slice]:
    """Slices that cover ``count`` rows of ``width`` numbers, about BLOCK numbers at a time."""
    step = max(BLOCK // width, 1)
    return (slice(start, min(start + step, count)) for start in range(0, count, step))


@dataclass(frozen=True)
class Synapses:
    """E[w], Var[w] and the law by which the S inputs spread over the branches."""

    weight_mean: float
    weight_variance: float
    law: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "weight_mean", check_size("weight_mean", self.weight_mean))
        object.__setattr__(self, "weight_variance", check_size("weight_variance", self.weight_variance, 0))
        check_choice("synapses", self.law, SYNAPSES)

    @property
    def compete(self) -> bool:
        """Whether a synapse on one branch is missing from the others."""
        return self.law == "multinomial"

    def moments(self, inputs: int | NDArray[np.int64], probability: Array) -> tuple[Array, Array]:
        """E[u] and Var[u] of a branch (Eqs. 3, 4)."""
        count = inputs * probability
        variance = count * self.weight_variance + count * (1 - probability) * self.weight_mean**2
        return count * self.weight_mean, variance

    def covariance(self, inputs: int | NDArray[np.int64], first: Array, second: Array) -> Array:
        """Cov[u, v] of two branches with these probabilities (Eq. 5)."""
        return -(inputs * first) * second * self.weight_mean**2 * self.compete

    def draw(
        self, rng: np.random.Generator, inputs: int, probability: Array, samples: int
    ) -> tuple[NDArray[np.int64], Array]:
        """Synapse counts x and inputs u (Eq. 2), each as [sample, branch]."""
        branches = len(probability)
        if self.compete and inputs < 20 * branches and (probability == 1 / branches).all():
            # With few synapses to a branch, placing each one is quicker than drawing the counts.
            places = rng.integers(branches, size=(samples, inputs))
            places += branches * np.arange(samples)[:, None]
            counts = np.bincount(places.ravel(), minlength=samples * branches).reshape(samples, branches)
        elif self.compete:
            # The extra last class takes the synapses that reach no branch.
            counts = rng.multinomial(inputs, np.append(probability, 0), samples)[:, :-1]
        else:
            counts = rng.binomial(inputs, probability, (samples, branches))
        noise = np.sqrt(counts * self.weight_variance) * rng.standard_normal(counts.shape)
        return counts, counts * self.weight_mean + noise


class Tally:
    """The mean and variance of samples that arrive in blocks, along their last axis."""

    def __init__(self) -> None:
        self._count = 0

    def add(self, values: Array) -> None:
        if not self._count:
            # Sums are taken about a sample, so that a large mean does not swamp a small spread.
            self._origin = values[..., 0]
            self._sum = self._squares = np.zeros(values.shape[:-1])
        offsets = values - self._origin[..., None]
        self._count += values.shape[-1]
        self._sum = self._sum + offsets.sum(-1)
        self._squares = self._squares + (offsets**2).sum(-1)

    def moments(self) -> tuple[Array, Array]:
        """The mean and the unbiased variance."""
        variance = (self._squares - self._sum**2 / self._count) / (self._count - 1)
        return self._origin + self._sum / self._count, np.maximum(variance, 0)
