"""The refined theory in diluted, sparse and clustered circuits, against limits, sampling and simulations."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import erf, expit, ndtr
from scipy.stats import norm, qmc

import explorer as ex
from explorer.theory import retrieval
from explorer.theory.refined import threshold_table
from explorer.theory.refined.layout import Resolution
from explorer.theory.refined.optimum import best_dendrites, best_linear, search_linear_threshold
from explorer.theory.refined.response import update_probability
from explorer.theory.refined.solution import RefinedTheory

LINEAR = ex.Parameters(neuron_threshold=0).linear()
CLUSTERED = ex.Parameters(
    placement="clustered", branches=8, dendritic_threshold=0.5, spike_strength=4, neuron_threshold=1.5
)


def nmda(u):
    return 0.5 * u + 1.5 * expit((u - 0.5) / 0.08)


def test_extreme_dilution_gives_the_result_of_derrida_gardner_and_zippelius():
    """m = erf(m/√(2α/c)), so that m falls continuously to 0 at α/c = 2/π."""
    p = LINEAR.replace(connectivity=1e-9)
    curve = retrieval.load_sweep(p, "refined")
    assert curve.transition.value / p.connectivity == pytest.approx(2 / math.pi, rel=1e-3)
    assert (curve.transition.order, curve.transition.overlap) == ("second", 0)
    for load in (0.2, 0.4, 0.6):
        expected = brentq(lambda m, load=load: erf(m / math.sqrt(2 * load)) - m, 0.01, 1)
        assert ex.overlap(p.replace(load=load * p.connectivity), "refined") == pytest.approx(
            expected, abs=1e-3
        )


def test_the_jump_at_the_capacity_shrinks_with_the_connectivity():
    transitions = [ex.capacity(LINEAR.replace(connectivity=c), "refined") for c in (1, 0.1, 1e-3, 1e-5)]
    assert {transition.order for transition in transitions} == {"first"}
    assert (np.diff([transition.overlap for transition in transitions]) < -0.1).all()


def tsodyks_feigelman(activity, threshold, load):
    """m at T=0, for neurons of 0 and 1. Patterns with exactly aN ones do not feel the mean activity x."""
    signal, shares = np.array([1 - activity, -activity]), np.array([activity, 1 - activity])
    m, x, gain = 1, activity, 1
    for _ in range(500):
        noise = math.sqrt(load * x * (1 - x)) * gain
        reaction = load * (gain - 1) * (0.5 - x) - load * (x - activity)
        z = (signal * m + reaction - threshold / 2) / noise
        m, x, gain = ndtr(z[0]) - ndtr(z[1]), shares @ ndtr(z), 1 + gain * shares @ norm.pdf(z) / noise
    return m


@pytest.mark.parametrize(("activity", "threshold"), [(0.1, 0.8), (0.3, 0.3), (0.05, 1.1), (0.8, -0.7)])
def test_sparse_patterns_give_the_equations_of_tsodyks_and_feigelman(activity, threshold):
    p = LINEAR.replace(activity=activity, neuron_threshold=threshold)
    capacity = ex.capacity(p, "refined").value
    for load in (0.7 * capacity, 0.95 * capacity):
        expected = tsodyks_feigelman(activity, threshold, load)
        assert ex.overlap(p.replace(load=load), "refined") == pytest.approx(expected, abs=3e-4)
    inside, outside = (tsodyks_feigelman(activity, threshold, share * capacity) for share in (0.99, 1.01))
    assert inside > 0.8 > 0.3 > outside


def test_weight_noise_is_quenched():
    """With frozen neurons, y = m/(√2·s) solves erf(y) = y·√(2α(1/(1 − χ)² + Var[w])). Few neurons flicker."""
    y = np.linspace(0.5, 3, 2000)
    chi = 2 * y * np.exp(-y * y) / math.sqrt(math.pi) / erf(y)
    frozen = ((erf(y) / y) ** 2 / 2 / (1 / (1 - chi) ** 2 + 2)).max()
    assert ex.capacity(LINEAR.replace(weight_variance=2), "refined").value == pytest.approx(frozen, rel=0.012)


def test_a_frozen_state_that_only_the_grid_makes_stable_is_left():
    p = LINEAR.replace(connectivity=0.1)
    coarse, fine = (RefinedTheory(p, cells).relax(np.array([0.027]), np.zeros(1))[0] for cells in (128, 2048))
    assert np.exp(2 * fine[1]) < 0.96
    assert coarse == pytest.approx(fine, abs=5e-3)


def sampled_inputs(p, u, lone_signal, tau, scores):
    """The somatic inputs at the fields u, for each row of normal scores."""
    branch_inputs = (u - lone_signal)[..., None] / p.branches + tau * (scores - scores.mean(axis=-1)[:, None])
    branch_inputs[..., 0] += lone_signal
    return p.branch(branch_inputs).sum(axis=-1)


def normal_points(dimensions, count):
    return norm.ppf(qmc.Sobol(dimensions, seed=0).random(count))


@pytest.mark.parametrize("signal", [0, 0.9, -0.9])
@pytest.mark.parametrize(
    ("transfer", "branches", "error"),
    [(None, 2, 0.02), (None, 3, 0.12), (None, 8, 0.05), (None, 32, 0.02), (nmda, 2, 0.06), (nmda, 8, 0.13)],
)
def test_the_update_probability_is_that_of_sampled_branches(branches, error, signal, transfer):
    """At T=0, where it is hardest. The errors are those that docs/refined-theory.md states."""
    p = CLUSTERED.replace(branches=branches, spike_strength=1.5, neuron_threshold=1, transfer=transfer)
    u, tau = signal + np.linspace(-1.5, 1.5, 30), np.array([0.2])
    found = update_probability(p, p.branch, u, np.array([signal]) if signal else None, tau, np.zeros(1))
    sampled = sampled_inputs(p, u[:, None], signal, tau, normal_points(branches, 8192)) >= 1
    assert found == pytest.approx(sampled.mean(axis=1), abs=error)


@pytest.mark.parametrize(
    "p",
    [
        ex.Parameters(spike_strength=0.8, weight_variance=2, connectivity=0.3, load=0.01, temperature=1),
        ex.Parameters(spike_strength=0.8, placement="random", activity=0.3, load=0.03, temperature=0.8),
        CLUSTERED.replace(dendritic_threshold=0.9, activity=0.2, connectivity=0.5, load=0.2, temperature=0.8),
        CLUSTERED.replace(transfer=nmda, branches=2, neuron_threshold=0.6, load=0.04, temperature=0.8),
    ],
    ids=["shared", "random", "clustered", "own"],
)
def test_a_solution_satisfies_the_equations_of_the_derivation(p):
    """Every average is taken anew, by sampling and by quadrature."""
    (state,) = RefinedTheory(p, Resolution.POINT).relax(np.array([p.load]), np.array([p.temperature]))
    alpha, c, branches, bias = p.load, p.connectivity, p.branches, 2 * p.activity - 1
    m, q, gain = np.exp(state[:3] * [1, 2, 1])
    mean = np.tanh(state[3] + np.arctanh(bias)) if bias else 0
    quenched, thermal, surplus = q * (1 - mean**2), (1 - q) * (1 - mean**2), mean - bias
    noise = (1 - c) / c + (p.placement == "shared") * p.weight_variance / (c * branches)
    s2, variance = (
        alpha * (quenched * gain**2 + (quenched + surplus**2) * noise),
        alpha * thermal * (gain + noise),
    )
    power = alpha * (quenched + thermal + surplus**2) / (c * branches)
    tau2 = {
        "shared": power * p.weight_variance / branches,
        "random": power,
        "clustered": (s2 + variance) / branches,
    }
    z, weights = np.polynomial.hermite_e.hermegauss(40)
    weights, scores = weights / weights.sum(), normal_points(branches + 1, 2048)

    def mu(xi):
        signal = (xi - bias) * m
        rates = []
        for v in (-1, 1):
            h = signal + math.sqrt(s2) * z[:, None] + alpha * (gain - 1) * (v - mean) - alpha * surplus
            u, lone = h + math.sqrt(variance) * scores[:, 0], signal * (p.placement == "clustered")
            soma = sampled_inputs(p, u, lone, math.sqrt(tau2[p.placement]), scores[:, 1:])
            rates.append(expit(-2 * v * (soma - p.neuron_threshold) / p.temperature).mean(axis=1))
        return (rates[0] - rates[1]) / sum(rates)

    states, shares = np.array([mu(1), mu(-1)]), np.array([p.activity, 1 - p.activity])
    new_mean = shares @ states @ weights if bias else 0
    assert 0.3 < m < 0.98
    assert (states[0] - states[1]) @ weights / 2 == pytest.approx(m, abs=5e-3)
    assert new_mean == pytest.approx(mean, abs=5e-3)
    assert shares @ (states - mean) ** 2 @ weights == pytest.approx(quenched, abs=5e-3)
    assert shares @ states @ (weights * z) / math.sqrt(s2) == pytest.approx(1 - 1 / gain, abs=5e-3)


@pytest.mark.parametrize(
    "p",
    [
        ex.Parameters(spike_strength=0.8, placement="random", connectivity=0.3, load=0.01),
        ex.Parameters(dendritic_threshold=0.3, spike_strength=1, neuron_threshold=1, activity=0.2, load=0.03),
        CLUSTERED.replace(load=0.1),
        CLUSTERED.replace(
            transfer=nmda, branches=4, activity=0.3, connectivity=0.5, neuron_threshold=1, load=0.02
        ),
    ],
    ids=["random", "sparse", "clustered", "own"],
)
def test_simulated_circuits_agree_on_both_sides_of_the_critical_temperature(p):
    critical = ex.critical_temperature(p, "refined")
    points = [p.replace(temperature=share * critical.value) for share in (0.75, 1.3)]
    inside, outside = ex.sweep(points, size=1500, repeats=2, sweeps=50).overlap
    assert inside == pytest.approx(ex.overlap(points[0], "refined"), abs=0.035)
    assert outside < critical.overlap / 2


def test_clustering_passes_hopfields_capacity_but_not_for_each_weight():
    wide = CLUSTERED.replace(branches=16, spike_strength=6, neuron_threshold=2.5)
    capacities = np.array([ex.capacity(p, "refined").value for p in (CLUSTERED, wide)])
    assert capacities == pytest.approx([0.287, 0.568], abs=1e-3)
    assert (capacities / [8, 16] < 0.138).all()


@pytest.mark.parametrize("placement", ["random", "clustered"])
def test_the_placement_does_not_matter_without_spikes(placement):
    """A threshold that no input reaches sends the network through the general solver."""
    linear = LINEAR.replace(connectivity=0.3, activity=0.2, neuron_threshold=0.6)
    disguised = linear.replace(placement=placement, branches=4, dendritic_threshold=9, spike_strength=9)
    expected = ex.capacity(linear, "refined").value
    assert ex.capacity(disguised, "refined").value == pytest.approx(expected, rel=1e-3)


def test_the_map_and_the_boundary_of_a_circuit_reach_past_a_load_of_1():
    p = CLUSTERED.replace(branches=32, dendritic_threshold=0.59, spike_strength=7, neuron_threshold=3.4)
    boundary = retrieval.phase_boundary(p, "refined")
    assert boundary.loads.max() == pytest.approx(ex.capacity(p, "refined").value, rel=5e-3)
    assert boundary.loads.max() > 1
    grid = np.array([0.3, 1.1]), np.array([0.2, 1])
    assert retrieval.overlap_map(p, *grid, "refined") == pytest.approx(
        ex.phase_diagram(p, *grid, "refined"), abs=0.01
    )


def test_an_averaged_network_has_only_the_shared_placement():
    with pytest.raises(ValueError, match="averaged must be False with placement='clustered'"):
        retrieval.temperature_sweep(CLUSTERED, "refined", averaged=True)


@pytest.mark.parametrize(("activity", "connectivity"), [(0.5, 0.2), (0.17, 0.07), (0.05, 0.45), (0.8, 0.01)])
def test_no_other_threshold_beats_the_best_linear_network(activity, connectivity):
    best = best_linear(CLUSTERED.replace(activity=activity, connectivity=connectivity))
    assert (best.p.activity, best.p.connectivity, best.p.branch.is_linear) == (activity, connectivity, True)
    for step in (-0.3, -0.04, 0.04, 0.3):
        other = best.p.replace(neuron_threshold=best.p.neuron_threshold + step)
        assert ex.capacity(other, "refined").value < best.capacity


@pytest.mark.parametrize(("branches", "guessed"), [(4, 0.138), (16, 0.568)])
def test_no_nearby_settings_beat_the_best_dendrites(branches, guessed):
    best = best_dendrites(CLUSTERED.replace(branches=branches))
    assert best.capacity > 1.1 * guessed
    for name in ("dendritic_threshold", "spike_strength", "neuron_threshold"):
        for factor in (0.9, 1.1):
            other = best.p.replace(**{name: factor * getattr(best.p, name)})
            assert ex.capacity(other, "refined").value < 1.002 * best.capacity


def test_the_search_refuses_a_branch_function_without_a_spike():
    with pytest.raises(ValueError, match="needs the paper's spike"):
        best_dendrites(CLUSTERED.replace(transfer=nmda))


@pytest.mark.parametrize(("activity", "connectivity"), [(0.1, 1), (0.3, 0.05), (0.06, 0.2)])
def test_the_table_of_thresholds_is_that_of_the_search(activity, connectivity):
    """If this fails, run ``python -m explorer.theory.refined.optimum``."""
    found = search_linear_threshold(connectivity, activity)
    assert threshold_table.look_up(connectivity, activity) == pytest.approx(found, abs=3e-3)
