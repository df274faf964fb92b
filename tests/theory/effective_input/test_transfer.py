import math

import numpy as np
import pytest
from hypothesis import given
from scipy.integrate import quad
from scipy.stats import norm

import explorer as ex
from tests.theory.reference import FIG_5, anywhere

FIG_3 = ex.Parameters(dendritic_threshold=1, spike_strength=4, load=0.8, weight_variance=1)
FUNCTIONS = [
    ex.dendritic_transfer,
    ex.spike_probability,
    ex.spike_correction,
    ex.effective_input,
    ex.effective_slope,
    ex.effective_std,
]


def test_a_branch_spikes_from_its_threshold_on():
    assert ex.dendritic_transfer([-3, 0.99, 1, 9], FIG_3).tolist() == [-3, 0.99, 4, 4]


@pytest.mark.parametrize("p", [FIG_3, FIG_3.replace(dendritic_threshold=0.5, spike_strength=0.1, branches=5)])
@pytest.mark.parametrize("u", [-2.0, 1.0, 2.0, 3.5])
def test_the_moments_are_those_of_independent_gaussian_branches(p, u):
    branch = norm(u / p.branches, math.sqrt(p.load * p.weight_variance) / p.branches)
    theta, spiking = p.dendritic_threshold, branch.sf(p.dendritic_threshold)

    def average(function):
        below = quad(lambda x: function(x) * branch.pdf(x), branch.ppf(1e-16), theta, epsabs=1e-12)[0]
        return below + spiking * function(p.spike_strength)

    mean = average(lambda x: x)
    assert ex.spike_probability(u, p) == pytest.approx(spiking)
    assert ex.spike_correction(u, p) == pytest.approx(branch.var() * branch.pdf(theta))
    assert ex.effective_input(u, p) == pytest.approx(p.branches * mean, abs=1e-9)
    assert ex.effective_std(u, p) ** 2 == pytest.approx(p.branches * average(lambda x: (x - mean) ** 2))


def test_the_slope_is_the_derivative():
    u = np.linspace(-3, 8, 45)
    difference = (ex.effective_input(u + 1e-6, FIG_3) - ex.effective_input(u - 1e-6, FIG_3)) / 2e-6
    assert ex.effective_slope(u, FIG_3) == pytest.approx(difference, abs=1e-8)


def test_the_std_keeps_its_digits_in_both_tails():
    p = FIG_5.replace(load=1e-19)  # a width of 1e-10
    assert ex.effective_std(-5.0, p) == pytest.approx(1e-10 / math.sqrt(2), rel=1e-12, abs=0)
    rarely_silent = math.sqrt(norm.sf(20) / 2) * (0.8 - 0.2)
    assert ex.effective_std(0.2 + 20e-10, p) == pytest.approx(rarely_silent, rel=1e-4, abs=0)


@pytest.mark.parametrize("change", [{"load": 0}, {"weight_variance": 0}])
def test_without_width_the_input_jumps_at_the_knee(change):
    p, u = FIG_5.replace(**change), [-1, math.nextafter(0.2, 0), 0.2, 3]
    assert ex.effective_input(u, p).tolist() == [*u[:2], 0.8, 0.8]
    assert ex.spike_probability(u, p).tolist() == [0, 0, 1, 1]
    assert ex.effective_slope(u, p).tolist() == [1, 1, 0, 0]
    assert not ex.effective_std(u, p).any()


def test_branches_that_never_spike_add_up_linearly():
    p = FIG_3.replace(dendritic_threshold=math.inf)
    assert ex.effective_input([-7, 0, 1e9], p).tolist() == [-7, 0, 1e9]
    assert ex.effective_std(3, p) == pytest.approx(math.sqrt(0.8 / 2))


@given(anywhere)
def test_numbers_give_floats_and_arrays_give_finite_arrays(p):
    for function in FUNCTIONS:
        values = function(np.array([[-30, 0, 1e-300], [0.2, 1, 2500]]), p)
        assert values.shape == (2, 3)
        assert np.isfinite(values).all()
        assert type(function(1, p)) is float


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("u", [math.nan, [0, math.inf], "1", None, 1j, [[1], [1, 2]]])
def test_a_bad_field_is_refused(function, u):
    with pytest.raises(ValueError, match="u must be"):
        function(u, FIG_5)


def test_parameters_too_large_to_compute_with_are_refused():
    with pytest.raises(ValueError, match="branches × spike_strength must be"):
        ex.effective_input(0, FIG_5.replace(spike_strength=1e200))
