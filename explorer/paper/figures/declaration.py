"""What a figure of the paper is, and the marks that several of them use."""

from collections.abc import Callable, Generator
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.checks import check_whole
from explorer.model.parameters import Parameters
from explorer.paper.experiments import Measurement
from explorer.plotting.chart import Chart

LEAST_SIZE = 100


@dataclass(frozen=True, eq=False)
class FigureData:
    """A figure so far. Only the last has ``progress`` 1. ``measurements`` are its simulated overlaps."""

    charts: list[Chart]
    progress: float
    measurements: tuple[Measurement, ...] = ()


Frames = Generator[FigureData, None, None]


class Request(NamedTuple):
    size: int
    seed: int
    executor: Executor | None


@dataclass(frozen=True)
class Figure:
    """One figure. Only a ``sized`` one depends on N.

    ``setup`` says what its curves share. ``parameters`` are those of one curve, or None for a single neuron.
    """

    name: str
    title: str
    message: str
    setup: str
    parameters: Parameters | None
    build: Callable[[Request], Frames] = field(repr=False)
    sized: bool = False

    @property
    def caption(self) -> str:
        return f"{self.message} {self.setup}."

    def stream(self, size: int = 600, seed: int = 0, executor: Executor | None = None) -> Frames:
        """The charts with their theory at once, then again as simulations come in. Close it to cancel.

        ``size`` is the N of the simulated memory networks, and ``executor`` runs them.
        """
        return self.build(Request(check_whole("size", size, LEAST_SIZE), check_whole("seed", seed), executor))
