from unittest.mock import Mock

import numpy as np
import pytest
from scipy.optimize import least_squares
from scipy.special import expit, ndtr

from explorer.numerics import normal
from explorer.numerics.continuation import follow
from explorer.numerics.normal import mean_logistic
from explorer.numerics.polyline import monotone_cubic
from explorer.numerics.relaxation import Linearisation, relax
from explorer.numerics.roots import narrow
from tests.theory.refined_reference import turns_on


def test_continuation_follows_circles_to_their_folds():
    radii = np.array([0.01, 1, 3, 30])

    def circles(index, points):
        flow = (points**2).sum(axis=1, keepdims=True) - radii[index, None] ** 2
        return Linearisation(flow, 2 * points[:, None], np.ones(points.shape))

    *folded, beyond_limit = follow(circles, np.column_stack([radii, 0 * radii]), limit=5)
    assert beyond_limit.end == "limit"
    for radius, path in zip(radii, folded, strict=False):
        assert path.end == "fold"
        assert path.points[-1, 1] == pytest.approx(radius, rel=2e-3, abs=1e-5)
        assert np.hypot(*path.subdivided(4).T) == pytest.approx(radius, rel=2e-3)


def unit_circle(_, points):
    return Linearisation(
        (points**2).sum(axis=1, keepdims=True) - 1, 2 * points[:, None], np.ones(points.shape)
    )


def warmed_by_a_scaled_circle(circle, scale):
    start = np.array([[1.0, 0]])
    (cold,) = follow(unit_circle, start, limit=5)
    (path,) = follow(circle, start, limit=5, similar=cold._replace(points=cold.points * scale))
    return path


@pytest.mark.parametrize("scale", [1.02, [-1, 1], 5, 0], ids=["similar", "mirrored", "far away", "singular"])
def test_no_warm_start_changes_the_curve(scale):
    path = warmed_by_a_scaled_circle(unit_circle, scale)
    assert path.points[-1] == pytest.approx([0, 1], abs=2e-3)
    assert np.hypot(*path.subdivided(4).T) == pytest.approx(1, rel=2e-3)


def test_a_similar_curve_saves_most_evaluations():
    warm, cold = Mock(side_effect=unit_circle), Mock(side_effect=unit_circle)
    warmed_by_a_scaled_circle(warm, 1.02)
    follow(cold, np.array([[1.0, 0]]), limit=5)
    assert warm.call_count < cold.call_count / 2


def test_a_singular_system_ends_only_its_own_curve():
    def circle_and_nothing(index, points):
        flow, jacobian, reach = unit_circle(index, points)
        return Linearisation(flow, jacobian * (index == 0)[:, None, None], reach)

    paths = follow(circle_and_nothing, np.array([[1.0, 0], [1, 0]]), limit=5)
    assert [path.end for path in paths] == ["fold", "failure"]


def test_continuation_reports_a_curve_that_breaks_off():
    def step(_, points):
        x, t = points.T
        return Linearisation((x - 5 * (t > 1))[:, None], np.array([[[1.0, 0]]]), np.ones((1, 2)))

    (path,) = follow(step, np.zeros((1, 2)), limit=5)
    assert path.end == "failure"


def test_relaxation_finds_the_stable_point_of_each_basin_and_reports_a_flow_without_one():
    def flow(index, x):
        endless = (index == 3)[:, None]
        return Linearisation(
            np.where(endless, 1, x - x**3), np.where(endless, 0, 1 - 3 * x**2)[..., None], 0 * x + 0.3
        )

    points, converged = relax(flow, np.array([[0.01], [-0.01], [4], [0]]), lambda index, *_: index < 0)
    assert converged.tolist() == [True, True, True, False]
    assert points[:3, 0] == pytest.approx([1, -1, 1])


def test_relaxation_reports_a_system_whose_equations_fail_and_solves_the_others():
    def flow(index, x):
        assert np.isfinite(x).all()
        failing = np.where(index == 1, np.nan, 1)[:, None]
        return Linearisation(failing * (1 - x), -failing[..., None], 0 * x + 0.3)

    points, converged = relax(flow, np.zeros((2, 1)), lambda index, *_: index < 0)
    assert converged.tolist() == [True, False]
    assert points[0] == pytest.approx(1)


@pytest.mark.parametrize("at_once", [1, 3, 8])
def test_a_bracket_narrows_from_either_side(at_once):
    inside, outside = narrow(lambda x: x * x < 2, np.array([0.0, 0]), np.array([4.0, -4]), 20, at_once)
    assert inside == pytest.approx([2**0.5, -(2**0.5)], abs=4 / 2**20)
    assert (inside**2 < 2).all()
    assert (outside**2 > 2).all()


@pytest.mark.parametrize("std", [0, 0.01, 0.5, 1, 100])
def test_the_mean_of_a_logistic_function_for_any_width(std):
    mean = np.linspace(-8, 8, 161) * max(std, 1)
    expected = turns_on(mean, np.full(mean.size, std), 1) if std else expit(2 * mean)
    assert mean_logistic(mean, np.full(mean.size, std**2), np.ones(1)) == pytest.approx(expected, abs=1e-6)


def fitted_logistic():
    """The source of the constants in normal.py: five weights that sum to 1, and five widths."""
    x = np.linspace(0, 10, 1001)

    def constants(free):
        return np.append(free[:4], 1 - free[:4].sum()), free[4:, None]

    def misfit(free):
        weights, widths = constants(free)
        return weights @ ndtr(x / widths) - (1 + np.tanh(x)) / 2

    start = np.r_[[0.2] * 4, np.geomspace(0.4, 1.8, 5)]
    return constants(least_squares(misfit, start, method="lm", xtol=1e-14, ftol=1e-14, gtol=1e-14).x)


def test_the_constants_of_the_logistic_function_are_its_fit():
    weights, widths = fitted_logistic()
    assert weights == pytest.approx(normal._WEIGHTS, abs=1e-4)
    assert widths == pytest.approx(normal._WIDTHS, abs=1e-4)


def test_the_cubic_is_exact_for_a_parabola_and_does_not_overshoot_a_step():
    places = np.linspace(0, 4, 41)
    assert monotone_cubic(np.arange(1.0, 6) ** 2, places) == pytest.approx((places + 1) ** 2)
    assert (np.diff(monotone_cubic(np.array([0.0, 0, 0, 1, 1]), places)) >= 0).all()
