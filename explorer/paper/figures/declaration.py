"""What a figure of the paper is, and the marks that several of them use."""

from collections.abc import Callable, Generator
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.charts.chart import Axis, Chart, Colour, Line, Marker, Series
from explorer.paper.experiments import Measurement
from explorer.parameters import Parameters, check_whole

LEAST_SIZE = 100
OVERLAP = Axis("overlap m", -0.1, 1)  # a lost memory's overlap scatters around 0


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


class Look(NamedTuple):
    colour: Colour
    line: Line
    marker: Marker


LINEAR = Look("linear", "longdash", "square")
DENDRITIC = Look("dendritic", "solid", "circle")
FAMILY = (
    Look("shade1", "solid", "circle"),
    Look("shade2", "dashed", "circle"),
    Look("shade3", "dashdot", "circle"),
    Look("shade4", "longdash", "circle"),
    Look("shade5", "thin", "circle"),
)


def key(label: str, colour: Colour, style: Line | Marker) -> Series:
    """A legend entry that stands for several unlisted series. It has no points, so it is not exported."""
    return Series(label, np.nan, np.nan, colour, style)


def around_knee(p: Parameters, low: float, high: float) -> NDArray[np.float64]:
    """Fields from ``low`` to ``high``, crowded where F̄ turns or jumps at u=Bθ."""
    knee = p.branches * p.dendritic_threshold
    near = knee + np.sqrt(p.load * p.weight_variance) * np.linspace(-4, 4, 48)
    fields = np.unique([*np.linspace(low, high, 140), *near, np.nextafter(knee, 0)])
    return fields[(fields >= low) & (fields <= high)]
