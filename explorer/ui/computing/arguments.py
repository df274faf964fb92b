"""From a set-up to the arguments of a panel's functions and plots."""

from collections.abc import Callable, Mapping
from typing import Any

from explorer.ui.declaration.panel import Plot, Written, argument_names
from explorer.ui.state.setup import Setup


def arguments_of(function: Callable[..., Any], setup: Setup, ignores: tuple[str, ...] = ()) -> dict[str, Any]:
    arguments = {name: setup.argument(name) for name in argument_names(function)}
    if ignores:
        arguments["p"] = arguments["p"].replace(**{name: setup.catalogue.defaults[name] for name in ignores})
    return arguments


def evaluate(function: Callable[..., Any], setup: Setup) -> Any:
    return function(**arguments_of(function, setup))


def plot_arguments(plot: Plot, setup: Setup) -> dict[str, Any]:
    given = {name: evaluate(one, setup) if callable(one) else one for name, one in plot.arguments.items()}
    settings: dict[str, Any] = {}
    for name in plot.settings:
        settings |= setup.argument(name[2:]) if name.startswith("**") else {name: setup.argument(name)}
    return settings | given


def unwritten(arguments: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value.value if isinstance(value, Written) else value for name, value in arguments.items()}
