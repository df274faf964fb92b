"""\"Show as Python\": a script that draws a plot as the page shows it."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial

from explorer.model.parameters import Parameters, named
from explorer.ui.computing.shown import Shown
from explorer.ui.declaration.panel import Call, Written

_IMPORTS = "import matplotlib.pyplot as plt\n\nimport explorer as ex\n"
_DRAWING = 'chart.to_matplotlib()  # or chart.save("plot.pdf"), or chart.to_frame()\nplt.show()\n'
_CHARTS = "explorer.charts."


def python_script(shown: Shown) -> str:
    """Return a script whose ``chart`` is the one that the plot's exported files hold."""
    writer = _Writer()
    steps = list(writer.steps("chart", shown))
    imports = "from dataclasses import replace\n\n" * writer.replaces + _IMPORTS
    own = [
        f"# Define {name} first. It is your own function, which the page cannot write out."
        for name in writer.own
    ]
    return "\n".join([imports, *own, *steps, _DRAWING])


class _Writer:
    """Writes statements, and notes what they need before them."""

    def __init__(self) -> None:
        self.own: dict[str, Callable[..., object]] = {}  # the user's functions, by their names in the script
        self.replaces = False

    def steps(self, variable: str, shown: Shown) -> Iterator[str]:
        assert shown.origin
        call, theory_series, added, filling, unfinished = shown.origin
        if unfinished:
            yield f"# On the page this was {unfinished}. Here it runs to its end, so the values differ."
        yield f"{variable} = {self._call(call, added or filling)}"
        if added and filling:  # in one call, the wider axis would move the simulated points
            yield f"wider = {self._call(call, filling)}"
            yield self._with_series(variable, f"wider.series + {variable}.series[{theory_series}:]")
        if shown.hidden:
            kept = f"[one for one in {variable}.series if one.colour not in {list(shown.hidden)}]"
            yield self._with_series(variable, kept)
        if shown.pin:
            yield from self.steps("pinned", shown.pin.shown)
            yield f"{variable} = {variable}.with_pinned(pinned, {shown.pin.label!a})"
        if shown.ranges:
            ranges = ", ".join(f"{side}={self._literal(ends)}" for side, ends in shown.ranges.items())
            yield f"{variable} = {variable}.within({ranges})"

    def _with_series(self, variable: str, series: str) -> str:
        self.replaces = True
        return f"{variable} = replace({variable}, series={series})"

    def _call(self, call: Call, more: Mapping[str, object]) -> str:
        function, arguments = call.function, {**call.arguments, **more}
        if isinstance(function, partial) and not function.args:
            arguments = function.keywords | arguments
            function = function.func
        lines = "".join(f"    {name}={self._literal(value)},\n" for name, value in arguments.items())
        item = "" if call.item is None else f"[{call.item}]"
        return f"{self._name(function)}(\n{lines}){item}"

    def _name(self, function: Callable[..., object]) -> str:
        name, module = named(function), getattr(function, "__module__", None) or ""
        if module.startswith("explorer."):
            return f"ex.charts.{name}" if module.startswith(_CHARTS) else f"ex.{name}"
        name = name if name.isidentifier() else "your_function"
        while self.own.setdefault(name, function) is not function:
            name += "_"
        return name

    def _literal(self, value: object) -> str:
        if isinstance(value, Written):
            return value.source
        if isinstance(value, Parameters):
            arguments = ", ".join(f"{name}={self._literal(one)}" for name, one in value.in_use().items())
            return f"ex.Parameters({arguments})"
        if isinstance(value, dict):
            entries = "".join(f"\n        {name!a}: {self._literal(one)}," for name, one in value.items())
            return f"{{{entries}\n    }}"
        if isinstance(value, tuple | list):
            return f"[{', '.join(map(self._literal, value))}]"
        if callable(value):
            return self._name(value)
        return 'float("inf")' if value == math.inf else ascii(value)
