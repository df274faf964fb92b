import math

import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import brentq

import explorer as ex
from tests.theory import reference
from tests.theory.reference import FIG_5, NEEDS_NOISE, TWO_CROSSINGS, anywhere

FIG_3 = ex.Parameters(dendritic_threshold=1, neuron_threshold=6, load=0.8, weight_variance=1)


@pytest.mark.parametrize(("strength", "expected"), [(4, 2.45779), (6, 1.87068)])
def test_fig_3(strength, expected):
    assert ex.effective_threshold(FIG_3.replace(spike_strength=strength)) == pytest.approx(expected, abs=5e-6)


def test_the_threshold_can_rise_when_it_nears_the_plateau():
    p = FIG_3.replace(dendritic_threshold=3.9, spike_strength=4, neuron_threshold=7.9)
    assert ex.effective_threshold(p) == pytest.approx(8.72, abs=5e-3)


def test_crossings_match_a_search_on_a_grid():
    rng, u, counts = np.random.default_rng(0), np.linspace(-12, 12, 24001), set()
    for _ in range(200):
        p = reference.lively(rng)

        def excess(x, p=p):
            return reference.effective_input(x, p) - p.neuron_threshold

        changes = np.flatnonzero(np.diff(excess(u) >= 0))
        expected = [brentq(excess, u[i], u[i + 1], xtol=1e-13) for i in changes]
        assert ex.threshold_crossings(p) == pytest.approx(expected, abs=1e-10)
        counts.add(len(expected))
    assert counts == {0, 1, 2}


@pytest.mark.parametrize(
    ("p", "expected"),
    [
        (FIG_5.linear(), (0.4,)),
        (FIG_5.replace(load=0), (0.2,)),
        (FIG_5.replace(load=0, dendritic_threshold=0), (0.0,)),
        (TWO_CROSSINGS.replace(load=0), (0.3, 0.8)),
        (TWO_CROSSINGS.replace(load=0, neuron_threshold=0.8), ()),
        (NEEDS_NOISE, ()),
        # Θ = BD is reached by a jump and never by a smooth rise, however 3 × 0.1 rounds.
        (FIG_5.replace(branches=3, spike_strength=0.1, dendritic_threshold=0, neuron_threshold=0.3), ()),
        (
            FIG_5.replace(
                branches=3, spike_strength=0.7, dendritic_threshold=0, neuron_threshold=2.1, load=0
            ),
            (0,),
        ),
    ],
)
def test_edges(p, expected):
    assert ex.threshold_crossings(p) == expected
    assert ex.effective_threshold(p) == min(expected, default=math.inf)


@pytest.mark.parametrize(("theta", "strength"), [(5, 3), (3, 4), (1, 5), (3, 3), (3, 2.5), (math.inf, 1)])
def test_monotonicity_is_what_the_curve_shows(theta, strength):
    p = FIG_3.replace(dendritic_threshold=theta, spike_strength=strength)
    rises = np.diff(reference.effective_input(np.linspace(-20, 20, 2001), p))
    assert ex.is_monotonic(p) is bool(rises.min() > -1e-12)


@given(anywhere)
def test_the_input_passes_the_threshold_at_each_crossing(p):
    crossings = ex.threshold_crossings(p)
    assert list(crossings) == sorted(crossings)
    for u in crossings:
        nearby = ex.effective_input([u - 1e-8, u, u + 1e-8], p) - p.neuron_threshold
        assert nearby.min() <= 1e-12
        assert nearby.max() >= -1.1e-8
