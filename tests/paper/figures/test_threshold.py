import numpy as np
import pytest

from tests.paper.figures.drawn import charts, series


def test_fig_3_marks_where_each_curve_meets_the_threshold():
    linear = series("3", 0, "linear")
    assert np.interp(6, linear.x, linear.y) == pytest.approx(6)
    for name, value in (("D=4", 2.45779), ("D=6", 1.87068)):
        assert series("3", 0, f"{name}, ϑ").x == pytest.approx([value], abs=1e-5)
        curve = series("3", 0, name)
        assert np.interp(value, curve.x, curve.y) == pytest.approx(6, abs=0.01)


def test_fig_4_marks_every_rise_and_weak_spikes_alone_change_nothing():
    assert np.diff(series("4", 0, "linear").y).max() < 1e-9
    assert not series("4", 1, "weak, Var[w]=0").y.any()
    strong, rises = series("4", 0, "strong"), series("4", 0, "strong: rises")
    assert rises.x.size
    assert rises.x.tolist() == strong.x[1:][np.diff(strong.y) > 1e-9].tolist()


def test_fig_a5_1_falls_only_for_weak_spikes():
    assert [np.diff(curve.y).min() < -1e-9 for curve in charts("A5.1")[1].series[1:]] == [True, False, False]
