import numpy as np
import pytest
from hypothesis import given, settings

import explorer as ex
from explorer.theory.retrieval import temperature_sweep
from tests.theory.reference import FIG_5, NEEDS_NOISE, anywhere


def sigmoid(u):
    return 0.5 * np.tanh(6 * u)


def test_its_boundary_lies_below_the_papers():
    p = FIG_5.replace(spike_strength=0.8)
    assert ex.retrieval_boundary(p, [0.01, 0.07], theory="refined") == pytest.approx([2.10, 0.95], abs=0.01)
    assert ex.retrieval_boundary(p, [0.01]) == pytest.approx([2.81], abs=0.01)
    loaded = p.replace(load=0.01)
    assert temperature_sweep(loaded, "refined").transition.value == pytest.approx(2.10, abs=0.01)


@pytest.mark.parametrize("threshold", [0, 0.2, 0.4])
def test_it_is_the_classical_theory_for_linear_neurons(threshold):
    linear = ex.Parameters(neuron_threshold=threshold).linear()
    # A threshold that no input reaches sends the same network through the general solver.
    disguised = linear.replace(dendritic_threshold=50, spike_strength=50)
    plane = [0.001, 0.02, 0.05, 0.1, 0.13], [0.005, 0.05, 0.1, 0.3, 0.5, 0.7]
    classical = ex.phase_diagram(linear, *plane)
    assert ex.phase_diagram(disguised, *plane, theory="refined") == pytest.approx(classical, abs=1e-4)
    assert classical.min() == 0 < classical.max()


@pytest.mark.parametrize("p", [FIG_5.replace(temperature=2.2), NEEDS_NOISE.replace(temperature=1)])
def test_it_joins_eq_30_without_load(p):
    for load, tolerance in ((1e-5, 1e-3), (1e-7, 1e-5), (0, 1e-9)):
        faint = p.replace(load=load)
        assert ex.overlap(faint, "refined") == pytest.approx(ex.low_load_overlap(faint), abs=tolerance)


def test_simulations_side_with_it_where_the_two_theories_part():
    points = [FIG_5.replace(spike_strength=0.8, load=0.02, temperature=t) for t in (1.4, 2.1)]
    simulated = ex.sweep(points, size=2000, repeats=2, sweeps=120).overlap
    assert simulated[0] == pytest.approx(ex.overlap(points[0], "refined"), abs=0.02)
    assert abs(simulated[1]) < 0.15
    assert ex.overlap(points[1], "refined") == 0 < ex.overlap(points[1])


@settings(max_examples=40)
@given(p=anywhere)
def test_any_parameters_give_an_overlap(p):
    assert 0 <= ex.overlap(p, "refined") <= 1


def test_the_papers_branch_as_a_transfer_gives_the_papers_results():
    def spike(u):
        return np.where(u < 0.1, u, 0.4)

    p, u = FIG_5.replace(load=0.02, temperature=0.9), np.linspace(-1, 1, 201)
    assert ex.effective_input(u, p, transfer=spike) == pytest.approx(ex.effective_input(u, p), abs=1e-8)
    assert ex.overlap(p, "refined", transfer=spike) == pytest.approx(ex.overlap(p, "refined"), abs=1e-4)


def test_a_sigmoid_branch_meets_its_simulation():
    points = [FIG_5.replace(load=0.01, temperature=t) for t in (0.3, 0.7, 1.1)]
    theory = [ex.overlap(p, "refined", transfer=sigmoid) for p in points]
    assert ex.sweep(points, size=1500, repeats=2, transfer=sigmoid).overlap == pytest.approx(theory, abs=0.03)
    assert 0.4 < theory[-1] < 0.8


def test_a_falling_branch_is_not_to_be_trusted():
    with pytest.warns(UserWarning, match="not to be trusted"):
        ex.overlap(FIG_5, "refined", transfer=np.sin)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"theory": "exact"}, "theory must be one of 'low_load', 'paper', 'refined'"),
        ({"theory": "refined", "transfer": 3}, "must be a function"),
        ({"theory": "refined", "transfer": np.sqrt}, "finite numbers; at u = .* it gave nan"),
        ({"theory": "refined", "transfer": lambda u: max(u, 0)}, "raised ValueError"),
        ({"theory": "refined", "transfer": np.sum}, "one real number for each input"),
    ],
)
def test_bad_arguments_are_named(options, cause):
    with pytest.raises(ValueError, match=cause):
        ex.overlap(FIG_5, **options)


@pytest.mark.parametrize(
    "p",
    [
        ex.Parameters(),
        ex.Parameters(spike_strength=1),
        ex.Parameters(
            dendritic_threshold=0.32,
            spike_strength=0.72,
            branches=30,
            neuron_threshold=0.16,
            weight_variance=0.5,
        ),
    ],
)
def test_without_noise_the_overlap_has_no_holes_below_the_capacity(p):
    overlap = ex.phase_diagram(p, np.arange(1, 150) / 1000, [0], theory="refined")[0]
    assert overlap[:50].min() > 0.99
    assert np.diff(overlap).max() < 1e-3
    assert overlap[-1] == 0


def test_a_curve_without_an_end_is_drawn_true_between_its_points():
    p = ex.Parameters(dendritic_threshold=0, load=0)
    line = ex.charts.overlap_by_temperature(p, theory="refined", linear=False).series[0]
    temperatures = np.linspace(0, 10, 101)
    assert np.interp(temperatures, line.x, line.y) == pytest.approx(
        ex.low_load_overlap(p, temperatures), abs=0.01
    )
