"""What every way of storing the weights can do."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from explorer.simulation.steps import Steps

if TYPE_CHECKING:
    from explorer.simulation.couplings.dense import DenseCouplings

FIELD_LIMIT = 2**30  # half of what int32 holds, which leaves room for rounding
SYNAPSES_AT_ONCE = 2**15
_WEIGHTS_AT_ONCE = 2**17  # few enough to stay in the cache


class Channels(NamedTuple):
    """The inputs of a neuron: its branches, and last the soma if inhibition is split off.

    ``branches`` is 0 if all branches are alike. One channel then stands for their sum.
    """

    branches: int = 0
    soma: bool = False

    @property
    def dendrites(self) -> int:
        return max(1, self.branches)

    @property
    def total(self) -> int:
        return self.dendrites + self.soma


class Update(NamedTuple):
    """The arguments with which every loop of ``kernels.updates`` begins."""

    rules: np.ndarray
    tables: np.ndarray
    states: np.ndarray
    kept: np.ndarray
    order: np.ndarray
    noise: np.ndarray
    flips: np.ndarray
    current: np.ndarray


class SynapseBlock(NamedTuple):
    """Synapses in the order of their senders, with float32 ``counts`` as [synapse, dendrite]."""

    senders: np.ndarray
    receivers: np.ndarray
    counts: np.ndarray


class Couplings(ABC):
    """The weights of ``size`` neurons. Weights and fields are counted in whole multiples of 1/``steps``.

    Each neuron sends v − ``mean``, where the mean ξ̄ of a pattern is 2a − 1. States are int8 arrays with a
    row for each state.
    """

    size: int
    channels: Channels
    steps: float
    mean: float
    is_sparse = False

    @abstractmethod
    def keep(self, states: np.ndarray) -> np.ndarray:
        """Return what the update loop keeps up to date for each state: its fields, or what gives them."""

    @abstractmethod
    def update(self, run: Update) -> None:
        """Update single neurons one after another, changing ``run.states`` and ``run.kept``."""

    @abstractmethod
    def move(self, kept: np.ndarray, old: np.ndarray, new: np.ndarray) -> None:
        """Turn what is kept for the ``old`` states into what is kept for the ``new`` ones."""

    @abstractmethod
    def fields_from(self, kept: np.ndarray, states: np.ndarray) -> np.ndarray:
        """Return the fields as [state, channel, neuron]."""

    def fields(self, states: np.ndarray, neurons: slice) -> np.ndarray:
        """Return the fields of some neurons, as [state, channel, neuron]."""
        return self.fields_from(self.keep(states), states)[:, :, neurons]

    @property
    def neurons_at_once(self) -> int:
        """The number of neurons for which it pays to ask `fields` at a time."""
        return self.size

    def fixed(self, run: Update) -> np.ndarray:
        """Return for each state of ``run`` whether the noise-free rule would change none of its neurons."""
        from explorer.simulation.kernels.updates import mark_fixed

        fixed = np.empty(len(run.states), bool)
        fields = np.ascontiguousarray(self.fields_from(run.kept, run.states))
        mark_fixed(run.rules, run.tables, run.states, fields, run.current, fixed)
        return fixed

    def quadratic(self, states: np.ndarray, sums: np.ndarray) -> np.ndarray:
        """Return (v − ξ̄)·w·(v − ξ̄) for each state. ``sums`` holds (ξ − ξ̄)·(v − ξ̄) for each pattern."""
        values, previous = np.empty(len(states)), np.zeros((1, self.size), np.int8)
        kept = self.keep(previous)
        for frame in range(len(states)):
            state = states[frame : frame + 1]
            self.move(kept, previous, state)
            values[frame], previous = self.quadratic_from(kept, state), state
        return values

    def quadratic_from(self, kept: np.ndarray, state: np.ndarray) -> float:
        """Return `quadratic` for one state. The sums are exact, so equal states get equal values."""
        fields = self.fields_from(kept, state)[0].sum(axis=0, dtype=np.int64)
        centring = self.mean * (fields @ np.abs(state[0])) if self.mean else 0
        return (fields @ state[0] - centring) / self.steps

    @abstractmethod
    def incoming(self, neuron: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the sender, the channel and the count of each synapse that reaches a neuron."""

    @abstractmethod
    def summed(self) -> Couplings:
        """Return the sum of all channels' weights as one channel."""

    @abstractmethod
    def dense(self) -> Steps[DenseCouplings]:
        """Return the same weights as a full array."""

    def fastest(self) -> Steps[Couplings]:
        """Return the same weights in the form that runs fastest."""
        yield 1.0
        return self

    @abstractmethod
    def diluted(self, connectivity: float, random: np.random.Generator) -> Iterator[SynapseBlock]:
        """Yield the synapses that remain if each exists with this probability."""

    @property
    def synapse_count(self) -> int:
        return self.size**2


def random_pairs(
    size: int, connectivity: float, random: np.random.Generator
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield the senders and receivers of random synapses, in ascending order.

    The gaps between the synapses are drawn, so the cost follows their number and not N².
    """
    # The whole part of an exponential draw with this mean is a geometric draw.
    spacing = -1 / math.log1p(-connectivity) if connectivity < 1 else 0.0
    last, at_once = -1, min(SYNAPSES_AT_ONCE, size**2)
    while last < size**2 - 1:
        gaps = (spacing * random.standard_exponential(at_once)).astype(np.int64) + 1
        places = last + np.cumsum(gaps)
        last = places[-1]
        places = places[: np.searchsorted(places, size**2)]
        senders = places // size
        yield senders, places - senders * size


def blocks(rows: int, row_length: int) -> list[slice]:
    step = max(1, _WEIGHTS_AT_ONCE // max(1, row_length))
    return [slice(start, min(start + step, rows)) for start in range(0, rows, step)]


def finest_scale(reach: float, mean: float) -> float:
    """Return the largest power of two by which weights can be multiplied, so that no field overflows.

    ``reach`` is the largest sum of the absolute weights that reach one neuron.
    """
    return 2.0 ** math.floor(math.log2(FIELD_LIMIT / (max(reach, 1e-200) * (1 + abs(mean)))))


def round_in_place(values: np.ndarray, scale: float) -> np.ndarray:
    """Return float32 ``values`` times ``scale`` as int32, in the same memory."""
    counts = values.view(np.int32)
    for block in blocks(len(values), math.prod(values.shape[1:])):
        counts[block] = np.rint(values[block] * np.float64(scale))
    return counts
