import math

import numpy as np
import pytest
from hypothesis import given
from scipy.integrate import trapezoid
from scipy.stats import norm

import explorer as ex
from tests.theory import reference
from tests.theory.reference import CLASSICAL, FIG_5, NEEDS_NOISE, TWO_CROSSINGS, anywhere

FIG_A10 = FIG_5.replace(spike_strength=0.8)


def test_known_overlaps():
    assert ex.overlap(CLASSICAL.replace(load=0.1, temperature=0.2)) == pytest.approx(0.989085, abs=5e-7)
    assert ex.overlap(FIG_A10.replace(load=0.01, temperature=1.2)) == pytest.approx(0.75194, abs=5e-6)


@pytest.mark.parametrize(("load", "temperature"), [(0.1, 0.3), (0.03, 1.5), (0.005, 2.6)])
def test_the_equations_iterated_as_printed(load, temperature):
    p, z = FIG_A10.replace(load=load, temperature=temperature), np.linspace(-8, 8, 1601)
    m, r, weights = 1.0, 1.0, norm.pdf(z)
    for _ in range(300):
        u = np.array([[1], [-1]]) * (m + math.sqrt(load * r) * z)
        g = reference.response(u, p, temperature)
        m = trapezoid(weights * (g[0] - g[1]), z) / 2
        c = trapezoid(weights * (1 - g * g) * ex.effective_slope(u, p), z).mean()
        r = trapezoid(weights * g * g, z).mean() / (1 - c / temperature) ** 2
    assert m > 0.3
    assert ex.overlap(p) == pytest.approx(m, abs=1e-6)


def test_random_networks_match_small_euler_steps():
    rng = np.random.default_rng(2)
    networks = [reference.lively(rng) for _ in range(30)]
    expected = [reference.overlap(p) for p in networks]
    assert 8 < np.count_nonzero(expected) < 22
    assert [ex.overlap(p) for p in networks] == pytest.approx(expected, abs=2e-5)


@pytest.mark.parametrize(("load", "temperature"), [(0.03, 1.5), (0.08, 0.8), (0.05, 2)])
def test_a_jump_is_the_limit_of_a_steep_rise(load, temperature):
    p = FIG_A10.replace(load=load, temperature=temperature, weight_variance=0)
    assert ex.overlap(p) == pytest.approx(reference.overlap(p), abs=2e-5)
    assert ex.overlap(p) == pytest.approx(ex.overlap(p.replace(weight_variance=1e-10)), abs=2e-5)


def test_a_downward_jump_pins_the_overlap():
    p = TWO_CROSSINGS.replace(weight_variance=0, load=0.01, temperature=0.1)
    assert ex.overlap(p) == pytest.approx(0.8, abs=1e-5)


@pytest.mark.parametrize("p", [FIG_5, FIG_5.linear(), NEEDS_NOISE, TWO_CROSSINGS])
@pytest.mark.parametrize("load", [0, 1e-13, 1e-11, 1e-8])
def test_it_joins_eq_30(p, load):
    p, temperatures = p.replace(load=load), [0, 0.1, 0.5, 0.7, 0.9, 2, 3]
    overlaps = [ex.overlap(p.replace(temperature=temperature)) for temperature in temperatures]
    assert overlaps == pytest.approx(ex.low_load_overlap(p, temperatures), abs=1e-5)


@pytest.mark.parametrize("p", [FIG_5, FIG_5.replace(weight_variance=0), FIG_5.linear(), TWO_CROSSINGS])
@pytest.mark.parametrize("temperature", [1e-300, 1e-20, 1e-9, 1e-6])
def test_it_joins_eq_31(p, temperature):
    loads = [0.01, 0.05, 0.11, 0.3]
    overlaps = [ex.overlap(p.replace(load=load, temperature=temperature)) for load in loads]
    assert overlaps == pytest.approx(ex.zero_temperature_overlap(p, loads), abs=1e-5)


@given(anywhere)
def test_it_is_an_overlap_everywhere(p):
    assert 0 <= ex.overlap(p) <= 1
