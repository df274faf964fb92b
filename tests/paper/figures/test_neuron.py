import numpy as np
import pytest

from tests.paper.figures.drawn import charts, series


def test_fig_2_has_the_reference_values_and_samples_on_the_exact_curves():
    for chart, label, value in (
        (0, "E[F], exact", 125.908),
        (0, "E[F], Gaussian", 128.516),
        (1, "Std[F], binomial, exact", 23.150),
        (1, "Std[F], multinomial, exact", 20.295),
        (1, "Std[F], multinomial, Gaussian", 20.624),
    ):
        for index, x in ((chart, 100), (chart + 3, 10)):
            curve = series("2", index, label)
            assert curve.y[curve.x == x] == pytest.approx([value], abs=1e-3)
    exact, sampled = series("2", 0, "E[F], exact"), series("2", 0, "E[F], binomial samples")
    scores = (sampled.y - np.interp(sampled.x, exact.x, exact.y)) / sampled.error
    assert 0.4 < np.sqrt(np.mean(scores**2)) < 2


def test_fig_a3_2_shows_where_the_recursion_fails():
    sampled, _, theory, _ = (chart.heatmap for chart in charts("A3.2"))
    cell = np.ix_(theory.y == 10, theory.x == 5)
    assert theory.values[cell].item() == pytest.approx(642, abs=1)
    assert sampled.values[cell].item() == pytest.approx(914, abs=25)
