"""The slow curves that several panels draw, for ``Plot(curves=…)``."""

from collections.abc import Callable, Iterable
from functools import partial

from explorer.model.parameters import Parameters
from explorer.theory.results import OverlapCurve
from explorer.theory.retrieval import Theory, load_sweep, temperature_sweep

Curves = list[Callable[..., OverlapCurve]]


def along_temperature(networks: Iterable[Parameters], theory: Theory = "refined") -> Curves:
    return [partial(temperature_sweep, one, theory) for one in networks]


def along_load(networks: Iterable[Parameters], theory: Theory = "refined") -> Curves:
    return [partial(load_sweep, one, theory) for one in networks]
