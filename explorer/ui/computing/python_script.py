"""\"Show as Python\": the call of ``ex.charts`` that draws a plot."""

import math

from explorer.model.parameters import Parameters
from explorer.ui.computing.panel_results import PanelResults
from explorer.ui.declaration.panel import Written

_IMPORTS = "import matplotlib.pyplot as plt\n\nimport explorer as ex\n\n"
_DRAWING = '\nchart.to_matplotlib()  # or chart.save("plot.pdf"), or chart.to_frame()\nplt.show()\n'


def python_script(results: PanelResults, index: int) -> str:
    """A script that draws the open panel's plot, with the simulations that it shows."""
    setup = results.setup
    if setup.figure:
        size, seed = setup.values["size"], setup.values["seed"]
        call = f"ex.paper_figure({setup.figure!r}, size={size}, seed={seed})[{index}]"
    else:
        plot = results.plots[index]
        lines = "".join(f"    {name}={_literal(value)},\n" for name, value in results.call(plot).items())
        call = f"ex.charts.{plot.chart.__name__}(\n{lines})"
    return f"{_IMPORTS}chart = {call}{_DRAWING}"


def _literal(value: object) -> str:
    if isinstance(value, Written):
        return value.source
    if isinstance(value, Parameters):
        arguments = ", ".join(f"{name}={_literal(one)}" for name, one in value.in_use().items())
        return f"ex.Parameters({arguments})"
    if isinstance(value, dict):
        return (
            "{" + "".join(f"\n        {name!a}: {_literal(one)}," for name, one in value.items()) + "\n    }"
        )
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(_literal, value))}]"
    return 'float("inf")' if value == math.inf else ascii(value)
