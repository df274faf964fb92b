import numpy as np
import pytest
from hypothesis import given
from scipy.integrate import solve_ivp

import explorer as ex
from tests.theory.reference import FIG_5, anywhere


@pytest.mark.parametrize("start", [0.1, 0.25, 0.6, 1, -0.6])
@pytest.mark.parametrize("p", [FIG_5.replace(temperature=1.5), FIG_5.linear().replace(temperature=0.5)])
def test_the_recall_curve_solves_its_equation(p, start):
    times = np.linspace(0, 12, 25)
    plain = solve_ivp(lambda _, m: ex.delta_m(m, p), (0, 12), [start], t_eval=times, rtol=1e-9, atol=1e-11)
    assert ex.recall_curve(p, start, times) == pytest.approx(plain.y[0], abs=1e-4)


def test_without_noise_the_recall_is_an_exponential_on_either_side_of_the_least_cue():
    p, times = ex.Parameters(load=0), np.array([0, 1, 3.0])
    assert ex.least_cue(p) == pytest.approx(0.2)
    assert ex.recall_curve(p, 0.21, times) == pytest.approx(1 - 0.79 * np.exp(-times))
    assert ex.recall_curve(p, 0.19, times) == pytest.approx(0.19 * np.exp(-times))
    assert ex.least_cue(p.replace(temperature=5)) == np.inf
    assert ex.least_cue(p.replace(neuron_threshold=0, temperature=0.5).linear()) == 0


def test_large_networks_follow_the_recall_curve_from_either_side_of_the_least_cue():
    p, pattern = FIG_5.replace(temperature=1, weight_variance=0), ex.random_patterns(1, 100_000)
    for start in ex.least_cue(p) + np.array([-0.02, 0.02]):
        run = ex.Network(pattern, p).run(ex.flip_fraction(pattern[0], (1 - start) / 2), 8)
        assert run.overlap == pytest.approx(ex.recall_curve(p, start, np.arange(1, 9)), abs=0.015)


@given(p=anywhere)
def test_any_recall_curve_runs_one_way_from_its_start(p):
    for start in (0.0, 0.6, 1.0):
        curve = ex.recall_curve(p, start, [0, 0.5, 3, 1e6])
        assert curve[0] == start
        assert (np.diff(curve) >= -1e-12).all() or (np.diff(curve) <= 1e-12).all()
        assert (np.abs(curve) <= 1).all()
