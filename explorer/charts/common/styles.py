"""The colour, line and marker of each network in a chart."""

from typing import NamedTuple

from explorer.charts.common.arguments import Networks, as_list
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.model.quantities import QUANTITIES
from explorer.plotting.marks import Colour, Line, Marker


class NetworkStyle(NamedTuple):
    colour: Colour
    line: Line
    marker: Marker


class StyledNetwork(NamedTuple):
    """One network of a chart."""

    label: str
    p: Parameters
    style: NetworkStyle


LINEAR = NetworkStyle("linear", "longdash", "square")
DENDRITIC = NetworkStyle("dendritic", "solid", "circle")
FAMILY = (
    NetworkStyle("shade1", "solid", "circle"),
    NetworkStyle("shade2", "dashed", "circle"),
    NetworkStyle("shade3", "dashdot", "circle"),
    NetworkStyle("shade4", "longdash", "circle"),
    NetworkStyle("shade5", "thin", "circle"),
)
_GREY_LINES: tuple[Line, ...] = ("longdash", "dashdot", "dotted", "dashed", "thin")


def compared(p: Networks, linear: bool = True) -> list[StyledNetwork]:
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
    return drawn + ([StyledNetwork("dendritic", given[0], DENDRITIC)] if len(given) == 1 else _family(given))


def _family(networks: list[Parameters]) -> list[StyledNetwork]:
    varied = [name for name in QUANTITIES if len({getattr(one, name) for one in networks}) > 1]
    grey = all(one == one.linear() for one in networks)
    drawn = []
    for at, one in enumerate(networks):
        label = ", ".join(f"{QUANTITIES[name].symbol}={number(getattr(one, name), 4)}" for name in varied)
        style = LINEAR._replace(line=_GREY_LINES[at % len(_GREY_LINES)]) if grey else FAMILY[at % len(FAMILY)]
        drawn.append(StyledNetwork(label, one, style))
    return drawn
