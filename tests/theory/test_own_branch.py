"""Branch functions of other shapes than the paper's, against quadrature and plain iteration."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import expit

import explorer as ex

pytestmark = pytest.mark.filterwarnings("ignore:transfer decreases")

SHAPES = {
    "sigmoid": lambda u: 0.3 * u + 0.6 * expit((u - 0.15) / 0.02),
    "rectifier": lambda u: 3 * np.maximum(u - 0.07, 0),
    "saturating": lambda u: np.clip(4 * u, -0.3, 0.7),
    "two steps": lambda u: 0.4 * (u >= 0.07) + 0.4 * (u >= 0.175),
    "two bumps": lambda u: np.exp(-200 * (u - 0.12) ** 2) + np.exp(-200 * (u - 0.4) ** 2),
}
CORNERS = [-0.075, 0.07, 0.15, 0.175]
EVERY_SHAPE = pytest.mark.parametrize("f", SHAPES.values(), ids=SHAPES)
P = ex.Parameters(load=0.03, temperature=0.5, neuron_threshold=0.5)


def branch_mean(f, u, p):
    mean, std = u / p.branches, math.sqrt(p.load * p.weight_variance) / p.branches

    def weighted(x):
        return f(np.array(x)) * math.exp(-0.5 * ((x - mean) / std) ** 2) / (std * math.sqrt(2 * math.pi))

    return quad(weighted, mean - 9 * std, mean + 9 * std, points=CORNERS, epsabs=1e-12)[0]


def sign_changes(function, grid):
    above = function(grid) >= 0
    return [
        brentq(function, grid[i], grid[i + 1], xtol=1e-13) for i in np.flatnonzero(above[:-1] != above[1:])
    ]


@EVERY_SHAPE
def test_the_effective_input_with_its_slope_and_spread(f):
    p, fields = P.replace(transfer=f), np.array([-0.17, 0.1, 0.15, 0.33, 0.8])
    mean, square, before, after = (
        np.array([branch_mean(g, u + shift, p) for u in fields])
        for g, shift in ((f, 0), (lambda x: f(x) ** 2, 0), (f, -1e-5), (f, 1e-5))
    )
    assert ex.effective_input(fields, p) == pytest.approx(2 * mean, abs=1e-5)
    assert ex.effective_slope(fields, p) == pytest.approx(2 * (after - before) / 2e-5, abs=1e-3)
    assert ex.effective_std(fields, p) ** 2 == pytest.approx(2 * (square - mean**2), rel=1e-3, abs=1e-6)


@EVERY_SHAPE
@pytest.mark.parametrize("load", [0, 0.03])
def test_crossings_and_fixed_points_are_those_of_a_dense_scan(f, load):
    p = P.replace(transfer=f, load=load)

    def excess(u):
        return ex.effective_input(u, p) - p.neuron_threshold

    def drift(m):
        return (np.tanh(excess(m) / p.temperature) - np.tanh(excess(-m) / p.temperature)) / 2 - m

    assert ex.threshold_crossings(p) == pytest.approx(
        sign_changes(excess, np.linspace(-2, 2, 4000)), abs=1e-9
    )
    found = [point.overlap for point in ex.fixed_points(p)]
    assert found == pytest.approx([0, *sign_changes(drift, np.linspace(1e-3, 1, 2000))], abs=1e-8)
    critical = ex.critical_temperature(p).value
    below, above = ex.low_load_overlap(p, [0.999 * critical, 1.001 * critical])
    assert below > above == 0


@pytest.mark.parametrize("name", [*SHAPES][:4])
def test_the_overlap_of_app_a7_is_that_of_plain_iteration(name):
    p, z = P.replace(transfer=SHAPES[name]), np.linspace(-7, 7, 1401)
    fields, weights = np.linspace(-4, 4, 8001), np.exp(-z * z / 2) / np.exp(-z * z / 2).sum()
    response = np.tanh((ex.effective_input(fields, p) - p.neuron_threshold) / p.temperature)
    m, crosstalk = 1, math.sqrt(p.load)
    for _ in range(300):
        on, off = (np.interp(side * m + crosstalk * z, fields, response) for side in (1, -1))
        m = weights @ (on - off) / 2
        crosstalk = weights @ (z * (on + off)) / 2 + math.sqrt(p.load * weights @ (on**2 + off**2) / 2)
    assert m > 0.5
    assert ex.overlap(p) == pytest.approx(m, abs=2e-5)


def test_a_neuron_that_is_always_on_has_the_threshold_minus_infinity():
    p = P.replace(transfer=expit, neuron_threshold=-0.1)
    assert (ex.effective_threshold(p), ex.threshold_crossings(p), ex.capacity(p).value) == (-math.inf, (), 0)


def test_an_inverting_branch_drives_the_overlap_below_zero():
    p = P.replace(transfer=np.negative, neuron_threshold=0)
    assert ex.delta_m(0.4, p) == pytest.approx(-math.tanh(0.4 / p.temperature) - 0.4)
    assert ex.critical_temperature(p).value == 0


def test_a_jump_at_zero_retrieves_at_any_temperature():
    assert ex.critical_temperature(P.replace(transfer=np.sign, load=0, neuron_threshold=0)).value == math.inf
