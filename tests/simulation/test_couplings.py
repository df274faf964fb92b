import numpy as np
import pytest
from scipy.special import ndtr

import explorer as ex
from explorer.seeds import _normal_quantiles, schedule
from explorer.simulation.network import replicas_of

P = ex.Parameters(branches=4, weight_variance=0.3)
PATTERNS = ex.random_patterns(7, 200)


def relative_deviations(net):
    """Each drawn weight over its mean, less one, as [synapse, branch]."""
    present = net.weights != 0
    return net.branch_weights.transpose(0, 2, 1)[present] / (net.weights[present, None] / 4) - 1


@pytest.mark.parametrize(("count", "size"), [(1, 1), (3, 50), (64, 33), (130, 500)])
def test_hebbian_weights_are_eq_16(count, size):
    patterns = ex.random_patterns(count, size).astype(float)
    expected = patterns.T @ patterns / size
    np.fill_diagonal(expected, 0)
    np.testing.assert_array_equal(ex.Network(patterns, P).weights, expected)


def test_branch_weights_are_independent_gaussians_around_their_share():
    net = ex.Network(PATTERNS, P)
    deviations = relative_deviations(net)
    assert abs(deviations.mean()) < 0.005
    np.testing.assert_allclose(np.cov(deviations.T), 0.3 * np.eye(4), atol=0.008)
    scores = np.sort(deviations.ravel()) / np.sqrt(0.3)
    assert np.abs(ndtr(scores) - np.linspace(0, 1, scores.size)).max() < 1.95 / np.sqrt(scores.size)
    excess = net.branch_weights.sum(axis=1) - net.weights
    assert abs(np.corrcoef(excess.ravel(), excess.T.ravel())[0, 1]) < 0.03
    assert not np.einsum("nbn->nb", net.branch_weights).any()


def test_the_quantile_table_is_as_close_to_a_gaussian_as_stated():
    table = _normal_quantiles().astype(float)
    assert table.mean() == pytest.approx(0, abs=1e-12)
    assert table.var() == pytest.approx(1, abs=1e-7)
    assert table.max() < 4.4
    assert np.abs(ndtr(table) - np.arange(2**16) / 2**16).max() < 1.1e-5


def test_branch_input_has_the_variance_of_eq_21():
    net = ex.Network(ex.random_patterns(41, 400), P)
    state = ex.random_patterns(1, 400, seed=9)[0]
    deviations = net.branch_weights @ state - (net.weights @ state)[:, None] / 4
    assert deviations.var() == pytest.approx(41 / 400 * 0.3 / 16, rel=0.1)


def test_the_seed_decides_the_draw():
    first, again, other = (ex.Network(PATTERNS, P, seed).branch_weights for seed in (1, 1, 2))
    np.testing.assert_array_equal(first, again)
    assert np.mean(first == other) < 0.01


def test_normalised_branches_sum_to_the_hebbian_weight():
    net = ex.Network(PATTERNS, P, normalise=True)
    np.testing.assert_allclose(net.branch_weights.sum(axis=1), net.weights, rtol=1e-14)
    np.testing.assert_allclose(relative_deviations(net).var(axis=0), 0.3 * 3 / 4, rtol=0.03)


def test_split_inhibition_moves_the_same_draw_to_the_soma():
    mixed, split = ex.Network(PATTERNS, P), ex.Network(PATTERNS, P, split_inhibition=True)
    inhibitory = mixed.weights < 0
    np.testing.assert_allclose(split.branch_weights, mixed.branch_weights * ~inhibitory[:, None], atol=1e-7)
    np.testing.assert_allclose(split.somatic_weights, mixed.branch_weights.sum(1) * inhibitory, atol=1e-7)
    assert not mixed.somatic_weights.any()


@pytest.mark.parametrize("count", [1, 10, 59, 60, 90])
def test_projection_weights_are_the_projector_also_for_dependent_patterns(count):
    patterns = ex.random_patterns(count, 60)
    patterns = np.vstack([patterns[0], -patterns[0], patterns, patterns[-1]]).astype(float)
    expected = np.linalg.pinv(patterns, rcond=1e-10) @ patterns
    np.fill_diagonal(expected, 0)
    net = ex.Network(patterns, P.linear().replace(neuron_threshold=0), rule="projection")
    np.testing.assert_allclose(net.weights, expected, atol=1e-8)
    np.testing.assert_array_equal(net.weights, net.weights.T)


def test_projection_holds_correlated_patterns_that_hebb_loses():
    base = ex.random_patterns(1, 600)[0]
    patterns = [ex.flip_fraction(base, 0.1, seed) for seed in range(8)]
    p = P.linear().replace(neuron_threshold=0)
    assert not ex.Network(patterns, p).stable_patterns().any()
    projection = ex.Network(patterns, p, rule="projection")
    assert projection.stable_patterns().all()
    np.testing.assert_array_equal(projection.weights, projection.weights.T)


@pytest.mark.filterwarnings("ignore:A blank state")
@pytest.mark.parametrize("circuit", [{}, {"activity": 0.05}, {"activity": 0.05, "connectivity": 0.5}])
@pytest.mark.parametrize("variance", [1e-6, 2, 1e12])
@pytest.mark.parametrize("rule", ["hebb", "projection"])
def test_fields_neither_drift_nor_overflow(rule, variance, circuit):
    patterns = np.ones((300, 150), np.int8)  # equal patterns give the largest fields
    p = ex.Parameters(branches=20, weight_variance=variance, temperature=1e9, **circuit)
    net = ex.Network(patterns, p, rule=rule, normalise=True, split_inhibition=True)
    couplings = net._parts.couplings
    assert couplings.channel_sums(1).max() * (1 + abs(couplings.mean)) < 2**31
    replicas = replicas_of(net, [p, p.replace(temperature=1)], patterns[0] * (np.arange(150) > 9))
    for _, updates in zip(range(200), schedule(150, 0), strict=False):
        replicas.update(*updates)
    np.testing.assert_array_equal(replicas.kept, couplings.keep(replicas.states))
