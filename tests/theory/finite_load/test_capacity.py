import math

import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import minimize_scalar

import explorer as ex
from tests.theory import reference
from tests.theory.reference import CLASSICAL, FIG_5, NEEDS_NOISE, TWO_CROSSINGS, anywhere

# ϑ is 1.01 without load, and comes below 1 only as the load widens F̄.
NEEDS_LOAD = FIG_5.replace(
    dendritic_threshold=0.00404, spike_strength=10, branches=250, neuron_threshold=1.2, weight_variance=2
)


def iterate_eq_31(p, load):
    threshold, m, root_r = ex.effective_threshold(p.replace(load=load)), 1.0, 1.0
    for _ in range(5000):
        scores = [(m + sign * threshold) / (math.sqrt(2 * load) * root_r) for sign in (-1, 1)]
        m = sum(map(math.erf, scores)) / 2
        root_r = 1 + sum(math.exp(-score * score) for score in scores) / math.sqrt(2 * math.pi * load)
    return m


@pytest.mark.parametrize(
    ("p", "expected"),
    [
        (FIG_5.linear(), 0.05525),
        (FIG_5, 0.11697),
        (FIG_5.replace(spike_strength=0.6), 0.12569),
        (FIG_5.replace(spike_strength=0.8), 0.12975),
    ],
)
def test_known_capacities(p, expected):
    assert ex.capacity(p).value == pytest.approx(expected, abs=5e-6)
    assert ex.capacity(p).order == "first"


def test_the_classical_capacity_is_the_maximum_of_its_closed_form():
    def negative_load(y):
        return -((math.erf(y) / y - 2 / math.sqrt(math.pi) * math.exp(-y * y)) ** 2) / 2

    best = minimize_scalar(negative_load, (1, 1.5, 2), tol=1e-10)
    transition = ex.capacity(CLASSICAL)
    assert (transition.value, transition.overlap) == pytest.approx((-best.fun, math.erf(best.x)), rel=1e-7)
    assert round(transition.value, 6) == 0.137906


@pytest.mark.parametrize(
    "p", [FIG_5, NEEDS_LOAD, CLASSICAL.replace(neuron_threshold=-0.95), FIG_5.replace(dendritic_threshold=0)]
)
def test_eq_31_iterated_ends_at_the_capacity(p):
    loads = ex.capacity(p).value * np.array([0.8, 1 - 5e-5, 1 + 5e-5])
    expected = [iterate_eq_31(p, load) for load in loads]
    assert expected[1] > 0.9 > 1e-6 > expected[2]
    assert ex.zero_temperature_overlap(p, loads) == pytest.approx(expected, abs=1e-6)


def test_the_capacity_falls_again_for_strong_spikes():
    weak, best, strong = (ex.capacity(FIG_5.replace(spike_strength=d)).value for d in (2, 5, 10))
    assert weak < best > strong


def test_retrieval_can_begin_above_zero_load():
    loads, overlaps = ex.capacity_curve(NEEDS_LOAD, 0.2)
    jumps = np.diff(overlaps)[np.diff(loads) == 0]
    assert np.sign(jumps).tolist() == [1, -1]


def test_no_threshold_means_no_capacity():
    assert ex.capacity(NEEDS_NOISE) == ex.Transition(0, 0, "none")
    assert np.array(ex.capacity_curve(NEEDS_NOISE, 0.2)).tolist() == [[0, 0.2], [0, 0]]


@pytest.mark.parametrize(
    "p", [TWO_CROSSINGS, TWO_CROSSINGS.replace(dendritic_threshold=0.55, weight_variance=0)]
)
def test_two_crossings_follow_the_full_equations(p):
    loads = ex.capacity(p).value * np.array([0.3, 0.999, 1.001])
    expected = [reference.overlap(p.replace(load=load), steps=20000) for load in loads]
    assert expected[1] > expected[2] == 0
    assert ex.zero_temperature_overlap(p, loads) == pytest.approx(expected, abs=1e-4)


def test_the_curve_drops_at_the_capacity():
    loads, overlaps = ex.capacity_curve(FIG_5, 0.16)
    transition = ex.capacity(FIG_5)
    assert loads[[0, -3, -2, -1]].tolist() == [0, transition.value, transition.value, 0.16]
    assert overlaps[[0, -3, -2, -1]].tolist() == [1, transition.overlap, 0, 0]
    between = np.linspace(0, 0.16, 333)
    assert np.interp(between, loads, overlaps) == pytest.approx(
        ex.zero_temperature_overlap(FIG_5, between), abs=1e-4
    )


@given(anywhere)
def test_the_results_agree_with_each_other_everywhere(p):
    transition = ex.capacity(p)
    assert ex.zero_temperature_overlap(p) == pytest.approx(ex.overlap(p.replace(temperature=0)), abs=1e-9)
    if transition.value > 1e-7:
        below, above = ex.zero_temperature_overlap(p, transition.value * np.array([1 - 1e-4, 1 + 1e-4]))
        assert below > above == 0
    loads, overlaps = ex.capacity_curve(p, p.load)
    assert (loads[0], loads[-1]) == (0, p.load)
    assert loads.size <= 150
    assert (np.diff(loads) >= 0).all()
    assert ((overlaps >= 0) & (overlaps <= 1)).all()


def test_bad_loads_are_named():
    with pytest.raises(ValueError, match=r"^load must be"):
        ex.zero_temperature_overlap(FIG_5, [0.1, -0.1])
    with pytest.raises(ValueError, match=r"^highest_load must be"):
        ex.capacity_curve(FIG_5, math.nan)
