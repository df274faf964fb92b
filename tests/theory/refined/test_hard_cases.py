"""Ties, cold and wide inputs, slow relaxation, and random settings of the sliders."""

import numpy as np
import pytest

import explorer as ex
from explorer.numerics import relaxation
from explorer.theory import retrieval
from tests.theory import refined_reference
from tests.theory.reference import FIG_5, from_the_sliders, lively

TIE = FIG_5.replace(spike_strength=0.2)


@pytest.mark.parametrize(
    "p", [TIE, ex.Parameters(branches=3, spike_strength=0.1, neuron_threshold=0.3, dendritic_threshold=0.05)]
)
def test_a_tie_turns_the_neuron_on_without_noise(p):
    assert ex.phase_diagram(p, [0, 1e-12, 0.01], [0], "refined")[0] == pytest.approx(1, abs=1e-4)
    assert ex.overlap(p.replace(load=0.01, temperature=1e-4), "refined") == pytest.approx(0.5, abs=0.02)
    curve = retrieval.temperature_sweep(p.replace(load=0.01), "refined")
    assert [curve.at(0), curve.at(1e-4)] == pytest.approx([1, 0.5], abs=0.02)


def test_the_capacity_at_a_tie_is_that_of_the_simulation():
    capacity = ex.capacity(TIE, "refined").value
    points = [TIE.replace(load=share * capacity) for share in (0.7, 1.5)]
    recalled, lost = ex.sweep(points, size=1500, repeats=2, sweeps=30).overlap
    assert capacity > 0.05
    assert recalled > 0.97 > 0.7 > lost


def test_the_boundary_is_zero_where_no_temperature_retrieves():
    p = FIG_5.replace(spike_strength=1)
    assert not ex.phase_diagram(p, [0.124], np.linspace(0, 0.5, 11), "refined").any()
    inside, outside = ex.retrieval_boundary(p, [0.122, 0.124], "refined")
    assert inside > 0.3
    assert outside == 0


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"dendritic_threshold": 0.19, "spike_strength": 0.6, "neuron_threshold": 0.16, "load": 0.09}
            | {"temperature": 0.03, "weight_variance": 1},
            0.9755,
        ),
        ({"load": 0.02, "weight_variance": 10}, 0.949),
    ],
)
def test_a_cold_and_wide_somatic_input(changes, expected):
    p = FIG_5.replace(**changes)
    assert ex.overlap(p, "refined") == pytest.approx(expected, abs=1e-3)
    p = p.replace(load=0.9 * p.load)  # the first case is too near its fold for the plain solver
    assert ex.overlap(p, "refined") == pytest.approx(refined_reference.overlap(p), abs=2e-4)


def test_slow_relaxation_near_a_continuous_transition_is_not_lost_retrieval():
    p = FIG_5.replace(dendritic_threshold=np.inf, neuron_threshold=0, load=1e-8, temperature=0.995)
    assert ex.overlap(p, "refined") == pytest.approx(ex.low_load_overlap(p), abs=5e-4)


def test_a_capacity_above_the_classical_one():
    p = FIG_5.replace(dendritic_threshold=0.7, spike_strength=0, neuron_threshold=0.05)
    capacity = ex.capacity(p, "refined").value
    inside, outside = (refined_reference.overlap(p.replace(load=capacity * share)) for share in (0.97, 1.03))
    assert capacity > 0.2
    assert inside > outside == 0


def test_retrieval_that_returns_at_a_higher_temperature():
    p = ex.Parameters(
        dendritic_threshold=0.035, spike_strength=2.95, branches=1, neuron_threshold=-0.65, load=0.011
    )
    curve = retrieval.temperature_sweep(p, "refined")
    assert [curve.at(temperature) > 0 for temperature in (0.02, 0.5, 2)] == [True, False, True]


def test_an_overlap_that_is_pinned_to_a_downward_jump():
    p = ex.Parameters(dendritic_threshold=0.4, spike_strength=0.1, neuron_threshold=0.3, weight_variance=0)
    overlaps = ex.phase_diagram(p, [0.01], [0, 1e-4, 0.05], "refined")
    assert overlaps == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize("theory", ["paper", "refined"])
@pytest.mark.parametrize("function", [ex.overlap, ex.critical_temperature, ex.capacity])
def test_running_out_of_steps_is_an_error_and_not_lost_retrieval(monkeypatch, function, theory):
    monkeypatch.setattr(relaxation, "_MOST_STEPS", 1)
    with pytest.raises(ex.ConvergenceError, match=r"did not converge at α = .* and T = "):
        function(FIG_5.replace(spike_strength=0.777, load=0.03, temperature=1), theory)


def random_networks(seed, count):
    """Half from the sliders' whole ranges and half near retrieval. Some have T=0, and some a tie BD = Θ."""
    rng = np.random.default_rng(seed)
    for index in range(count):
        p = (from_the_sliders if index % 2 else lively)(rng)
        p = p.replace(load=p.load or 1e-4, temperature=0 if index % 3 == 0 else p.temperature)
        yield p.replace(spike_strength=abs(p.neuron_threshold) / p.branches) if index % 5 == 0 else p


def test_random_networks_match_the_plain_solver():
    networks = list(random_networks(seed=0, count=24))
    pairs = [(ex.overlap(p, "refined"), refined_reference.overlap(p, steps=60)) for p in networks]
    found, expected = np.array([pair for pair in pairs if pair[1] is not None]).T
    assert found.size >= 20
    assert np.count_nonzero(expected) >= 8
    assert found == pytest.approx(expected, abs=2e-4)


@pytest.mark.parametrize("theory", ["low_load", "paper", "refined"])
def test_retrieval_exists_just_inside_each_transition_and_not_just_outside(theory):
    checked, around = 0, np.array([0.998, 1.002])
    for p in random_networks(seed=1, count=16):
        if 0 < (critical := ex.critical_temperature(p, theory).value) < np.inf:
            inside, outside = ex.phase_diagram(p, [p.load], critical * around, theory)[:, 0]
            assert inside > outside == 0, p
            checked += 1
        if abs(p.neuron_threshold) == 1:  # Eq. 30 then holds m=1 by less than a rounding error
            p = p.replace(neuron_threshold=0.9 * p.neuron_threshold)
        if 0 < (capacity := ex.capacity(p, theory).value) < np.inf:
            inside, outside = ex.phase_diagram(p, capacity * around, [0], theory)[0]
            assert inside > outside == 0, p
            checked += 1
    assert checked >= 8
