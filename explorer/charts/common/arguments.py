"""The arguments that chart functions share: their checks, and their record in the chart."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import ParamSpec

import numpy as np

from explorer.checks import check_number, check_on_or_off
from explorer.model.parameters import Parameters, check_parameters
from explorer.plotting.chart import Chart
from explorer.seeds import check_seed

Networks = Parameters | Sequence[Parameters]
_Arguments = ParamSpec("_Arguments")


def as_list(p: Networks) -> list[Parameters]:
    """One ``Parameters`` or several, checked."""
    several = list(p) if isinstance(p, list | tuple) and p else [p]
    return [check_parameters("p", one) for one in several]


def check_span(span: object) -> tuple[float, float]:
    if not isinstance(span, tuple | list) or len(span) != 2:
        raise ValueError(f"span must be an axis's low and high end; got {span!r:.60}")
    low = check_number("span's low end", span[0])
    return low, check_number("span's high end", span[1], float(np.nextafter(low, np.inf)))


def records_arguments(function: Callable[_Arguments, Chart]) -> Callable[_Arguments, Chart]:
    """Put a chart function's arguments into ``chart.about``, so that every export can name them.

    Before the call, each argument is checked to be of the right kind, even if this call will not use it.
    The chart also gets its own copy of each mark, since a chart function may cache its marks.
    """
    signature = inspect.signature(function)

    @functools.wraps(function)
    def recording(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Chart:
        given = signature.bind(*args, **kwargs)
        for name, value in given.arguments.items():
            _check_kind(name, value, signature.parameters[name].default)
        chart = function(*args, **kwargs)
        given.apply_defaults()
        series, heatmap = [replace(one) for one in chart.series], chart.heatmap and replace(chart.heatmap)
        return replace(chart, series=series, heatmap=heatmap, about={**given.arguments, **chart.about})

    return recording


def _check_kind(name: str, value: object, default: object) -> None:
    """Refuse a value of another kind than the argument's default. The chart function checks its range."""
    is_collection = isinstance(value, Iterable) and not isinstance(value, str)
    if name == "p" and not (isinstance(value, list | tuple | Mapping) and value):
        check_parameters(name, value)
    elif name == "seed" and value is not None:
        check_seed(value)
    elif isinstance(default, bool):
        check_on_or_off(name, value)
    elif isinstance(default, str) and not isinstance(value, str | list | tuple):
        raise ValueError(f"{name} must be a name, such as {default!r}; got {value!r:.60}")
    elif isinstance(default, tuple) and default and not is_collection:
        raise ValueError(f"{name} must be a list or tuple, such as {default}; got {value!r:.60}")
