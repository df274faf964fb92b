"""The colour, line and marker of each network in a chart."""

from itertools import cycle
from typing import Any, NamedTuple

from explorer.charts.common.arguments import Networks, as_list
from explorer.display import number
from explorer.model.branch_function import Transfer
from explorer.model.parameters import PAPER_CIRCUIT, Parameters, named, with_transfer
from explorer.model.quantities import ALL_QUANTITIES, symbol_of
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


def compared(p: Networks, linear: bool = True, transfer: Transfer | None = None) -> list[StyledNetwork]:
    """The linear network or networks, then each of ``p``, labelled by the parameters that tell them apart.

    ``transfer`` is a chart's argument of that name. The added linear networks do not get it.
    """
    given, drawn = as_list(p), []
    if linear:
        references = [one.linear() for one in given]
        # D means nothing to a linear network, so it must not tell two of them apart.
        distinct = dict.fromkeys(one.replace(spike_strength=given[0].spike_strength) for one in references)
        drawn = [
            one._replace(label=f"linear, {one.label}".removesuffix(", ")) for one in _family([*distinct])
        ]
        given = [one for one, reference in zip(given, references, strict=True) if one != reference] or given
    given = [with_transfer(one, transfer) for one in given]
    return drawn + ([StyledNetwork("dendritic", given[0], DENDRITIC)] if len(given) == 1 else _family(given))


def is_linear(p: Parameters) -> bool:
    """Whether ``p`` is its own linear network."""
    return p == p.linear()


def _family(networks: list[Parameters]) -> list[StyledNetwork]:
    grey = all(map(is_linear, networks))
    styles = cycle(LINEAR._replace(line=line) for line in _GREY_LINES) if grey else cycle(FAMILY)
    return list(map(StyledNetwork, _labels(networks), networks, styles))


def _labels(networks: list[Parameters]) -> list[str]:
    """The parameters in which the networks differ. Two functions of one name are told apart by a number."""
    used = [one.in_use() | {name: getattr(one, name) for name in PAPER_CIRCUIT} for one in networks]
    varied = {name for one in used for name in one if any(other.get(name) != one[name] for other in used)}
    labels = [
        ", ".join(_in_words(name, one[name]) for name in vars(p) if name in varied and name in one)
        for p, one in zip(networks, used, strict=True)
    ]
    return [
        f"{label} ({labels[: at + 1].count(label)})".strip() if labels.count(label) > 1 else label
        for at, label in enumerate(labels)
    ]


def _in_words(name: str, value: Any) -> str:
    return f"{symbol_of(name)}={number(value, 4) if name in ALL_QUANTITIES else named(value)}"
