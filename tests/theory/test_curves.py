"""The curves, the boundary and the map that the charts draw, for each theory."""

import math

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from scipy.optimize import brentq
from scipy.stats import truncnorm

import explorer as ex
from explorer.theory import retrieval, sweeps
from explorer.theory.refined.layout import Resolution
from explorer.theory.refined.solution import RefinedTheory
from tests.theory.reference import CLASSICAL, FIG_5, NEEDS_NOISE, TWO_CROSSINGS, anywhere

STRONG = FIG_5.replace(spike_strength=0.8, load=0.02)


@pytest.mark.parametrize("theory", retrieval.THEORIES)
@pytest.mark.parametrize("p", [STRONG, STRONG.linear(), TWO_CROSSINGS.replace(load=0.01), NEEDS_NOISE])
def test_a_curve_passes_through_the_relaxed_overlaps(p, theory):
    curve = retrieval.temperature_sweep(p, theory)
    temperatures = curve.transition.value * np.array([0, 0.1, 0.4, 0.6, 0.8, 0.95, 1.01])
    relaxed = ex.phase_diagram(p, [p.load], temperatures, theory)[:, 0]
    assert [curve.at(each) for each in temperatures] == pytest.approx(relaxed, abs=2e-3)
    assert curve.transition == ex.critical_temperature(p, theory)
    assert ex.retrieval_boundary(p, [p.load], theory) == pytest.approx(curve.transition.value, rel=2e-4)


@pytest.mark.parametrize(("direction", "fixed"), [(sweeps.TEMPERATURE, 0.02), (sweeps.LOAD, 0.0)])
def test_continuation_needs_no_fallback_and_agrees_with_it(monkeypatch, direction, fixed):
    equations, fixed = RefinedTheory(STRONG, Resolution.CURVE), np.array([fixed])
    (relaxed,) = sweeps._by_relaxation(equations, direction, fixed, 3e-3)
    monkeypatch.setattr(sweeps, "_by_relaxation", lambda _, __, rest, ___: [None] * rest.size)
    (followed,) = sweeps.sweep(equations, direction, fixed)
    assert followed.transition.value == pytest.approx(relaxed.transition.value, rel=3e-4)


@pytest.mark.parametrize("p", [STRONG, NEEDS_NOISE])
def test_the_map_and_its_boundary_agree_with_single_points(p):
    boundary = retrieval.phase_boundary(p, "refined")
    loads, temperatures = boundary.loads[5:50:11], boundary.temperatures[5:50:11]
    assert temperatures == pytest.approx(ex.retrieval_boundary(p, loads, "refined"), rel=0.01)
    grid = loads, np.linspace(0.05, temperatures[0] * 0.97, 6)
    assert retrieval.overlap_map(p, *grid, "refined") == pytest.approx(
        ex.phase_diagram(p, *grid, "refined"), abs=0.01
    )
    assert (boundary.temperatures[-1] > 0) == (p is NEEDS_NOISE)


def test_relaxation_does_not_circle_just_past_a_fold():
    p = FIG_5.replace(dendritic_threshold=0, spike_strength=0.385, branches=21, neuron_threshold=-1)
    assert retrieval.phase_boundary(p.replace(weight_variance=0), "refined").loads.max() > 0.01


def test_the_three_theories_have_one_meaning_each():
    overloaded = FIG_5.replace(load=0.5)
    assert ex.critical_temperature(overloaded) == ex.critical_temperature(overloaded, "low_load")
    assert ex.critical_temperature(overloaded).value > 1
    assert ex.overlap(overloaded, "low_load") == ex.low_load_overlap(overloaded) == 1
    for theory in ("paper", "refined"):
        assert ex.critical_temperature(overloaded, theory) == ex.Transition(0, 0, "none")
    assert ex.capacity(CLASSICAL, "low_load").value == math.inf
    assert ex.capacity(CLASSICAL, "refined") == ex.capacity(CLASSICAL, "paper") == ex.capacity(CLASSICAL)
    with pytest.raises(ValueError, match="theory must be one of 'low_load', 'paper', 'refined'; got 'both'"):
        ex.capacity(FIG_5, "both")


def test_the_papers_branch_as_a_transfer_has_the_same_transitions():
    def spike(u):
        return np.where(u < 0.1, u, 0.8)

    for function in (ex.critical_temperature, ex.capacity):
        expected = function(STRONG, "refined").value
        assert function(STRONG, "refined", transfer=spike).value == pytest.approx(expected, rel=1e-3)


def test_a_branch_function_with_many_jumps_converges():
    p, staircase = FIG_5.replace(load=0.01), lambda u: np.floor(10 * u) / 10
    critical = ex.critical_temperature(p, "refined", transfer=staircase).value
    grid = ex.phase_diagram(p, [p.load], [0.98 * critical, 1.02 * critical], "refined", transfer=staircase)
    assert grid[0, 0] > grid[1, 0] == 0


@pytest.mark.parametrize("theory", retrieval.THEORIES)
def test_cached_arrays_cannot_be_changed(theory):
    p = STRONG if theory == "refined" else STRONG.linear()
    curves = retrieval.temperature_sweep(p, theory), retrieval.load_sweep(p, theory)
    for array in (*curves[0][:2], *curves[1][:2], *retrieval.phase_boundary(p, theory)):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


def test_a_result_does_not_depend_on_its_neighbours_in_a_batch():
    together = ex.retrieval_boundary(STRONG, [0.001, 0.02, 0.11], "refined")
    assert together[1] == pytest.approx(ex.critical_temperature(STRONG, "refined").value, rel=1e-9)


@settings(max_examples=12, phases=[Phase.generate])
@given(anywhere)
def test_any_parameters_give_curves_that_can_be_drawn(p):
    for theory in retrieval.THEORIES:
        for curve in (retrieval.temperature_sweep(p, theory), retrieval.load_sweep(p, theory)):
            assert curve.along[0] == 0
            assert (np.diff(curve.along) >= 0).all()
            assert ((curve.overlap >= 0) & (curve.overlap <= 1)).all()


def test_a_critical_temperature_above_ten_thousand_is_finite():
    p = ex.Parameters(dendritic_threshold=0, spike_strength=10, branches=250)
    for theory in retrieval.THEORIES:
        curve = retrieval.temperature_sweep(p, theory)
        critical = curve.transition.value
        below, above = ex.phase_diagram(p, [p.load], [0.99 * critical, 1.01 * critical], theory)[:, 0]
        assert 1e4 < critical < math.inf
        assert below > above == 0 == curve.at(1.01 * critical)
        assert np.isfinite(retrieval.phase_boundary(p, theory).temperatures[1:]).all()


def test_a_capacity_above_one_is_finite():
    critical = ex.capacity(STRONG, "low_load").value
    assert 1 < critical < math.inf
    below, above = ex.phase_diagram(STRONG, [0.999 * critical, 1.001 * critical], [0], "low_load")[0]
    assert below > above == 0


@pytest.mark.parametrize(("threshold", "strength", "branches"), [(0.005, 0.0045, 1), (0.1, 0.02, 3)])
def test_a_tie_with_a_weak_spike_has_a_capacity(threshold, strength, branches):
    p = FIG_5.replace(dendritic_threshold=threshold, spike_strength=strength, branches=branches)
    p = p.replace(neuron_threshold=branches * strength)
    end = ex.capacity(p)

    def silent_mean_less_strength(u):
        """F̄ − Θ has this sign, since the spiking branches give exactly Θ/B."""
        std = math.sqrt(end.value * p.weight_variance) / branches
        return truncnorm.mean(-np.inf, (threshold - u / branches) / std, u / branches, std) - strength

    crossing = brentq(silent_mean_less_strength, 0, 1)
    assert ex.effective_threshold(p.replace(load=end.value)) == pytest.approx(crossing, rel=1e-5)
    linear = p.linear().replace(neuron_threshold=crossing)
    assert end.value == pytest.approx(ex.capacity(linear).value, rel=1e-3)


def test_branch_noise_can_raise_the_capacity_above_that_of_eq_31():
    p = FIG_5.replace(dendritic_threshold=0.096, spike_strength=0.2265, neuron_threshold=0.39)
    p = p.replace(weight_variance=0.612)
    assert ex.capacity(p, "refined").value > 1.05 * ex.capacity(p, "paper").value


@pytest.mark.parametrize("theory", retrieval.THEORIES)
@pytest.mark.parametrize(
    "transfer", [lambda u: u, np.tanh, lambda u: 1 + np.tanh(u)], ids=["u", "tanh", "lifted"]
)
def test_the_order_of_a_transition_is_found(transfer, theory):
    p = ex.Parameters(transfer=transfer, neuron_threshold=2 * transfer(0.0), load=0)
    end = ex.critical_temperature(p, theory)
    assert (end.value, end.overlap, end.order) == (pytest.approx(1), 0, "second")
    assert (
        ex.critical_temperature(p.replace(neuron_threshold=p.neuron_threshold + 0.5), theory).order == "first"
    )


def test_a_transition_shows_what_made_it():
    made = [
        f(STRONG, theory) for f in (ex.critical_temperature, ex.capacity) for theory in retrieval.THEORIES
    ]
    equations = ["Eq. 30", "App. A7", "refined equations", "Eq. 30", "Eq. 31", "refined equations"]
    for transition, theory, name in zip(made, retrieval.THEORIES * 2, equations, strict=True):
        assert f"theory={theory!r}, equations={name!r}" in repr(transition)
