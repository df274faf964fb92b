import ipywidgets
import numpy as np

import explorer as ex
from explorer.ui.computing.shown import Shown
from explorer.ui.widgets.live_figure import LiveFigure


def test_the_marks_hold_the_series():
    def chart(high):
        points = ex.Series("b", [0.5], [0.25], style="circle", error=[0.125])
        return Shown.whole(
            ex.Chart(
                "", ex.Axis("x", 0, 1), ex.Axis("y", 0, high), [ex.Series("a", [0, 1], [0, high]), points]
            )
        )

    plot = LiveFigure(ipywidgets.Layout())
    first = plot.draw(chart(1))
    assert plot.draw(chart(4))["axes"][1][2] > 4 > first["axes"][1][2]
    (lines,) = plot.figure.marks
    assert [style for _, style, _ in first["curves"]] == ["solid", "thin", "circle"]
    assert [set(row[np.isfinite(row)]) for row in lines.y] == [{0, 4}, {0.125, 0.375}, {0.25}]
