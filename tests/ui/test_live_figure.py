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


def test_marks_that_look_the_same_are_not_drawn_again(monkeypatch):
    def chart(height):
        cells = ex.Heatmap("m", np.arange(2), np.arange(2), np.ones((2, 2)), 0, 1)
        axis = ex.Axis("x", 0, 1)
        return Shown.whole(ex.Chart("", axis, axis, [ex.Series("a", [0, 1], [np.nan, height])], cells))

    plot, redrawn = LiveFigure(ipywidgets.Layout()), []
    plot.draw(chart(1))
    monkeypatch.setattr(plot, "_draw_series", lambda _: redrawn.append("series"))
    monkeypatch.setattr(plot, "_draw_heatmap", lambda _: redrawn.append("heatmap"))
    plot.draw(chart(1))
    plot.draw(chart(0.5))
    assert redrawn == ["series"]
