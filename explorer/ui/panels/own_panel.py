"""A panel that is made from a user's function and the controls that they ask for."""

import inspect
import traceback
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from explorer.checks import shown
from explorer.model.parameters import Parameters, named
from explorer.plotting.chart import Chart
from explorer.plotting.content import check_drawable
from explorer.plotting.figure import Charts
from explorer.ui.declaration.catalogue import Catalogue
from explorer.ui.declaration.panel import Call, Panel, Plot
from explorer.ui.panels.common.sentences import literal
from explorer.ui.settings.controls import Control
from explorer.ui.settings.model import CIRCUIT, MODEL, SPIKE
from explorer.ui.settings.own_controls import argument_control, fixed_parameter, parameter_control

MOST_CHARTS = 6
_PARAMETERS = (*MODEL, *CIRCUIT, "transfer")


def own_catalogue(function: Callable[..., Any], p: Parameters, given: Mapping[str, object]) -> Catalogue:
    """Return a catalogue of one panel, which draws what the function returns."""
    own = _OwnFunction(function, tuple(given))
    unused = [name for name in SPIKE if name in given]
    if unused and p.transfer is not None and "transfer" not in given:
        raise ValueError(f"{unused[0]} has no effect beside the branch function {named(p.transfer)}")
    controls: dict[str, Control] = {
        name: parameter_control(name, wanted, p)
        if name in _PARAMETERS
        else argument_control(name, wanted, own.signature.parameters.get(name), own.meaning(name))
        for name, wanted in given.items()
    }
    fixed = {name: fixed_parameter(name, p) for name in (*MODEL, *CIRCUIT) if name not in given}
    panel = Panel(
        name="own",
        title=own.name,
        question=literal(own.heading),
        controls=tuple(given),
        elsewhere=tuple(fixed),
        plots=tuple(_OwnPlot(own, index) for index in range(MOST_CHARTS)),
        looks_ahead=False,  # a user's function may be slow, or have side effects
    )
    return Catalogue({"": (panel,)}, controls | fixed)


class _OwnFunction:
    """Calls the function once for each move, however many charts it returns."""

    def __init__(self, function: Callable[..., Any], controlled: tuple[str, ...]) -> None:
        if not callable(function):
            raise ValueError(f"function must be a function that returns a chart; got {shown(function)}")
        self.function, self.signature = function, inspect.signature(function)
        self.name = named(getattr(function, "func", function))  # a partial function has no name of its own
        self.returned_several = False
        self._last: tuple[Mapping[str, Any], Charts] | None = None
        declared = self.signature.parameters
        self._passed = [name for name in controlled if name in declared or name not in _PARAMETERS]
        self._name_of_p = _name_of_p(declared, controlled)
        if not self._name_of_p and (idle := [name for name in controlled if name not in self._passed]):
            raise ValueError(
                f"{idle[0]} changes the parameters, so {self.name} must take p as its first argument"
            )
        try:
            self.signature.bind(**self.arguments(Parameters(), dict.fromkeys(controlled)))
        except TypeError as error:
            raise ValueError(
                f"each control must name a parameter of the model or an argument of the function "
                f"{self.name}, and each argument without a default needs a control: {error}"
            ) from None

    @property
    def heading(self) -> str:
        """The first line of the function's docstring, or else its name in words."""
        words = self.name.replace("_", " ").strip() if self.name.isidentifier() else "your plot"
        described = inspect.getdoc(getattr(self.function, "func", self.function))
        return described.partition("\n")[0] if described else words[:1].upper() + words[1:]

    def meaning(self, name: str) -> str:
        return f"The argument {name} of the function {self.name}."

    def arguments(self, p: Parameters, values: Mapping[str, Any]) -> dict[str, Any]:
        passed = {name: values[name] for name in self._passed}
        return {self._name_of_p: p, **passed} if self._name_of_p else passed

    def charts(self, p: Parameters, values: Mapping[str, Any]) -> Charts:
        arguments, last = self.arguments(p, values), self._last
        if last is None or last[0] != arguments:
            charts = Charts(_described(chart, arguments) for chart in self._called(arguments))
            last = self._last = arguments, charts
        return last[1]

    def _called(self, arguments: Mapping[str, Any]) -> list[Chart]:
        try:
            result = self.function(**arguments)
        except Exception as error:
            raise ValueError(
                f"{self.name} raised {type(error).__name__}{self._line(error)}: {error}"
            ) from error
        self.returned_several = isinstance(result, list | tuple)
        charts = list(result) if self.returned_several else [result]
        if not 1 <= len(charts) <= MOST_CHARTS or not all(isinstance(one, Chart) for one in charts):
            raise ValueError(
                f"{self.name} must return a Chart, or a list of up to {MOST_CHARTS}; got {shown(result)}"
            )
        return [check_drawable(chart) for chart in charts]

    def _line(self, error: Exception) -> str:
        """The function's own line, to which a student's traceback would point."""
        _, *frames = traceback.extract_tb(error.__traceback__)
        return f" in the line “{frames[0].line}”" if frames and frames[0].line else ""


class _OwnPlot(Plot):
    """One of the function's charts. ``when`` calls the function, so its errors show above the last plots."""

    def __init__(self, own: _OwnFunction, index: int) -> None:
        super().__init__(
            lambda p, values: own.charts(p, values)[index],
            "p",
            "values",
            name=f"chart {index + 1}",
            when=lambda p, values: index < len(own.charts(p, values)),
            on_axes=lambda _x, _y: {},  # so that both axes hold still
        )
        self._own, self._index = own, index

    def call(self, arguments: Mapping[str, Any]) -> Call:
        item = self._index if self._own.returned_several else None
        return Call(self._own.function, self._own.arguments(**arguments), item)


def _name_of_p(declared: Mapping[str, inspect.Parameter], controlled: tuple[str, ...]) -> str:
    """The argument that takes the parameters: ``p``, or else a first one with no control and no default."""
    if "p" in declared:
        return "p"
    first = next(iter(declared.values()), None)
    is_free = first and first.name not in controlled and first.default is first.empty
    return first.name if first and is_free and first.kind is first.POSITIONAL_OR_KEYWORD else ""


def _described(chart: Chart, arguments: Mapping[str, Any]) -> Chart:
    """With the controls' values among the parameters that an export names, unless the chart has its own."""
    own = {"p" if isinstance(value, Parameters) else name: value for name, value in arguments.items()}
    return replace(chart, about={**own, **chart.about})
