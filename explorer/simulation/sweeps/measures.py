"""The numbers that a sweep records of each run, beside its overlap."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING

import numpy as np

from explorer.checks import shown

if TYPE_CHECKING:
    from explorer.simulation.network import Network
    from explorer.simulation.runs import Run

Measure = Callable[["Network", "Run"], float]


def error_column(name: str) -> str:
    return f"{name}_error"


def check_measures(measures: object, columns: Collection[str]) -> dict[str, Measure]:
    """Return the measures by name. No name may be one of the ``columns`` of a result's table."""
    if measures is None:
        return {}
    if not isinstance(measures, Mapping):
        raise ValueError(
            'measure must be a dict of functions by name, such as {"energy": lambda net, run: '
            f"run.energy[-1]}}; got {shown(measures)}"
        )
    taken = {*columns, *map(error_column, measures)}
    for name, measure in measures.items():
        if not isinstance(name, str) or not name:
            raise ValueError(f"each name in measure must be a string that is not empty; got {shown(name)}")
        if name in taken:
            raise ValueError(f"measure must not use the name {name!r}, which is a column of the result")
        if not callable(measure):
            raise ValueError(f"measure[{name!r}] must be a function of (net, run); got {shown(measure)}")
    return dict(measures)


def measured(name: str, measure: Measure, net: Network, run: Run) -> float:
    """Return ``measure(net, run)``, or raise an error that names the measure and the point."""
    try:
        value: object = measure(net, run)
    except Exception as error:
        error.add_note(
            f"It was raised by measure[{name!r}], which is called with (net, run), at {net.parameters}."
        )
        raise
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, numbers.Real):
        raise ValueError(f"measure[{name!r}] must return one real number; got {shown(value)}")
    return float(value)
