import ipywidgets
import numpy as np
import pytest

import explorer as ex
from explorer.ui.computing.shown import Shown
from explorer.ui.widgets.live_figure import LiveFigure
from explorer.ui.widgets.ticks import log_ticks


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


def test_a_log_axis_holds_logarithms_under_ticks_with_the_true_values():
    cells = ex.Heatmap("m", [0, 100, 1, 10], [0], [[9, 1, 0, 0.5]], 0, 1)
    chart = ex.Chart("", ex.Axis("x", 1, 100, log=True), "y", [ex.Series("a", [1, 10, 100], 0)], cells)
    plot = LiveFigure(ipywidgets.Layout())
    data = plot.draw(Shown.whole(chart))
    heat, lines = plot.figure.marks
    assert np.ravel(lines.x)[:3].tolist() == [0, 1, 2]
    assert (heat.x.tolist(), heat.color[0].tolist()) == ([0, 0.5, 1], [0, 0.5, 1])
    texts = {float(place): float(text) for place, text in data["tickTexts"][0].items()}
    assert list(texts) == data["ticks"][0]
    assert 10 ** np.array(list(texts)) == pytest.approx(list(texts.values()))


@pytest.mark.parametrize(
    ("low", "high"), [(3, 7), (1e-9, 1e9), (0.5, 60), (0.02, 900), (1e-5, 1.1e-5), (2, 9e7)]
)
def test_a_log_axis_has_a_few_ticks_within_its_ends(low, high):
    places = list(log_ticks(ex.Axis("x", low, high, log=True)))
    assert 3 <= len(places) <= 8
    assert np.log10(low) - 1e-8 <= min(places) < max(places) <= np.log10(high) + 1e-8


def test_a_formula_reaches_the_page_without_links_or_styles():
    label = r"$\href{https://example.org}{\style{color:red}{x}}$"
    chart = ex.Chart("$5 or $6", r"$\alpha_c$", "y", [ex.Series(label, [0, 1], [0, 1])])
    formulas = LiveFigure(ipywidgets.Layout()).draw(Shown.whole(chart))["formulas"]
    assert list(formulas) == [r"$\alpha_c$", label]
    assert "['msub', {}, [['mi', {}, 'α'], ['mi', {}, 'c']]]" in str(formulas[r"$\alpha_c$"])
    assert not any(word in str(formulas[label]) for word in ("example.org", "red"))
