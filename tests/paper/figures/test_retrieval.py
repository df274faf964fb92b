import math

import numpy as np
import pytest

from tests.paper.figures.drawn import drop, series


def test_fig_5_drops_at_the_reference_values():
    for label, hottest, fullest in (
        ("linear, Θ=0", 1, 0.137906),
        ("linear", 0.77432, 0.05525),
        ("D=0.4", 2.33526, 0.11697),
        ("D=0.6", 3.25913, 0.12569),
        ("D=0.8", 4.16339, 0.12975),
    ):
        assert drop(series("5", 0, label))[0] == pytest.approx(hottest, rel=2e-4)
        assert drop(series("5", 1, label))[0] == pytest.approx(fullest, rel=2e-4)
    assert drop(series("5", 0, "D=0.4"))[1] == pytest.approx(0.2112, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "label"), [("5", "linear"), ("5", "D=0.4"), ("5", "D=0.8"), ("A6.2", "D=0.6"), ("A8.1", "θ=0.1")]
)
def test_simulated_points_belong_to_their_curve(name, label):
    curve, points = series(name, 0, label), series(name, 0, f"{label}, α≈0, simulated")
    assert points.y[:3] == pytest.approx(np.interp(points.x[:3], curve.x, curve.y), abs=0.04)
    assert abs(points.y[-1]) < 0.15
    assert np.isfinite(points.error).all()


def test_fig_6_puts_its_markers_on_the_zeros():
    for chart, label, kind in ((0, "T=0.7", "stable"), (1, "T=2", "stable"), (1, "T=2", "unstable")):
        curve, zero = series("6", chart, label), series("6", chart, f"{label}, {kind}").x.max()
        before, after = np.interp([zero - 0.002, zero + 0.002], curve.x, curve.y)
        assert (before > 0 > after) if kind == "stable" else (before < 0 < after)
    assert series("6", 0, "T=0.8, stable").x == series("6", 1, "T=2.6, stable").x == 0


def test_fig_7_peaks_at_thirty_branches():
    curve = series("7", 1, "single pattern (Eq. 30)")
    assert (curve.x[curve.y.argmax()], curve.y.max()) == pytest.approx((30, 53.840), abs=1e-3)
    assert drop(series("7", 0, "B=30")) == pytest.approx((53.840, *series("7", 3, "B=30").y), abs=1e-3)


def test_fig_a8_1_approaches_the_asymptote():
    assert series("A8.1", 0, "θ=0").y[-1] == pytest.approx(math.tanh(0.8 / 6) / 2, rel=0.1)
    assert series("A8.1", 0, "θ=0, high T").y[-1] == pytest.approx(math.tanh(0.8 / 6) / 2)
