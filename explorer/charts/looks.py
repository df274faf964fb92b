"""What the chart functions share: how each network looks, guide lines, and the record of their arguments."""

import functools
import inspect
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, ParamSpec

import numpy as np
from numpy.typing import NDArray

from explorer.charts.chart import Axis, Chart, Colour, Line, Marker, Series
from explorer.display import number
from explorer.parameters import QUANTITIES, Parameters, check_number, check_parameters

Networks = Parameters | Sequence[Parameters]
_Arguments = ParamSpec("_Arguments")
_REACH = 20  # a guide spans this many axes, so that it still crosses one that is held still or zoomed


class Look(NamedTuple):
    colour: Colour
    line: Line
    marker: Marker


class Drawn(NamedTuple):
    """One network of a chart."""

    label: str
    p: Parameters
    look: Look


LINEAR = Look("linear", "longdash", "square")
DENDRITIC = Look("dendritic", "solid", "circle")
FAMILY = (
    Look("shade1", "solid", "circle"),
    Look("shade2", "dashed", "circle"),
    Look("shade3", "dashdot", "circle"),
    Look("shade4", "longdash", "circle"),
    Look("shade5", "thin", "circle"),
)
_GREY_LINES: tuple[Line, ...] = ("longdash", "dashdot", "dotted", "dashed", "thin")


def as_list(p: Networks) -> list[Parameters]:
    """One ``Parameters`` or several, checked."""
    several = list(p) if isinstance(p, list | tuple) and p else [p]
    return [check_parameters("p", one) for one in several]


def compared(p: Networks, linear: bool = True) -> list[Drawn]:
    """The linear network or networks, then each of ``p``, labelled by the parameters that tell them apart."""
    given = as_list(p)
    references = (
        _family(
            list(dict.fromkeys(one.linear().replace(spike_strength=given[0].spike_strength) for one in given))
        )
        if linear
        else []
    )
    drawn = [one._replace(label=f"linear, {one.label}".removesuffix(", ")) for one in references]
    if linear:  # a linear network among others is drawn already
        given = [one for one in given if one != one.linear()] or given
    return drawn + ([Drawn("dendritic", given[0], DENDRITIC)] if len(given) == 1 else _family(given))


def _family(networks: list[Parameters]) -> list[Drawn]:
    varied = [name for name in QUANTITIES if len({getattr(one, name) for one in networks}) > 1]
    grey = all(one == one.linear() for one in networks)
    drawn = []
    for at, one in enumerate(networks):
        label = ", ".join(f"{QUANTITIES[name].symbol}={number(getattr(one, name), 4)}" for name in varied)
        look = LINEAR._replace(line=_GREY_LINES[at % len(_GREY_LINES)]) if grey else FAMILY[at % len(FAMILY)]
        drawn.append(Drawn(label, one, look))
    return drawn


def upright(label: str, x: float, y: Axis, style: Line = "thin", listed: bool = True) -> Series:
    """A vertical guide across the whole plot."""
    return Series(label, x, _beyond(y), "guide", style, listed=listed, guide=True)


def level(label: str, y: float, x: Axis, style: Line = "thin", listed: bool = True) -> Series:
    """A horizontal guide across the whole plot."""
    return Series(label, _beyond(x), y, "guide", style, listed=listed, guide=True)


def _beyond(axis: Axis) -> list[float]:
    reach = _REACH * (axis.high - axis.low)
    return [axis.low - reach, axis.high + reach]


def key(label: str, colour: Colour, style: Line | Marker) -> Series:
    """A legend entry that stands for several unlisted series."""
    return Series(label, np.nan, np.nan, colour, style, guide=True)


def check_span(span: object) -> tuple[float, float]:
    if not isinstance(span, tuple | list) or len(span) != 2:
        raise ValueError(f"span must be an axis's low and high end; got {span!r:.60}")
    low = check_number("span's low end", span[0])
    return low, check_number("span's high end", span[1], float(np.nextafter(low, np.inf)))


def around_spike(p: Parameters, low: float, high: float, points: int = 61) -> NDArray[np.float64]:
    """Summed inputs from ``low`` to ``high``, crowded where F̄ rises or jumps, at u = Bθ."""
    width = max((p.load * p.weight_variance) ** 0.5, 1e-9)
    steep = p.branches * p.dendritic_threshold + width * np.linspace(-4, 4, 33)
    return np.union1d(np.linspace(low, high, points), steep[(steep > low) & (steep < high)])


def records_arguments(function: Callable[_Arguments, Chart]) -> Callable[_Arguments, Chart]:
    """Put a chart function's arguments into ``chart.about``, so that every export can name them."""
    signature = inspect.signature(function)

    @functools.wraps(function)
    def recording(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Chart:
        chart = function(*args, **kwargs)
        given = signature.bind(*args, **kwargs)
        given.apply_defaults()
        return replace(chart, about={**given.arguments, **chart.about})

    return recording
